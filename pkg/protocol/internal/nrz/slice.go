package nrz

import (
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/protocol/internal/bpsk"
	"github.com/iqbook/iqbook/pkg/track"
)

// pace is how far the slicer looks about each bit.
type pace struct {
	clock int // bits to each side
	steps int // between the two levels, in all, from which it takes the threshold
}

var (
	steady = pace{clock: 160, steps: 160} // for a weak signal
	nimble = pace{clock: 40, steps: 32}   // for a short burst, or one that wanders
)

// levelReach is the bits to each side over which a level is measured: less than a preamble.
const levelReach = 16

// sliced is a wave read once in each bit.
type sliced struct {
	wave       []complex128
	times      []float64 // in samples
	values     []float64
	thresholds []float64
}

// edges returns a signal whose power peaks between unlike bits. Square pulses show that by their
// change, which needs no threshold, and so is not misled by a long run.
func (w wave) edges(gaussian bool) []complex128 {
	edges := make([]complex128, len(w.y))
	if gaussian {
		w.crossings(func(n int, share float64) { edges[n] += complex(math.Sqrt(share), 0) })
	}
	for n := perBit / 2; !gaussian && n < len(w.y)-perBit/2; n++ {
		edges[n] = complex(w.y[n+perBit/2]-w.y[n-perBit/2], 0)
	}
	edges, _ = dsp.AGC(edges, levelReach*perBit)
	return edges
}

func (w wave) slice(edges []complex128, p pace) sliced {
	s := sliced{wave: dsp.Complex(w.y)}
	for _, edge := range track.OerderMeyr(edges, nil, clockTolerance, p.clock) {
		s.times = append(s.times, edge+perBit/2)
	}
	s.values = s.at(0)
	// Half-way through a step the wave is at its centre, however unequal the ones and zeros.
	s.thresholds = atSteps(s.at(-perBit/2), steps(s.values, 1), p.steps)
	return s
}

// at returns the wave so many samples after the middle of each bit.
func (s sliced) at(offset float64) []float64 {
	return list.Map(s.times, func(t float64) float64 { return real(dsp.Interpolate(s.wave, t+offset)) })
}

// steps returns how far each value lies from what is kept of the one before.
func steps(values []float64, kept float64) []float64 {
	sizes := make([]float64, len(values))
	for k := 1; k < len(values); k++ {
		sizes[k] = math.Abs(values[k] - kept*values[k-1])
	}
	return sizes
}

// atSteps returns the running median of count values, taken where the step is a large one.
// Unlike a mean, it holds to the very end of a burst, beside a detector's loud noise.
func atSteps(values, sizes []float64, count int) []float64 {
	const (
		large     = 0.9 // of the mean step: in a preamble all are alike, and all count
		refreshes = 8   // of the median, in its own length
	)
	var places []int
	for k, usual := range dsp.Smooth(sizes, 2*levelReach) {
		if sizes[k] > large*usual {
			places = append(places, k)
		}
	}
	medians, about := make([]float64, len(values)), make([]float64, 0, count)
	for i, k, hop := 0, 0, count/refreshes; i < len(places); i += hop {
		about = about[:0]
		for _, place := range places[max(0, i+hop/2-count/2):min(len(places), i+hop/2+count/2)] {
			about = append(about, values[place])
		}
		slices.Sort(about)
		end := len(values)
		if i+hop < len(places) {
			end = places[i+hop]
		}
		for ; k < end; k++ {
			medians[k] = (about[len(about)/2] + about[(len(about)-1)/2]) / 2
		}
	}
	return medians
}

// first returns at most so many bits.
func (s sliced) first(count int) sliced {
	count = min(count, len(s.times))
	return sliced{s.wave, s.times[:count], s.values[:count], s.thresholds[:count]}
}

func (s sliced) levels() []float64 { return dsp.Subtract(s.values, s.thresholds) }

// equalised returns the levels through a filter fitted to the pulse and the noise.
func (s sliced) equalised() []float64 {
	levels, sizes := dsp.AGC(dsp.Complex(s.levels()), 2*levelReach)
	// At a power of 1, two clean levels have a mean size of 1, and Gaussian noise has this.
	noise := math.Sqrt(2 / math.Pi)
	trust := list.Map(dsp.Smooth(dsp.Abs(levels), 2*levelReach), func(size float64) float64 { return min(1, max(0, (size-noise)/(1-noise))) })
	halves := make([]complex128, 2*len(levels))
	for k, between := range s.at(perBit / 2) {
		if sizes[k] > 0 {
			halves[2*k], halves[2*k+1] = levels[k], complex((between-s.thresholds[k])/sizes[k], 0)
		}
	}
	return bpsk.Equalise(halves, dsp.Multiply(trust, trust))
}
