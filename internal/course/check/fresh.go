package check

import (
	"fmt"
	"math/rand/v2"

	"github.com/iqbook/iqbook/internal/course/lesson"
)

// NewSeed returns a seed that no notebook can foresee: the system seeds Go's generator anew in each process.
func NewSeed() uint64 { return rand.Uint64() }

// FreshSignal derives a lesson's random flag, of 14 to 28 characters, and its
// transmitter's seed from the one seed that repeats a run.
func FreshSignal(seed uint64, lessonName string) lesson.Signal {
	return lesson.RandomSignal(fmt.Sprintf("%d %s", seed, lessonName), 8, 22)
}
