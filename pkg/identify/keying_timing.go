package identify

import (
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// timing is one meaning of the lengths of some runs. Exactly one of clock, pulses and morse is set.
type timing struct {
	clock    *bits.Clock
	pulses   *bits.PulseCode
	morse    *bits.Morse
	inverted bool

	unit      float64 // the length of a symbol, a mean bit, or half a dot and its gap
	dot, dash float64
	partner   partner
	marker    float64 // a third length among those that carry a pulse code's bits, or 0
	jitter    float64 // the usual error of a length, as a share of the step to the next that is allowed
	strays    float64 // the share of the runs that it does not explain
}

// shortestRow is the fewest bits that count as a row of a pulse code. Morse letters are shorter.
const shortestRow = 7

// timingsOf returns what the runs can mean, the likeliest first.
func timingsOf(c *slicing, known Known) []timing {
	runs, given := c.signed, known.SamplesPerSymbol/c.scale()
	clock, clocked := fitClock(runs, given)
	if clocked && (c.Detector == Frequency || c.restsHigh || c.Detector == Level && c.trimmed && c.isBipolar()) {
		clock.clock.Pause = 0
	}
	// Only an envelope says for sure which level is the pulse.
	for _, inverted := range slices.Compact([]bool{c.restsHigh, !c.restsHigh && !c.readsEnvelope()}) {
		pulses := runs
		if inverted {
			pulses = dsp.Scale(runs, -1)
		}
		if code, ok := fitPulseCode(pulses); ok {
			code.inverted = inverted
			switch {
			case !clocked:
				return []timing{code}
			case given > 0 || code.passesForNRZ(clock, pulses):
				return []timing{clock, code}
			}
			return []timing{code, clock}
		}
		if morse, ok := fitMorse(pulses); ok && (!clocked || clock.hasDotsAndDashes(runs, inverted)) {
			morse.inverted = inverted
			return []timing{morse}
		}
	}
	// In noise, a stray run is a wrong bit, and a matched filter will do better unless there are next to none.
	const noisyRipple, rareStrays, safeJitter = 0.1, 0.005, 0.14
	if !clocked || clock.strays > 0 || clock.jitter > plainJitter {
		if serial, ok := fitSerial(runs, given); ok {
			return []timing{serial}
		}
	}
	if clocked && (c.ripple <= noisyRipple || clock.strays < rareStrays && clock.jitter < safeJitter) {
		return []timing{clock}
	}
	return nil
}

// passesForNRZ is true of bits sent as 100 and 110, or 1000 and 1110, which are most simply
// seen as NRZ, unless they come in rows of one length, or a short one repeats, as a remote's or a sensor's do.
func (r timing) passesForNRZ(clock timing, runs []float64) bool {
	const longestBit = 4.5 // symbols
	rows := fullRows(*r.pulses, runs)
	_, copies := list.Commonest(list.Map(rows, func(row []byte) string { return string(row) }))
	repeated := copies > 1 && 2*copies > len(rows)
	rows = slices.DeleteFunc(rows, func(row []byte) bool { return len(row) < 2*shortestRow })
	framed := repeated || list.Kinds(rowLengths(rows)) < len(rows)
	return r.partner == fillsPeriod && clock.jitter < plainJitter && r.unit < longestBit*clock.unit && !framed
}

// pulsesAndGaps returns the lengths of each, in ascending order.
func pulsesAndGaps(runs []float64) (pulses, gaps []float64) {
	for _, run := range runs {
		if run > 0 {
			pulses = append(pulses, run)
		} else {
			gaps = append(gaps, -run)
		}
	}
	slices.Sort(pulses)
	slices.Sort(gaps)
	return pulses, gaps
}

// within returns the sorted lengths from low up to high.
func within(sorted []float64, low, high float64) []float64 {
	from, _ := slices.BinarySearch(sorted, low)
	to, _ := slices.BinarySearch(sorted, high)
	return sorted[from:max(from, to)]
}

// kindWidth is the ratio of the longest run of a kind to the shortest: well short of 2, where the next may lie.
const kindWidth = 1.6

// shortestKind returns the usual length of the shortest kind of run, a few strays apart.
func shortestKind(sorted []float64) float64 {
	const strays, below = 0.08, 0.7 // the share that may be glitches; and how far under the next its kind reaches
	first := quantile(sorted, strays)
	return dsp.Mean(within(sorted, below*first, kindWidth*first))
}

func quantile(sorted []float64, share float64) float64 {
	if len(sorted) == 0 {
		return math.NaN()
	}
	return sorted[int(share*float64(len(sorted)))]
}

// steadiness counts, run by run, how long a wave has only repeated one pulse and one gap, as a preamble does.
type steadiness struct {
	cycle [2]float64
	count int
}

// after returns how many runs have kept to the cycle, up to the one with this index.
func (s *steadiness) after(i int, run float64) int {
	// A cycle that is no whole number of samples has runs a whole sample apart.
	if usual := &s.cycle[i%2]; *usual*run > 0 && math.Abs(run-*usual) <= max(1, radioTolerance*math.Abs(*usual)) {
		s.count++
	} else {
		*usual, s.count = run, 0
	}
	return s.count
}
