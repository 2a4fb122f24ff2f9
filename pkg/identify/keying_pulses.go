package identify

import (
	"math"
	"slices"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
)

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
