package identify

import (
	"math"

	"github.com/iqbook/iqbook/pkg/bits"
)

// fitClock looks for a period of which every run is a multiple. The shortest
// pulse and gap are a few periods each, and their sum is free of any bias.
func fitClock(runs []float64, given float64) (best timing, ok bool) {
	pulses, gaps := pulsesAndGaps(runs)
	pulse, gap := shortestKind(pulses), shortestKind(gaps)
	most := 12.0 // the evidence that chance does not reach
	for _, n := range [][2]float64{{1, 1}, {1, 2}, {2, 1}, {1, 3}, {3, 1}, {2, 2}} {
		period := (pulse + gap) / (n[0] + n[1])
		clock := bits.Clock{Period: period, Bias: pulse - n[0]*period}
		if given > 0 {
			clock = bits.Clock{Period: given}
		}
		if !(clock.Period > 1.7) {
			continue
		}
		clock = refined(refined(clock, runs, 3), runs, 8)
		if !(clock.Period > 1.7 && math.Abs(clock.Bias) < 0.36*clock.Period) || given > 0 && math.Abs(clock.Period/given-1) > 0.1 {
			continue
		}
		clock.Pause = max(8, 6*math.Round(quantile(pulses, 0.9)/clock.Period)) + 0.5
		if returnsToZero(clock, runs) {
			clock.Pause = 24.5 // a dozen zeros
		}
		r, evidence := judgeClock(clock, runs)
		// Half symbols, as in 1.5 stop bits, must be plain to see.
		if evidence > most && (n[0] < 2 || n[1] < 2 || given > 0 || r.jitter < 0.1) {
			best, ok, most = r, true, 1.3*evidence // a finer clock must do much better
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
		if runs[i] > 0 && whole != 1 || whole < 16 && whole%2 == 0 {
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
	var n, length tally
	product := 0.0
	for i, count := range c.Count(runs) {
		if whole := math.Round(count); whole >= 1 && whole <= most && math.Abs(count-whole) < 0.35 {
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
		case count > min(c.Pause, 16):
			pauses++
		case whole == 0 || math.Abs(count-whole) > 0.4:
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
	// A wave that only repeats says nothing.
	varied := errors.count-usualPulses-usualGaps >= max(3, 0.06*errors.count)
	// Sharp edges fall on whole samples, which alone gives a jitter of up to 0.5 of one.
	if !varied || r.jitter > max(0.17, min(0.21, 0.5/c.Period)) || r.strays > 0.05 || pauses > 0.2*float64(len(runs)) {
		return r, 0
	}
	const chance = 0.25 // the jitter of lengths that know no clock
	return r, errors.count*math.Log(chance/max(r.jitter, 0.04)) - 2*strays
}
