package doppler

import (
	"context"
	"testing"

	"github.com/iqbook/iqbook/pkg/capture"
)

// BenchmarkReceive is for profiling. scripts/bench compares the whole command with its peer.
func BenchmarkReceive(b *testing.B) {
	const seconds = 600
	x := endless(beacon{seconds: 7, esN0: 18, rolloff: 0.35, offset: 3000, fromTheTop: true}.samples())
	for b.Loop() {
		if _, err := receive(context.Background(), x, capture.Info{Rate: sampleRate, Samples: seconds * sampleRate}, func(float64) {}); err != nil {
			b.Fatal(err)
		}
	}
}

// endless repeats its samples for ever.
type endless []complex128

func (x endless) ReadIQ(dst []complex128, start int) (int, error) {
	for n := 0; n < len(dst); {
		n += copy(dst[n:], x[(start+n)%len(x):])
	}
	return len(dst), nil
}
