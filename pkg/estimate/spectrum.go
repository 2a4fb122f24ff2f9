package estimate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/internal/base/fft"
	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// ring is a spectrum, with running sums that go twice round it.
type ring struct{ power, sums []float64 }

func newRing(power []float64) ring {
	twice := slices.Concat([]float64{0}, power, power)
	return ring{power, floats.CumSum(twice, twice)}
}

// above returns the power over the floor in count bins from first.
func (r ring) above(floor float64, first, count int) float64 {
	if first < 0 {
		first += len(r.power)
	}
	return r.sums[first+count] - r.sums[first] - floor*float64(count)
}

// surprise is the log of how much likelier these bins are with a signal than with noise alone.
func (r ring) surprise(floor float64, first, count int) float64 {
	excess := max(0, r.above(floor, first, count)/floor/float64(count))
	return float64(count) * (excess - math.Log1p(excess))
}

// binPowers is the power in each bin of one FFT of x, padded to at least size.
func binPowers(x []complex128, size int) []float64 {
	bins := make([]complex128, fft.QuickLength(size))
	copy(bins, x)
	fft.Transform(bins)
	return list.Map(bins, dsp.AbsSquared)
}

// periodogram is one FFT of everything, scaled so that white noise has its own power in each bin.
func periodogram(x []complex128) []float64 {
	power := binPowers(x, len(x))
	for k := range power {
		power[k] /= float64(len(x))
	}
	return power
}

// sortedMeans returns the mean of each whole block of values, the least first.
func sortedMeans(values []float64, length int) (means []float64) {
	for at := 0; at+length <= len(values); at += length {
		means = append(means, dsp.Mean(values[at:at+length]))
	}
	slices.Sort(means)
	return means
}

// noiseFloor is the level of the quieter parts of a spectrum.
func noiseFloor(power []float64) float64 {
	length := max(min(len(power), 16), len(power)/48)
	means := sortedMeans(power, length)
	quiet := means[len(means)/5] * (1 + 5/math.Sqrt(float64(length)))
	floor := dsp.Mean(slices.DeleteFunc(means, func(mean float64) bool { return mean > quiet }))
	return max(floor, 1e-6*dsp.Mean(power))
}

// likeliestStretch returns the bins that are least like noise. Round a given
// carrier it stops widening at the first gap, so as to leave out a louder neighbour.
func likeliestStretch(r ring, floor float64, usable int, carrier *float64) (first, count int, surprise float64) {
	size := len(r.power)
	count = usable
	for width := 4; width <= usable; width += max(1, width/4) {
		if carrier != nil {
			at := int(math.Round(math.Remainder(*carrier, 1)*float64(size))) - width/2
			if s := r.surprise(floor, at, width); s > surprise {
				first, count, surprise = at, width, s
			} else if surprise > 100 && width > 2*count && count > 64 {
				break
			}
			continue
		}
		last := size - 1
		if usable < size {
			last = usable - width
		}
		for at := 0; at <= last; at += max(1, width/8) {
			if r.above(floor, at, width) < floor*surprise {
				continue // too little to win, and the logarithm is slow
			}
			if s := r.surprise(floor, at, width); s > surprise {
				first, count, surprise = at, width, s
			}
		}
	}
	return first, count, surprise
}
