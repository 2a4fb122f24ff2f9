package identify

import (
	"math"

	"github.com/iqbook/iqbook/pkg/bits"
)

const (
	shortestPeriod = 1.7  // samples; an edge cannot be timed within less
	mostBias       = 0.36 // of a period; more would be another count of symbols
	chanceJitter   = 0.25 // about that of lengths that know no clock, strays apart
	givenSlack     = 0.1  // how far a given period may be off
	// plainJitter is that of a clock which is plain to see, and so may be preferred to a simpler reading.
	plainJitter = 0.1
	// offClock is how far from a whole count of symbols a run is a stray.
	offClock = 0.4
	// longestCounted is the most symbols in a run that say anything of the clock: its error adds up over more.
	longestCounted = 16
)

// mostJitter bounds the jitter of runs whose allowed lengths lie so many samples apart.
func mostJitter(step float64) float64 {
	const usual = 0.17 // at which one run in 300 is misread
	// Sharp edges fall on whole samples, which alone gives a jitter of up to half of one, but no tails.
	const grid, mostOfGrid = 0.5, 0.21
	return max(usual, min(mostOfGrid, grid/step))
}

// fitClock looks for a period of which every run is a multiple. The shortest
// pulse and gap are a few periods each, and their sum is free of any bias.
func fitClock(runs []float64, given float64) (best timing, ok bool) {
	pulses, gaps := pulsesAndGaps(runs)
	pulse, gap := shortestKind(pulses), shortestKind(gaps)
	const (
		leastEvidence = 12  // which chance does not reach
		finerBy       = 1.3 // a finer clock fits anything better, so must have this much more
		// A gap is a pause if it lasts so many of the longer pulses, and at least a byte.
		pausePulses, shortestPause = 6, 8
		pauseOfRZ                  = 24 // a dozen zeros
	)
	most := float64(leastEvidence)
	for _, n := range [][2]float64{{1, 1}, {1, 2}, {2, 1}, {1, 3}, {3, 1}, {2, 2}} {
		period := (pulse + gap) / (n[0] + n[1])
		clock := bits.Clock{Period: period, Bias: pulse - n[0]*period}
		if given > 0 {
			clock = bits.Clock{Period: given}
		}
		if !(clock.Period > shortestPeriod) {
			continue
		}
		clock = refined(refined(clock, runs, 3), runs, 8)
		if !(clock.Period > shortestPeriod && math.Abs(clock.Bias) < mostBias*clock.Period) || given > 0 && math.Abs(clock.Period/given-1) > givenSlack {
			continue
		}
		clock.Pause = max(shortestPause, pausePulses*math.Round(quantile(pulses, 0.9)/clock.Period)) + 0.5
		if returnsToZero(clock, runs) {
			clock.Pause = pauseOfRZ + 0.5
		}
		r, evidence := judgeClock(clock, runs)
		// Half symbols, as in 1.5 stop bits, must be plain to see.
		if evidence > most && (n[0] < 2 || n[1] < 2 || given > 0 || r.jitter < plainJitter) {
			best, ok, most = r, true, finerBy*evidence
		}
	}
	return best, ok
}

// returnsToZero says whether a 1 is a pulse in the first of two symbols, and a 0 is
// none. Its gaps are then of many odd lengths, where a pulse code's are of two and a pause.
func returnsToZero(c bits.Clock, runs []float64) bool {
	gaps := map[int]bool{}
	for i, count := range c.Count(runs) {
		whole := int(math.Round(count))
		if runs[i] > 0 && whole != 1 || whole < longestCounted && whole%2 == 0 {
			return false
		}
		gaps[whole] = true
	}
	return gaps[3] && gaps[5] && gaps[7]
}

// refined fits the period and bias by least squares to the runs of up to most symbols.
func refined(c bits.Clock, runs []float64, most float64) bits.Clock {
	if !(c.Period > 0) {
		return c
	}
	// A run is n·Period + Bias, where n is negative for a gap.
	const trusted = 0.35 // of a symbol: a run that is further off may be miscounted
	var n, length tally
	product := 0.0
	for i, count := range c.Count(runs) {
		if whole := math.Round(count); whole >= 1 && whole <= most && math.Abs(count-whole) < trusted {
			whole = math.Copysign(whole, runs[i])
			n.add(whole, 1)
			length.add(runs[i], 1)
			product += whole * runs[i]
		}
	}
	c.Period = (product/n.count - n.mean()*length.mean()) / (n.spread() * n.spread())
	c.Bias = length.mean() - c.Period*n.mean()
	return c
}

// judgeClock returns about the log of how much likelier the runs are with the clock than by chance, or 0 if it fails.
func judgeClock(c bits.Clock, runs []float64) (r timing, evidence float64) {
	var errors tally
	var strays, pauses float64
	kinds := map[float64]float64{}
	for i, count := range c.Count(runs) {
		switch whole := math.Round(count); {
		case count > min(c.Pause, longestCounted):
			pauses++
		case whole == 0 || math.Abs(count-whole) > offClock:
			strays++
		default:
			errors.add(count-whole, 1)
			kinds[math.Copysign(whole, runs[i])]++
		}
	}
	var usualPulses, usualGaps float64
	for kind, count := range kinds {
		if kind > 0 {
			usualPulses = max(usualPulses, count)
		} else {
			usualGaps = max(usualGaps, count)
		}
	}
	r = timing{clock: &c, unit: c.Period, jitter: math.Sqrt(errors.squares / errors.count), strays: strays / float64(len(runs))}
	const (
		fewestVaried, leastVaried = 3, 0.06 // runs, and their share: a wave that only repeats says nothing
		mostStrays                = 0.05    // chance gives 0.2
		mostPauses                = 0.2     // of the runs; with more, the bursts are too short to show a clock
		leastJitter               = 0.04    // less is no more evidence: any two lengths fit some clock well
	)
	varied := errors.count-usualPulses-usualGaps >= max(fewestVaried, leastVaried*errors.count)
	// Sharp edges fall on whole samples, which alone gives a jitter of up to 0.5 of one.
	if !varied || r.jitter > mostJitter(c.Period) || r.strays > mostStrays || pauses > mostPauses*float64(len(runs)) {
		return r, 0
	}
	return r, errors.count*math.Log(chanceJitter/max(r.jitter, leastJitter)) - 2*strays
}
