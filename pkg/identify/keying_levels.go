package identify

import (
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
)

// tally gathers a mean and a spread.
type tally struct{ count, sum, squares float64 }

func (t *tally) add(value, weight float64) {
	t.count, t.sum, t.squares = t.count+weight, t.sum+weight*value, t.squares+weight*value*value
}

func (t tally) mean() float64 { return t.sum / t.count }

func (t tally) spread() float64 { return math.Sqrt(max(0, t.squares/t.count-t.mean()*t.mean())) }

// twoLevels are the values on each side of a threshold.
type twoLevels struct{ low, high tally }

func (l *twoLevels) side(high bool) *tally {
	if high {
		return &l.high
	}
	return &l.low
}

func (l twoLevels) middle() float64 { return (l.low.mean() + l.high.mean()) / 2 }

func (l twoLevels) swing() float64 { return l.high.mean() - l.low.mean() }

// separation is 1.3 for Gaussian noise, 1.7 for values spread evenly, and NaN if a side is empty.
func (l twoLevels) separation() float64 { return l.swing() / (l.low.spread() + l.high.spread()) }

// valueCounts is a histogram.
type valueCounts struct {
	least, binWidth float64
	bins            [512]float64
}

// countValues counts evenly spread samples of the waves.
func countValues(waves [][]float64) *valueCounts {
	const (
		mostCounted = 1 << 16 // enough to see pulses that fill a thousandth of the time
		rounding    = 1e-6    // a smaller range, as a share of the values, is the arithmetic's own
		nothing     = 1e-12   // likewise, for values round zero
	)
	stride := totalLength(waves)/mostCounted | 1 // odd, so as not to keep step with a round period
	least, most := math.Inf(1), math.Inf(-1)
	for _, wave := range waves {
		for i := 0; i < len(wave); i += stride {
			v := wave[i]
			if v < least {
				least = v
			}
			if v > most {
				most = v
			}
		}
	}
	h := &valueCounts{least: least}
	if !(most-least > rounding*math.Abs(most)+nothing) {
		return h
	}
	h.binWidth = (most - least) / float64(len(h.bins)-1)
	perValue := 1 / h.binWidth
	for _, wave := range waves {
		for i := 0; i < len(wave); i += stride {
			h.bins[uint((wave[i]-least)*perValue+0.5)%uint(len(h.bins))]++
		}
	}
	return h
}

func totalLength(waves [][]float64) (total int) {
	for _, wave := range waves {
		total += len(wave)
	}
	return total
}

// at returns the value a share of the way from the least to the most.
func (h *valueCounts) at(share float64) float64 {
	return h.least + share*h.binWidth*float64(len(h.bins)-1)
}

// split moves a threshold until it lies midway between the means of its two sides. It leaves out values below from.
func (h *valueCounts) split(from, threshold float64) (l twoLevels) {
	const mostMoves, settled = 30, 0.25 // the second is in bins
	for range mostMoves {
		l = twoLevels{}
		for i, count := range h.bins {
			if v := h.least + float64(i)*h.binWidth; v > threshold {
				l.high.add(v, count)
			} else if v >= from {
				l.low.add(v, count)
			}
		}
		if !(math.Abs(l.middle()-threshold) > settled*h.binWidth) {
			break
		}
		threshold = l.middle()
	}
	return l
}

// pairs returns the ways to see two distinct levels. Starting high finds a rare
// pulse, starting low ignores a loud click, and splitting the upper level again
// finds two that both stand above silence.
func (h *valueCounts) pairs() []twoLevels {
	const (
		distinct     = 2   // a separation that neither noise nor an even spread reaches
		fewestValues = 10  // on each side; fewer are a click
		samePair     = 0.1 // thresholds within this share of the swing cut alike
	)
	first := h.split(h.least, h.at(0.5))
	found := []twoLevels{first, h.split(h.least, h.at(0.1)), h.split(h.least, h.at(0.85)), h.split(first.middle(), first.high.mean())}
	found = slices.DeleteFunc(found, func(l twoLevels) bool {
		return !(l.separation() > distinct && min(l.low.count, l.high.count) >= fewestValues)
	})
	return list.Distinct(found, len(found), func(kept, l twoLevels) bool { return math.Abs(kept.middle()-l.middle()) < samePair*l.swing() })
}

// medianBelow returns the median of the values under a limit.
func (h *valueCounts) medianBelow(limit float64) float64 {
	total := 0.0
	for i, count := range h.bins {
		if h.least+float64(i)*h.binWidth < limit {
			total += count
		}
	}
	for i, count := range h.bins {
		if total -= 2 * count; total <= 0 {
			return h.least + float64(i)*h.binWidth
		}
	}
	return limit
}
