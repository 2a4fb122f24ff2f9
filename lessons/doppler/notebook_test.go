package doppler

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
	"github.com/iqbook/iqbook/pkg/track"
)

// flagsTried is raised by the full tests.
var flagsTried uint64 = 12

// TestTheNotebooksMethodHoldsForAnyFlag repeats each step of lesson.md on which its flag depends.
func TestTheNotebooksMethodHoldsForAnyFlag(t *testing.T) {
	for seed := range flagsTried {
		flag := "flag{" + randomText(8+int(seed%15), seed) + "}"
		fromTheFlag := func(data []byte) bool { return bytes.Contains(data, []byte(separator+flag+separator)) }
		window := func(p pass, from float64) []complex128 {
			p.start += from
			return p.samples(flag, seed, 1)
		}

		overhead := window(tenMinutes, 299.5)
		if line, _ := dsp.PowerSpectrum(dsp.Multiply(dsp.Abs(overhead), dsp.Abs(overhead)), 8192).Between(3000.0/sampleRate, 6000.0/sampleRate).Peak(); math.Round(line*sampleRate) != baud {
			t.Errorf("%s: the baud line is at %g", flag, line*sampleRate)
		}

		horizon, strong := window(tenMinutes, 0), window(tenMinutes, 305)
		for at, x := range map[float64][]complex128{0: horizon, 305: strong} {
			if miss := carrierOf(x, 10)*sampleRate - tenMinutes.orbit.Doppler(at-299.95, tenMinutes.carrier); math.Abs(miss) > 2 {
				t.Errorf("%s: at %g s the carrier is missed by %g Hz", flag, at, miss)
			}
		}

		var readings [][]byte
		var scores []float64
		sample := lockedSymbols(strong, 10)[2000:2600]
		for _, m := range mapping.Mappings() {
			for skip := range symbolsPerByte {
				readings = append(readings, bits.Pack(m.Demap(sample[skip:]), bits.HighFirst))
				scores = append(scores, bits.TextScore(readings[len(readings)-1]))
			}
		}
		if best := readings[floats.MaxIdx(scores)]; !fromTheFlag(best) {
			t.Errorf("%s: the best reading is %q", flag, best)
		}

		if !slices.ContainsFunc(framings(lockedSymbols(horizon, 10)[2000:]), fromTheFlag) {
			t.Errorf("%s: the loops do not lock at the horizon", flag)
		}
		mine := lockedSymbols(window(yourTurn, 0), 15)[2000:]
		if !slices.ContainsFunc(framings(mine[:8*(len(flag)+2*len(separator))]), fromTheFlag) {
			t.Errorf("%s: the first copy of your turn is damaged", flag)
		}
	}
}

func carrierOf(x []complex128, period int) (carrier float64) {
	x = x[:sampleRate/10]
	centre, _ := track.Band(x, 6000.0/sampleRate)
	centred := dsp.Filter(dsp.Mix(nil, x, -centre), dsp.LowPass(41, 3500.0/sampleRate))
	squared := dsp.Multiply(centred, centred)
	line, _ := dsp.PowerSpectrum(dsp.Multiply(squared, squared), 8192).Peak()
	strongest := 0.0
	for _, aside := range []float64{-1, 0, 1} {
		freq := centre + (line+aside/float64(period))/4
		matched := dsp.Filter(dsp.Mix(nil, x, -freq), dsp.RootRaisedCosine(0.35, float64(period), 4))
		for first := range period {
			if power := dsp.Power(dsp.Every(matched[8*period:], period, first)); power > strongest {
				carrier, strongest = freq, power
			}
		}
	}
	return carrier
}

func lockedSymbols(x []complex128, period int) []complex128 {
	timing := track.NewGardner(dsp.RootRaisedCosine(0.35, float64(period), 4), float64(period), 0.005)
	return track.NewCostas(4, 0.02).Process(nil, timing.Process(nil, dsp.Mix(nil, x, -carrierOf(x, period))))
}

func framings(symbols []complex128) (all [][]byte) {
	for _, turn := range []complex128{1, 1i, -1, -1i} {
		for skip := range symbolsPerByte {
			all = append(all, bits.Pack(modem.Constellation(dsp.Scale(mapping, turn)).Demap(symbols[skip:]), bits.HighFirst))
		}
	}
	return all
}
