package doppler

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/track"
)

const (
	// blockSymbols are enough to show a carrier at an Es/N0 of 4 dB, and few
	// enough that a sweep of 200 Hz a second hardly smears it.
	blockSymbols = 250
	// trialBlocks is how many blocks rival tunings are compared on.
	trialBlocks = 4

	// Each threshold lies just above what noise gives in one block.
	leastContrast  = 1.4  // of track.Band
	leastCoherence = 0.22 // of track.FourthPower
	leastLock      = 0.1
)

// usualPulses lie close enough together that the nearest costs under 0.1 dB.
var usualPulses = []pulse{rectangular, 0.1, 0.2, 0.35, 0.5, 0.7, 1}

// acquire looks for QPSK near centre in the first block of x, and uses the rest
// of x to settle how to receive it.
func acquire(x []complex128, period, centre float64) (t tuning, found bool) {
	t, coherence := roughTuning(x[:min(len(x), int(blockSymbols*period))], period, centre)
	if coherence < leastCoherence {
		return t, false
	}
	// A carrier that is out by a quarter of the symbol rate turns each symbol
	// onto another, so the fourth power cannot tell it from the true one.
	var rivals []tuning
	for _, quarters := range []float64{0, -1, 1, -2, 2} {
		for _, p := range []pulse{rectangular, 0.35} {
			rivals = append(rivals, tuning{period: period, pulse: p, freq: t.freq + quarters/4/period, middle: t.middle})
		}
	}
	t = bestTuning(x, rivals)

	rivals = nil
	for _, shift := range []float64{0, -0.06, 0.06, -0.12, 0.12, -0.2, 0.2} {
		rivals = append(rivals, t)
		rivals[len(rivals)-1].middle += shift * period
	}
	t = bestTuning(x, rivals)

	rivals = nil
	for _, p := range usualPulses {
		rivals = append(rivals, t)
		rivals[len(rivals)-1].pulse = p
	}
	t = bestTuning(x, rivals)
	symbols := t.demodulator().process(x)
	return t, lock(symbols) > leastLock && !isBare(appendQuadrants(nil, symbols))
}

// isBare reports whether q is a carrier with no data on it, which would say
// nothing of the clock or the pulse of any data that follows.
func isBare(q quadrants) bool {
	var steps [4]int
	for i := 1; i < len(q); i++ {
		steps[(q[i]-q[i-1])%4]++
	}
	return 10*slices.Max(steps[:]) > 7*len(q) && len(findSeparators(q)) == 0
}

// roughTuning reads a block at four instants in the symbol, and keeps the
// carrier whose fourth power stands out most. A repeated text can have a very
// lopsided spectrum, so it also listens to each side of the band's centre.
func roughTuning(block []complex128, period, centre float64) (best tuning, bestCoherence float64) {
	for _, aside := range []float64{0, -0.25, 0.25} {
		freq := centre + aside/period
		mixed, strongest := dsp.Mix(nil, block, -freq), 0.0
		var eye complex128 // points to where in the symbol the coherence peaks
		var offset float64
		for _, instant := range []float64{0, 0.25, 0.5, 0.75} {
			symbols := tuning{period: period, pulse: rectangular, middle: instant * period}.reader(0).Process(nil, mixed)
			carrier, _, coherence := track.FourthPower(symbols)
			eye += cmplx.Rect(coherence*coherence, 2*math.Pi*instant)
			if coherence > strongest {
				strongest, offset = coherence, carrier/period
			}
		}
		if strongest > bestCoherence {
			best, bestCoherence = tuning{period: period, freq: freq + offset, middle: period * cmplx.Phase(eye) / (2 * math.Pi)}, strongest
		}
	}
	return best, bestCoherence
}

// bestTuning demodulates x in each way, and returns the one that gathers most
// of the signal into its symbols, with its phase filled in.
func bestTuning(x []complex128, rivals []tuning) (best tuning) {
	// A monotonous message is nearly a bare carrier, which several tunings
	// gather equally well. Its separators then tip the balance.
	const separatorBonus = 1.05
	bestScore := -1.0
	for _, t := range rivals {
		t.phase = t.startingPhase(x)
		symbols := t.demodulator().process(x)
		score := 0.0
		for _, v := range symbols {
			score += (math.Abs(real(v)) + math.Abs(imag(v))) / float64(len(symbols))
		}
		if len(findSeparators(appendQuadrants(nil, symbols))) > 0 {
			score *= separatorBonus
		}
		if score > bestScore {
			best, bestScore = t, score
		}
	}
	return best
}

// measurePulse returns the pulse whose matched filter leaves the symbols of x least scattered. That is a finer
// test than bestTuning's, to which neighbouring roll-offs are nearly alike, but it needs a clear signal.
func (s stretch) measurePulse(x []complex128, period float64) pulse {
	t, found := acquire(x, period, s.freq)
	if !found {
		return s.pulse
	}
	t.exact = true
	best, most := s.pulse, 0.0
	for _, t.pulse = range usualPulses {
		symbols := t.demodulator().process(x)
		symbols = symbols[min(len(symbols), exactReach):] // the filter is still filling
		var sum float64
		for _, v := range symbols {
			sum += (math.Abs(real(v)) + math.Abs(imag(v))) / float64(len(symbols))
		}
		if likeness := sum * sum / dsp.Power(symbols); likeness > most {
			best, most = t.pulse, likeness
		}
	}
	return best
}

// startingPhase measures how far the first few symbols are turned from the diagonals.
func (t tuning) startingPhase(x []complex128) float64 {
	const measured = 40
	var sum complex128
	for _, v := range t.reader(0).Process(nil, dsp.Mix(nil, x[:min(len(x), int(measured*t.period))], -t.freq)) {
		sum -= v * v * v * v
	}
	return cmplx.Phase(sum) / 4
}
