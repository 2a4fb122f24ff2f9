package identify

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/track"
)

// quietOffset returns the mean of the silences in x, or 0 if it has none.
func quietOffset(x []complex128) complex128 {
	blocks := slices.Collect(slices.Chunk(x, max(16, len(x)/2000)))
	if len(blocks) < 20 {
		return 0
	}
	powers := make(map[*complex128]float64, len(blocks))
	for _, block := range blocks {
		powers[&block[0]] = dsp.Power(block)
	}
	slices.SortStableFunc(blocks, func(a, b []complex128) int { return cmp.Compare(powers[&a[0]], powers[&b[0]]) })
	quiet := slices.Concat(blocks[:len(blocks)/10]...)
	mean, spread := dsp.Mean(quiet), variance(quiet)
	loud := dsp.Power(shifted(slices.Concat(blocks[len(blocks)*49/50:]...), -mean))
	if loud < 8*spread || energy(mean)*float64(len(quiet)) < 10*spread {
		return 0
	}
	// The weakest symbols of QAM or OFDM change slowly, so they are few tests of their mean.
	var steps float64
	for n := 1; n < len(quiet); n++ {
		steps += energy(quiet[n]-quiet[n-1]) / float64(len(quiet))
	}
	if spread > 1e-3*loud && steps < 0.8*spread && energy(mean)*float64(len(quiet))*steps < 200*spread*spread {
		return 0
	}
	return mean
}

// findBursts cuts the capture where the power within the band is that of the noise.
func findBursts(s *scene) []track.Burst {
	whole := []track.Burst{{End: len(s.x)}}
	// About one value for each that the band can hold independently.
	width := min(1, 1.6*s.band.width*s.tuning.step())
	inBand, every := s.tuned, max(1, int(1/width))
	if width < 0.9 {
		inBand = smoothed(s.tuned, width/2)
	}
	var powers []float64
	for part := range slices.Chunk(inBand, every) {
		powers = append(powers, dsp.Power(part))
	}
	quiet, loud := quietAndLoud(powers, s.band.floor*min(1, width/s.tuning.step()))
	if !(loud > 1.1*quiet) {
		return whole
	}
	var bursts []track.Burst
	for _, b := range likeliestBursts(powers, max(quiet, loud/300), loud) {
		scale := float64(every) * s.tuning.step()
		bursts = append(bursts, track.Burst{Start: int(float64(b.Start) * scale), End: min(len(s.x), int(math.Ceil(float64(b.End)*scale)))})
	}
	if len(bursts) == 0 {
		return whole
	}
	return joined(bursts, 8/s.band.width)
}

// quietAndLoud returns the mean power of silence, and of signal. The silences
// show the noise best, if there are any; floor is what the spectrum says.
func quietAndLoud(powers []float64, floor float64) (quiet, loud float64) {
	const length = 32
	var means []float64
	for at := 0; at+length <= len(powers); at += length {
		means = append(means, dsp.Mean(powers[at:at+length]))
	}
	if len(means) == 0 {
		return floor, dsp.Mean(powers)
	}
	slices.Sort(means)
	low, high := means[len(means)/10], means[len(means)-1-len(means)/500]
	if high < 5*low {
		return floor, dsp.Mean(powers)
	}
	firstLoud, _ := slices.BinarySearch(means, high/4)
	return min(1.3*low, 30*floor), dsp.Mean(means[firstLoud:])
}

// likeliestBursts labels each power as quiet or loud, so as to make them all
// likeliest, with a price on every change. Faint signals so need long bursts.
func likeliestBursts(powers []float64, quiet, loud float64) (bursts []track.Burst) {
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
			bursts = append(bursts, track.Burst{Start: i + 1, End: end})
		}
	}
	slices.Reverse(bursts)
	return bursts
}

// joined makes one of any bursts that are less than gap samples apart.
func joined(bursts []track.Burst, gap float64) (all []track.Burst) {
	for _, b := range bursts {
		if last := len(all) - 1; last >= 0 && float64(b.Start-all[last].End) < gap {
			all[last].End = b.End
		} else {
			all = append(all, b)
		}
	}
	return all
}

// smoothed is x through a low-pass filter, with no delay.
func smoothed[T dsp.Sample](x []T, cutoff float64) []T {
	reach := int(2/cutoff) + 1
	return dsp.Convolve(x, dsp.LowPass(2*reach+1, min(cutoff, 0.49)))[reach:][:len(x)]
}

func longest(bursts []track.Burst) track.Burst {
	return slices.MaxFunc(bursts, func(a, b track.Burst) int { return (a.End - a.Start) - (b.End - b.Start) })
}

func (s *scene) burstFinding() Finding {
	b := longest(s.bursts)
	if b.End-b.Start == len(s.x) {
		return Finding{What: "bursts", Value: "one, throughout", Evidence: "The power in the band never stays down at that of the noise for long."}
	}
	return Finding{What: "bursts", Value: fmt.Sprintf("%d, between samples %d and %d", len(s.bursts), s.bursts[0].Start, s.bursts[len(s.bursts)-1].End),
		Evidence: fmt.Sprintf("Elsewhere the power in the band is that of the noise. The longest has %d samples.", b.End-b.Start)}
}
