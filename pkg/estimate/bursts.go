package estimate

import (
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/internal/guard"
	"github.com/iqbook/iqbook/pkg/internal/measure"
)

// Burst is a stretch of signal, x[Start:End], between silences.
type Burst struct{ Start, End int }

// Bursts is burst detection with no threshold to choose: it cuts x where the
// power within a band, as [OccupiedBand] gives it, is that of the noise. So it
// finds bursts too faint to see in the samples. A gap of under about eight symbols
// does not end one. If nothing tells signal from silence, all of x is one burst.
func Bursts[T dsp.Sample](x []T, band Band) (bursts []Burst) {
	guard.Require(band.Width > 0 && finite(band.Centre) == band.Centre, "estimate: finding bursts needs a band with a positive Width and a finite Centre")
	if len(x) == 0 {
		return nil
	}
	inBand, _ := asIQ(x)
	if band.Centre != 0 {
		inBand = dsp.Mix(nil, inBand, -band.Centre)
	}
	// About one value for each that the band can hold independently.
	width := min(1, max(measure.Skirts*band.Width, 1/float64(len(x))))
	every := int(1 / width)
	if width < 0.9 {
		inBand = measure.Smoothed(inBand, width/2)
	}
	var powers []float64
	for part := range slices.Chunk(inBand, every) {
		powers = append(powers, dsp.Power(part))
	}
	if quiet, loud := quietAndLoud(powers, band.Floor*width); loud > 1.1*quiet {
		for _, b := range likeliestBursts(powers, max(quiet, loud/300), loud) {
			bursts = append(bursts, Burst{b.Start * every, min(len(x), b.End*every)})
		}
	}
	if len(bursts) == 0 {
		return []Burst{{End: len(x)}}
	}
	return list.JoinSpans(bursts, measure.ShortestGap/band.Width)
}

// quietAndLoud returns the mean power of silence, and of signal. The silences
// show the noise best, if there are any; floor is what the spectrum says.
func quietAndLoud(powers []float64, floor float64) (quiet, loud float64) {
	const length = 32
	means := sortedMeans(powers, length)
	if len(means) == 0 {
		return floor, dsp.Mean(powers)
	}
	low, high := means[len(means)/10], means[len(means)-1-len(means)/500]
	if high < 5*low {
		return floor, dsp.Mean(powers)
	}
	firstLoud, _ := slices.BinarySearch(means, high/4)
	return min(1.3*low, 30*floor), dsp.Mean(means[firstLoud:])
}

// likeliestBursts labels each power as quiet or loud, so as to make them all
// likeliest, with a price on every change. Faint signals so need long bursts.
func likeliestBursts(powers []float64, quiet, loud float64) (bursts []Burst) {
	const price = 12
	// lead is how much likelier the best path that ends loud is than the best that ends quiet.
	leads, lead := make([]float64, len(powers)), 0.0
	for i, p := range powers {
		// One click must not pay for a burst.
		lead = max(-price, min(price, lead)) + min(price/2, p/quiet-p/loud-math.Log(loud/quiet))
		leads[i] = lead
	}
	isLoud := lead > 0
	for i, end := len(powers)-1, len(powers); i >= -1; i-- {
		was := isLoud
		isLoud = i >= 0 && (leads[i] > price || isLoud && leads[i] >= -price)
		if isLoud && !was {
			end = i + 1
		} else if was && !isLoud && end > i+1 {
			bursts = append(bursts, Burst{Start: i + 1, End: end})
		}
	}
	slices.Reverse(bursts)
	return bursts
}

// BurstsAbove is a squelch: it finds where the power of x, averaged over window
// samples, is above threshold. A dip shorter than the window does not end a
// burst, and what is shorter than the window is not one. The edges are truest
// with a threshold halfway between the power of the silence and that of the bursts.
func BurstsAbove[T dsp.Sample](x []T, window int, threshold float64) (bursts []Burst) {
	guard.Require(window > 0 && threshold > 0, "estimate: finding bursts needs a positive window and threshold")
	if window > len(x) {
		return nil
	}
	power, sum := powers(x), 0.0
	for last := range len(x) + window/2 {
		var entering, leaving float64
		if last < len(x) {
			entering = power[last]
		}
		if last >= window {
			leaving = power[last-window]
		}
		sum += entering - leaving
		if n := last - window/2; n >= 0 && sum > threshold*float64(window) {
			if len(bursts) == 0 || bursts[len(bursts)-1].End < n {
				bursts = append(bursts, Burst{Start: n})
			}
			bursts[len(bursts)-1].End = n + 1
		}
	}
	return slices.DeleteFunc(list.JoinSpans(bursts, float64(window)), func(b Burst) bool { return b.End-b.Start < window })
}
