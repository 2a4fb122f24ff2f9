package modem_test

import (
	"math"
	"slices"
	"testing"

	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
)

func TestDTMF(t *testing.T) {
	const rate = 16000
	pair := func(a, b float64) []float64 { return dsp.Add(dsp.Sine(1600, a/rate, 0), dsp.Sine(1600, b/rate, 0)) }
	silence := make([]float64, 1600)
	// ITU-T Q.23's 8 and #; then a dial tone, one tone alone, and a pair 4% out of tune.
	x := slices.Concat(silence, pair(852, 1336), pair(941, 1477), silence, pair(350, 440), pair(770, 770), pair(697*0.96, 1209*0.96))
	presses := modem.DTMF(x, rate)
	if len(presses) != 2 {
		t.Fatalf("got %+v, want two keys", presses)
	}
	for i, p := range presses {
		if p.Key != "8#"[i] || math.Abs(float64(p.Start-1600*(i+1))) > 160 || math.Abs(float64(p.End-1600*(i+2))) > 160 || math.Abs(p.Power-1) > 0.1 {
			t.Errorf("press %d is %+v", i, p)
		}
	}
	for _, rate := range []float64{0, 1000, math.NaN(), math.Inf(1)} {
		if presses := modem.DTMF(x, rate); presses != nil {
			t.Errorf("at a rate of %g, got %v", rate, presses)
		}
	}
}
