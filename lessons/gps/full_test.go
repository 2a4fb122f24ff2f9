//go:build full

package gps

import (
	"fmt"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/course/lesson"
)

func TestManyFlagsAreReadFromTheChips(t *testing.T) {
	for i := range 20 {
		signal := lesson.RandomSignal(fmt.Sprint(i), 8, 34)
		// At -10 dB a chip, one bit in 25 is wrong.
		got, err := receive(t.Context(), otherWave(signal.Message, 40, 31, -10, signal.Seed))
		if err != nil || got.Message != signal.Message {
			t.Errorf("%v: got %+v, %v", signal, got, err)
		}
	}
}

func FuzzReceive(f *testing.F) {
	f.Add([]byte(strings.Repeat("\x00\xff\xff\x00\xff\x00\x00\x00\xff\xff\x00\xff\x00\x01", 40)))
	f.Fuzz(func(t *testing.T, data []byte) {
		wave := make([]float64, len(data))
		for n, b := range data {
			wave[n] = float64(b)
		}
		if got, err := receive(t.Context(), wave); err == nil && got.Message == "" {
			t.Error("no message, and no error")
		}
	})
}
