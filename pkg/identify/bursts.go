package identify

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/estimate"
	"github.com/iqbook/iqbook/pkg/internal/measure"
	"github.com/iqbook/iqbook/pkg/track"
)

// quietOffset returns the mean of the silences in x, or 0 if it has none.
func quietOffset(x []complex128) complex128 {
	const (
		fewestBlocks      = 20   // so that the quietest tenth is more than one
		leastContrast     = 8    // in power, between the loudest blocks and a silence
		significant       = 10   // a mean's square, over its variance: about three standard errors
		surelySilent      = 1e-3 // of the loud power: fainter than any symbol
		slow              = 0.8  // a step's power, over the variance; white noise has 2
		significantIfSlow = 200  // as significant, where only steps/spread of the samples count
	)
	blocks := slices.Collect(slices.Chunk(x, max(16, len(x)/2000)))
	if len(blocks) < fewestBlocks {
		return 0
	}
	powers, order := list.Map(blocks, dsp.Power), list.Range(0, len(blocks))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(powers[a], powers[b]) })
	blocks = list.Map(order, func(i int) []complex128 { return blocks[i] })
	quiet := slices.Concat(blocks[:len(blocks)/10]...)
	mean, spread := dsp.Mean(quiet), measure.Variance(quiet)
	loud := dsp.Power(measure.Shifted(slices.Concat(blocks[len(blocks)*49/50:]...), -mean))
	if loud < leastContrast*spread || dsp.AbsSquared(mean)*float64(len(quiet)) < significant*spread {
		return 0
	}
	// The weakest symbols of QAM or OFDM change slowly, so they are few tests of their mean.
	var steps float64
	for n := 1; n < len(quiet); n++ {
		steps += dsp.AbsSquared(quiet[n]-quiet[n-1]) / float64(len(quiet))
	}
	if spread > surelySilent*loud && steps < slow*spread && dsp.AbsSquared(mean)*float64(len(quiet))*steps < significantIfSlow*spread*spread {
		return 0
	}
	return mean
}

// findBursts looks in the tuned capture, and answers in samples of the whole one.
func findBursts(s *scene) (bursts []track.Burst) {
	step := s.tuning.step()
	// Where tuning raised the rate, the noise fills only a part of the new spectrum.
	floor := s.band.Floor / max(step, min(1, measure.Skirts*s.band.Width*step))
	for _, b := range estimate.Bursts(s.tuned, estimate.Band{Width: s.band.Width * step, Floor: floor}) {
		bursts = append(bursts, track.Burst{Start: int(float64(b.Start) * step), End: min(len(s.x), int(math.Ceil(float64(b.End)*step)))})
	}
	return list.JoinSpans(bursts, measure.ShortestGap/s.band.Width)
}

func longest(bursts []track.Burst) track.Burst {
	return slices.MaxFunc(bursts, func(a, b track.Burst) int { return (a.End - a.Start) - (b.End - b.Start) })
}

// middleOf returns the central samples of b, up to most of them, and their number.
func middleOf(b track.Burst, most int) (track.Burst, int) {
	length := min(b.End-b.Start, most)
	start := b.Start + (b.End-b.Start-length)/2
	return track.Burst{Start: start, End: start + length}, length
}

func (s *scene) burstFinding() Finding {
	b := longest(s.bursts)
	if b.End-b.Start == len(s.x) {
		return Finding{What: "bursts", Value: "one, throughout", Evidence: "No long pause was told from the signal, so all of it is taken together."}
	}
	return Finding{What: "bursts", Value: fmt.Sprintf("%d, between samples %d and %d", len(s.bursts), s.bursts[0].Start, s.bursts[len(s.bursts)-1].End),
		Evidence: fmt.Sprintf("Elsewhere the power in the band is that of the noise. The longest has %d samples.", b.End-b.Start)}
}
