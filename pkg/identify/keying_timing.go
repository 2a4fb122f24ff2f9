package identify

import (
	"math"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// timing is one meaning of the lengths of some runs. Exactly one of clock, pulses and morse is set.
type timing struct {
	clock    *bits.Clock
	pulses   *bits.PulseCode
	morse    *bits.Morse
	inverted bool

	unit        float64 // the length of a symbol, a mean bit, or half a dot and its gap
	dot, dash   float64
	fixedPeriod bool    // each pulse and a gap beside it add up to the same
	jitter      float64 // the usual error of a length, as a share of the step to the next that is allowed
	strays      float64 // the share of the runs that it does not explain
}

// shortestRow is the fewest bits that count as a row of a pulse code. Morse letters are shorter.
const shortestRow = 7

// timingsOf returns what the runs can mean, the likeliest first.
func timingsOf(c *slicing, known Known) (timings []timing) {
	var runs []float64
	var longestRun float64
	for _, r := range c.timed {
		if runs = append(runs, r.length); !r.high {
			runs[len(runs)-1] = -r.length
		}
	}
	for _, run := range slices.Concat(c.runs...) {
		if math.Abs(run) > math.Abs(longestRun) {
			longestRun = run
		}
	}
	// Only an envelope says which level is rest. Otherwise it is the one that is held longest.
	inverted := !c.readsEnvelope() && longestRun > 0
	pulses := runs
	if inverted {
		pulses = dsp.Scale(runs, -1)
	}

	given := known.SamplesPerSymbol / c.scale()
	clock, clocked := fitClock(runs, given)
	if clocked && (c.Detector == Frequency || inverted) {
		clock.clock.Pause = 0
	}
	// In FSK a pause may be of either tone, so the upper is the pulse unless that fails.
	code, coded := fitPulseCode(pulses)
	code.inverted = inverted
	if c.Detector == Frequency && inverted {
		if upright, ok := fitPulseCode(runs); ok {
			code, coded = upright, true
		}
	}
	switch {
	case coded && clocked && (code.fixedPeriod && clock.jitter < 0.1 || given > 0):
		return []timing{clock, code}
	case coded && clocked:
		return []timing{code, clock}
	case coded:
		return []timing{code}
	}
	if morse, ok := fitMorse(pulses); ok && (!clocked || twoPulseLengths(*clock.clock, runs, inverted)) {
		morse.inverted = inverted
		return []timing{morse}
	}
	if clocked {
		return []timing{clock}
	}
	return nil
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

// shortestKind returns the usual length of the shortest kind of run, a few strays apart.
func shortestKind(sorted []float64) float64 {
	first := quantile(sorted, 0.08)
	return dsp.Mean(within(sorted, 0.7*first, 1.6*first))
}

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
		r, evidence := judgeClock(clock, runs)
		if evidence > most {
			best, ok, most = r, true, 1.3*evidence // a finer clock must do much better
		}
	}
	return best, ok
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
	if !varied || r.jitter > 0.17 || r.strays > 0.05 || pauses > 0.2*float64(len(runs)) {
		return r, 0
	}
	const chance = 0.25 // the jitter of lengths that know no clock
	return r, errors.count*math.Log(chance/max(r.jitter, 0.04)) - 2*strays
}

// commonest returns the most lengths that lie within about a fifth of one value, and the rest.
func commonest(sorted []float64) (kind, rest []float64) {
	for _, length := range sorted {
		if near := within(sorted, length, 1.35*length+0.5); len(near) > len(kind) {
			kind = near
		}
	}
	centre := quantile(kind, 0.5)
	low, high := 0.78*centre-0.3, 1.22*centre+0.3
	return within(sorted, low, high), slices.Concat(within(sorted, 0, low), within(sorted, high, math.Inf(1)))
}

// fitPulseCode looks for two lengths of pulse with a fixed gap or period, or two of gap with a fixed pulse.
func fitPulseCode(runs []float64) (r timing, ok bool) {
	pulses, gaps := pulsesAndGaps(runs)
	for _, distance := range []bool{false, true} {
		carriers, others := pulses, gaps
		if distance {
			carriers, others = gaps, pulses
		}
		short, rest := commonest(carriers)
		long, _ := commonest(rest)
		if dsp.Mean(short) > dsp.Mean(long) {
			short, long = long, short
		}
		code := bits.PulseCode{Distance: distance, Short: dsp.Mean(short), Long: dsp.Mean(long)}
		used := float64(len(short) + len(long))
		if float64(min(len(short), len(long))) < max(2, 0.04*used) || used < max(11, 0.78*float64(len(carriers))) || code.Long < 1.4*code.Short {
			continue
		}
		r = timing{pulses: &code}
		if !r.fitBetween(runs, others) {
			continue
		}
		var errors tally
		for _, length := range slices.Concat(short, long) {
			errors.add(min(length-code.Short, code.Long-length)/(code.Long-code.Short), 1)
		}
		kept, lengths := 0.0, map[int]bool{}
		for _, row := range code.Rows(runs) {
			if len(row) >= shortestRow {
				kept += float64(len(row))
				lengths[len(row)] = true
			}
		}
		// Sync pulses are not strays, so a tenth of the runs are let off.
		share := kept / float64(len(carriers))
		r.jitter, r.strays = errors.spread(), max(0, 0.9-share)
		if share > 0.78 && r.jitter < 0.15 && (used/float64(len(carriers)) > 0.9 || len(lengths) <= 4) {
			return r, true
		}
	}
	return r, false
}

// fitBetween checks that the runs between those that carry bits are all alike, or fill out a fixed period.
func (r *timing) fitBetween(runs, others []float64) bool {
	code := r.pulses
	usual, _ := commonest(others)
	fixed := dsp.Mean(usual)
	// The usual run beside a short one and beside a long one, after it or before.
	for _, side := range []int{1, -1} {
		var beside [2][]float64
		for i := 1; i < len(runs)-1; i++ {
			if length := math.Abs(runs[i]); runs[i] < 0 == code.Distance && length > 0.7*code.Short && length < 1.25*code.Long {
				kind := 0
				if length > (code.Short+code.Long)/2 {
					kind = 1
				}
				beside[kind] = append(beside[kind], math.Abs(runs[i+side]))
			}
		}
		slices.Sort(beside[0])
		slices.Sort(beside[1])
		byShort, byLong := quantile(beside[0], 0.4), quantile(beside[1], 0.4)
		step := code.Long - code.Short
		r.fixedPeriod = !code.Distance && math.Abs(byShort-byLong-step) < 0.3*step
		if !r.fixedPeriod && !(math.Abs(byShort-byLong) < 0.2*fixed) {
			continue
		}
		code.Between, r.unit = max(byShort, byLong), (code.Short+code.Long+byShort+byLong)/2
		var alike, unlike float64
		for kind, centre := range []float64{byShort, byLong} {
			inRow := within(beside[kind], 0, 1.45*code.Between)
			slack := 0.5 + max(0.25*centre, 0.15*code.Between)
			near := len(within(inRow, centre-slack, centre+slack))
			alike, unlike = alike+float64(near), unlike+float64(len(inRow)-near)
		}
		if unlike <= 0.06*alike && alike > 0.8*float64(len(beside[0])+len(beside[1])) {
			return true
		}
	}
	return false
}

// logLevels tallies the logs of the lengths on each side of a limit. A hand errs in proportion to the length.
func logLevels(lengths []float64, limit float64) (l twoLevels) {
	for _, length := range lengths {
		if length > limit {
			l.high.add(math.Log(length), 1)
		} else {
			l.low.add(math.Log(length), 1)
		}
	}
	return l
}

// shortestTwo parts the shortest kind of run from the next, and ignores any that are longer still.
func shortestTwo(sorted []float64) (l twoLevels) {
	limit := 1.7 * shortestKind(sorted)
	for range 3 {
		next := shortestKind(within(sorted, limit, math.Inf(1)))
		next = quantile(within(sorted, limit, 1.6*next), 0.5)
		l = logLevels(within(sorted, 0, 1.55*next), limit)
		limit = math.Exp(l.middle())
	}
	return l
}

// fitMorse looks for dots and dashes, in groups that are characters.
func fitMorse(runs []float64) (timing, bool) {
	pulses, gaps := pulsesAndGaps(runs)
	marks, spaces := shortestTwo(pulses), shortestTwo(gaps)
	dot, dash := math.Exp(marks.low.mean()), math.Exp(marks.high.mean())
	gap, letterGap := math.Exp(spaces.low.mean()), math.Exp(spaces.high.mean())
	code := bits.Morse{Dash: math.Exp(marks.middle()), LetterGap: math.Exp(spaces.middle()), WordGap: 1.55 * letterGap}
	r := timing{morse: &code, unit: (dot + gap) / 2, dot: dot, dash: dash, jitter: (marks.low.spread() + marks.high.spread()) / 2 / marks.swing(),
		strays: 1 - (marks.low.count+marks.high.count)/float64(len(pulses))}
	// The fewer the runs, the likelier they are to fall in groups by chance.
	needed := 2.5 + 30/float64(len(runs))
	grouped := marks.separation() > needed && spaces.separation() > needed-0.3 && r.strays < 0.06
	proportioned := dash > 1.8*dot && dash < 9*dot && gap > dot/3 && gap < 3*dot && letterGap > 1.8*gap && max(dash/dot, letterGap/gap) > 2.3
	if !grouped || !proportioned || min(marks.low.count, marks.high.count, spaces.low.count) < 2 {
		return r, false
	}
	text := strings.ReplaceAll(bits.FromMorse(code.Marks(runs)), " ", "")
	unknown := float64(strings.Count(text, "#")) / float64(len(text))
	r.strays += unknown / 3
	return r, len(text) >= 3 && unknown < 0.2 && strings.Trim(text[1:len(text)-1], text[1:2]) != "" || text == "SOS"
}

// twoPulseLengths says whether nearly all pulses last one of two numbers of symbols, as in Morse and not in NRZ.
func twoPulseLengths(c bits.Clock, runs []float64, inverted bool) bool {
	var kinds [32]int
	total := 0
	for i, count := range c.Count(runs) {
		if runs[i] > 0 != inverted {
			kinds[int(min(31, math.Round(count)))]++
			total++
		}
	}
	slices.Sort(kinds[:])
	return float64(kinds[31]+kinds[30]) > 0.93*float64(total)
}
