package identify

import (
	"math"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// fitSerial looks for the characters of an asynchronous line. Its rests may
// last any time, so only the edges within a character keep to a clock.
func fitSerial(runs []float64, given float64) (best timing, ok bool) {
	const (
		leastEvidence = 16  // stop bits in their places; each is there by chance half the time
		faultCost     = 6   // of one that is not
		fewestKinds   = 8   // of character; a keyed square wave, cut off anywhere, makes up to 6
		mostStrays    = 0.1 // of the edges; chance gives 0.2
	)
	pulses, gaps := pulsesAndGaps(runs)
	pulse, gap := shortestKind(pulses), shortestKind(gaps)
	first := bits.Clock{Period: (pulse + gap) / 2, Bias: (pulse - gap) / 2}
	if given > 0 {
		first = bits.Clock{Period: given}
	}
	if first = refined(first, runs, 3); !(first.Period > shortestPeriod && math.Abs(first.Bias) < mostBias*first.Period) ||
		given > 0 && math.Abs(first.Period/given-1) > givenSlack {
		return best, false
	}
	most := float64(leastEvidence)
	for _, sign := range []float64{1, -1} {
		line := dsp.Scale(runs, sign)
		for _, frame := range []int{10, 9, 11} { // 8 bits, or 7 and parity; 7; 8 and parity
			clock := bits.Clock{Period: first.Period, Bias: sign * first.Bias, Frame: frame}
			f := framesOf(clock, line)
			clock.Period *= f.stretch
			f = framesOf(clock, line)
			r := timing{clock: &clock, inverted: sign < 0, unit: clock.Period, jitter: f.errors.spread(), strays: f.strays / (f.strays + f.errors.count)}
			if evidence := f.stops - faultCost*f.faults; evidence > most && len(f.kinds) >= fewestKinds &&
				r.jitter < mostJitter(clock.Period) && r.strays < mostStrays {
				best, ok, most = r, true, evidence
			}
		}
	}
	return best, ok
}

// serialFrames is how well runs keep to characters.
type serialFrames struct {
	kinds         map[int]bool // of character, by their edges
	stops, faults float64      // stop bits that are there, in characters that differ from the one before; and that are not
	errors        tally        // of the edges within characters, in symbols
	strays        float64      // edges that are near no symbol's
	stretch       float64      // the factor that would best correct the period
}

func framesOf(c bits.Clock, runs []float64) (f serialFrames) {
	const halfBit = 0.5 // a frame is over at the middle of its last bit
	var products, squares float64
	last := 0
	f.kinds = map[int]bool{}
	for i := 0; i < len(runs); i++ {
		if runs[i] > 0 || -runs[i] < c.Period/2 {
			continue
		}
		edges, at := 0, 0.0 // a bit for each edge, and the symbols since the start
		for ; i < len(runs); i++ {
			if at += math.Abs(runs[i]-c.Bias) / c.Period; at > float64(c.Frame)-halfBit {
				break
			}
			whole := math.Round(at)
			if edges |= 1 << int(whole); math.Abs(at-whole) > offClock {
				f.strays++
				continue
			}
			f.errors.add(at-whole, 1)
			if runs[i] > 0 { // an edge that falls, as the start did, is free of bias
				products, squares = products+at*whole, squares+whole*whole
			}
		}
		if i < len(runs) && runs[i] < 0 {
			f.faults++
		} else if edges != last {
			f.stops++
		}
		last, f.kinds[edges] = edges, true
	}
	if f.stretch = 1; squares > 0 {
		f.stretch = products / squares
	}
	return f
}
