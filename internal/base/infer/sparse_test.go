package infer_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/iqbook/iqbook/internal/base/datatype"
)

func TestSparseInt16PulsesAreNotOfferedAsBytes(t *testing.T) {
	r, stored := rand.New(rand.NewPCG(7, 6)), parse(t, "s16")
	on := func(i int) float64 { return float64(max(0, 1-i%3001/150)) }
	widened := func(gain, noise, dither float64) func(int) float64 {
		return func(i int) float64 {
			return gain*math.Round(110*on(i)*math.Sin(0.9*float64(i))+noise*r.NormFloat64()) + dither*(r.Float64()-0.5)
		}
	}
	spikes := func(low, high float64) func(int) float64 {
		return func(int) float64 { return float64(max(0, r.IntN(100)-98)) * (low + (high-low)*r.Float64()) }
	}
	for name, sample := range map[string]func(i int) float64{
		"8 bits times 257":              widened(257, 1, 0),
		"8 bits times 255":              widened(255, 1, 0),
		"8 bits scaled to 32767":        widened(32767.0/127, 1, 0),
		"8 bits amplified and dithered": widened(260.3, 1, 6),
		"spikes of one sign":            spikes(0, 32000),
		"spikes of both signs":          spikes(-8000, 8000),
		"small spikes":                  spikes(0, 400),
		"a detector near full scale":    func(i int) float64 { return on(i) * (32400 + 100*r.NormFloat64()) },
		"a detector's 8 bits":           func(i int) float64 { return on(i) * 257 * math.Round(85+15*r.NormFloat64()) },
		"small smooth pulses":           func(i int) float64 { return 300*on(i)*math.Sin(math.Pi*float64(i%3001)/150) + r.NormFloat64() },
	} {
		x := make([]complex128, 50_000)
		for i := range x {
			x[i] = complex(sample(i)/32768, 0)
		}
		v := excerptOf(t, x, stored).Numbers()
		if len(v.Fits) == 0 || !v.Fits[0].SameNumbers(stored) || slices.ContainsFunc(v.Fits, func(t datatype.Type) bool { return t.Width == 1 }) {
			t.Errorf("%s: fits %v", name, v.Fits)
		}
	}
}

func TestIQIsToldFromRealSignals(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 6))
	found, tried := 0, 0
	for range 5 * *seeds {
		for _, signal := range []string{"noise", "band of noise", "tone", "FSK", "QPSK off tune", "OOK", "shaped QPSK", "shaped BPSK"} {
			for _, format := range []string{"f32", "s16", "s8", "u8"} {
				stored, x := parse(t, format), ordinary(r, makers[signal](r, 4000), 0)
				// Also on a carrier at a quarter of the rate, where even and odd samples differ, and at any other.
				for _, carrier := range []float64{0, 0.25, r.Float64() / 2} {
					moved := each(len(x), func(i int) complex128 {
						sin, cos := math.Sincos(2 * math.Pi * carrier * float64(i))
						return x[i] * complex(cos, sin)
					})
					if excerptOf(t, moved, stored).LooksIQ(stored) {
						t.Errorf("real %s at %g in %s is taken for I/Q", signal, carrier, format)
					}
				}
				if signal != "noise" {
					if tried++; excerptOf(t, x, stored.Paired(true)).LooksIQ(stored) {
						found++
					}
				}
			}
		}
	}
	t.Logf("%d of %d I/Q signals were found out", found, tried)
	if found < tried*9/10 {
		t.Error("too few")
	}
}
