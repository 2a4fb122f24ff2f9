package identify

import (
	"bytes"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// partner is how the run beside one that carries a bit goes with it.
type partner int

const (
	staysFixed  partner = iota
	fillsPeriod         // the two add up to the same
	mirrors             // the two are the halves of one cycle
)

// The runs of one kind lie within this share of their usual length.
const (
	radioTolerance = 0.22 // a cheap transmitter's lengths wander, and lie far apart
	tapeTolerance  = 0.11 // a computer's are exact, and may be only a third apart
)

// fitPulseCode looks for two lengths of pulse, or two of gap with a fixed pulse.
func fitPulseCode(runs []float64) (timing, bool) {
	runs = inPackets(runs)
	if r, ok := fitLengths(runs, false, tapeTolerance); ok && r.partner == mirrors {
		return r, true
	}
	if r, ok := fitLengths(runs, false, radioTolerance); ok {
		return r, true
	}
	return fitLengths(runs, true, radioTolerance)
}

// inPackets leaves out the pulses that stand between pauses and are too few for a row: noise, or a held key's repeat codes.
func inPackets(runs []float64) (kept []float64) {
	const (
		pauseCycles = 8    // of a short pulse and a short gap; no bit lasts so long
		leastKept   = 0.25 // of the runs, or else the pauses belong to the code
	)
	pulses, gaps := pulsesAndGaps(runs)
	pause, first := pauseCycles*(quantile(pulses, 0.25)+quantile(gaps, 0.25)), 0
	for i, run := range runs {
		if -run > pause || i == len(runs)-1 {
			if i-first >= 2*(shortestRow-1) {
				kept = append(kept, runs[first:i+1]...)
			}
			first = i + 1
		}
	}
	if float64(len(kept)) < leastKept*float64(len(runs)) {
		return runs
	}
	return kept
}

// commonest returns the most lengths that are of one kind, and the rest.
func commonest(sorted []float64, tolerance float64) (kind, rest []float64) {
	const (
		core = 1.6 // tolerances: the width that finds where a kind is densest
		grid = 0.5 // samples, by which a sharp edge may be off
	)
	for _, length := range sorted {
		if near := within(sorted, length, (1+core*tolerance)*length+grid); len(near) > len(kind) {
			kind = near
		}
	}
	centre := quantile(kind, 0.5)
	low, high := (1-tolerance)*centre-grid, (1+tolerance)*centre+grid
	return within(sorted, low, high), slices.Concat(within(sorted, 0, low), within(sorted, high, math.Inf(1)))
}

// fitLengths takes the two commonest kinds of pulse, or of gap, for the bits.
func fitLengths(runs []float64, distance bool, tolerance float64) (r timing, ok bool) {
	const (
		fewestBits  = 11   // fewer fall in two kinds by chance
		rarestBit   = 0.04 // of the bits; a rarer length is a sync pulse, or a fault
		apart       = 1.8  // tolerances from short to long, or they are the two sides of one kind
		leastStep   = 1.2  // samples; one apart, they are the same length on the samples' grid
		leastInRows = 0.78 // of the runs; the two commonest lengths of random NRZ have 0.75
		mostSync    = 0.1  // of the runs; these are no strays
		fewLengths  = 4    // of row, if there is more sync than that: packets have few, and chance many
	)
	carriers, others := pulsesAndGaps(runs)
	if distance {
		carriers, others = others, carriers
	}
	short, rest := commonest(carriers, tolerance)
	long, rest := commonest(rest, tolerance)
	if dsp.Mean(short) > dsp.Mean(long) {
		short, long = long, short
	}
	code := bits.PulseCode{Distance: distance, Short: dsp.Mean(short), Long: dsp.Mean(long)}
	used, all := float64(len(short)+len(long)), float64(len(carriers))
	if float64(min(len(short), len(long))) < max(2, rarestBit*used) || used < max(fewestBits, leastInRows*all) ||
		code.Long < max((1+apart*tolerance)*code.Short, code.Short+leastStep) {
		return r, false
	}
	if r = (timing{pulses: &code}); !r.fitPartners(withoutPreambles(runs), others) {
		return r, false
	}
	var errors tally
	for _, length := range slices.Concat(short, long) {
		errors.add(min(length-code.Short, code.Long-length)/(code.Long-code.Short), 1)
	}
	rows := fullRows(code, runs)
	share := float64(len(slices.Concat(rows...))) / all
	r.jitter, r.strays = errors.spread(), max(0, 1-mostSync-share)
	if third, _ := commonest(rest, tolerance); len(third) >= max(2, len(rows)/2) {
		r.marker = dsp.Mean(third)
	}
	r.fitRowEnds(runs)
	return r, share > leastInRows && r.jitter < mostJitter(code.Long-code.Short) && (used/all > 1-mostSync || list.Kinds(rowLengths(rows)) <= fewLengths)
}

func fullRows(code bits.PulseCode, runs []float64) [][]byte {
	return slices.DeleteFunc(code.Rows(runs), func(row []byte) bool { return len(row) < shortestRow })
}

func rowLengths(rows [][]byte) []int { return list.Map(rows, func(row []byte) int { return len(row) }) }

// withoutPreambles cuts each long stretch of one pulse and one gap down to a cycle or so. A preamble need not keep to the code.
func withoutPreambles(runs []float64) (kept []float64) {
	const shortestPreamble = 12 // runs
	var steady steadiness
	for i, run := range runs {
		switch count := steady.after(i, run); {
		case count == shortestPreamble:
			kept = kept[:len(kept)-shortestPreamble]
		case count > shortestPreamble && count%2 == 0:
			kept = kept[:len(kept)-2]
		}
		kept = append(kept, run)
	}
	return kept
}

// partnersOf returns the lengths of the runs on one side of the short bits and of the long, in ascending order.
func partnersOf(code bits.PulseCode, runs []float64, side int) (beside [2][]float64) {
	for i := 1; i < len(runs)-1; i++ {
		length, kind := math.Abs(runs[i]), 0
		if length > (code.Short+code.Long)/2 {
			kind = 1
		}
		if usual := [2]float64{code.Short, code.Long}[kind]; runs[i] < 0 == code.Distance && math.Abs(length/usual-1) < radioTolerance+1/(2*usual) {
			beside[kind] = append(beside[kind], math.Abs(runs[i+side]))
		}
	}
	slices.Sort(beside[0])
	slices.Sort(beside[1])
	return beside
}

// fitPartners checks that the runs after those that carry bits, or else those before, go with them in one way.
func (r *timing) fitPartners(runs, others []float64) bool {
	const (
		sameLength = 0.2  // of a fixed partner: how far it may differ between the two bits
		sameStep   = 0.3  // of the step between the bits: how far their partners' may differ from it
		inRow      = 1.45 // times the longer partner, as PulseCode.Rows has it
		mostUnlike = 0.06 // of the partners in rows; Manchester code has 0.5
		leastAlike = 0.8  // of them all; the rest end rows
		// A partner may be off by half a sample, and a share of itself or of the longer partner.
		ofItself, ofLonger = 0.25, 0.15
	)
	code := r.pulses
	usual, _ := commonest(others, radioTolerance)
	for _, side := range []int{1, -1} {
		beside := partnersOf(*code, runs, side)
		byShort, byLong := quantile(beside[0], 0.4), quantile(beside[1], 0.4) // under the median, since pauses lie above
		switch step := code.Long - code.Short; {
		case !code.Distance && math.Abs(byShort-byLong-step) < sameStep*step:
			r.partner = fillsPeriod
		case !code.Distance && math.Abs(byLong-byShort-step) < sameStep*step+halfSample && math.Abs(byLong/code.Long-1) < radioTolerance:
			r.partner = mirrors
		case math.Abs(byShort-byLong) < sameLength*dsp.Mean(usual):
			r.partner = staysFixed
		default:
			continue
		}
		code.Between, r.unit = max(byShort, byLong), (code.Short+code.Long+byShort+byLong)/2
		var like, unlike float64
		for kind, centre := range []float64{byShort, byLong} {
			slack, partners := 0.5+max(ofItself*centre, ofLonger*code.Between), within(beside[kind], 0, inRow*code.Between)
			near := len(within(partners, centre-slack, centre+slack))
			like, unlike = like+float64(near), unlike+float64(len(partners)-near)
		}
		if unlike <= mostUnlike*like && like > leastAlike*float64(len(beside[0])+len(beside[1])) {
			return true
		}
	}
	return false
}

// fitRowEnds sets the code's Pairs and Spare, if most rows bear them out.
func (r *timing) fitRowEnds(runs []float64) {
	const (
		most        = 0.6 // of the rows: two of three, since the first or last may be cut short
		fewestTests = 16  // rows, for a parity that chance would not keep
	)
	rows := fullRows(*r.pulses, runs)
	mostly := func(fewest int, holds func(row []byte) bool) bool {
		count := list.Count(list.Map(rows, holds), true)
		return count >= fewest && float64(count) > most*float64(len(rows))
	}
	spare := func(row []byte) bool { return len(row)%8 == 1 }
	switch r.partner {
	case fillsPeriod:
		rows = slices.DeleteFunc(rows, func(row []byte) bool { return !slices.Contains(row, 0) }) // preambles
		r.pulses.Spare = mostly(2, func(row []byte) bool { return spare(row) && row[len(row)-1] == 1 }) &&
			!slices.ContainsFunc(rows, func(row []byte) bool { return spare(row) && row[len(row)-1] == 0 })
	case mirrors:
		r.pulses.Pairs = mostly(2, func(row []byte) bool {
			for i := len(row)%2 + 1; i < len(row); i += 2 {
				if row[i] == row[i-1] {
					return false
				}
			}
			return true
		})
		rows = fullRows(*r.pulses, runs)
		for parity := range 2 {
			r.pulses.Spare = r.pulses.Spare || mostly(fewestTests, func(row []byte) bool { return spare(row) && bytes.Count(row, []byte{1})%2 == parity })
		}
	}
}
