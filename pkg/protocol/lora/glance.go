package lora

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/internal/window"
)

const (
	// A chirp is compared with the next in so many parts, whose scatter measures the noise.
	partsInChirp = 8
	// partsCompared lie within the shortest preamble.
	partsCompared = (shortestPreamble - 1) * partsInChirp
	// leastRepetition is in standard deviations. Noise passes at about one place in 100,000.
	leastRepetition = 3.6
	// offBeat is a share of a period at which chirps are unlike, but tones and most other repeating signals are not.
	offBeat = 15.0 / 16
	// longestGlanced bounds the memory. Modes whose chirps have more samples are always searched.
	longestGlanced = 1 << 18
	glanceSamples  = 1 << 19
)

// repetition is a place at which the samples repeat, after a period.
type repetition struct{ period, at int }

// worthSearching leaves out each piece in which nothing repeats once a chirp. Modes share
// nine periods, and each costs one multiplication a sample, where a search costs two FFTs a mode.
func worthSearching(ctx context.Context, x protocol.Source, rate float64, pieces []piece) ([]piece, error) {
	periodOf := func(p piece) int { return int(math.Round(float64(p.mode.chips()) * rate / p.mode.Bandwidth)) }
	var periods []int
	for _, p := range pieces {
		if period := periodOf(p); period <= longestGlanced && !slices.Contains(periods, period) {
			periods = append(periods, period)
		}
	}
	if len(periods) == 0 {
		return pieces, nil
	}
	glance := func(w window.Window) (found []repetition, err error) {
		samples, err := w.Samples()
		for _, period := range periods {
			for _, at := range repeatsAt(samples[:min(len(samples), w.To-w.First+shortestPreamble*period)], period) {
				found = append(found, repetition{period, w.First + at})
			}
		}
		return found, err
	}
	seen, tail := map[int][]int{}, shortestPreamble*slices.Max(periods)
	x.Progress = nil
	err := window.Scan(ctx, x, window.Plan{Length: max(glanceSamples, tail), Tail: tail},
		func() func(window.Window) ([]repetition, error) { return glance }, func(r repetition) { seen[r.period] = append(seen[r.period], r.at) })
	return slices.DeleteFunc(pieces, func(p piece) bool {
		period := periodOf(p) // a piece owns the preambles that end in it
		return period <= longestGlanced && !slices.ContainsFunc(seen[period], func(at int) bool { return at >= p.first-settling*period && at < p.end })
	}), err
}

// repeatsAt returns the places, at least a period apart, from which x is more like itself one period later than off the beat.
func repeatsAt(x []complex128, period int) (places []int) {
	length := period / partsInChirp
	parts := make([]complex128, max(0, len(x)-period)/length)
	for k := range parts {
		parts[k] = cmplxs.Dot(x[k*length:][:length], x[k*length+period:][:length])
	}
	var offParts []complex128 // worked out only where they are needed
	for k := 0; k+partsCompared <= len(parts); k++ {
		mean := dsp.Mean(parts[k:][:partsCompared])
		least := leastRepetition * math.Sqrt(max(0, dsp.Power(parts[k:][:partsCompared])-dsp.AbsSquared(mean))/partsCompared)
		if dsp.AbsSquared(mean) <= least*least {
			continue
		}
		for len(offParts) < k+partsCompared {
			var sum complex128
			if at := len(offParts) * length; len(offParts) >= k {
				sum = cmplxs.Dot(x[at:][:length], x[at+int(offBeat*float64(period)):][:length])
			}
			offParts = append(offParts, sum)
		}
		if off := cmplx.Abs(dsp.Mean(offParts[k:][:partsCompared])); dsp.AbsSquared(mean) > 2*off*off+least*least {
			places, k = append(places, k*length), k+partsInChirp-1
		}
	}
	return places
}
