package check

import (
	cryptorand "crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math/rand/v2"

	"github.com/iqbook/iqbook/internal/workspace"
)

// NewSeed returns a seed that no notebook can foresee.
func NewSeed() uint64 {
	var seed [8]byte
	_, _ = cryptorand.Read(seed[:]) // it never fails
	return binary.LittleEndian.Uint64(seed[:])
}

// FreshSignal derives a lesson's random flag, of 14 to 28 characters, and its
// transmitter's seed from the one seed that repeats a run.
func FreshSignal(seed uint64, lessonName string) workspace.Signal {
	const (
		alphabet          = "abcdefghijklmnopqrstuvwxyz0123456789_"
		shortest, longest = 8, 22 // within the braces
	)
	random := rand.New(rand.NewChaCha8(sha256.Sum256(fmt.Appendf(nil, "%d %s", seed, lessonName))))
	body := make([]byte, shortest+random.IntN(longest-shortest+1))
	for i := range body {
		body[i] = alphabet[random.IntN(len(alphabet))]
	}
	return workspace.Signal{Message: "flag{" + string(body) + "}", Seed: random.Uint64()}
}
