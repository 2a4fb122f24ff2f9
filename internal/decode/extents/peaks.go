package extents

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/dsp/window"
	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/internal/base/fft"
	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
)

const (
	// A profile has about a sixteenth as many bins as there are samples, within these bounds.
	fewestBins, mostBins, samplesPerBin = 64, 4096, 16
	// A row of the waterfall averages so many frames, and bins to each side, which leaves noise ragged by a third.
	framesInRow, smoothReach = 4, 2
	// lineReach is twice as many bins as a tone then covers to each side, so a median over it ignores tones.
	lineReach = 10
	// lineRatio is how many times a tone stands above that median.
	lineRatio = 20
	// floorShare of the bins are taken to hold only noise. It is more than a receiver's filter cuts off.
	floorShare = 0.25
	// deepestFloor, as a share of the top, stands in for the noise of a capture that has none.
	deepestFloor = 1e-7
	// prominence is how many times a peak exceeds the floor, and the valley on each side. Noise reaches about 2.
	prominence = 3
	// A peak ends where it falls to edgeShare of its level, or to edgeOverFloor times the floor.
	edgeShare, edgeOverFloor = 1.0 / 30, 2
)

// profile is a spectrum in which short bursts show as well as steady signals do.
type profile struct {
	power []float64 // in the order of an FFT; of real samples, only the first half
	size  int       // of the FFT
	floor float64
}

// newProfile takes, for each bin, the greater of its mean and of its peak over time, with their floors made equal.
func newProfile(x []complex128, isReal bool) profile {
	size := min(mostBins, max(fewestBins, 1<<bits.Len(uint(len(x)/samplesPerBin))/2))
	usable, hop := size, size/2
	if isReal {
		usable = size / 2
	}
	taper, mean, held := window.NewValues(window.Hann, size), make([]float64, usable), make([]float64, usable)
	for at := 0; at+size <= len(x); {
		row := fft.NewPowers(taper, size)
		for frame := 0; frame < framesInRow && at+size <= len(x); frame, at = frame+1, at+hop {
			row.Add(x[at : at+size])
		}
		sums := row.Sums()
		sums = slices.Concat(sums[size-smoothReach:], sums, sums[:smoothReach])
		for k := range mean {
			power := 0.0
			for _, v := range sums[k : k+2*smoothReach+1] {
				power += v
			}
			mean[k], held[k] = mean[k]+power, max(held[k], power)
		}
	}
	floorOf := func(power []float64) float64 {
		return max(list.Quantile(power, floorShare), deepestFloor*floats.Max(power))
	}
	p := profile{mean, size, floorOf(mean)}
	for k, v := range dsp.Scale(held, p.floor/floorOf(held)) {
		mean[k] = max(mean[k], v, p.floor)
	}
	return p
}

func (p profile) isReal() bool { return len(p.power) < p.size }

// at goes round the spectrum of I/Q. Beyond the ends of a real one there is only the floor.
func (p profile) at(bin int) float64 {
	if bin &= p.size - 1; bin < len(p.power) {
		return p.power[bin]
	}
	return p.floor
}

// stretch returns the bins from first to last.
func (p profile) stretch(first, last int) []float64 {
	power := make([]float64, last-first+1)
	for i := range power {
		power[i] = p.at(first + i)
	}
	return power
}

// topAt returns the greatest power in a band.
func (p profile) topAt(centre, width float64) float64 {
	size := float64(p.size)
	return floats.Max(p.stretch(int(math.Floor((centre-width/2)*size)), int(math.Ceil((centre+width/2)*size))))
}

// peak is a hill in a profile. A signal may make many.
type peak struct {
	Extent
	level  float64 // its height, tones apart
	top    float64 // the frequency at which it is highest
	isLine bool    // it has a tone there
}

// peaks cuts the profile at every deep valley.
func (p profile) peaks() (peaks []peak) {
	start := floats.MinIdx(p.power)
	if p.isReal() {
		start = -1
	}
	first, top, valley := start, start, start
	for k := start; k <= start+len(p.power)+1; k++ {
		isHill := p.at(top) > prominence*max(p.at(first), p.at(valley))
		switch {
		case isHill && p.at(k) > prominence*p.at(valley):
			peaks = append(peaks, p.measure(first, valley))
			first, top, valley = valley, k, k
		case p.at(k) > p.at(top):
			top, valley = k, k
		case p.at(k) < p.at(valley):
			valley = k
		}
	}
	if p.at(top) > prominence*p.at(valley) {
		peaks = append(peaks, p.measure(first, valley))
	}
	return peaks
}

// measure finds the peak between two valleys.
func (p profile) measure(first, last int) peak {
	power, level := p.stretch(first, last), 0.0
	for k := first; k <= last; k += smoothReach {
		if p.at(k) > level {
			level = max(level, list.Quantile(p.stretch(k-lineReach, k+lineReach), 0.5))
		}
	}
	edge, top := max(edgeShare*level, edgeOverFloor*p.floor), floats.MaxIdx(power)
	low, high := top, top
	for low > 0 && power[low-1] > edge {
		low--
	}
	for high < len(power)-1 && power[high+1] > edge {
		high++
	}
	middle := 0.0 // smoothing gives a tone a flat top
	for k, weight := max(0, top-2*smoothReach), 0.0; k < min(len(power), top+2*smoothReach+1); k++ {
		weight += power[k]
		middle += (float64(k) - middle) * power[k] / weight
	}
	count, size := float64(high-low+1), float64(p.size)
	return peak{Extent{Centre: math.Remainder((float64(first)+float64(low+high)/2)/size, 1), Width: count / size,
		Strength: (floats.Sum(power[low:high+1])/p.floor - count) / size},
		level, (float64(first) + middle) / size, power[top] > lineRatio*level}
}
