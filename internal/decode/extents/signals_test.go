package extents_test

import (
	"math"
	"slices"
	"testing"

	"github.com/iqbook/iqbook/internal/decode/extents"
	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/dsp"
)

func TestSignalsAreFoundSteadyOrBriefAndWeakBesideStrong(t *testing.T) {
	const n = 200_000
	for seed := range uint64(4) {
		band := func(centre, width, level float64, from, to int) []complex128 {
			x := dsp.Filter(testkit.Noise(n, seed+uint64(1000*(centre+1))), dsp.LowPass(801, width/2))
			clear(x[:from])
			clear(x[to:])
			return dsp.Scale(dsp.Mix(x, x, centre), complex(level, 0))
		}
		x := dsp.Add(testkit.Noise(n, seed), dsp.Tone(n, 0.41, 0))
		for _, y := range [][]complex128{band(-0.2, 0.1, 100, 0, n), band(-0.11, 0.02, 3, 0, n), band(0.3, 0.04, 8, 70_000, 73_000)} {
			x = dsp.Add(x, y)
		}
		got, want := extents.Signals(x), []extents.Extent{{Centre: -0.2, Width: 0.1}, {Centre: -0.11, Width: 0.02}, {Centre: 0.3, Width: 0.04}, {Centre: 0.41, Bare: true}}
		for _, w := range want {
			if len(got) != len(want) || !slices.ContainsFunc(got, func(e extents.Extent) bool {
				return math.Abs(e.Centre-w.Centre) < 0.003 && math.Abs(e.Width-w.Width) < 0.008 && e.Bare == w.Bare
			}) {
				t.Fatalf("seed %d: got %+v, want %+v", seed, got, want)
			}
		}
	}
}

func TestNoiseHoldsNoSignals(t *testing.T) {
	for seed := range uint64(40) {
		if got := extents.Signals(testkit.Noise(300+int(seed*seed)*60, seed)); len(got) > 0 {
			t.Errorf("seed %d: got %+v", seed, got)
		}
	}
}
