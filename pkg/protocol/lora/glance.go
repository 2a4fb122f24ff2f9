package lora

import (
	"context"
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/iqbook/iqbook/internal/base/list"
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

// clue is a stretch of samples that repeats after a period, or else has a faint band of some width.
type clue struct {
	period     int
	bandwidth  float64
	first, end int
}

// worthSearching leaves out each piece in which nothing repeats once a chirp, and no faint band is as wide as
// its mode. Modes share nine periods, and each costs one multiplication a sample, where a search costs two FFTs a mode.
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
	glance := func(w window.Window) (found []clue, err error) {
		samples, err := w.Samples()
		for _, period := range periods {
			for _, at := range repeatsAt(samples[:min(len(samples), w.To-w.First+shortestPreamble*period)], period) {
				found = append(found, clue{period: period, first: w.First + at, end: w.First + at + settling*period})
			}
		}
		for _, bandwidth := range faintBands(samples[:min(len(samples), w.To-w.First)], rate) {
			found = append(found, clue{bandwidth: bandwidth, first: w.First - glanceSamples, end: w.To})
		}
		return found, err
	}
	var clues []clue
	tail := shortestPreamble * slices.Max(periods)
	x.Progress = nil
	err := window.Scan(ctx, x, window.Plan{Length: max(glanceSamples, tail), Tail: tail},
		func() func(window.Window) ([]clue, error) { return glance }, func(c clue) { clues = append(clues, c) })
	return slices.DeleteFunc(pieces, func(p piece) bool {
		period := periodOf(p)
		return period <= longestGlanced && !slices.ContainsFunc(clues, func(c clue) bool {
			return (c.period == period || c.bandwidth == p.mode.Bandwidth) && c.end >= p.first && c.first < p.end
		})
	}), err
}

// faintBands returns each of LoRa's bandwidths at which the spectrum has a low step up, and one down again.
// In a wide capture, the noise outside such a band hides its repetition.
func faintBands(x []complex128, rate float64) (bandwidths []float64) {
	const (
		leastBins  = 8    // in the narrowest band
		deviations = 6    // of noise, by which the band must pass the spectrum on both sides
		leastStep  = 0.02 // more than a tuner's passband bends
		mostStep   = 1    // a stronger packet shows its repetition
		// Noise has a kurtosis of 2, and so has whatever lies under it. Loud bursts have far more.
		mostKurtosis = 2.2
		// mostFlank, in times the median of the spectrum, tells the floor from the skirt of a strong signal.
		mostFlank = 1.25
	)
	size := 1 << bits.Len(uint(leastBins*rate/narrowest))
	fourths, squares := 0.0, 0.0
	for _, v := range x {
		p := dsp.AbsSquared(v)
		fourths, squares = fourths+p*p, squares+p
	}
	if rate < 2*narrowest || len(x) < size || fourths*float64(len(x)) > mostKurtosis*squares*squares {
		return nil
	}
	power := slices.Repeat(dsp.PowerSpectrum(x, size).Power, 2) // the band's edges meet
	median := func(first, count int) float64 { return list.Median(power[first:][:count]) }
	floor := median(0, size)
	if dsp.Mean(power) > (1+mostStep)*floor { // something loud has skirts and spurs of every width
		return nil
	}
	for bandwidth := narrowest; bandwidth <= min(widest, rate/2); bandwidth *= 2 {
		half := int(bandwidth / rate * float64(size) / 2)
		least := max(leastStep, deviations/math.Sqrt(float64(len(x))*bandwidth/rate))
		for k := 0; k < size; k += half / 2 {
			lower, upper, flank := median(k+half, half), median(k+2*half, half), max(median(k, half), median(k+3*half, half))
			if min(lower, upper) > (1+least)*flank && max(lower, upper) < (1+mostStep)*flank && flank < mostFlank*floor {
				bandwidths = append(bandwidths, bandwidth)
				break
			}
		}
	}
	return bandwidths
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
