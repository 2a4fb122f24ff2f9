package list

import "math"

type span = struct{ Start, End int }

// JoinSpans makes one of any spans, given in order, that are less than gap apart.
func JoinSpans[B ~span](spans []B, gap float64) (joined []B) {
	for _, b := range spans {
		if last := len(joined) - 1; last >= 0 && float64(span(b).Start-span(joined[last]).End) < gap {
			joined[last] = B{span(joined[last]).Start, span(b).End}
		} else {
			joined = append(joined, b)
		}
	}
	return joined
}

// BestRun finds the maximum subarray: the scores[start:end] with the highest
// total, among those that are a multiple of step long. Where each score says how
// much likelier signal is than silence, as a log, that is the likeliest
// transmission. If no run has a positive total, all three results are 0.
// A score that is not finite counts as 0, and step must be at least 1.
func BestRun(scores []float64, step int) (start, end int, total float64) {
	if step > len(scores) {
		return 0, 0, 0
	}
	// Of the running sums at each place modulo step, keep the lowest so far.
	lowest, lowestAt, sum := make([]float64, step), make([]int, step), 0.0
	for k := 0; k <= len(scores); k++ {
		if i := k % step; k < step || sum <= lowest[i] {
			lowest[i], lowestAt[i] = sum, k
		} else if sum-lowest[i] > total {
			start, end, total = lowestAt[i], k, sum-lowest[i]
		}
		if k < len(scores) && math.Abs(scores[k]) <= math.MaxFloat64 {
			sum += scores[k]
		}
	}
	return start, end, total
}
