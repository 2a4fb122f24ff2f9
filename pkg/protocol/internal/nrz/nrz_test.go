package nrz_test

import (
	"testing"

	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/internal/testing/testsignal"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/ais"
	"github.com/iqbook/iqbook/pkg/protocol/ax25"
	"github.com/iqbook/iqbook/pkg/protocol/pocsag"
)

var standards = []protocol.Standard{ax25.G3RUH{}, pocsag.Standard{}, ais.Standard{}}

func TestOtherSignalsGiveNoFrames(t *testing.T) {
	for i, kind := range testsignal.Kinds {
		other, blank := testsignal.Random(kind, 10, uint64(i)), testsignal.Blank(uint64(i))
		for _, s := range standards {
			for rate, x := range map[float64][]complex128{9600 * other.SamplesPerSymbol: other.Complex(), float64(int(16000) << (i % 6)): blank.Complex()} {
				if frames, _ := s.Frames(t.Context(), protocol.InMemory(x[:min(len(x), 30000)]), rate); len(frames) > 0 {
					t.Errorf("%T at %g S/s, on %v or %v, gave %+v", s, rate, other, blank, frames)
				}
			}
		}
	}
}

func TestAnyLengthAndRate(t *testing.T) {
	signal := dsp.Complex(testsignal.Detected(testsignal.POCSAG(testsignal.Page{Address: 8})[:600], 4, 0.5))
	for _, rate := range []float64{820, 4800, 15360, 38400, 199999, 64e6} {
		for _, n := range []int{1, 2, 17, 300, len(signal)} {
			for _, x := range [][]complex128{signal[:n], dsp.Mix(nil, signal[:n], 0.49), make([]complex128, n), dsp.Scale(signal[:n], 1e300)} {
				if frames, err := pocsag.Frames(t.Context(), protocol.InMemory(x), rate); len(frames) > 0 || err != nil {
					t.Errorf("%d samples at %g S/s gave %+v, %v", n, rate, frames, err)
				}
			}
		}
	}
}

// BenchmarkNoise is the cost of refusing a million samples.
func BenchmarkNoise(b *testing.B) {
	noise := testkit.Noise(1e6, 1)
	for name, c := range map[string]struct {
		x    []complex128
		rate float64
	}{"audio": {dsp.Complex(dsp.Real(noise)), 48000}, "narrow": {noise, 32000}, "wide": {noise, 2.4e6}} {
		for _, s := range standards {
			b.Run(name+"/"+s.Read(nil).Name, func(b *testing.B) {
				for b.Loop() {
					_, _ = s.Frames(b.Context(), protocol.InMemory(c.x), c.rate)
				}
			})
		}
	}
}
