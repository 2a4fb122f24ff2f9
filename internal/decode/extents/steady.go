package extents

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/internal/base/fft"
	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// FM of a few tones has many peaks. But separate signals beat with each other, so peaks that share a steady envelope are one.

const (
	// mostRipple is the variance of a steady signal's power, over its mean squared. Two equal signals give 0.5.
	mostRipple = 0.35
	// rippleSpan is how many samples of a band show its ripple, and not its coming and going.
	rippleSpan = 64
	// A piece cut from FM has over steadier times the ripple of the whole. A neighbour only ever adds to it.
	steadier = 2
	// widestCluster bounds the work, in cycles per sample.
	widestCluster = 0.25
)

// joinSteady makes one of the families that are too strong to be separate in so steady a capture.
func (s *sorter) joinSteady(x []complex128) {
	if len(s.families) < 2 {
		return
	}
	mean, ripple := dsp.Power(x), 0.0
	for block := range slices.Chunk(x, s.size) {
		sum := 0.0
		for _, v := range block {
			off := dsp.AbsSquared(v)/mean - 1
			sum += off * off
		}
		if ripple = max(ripple, sum/float64(s.size)); ripple > mostRipple {
			return
		}
	}
	// Strength would flatter a carrier that swings, since it is held at its peak in each bin.
	power := func(f family) float64 {
		e := f.extent()
		return e.Width * dsp.Power(s.binsRound(e.Centre, s.binCount(e)))
	}
	list.Rank(s.families, power)
	powers, count := list.Map(s.families, power), 1
	// Other signals with a share of the power leave a ripple of about twice that, in any block.
	for floats.Sum(powers[count:]) > ripple*floats.Sum(powers) {
		count++
	}
	f := slices.Concat(s.families[:count]...)
	s.families = s.families[count:]
	s.join(f, func(family) bool { return false })
}

// joinSteadier makes one of each cluster of close families that is steadier as a whole than its strongest is alone.
func (s *sorter) joinSteadier() {
	rest := s.families
	list.Rank(rest, func(f family) float64 { return f.extent().Strength })
	for s.families = nil; len(rest) > 0; {
		cluster := []family{rest[0]}
		rest = rest[1:]
		for i := 0; i < len(cluster); i++ {
			e := cluster[i].extent()
			rest = slices.DeleteFunc(rest, func(f family) bool {
				other := f.extent()
				isClose := e.Gap(other) < max(e.Width, other.Width)
				if isClose {
					cluster = append(cluster, f)
				}
				return isClose
			})
		}
		all := slices.Concat(cluster...)
		if e := all.extent(); len(cluster) > 1 && e.Width < widestCluster {
			if ripple := s.rippleIn(e); ripple < mostRipple && steadier*ripple < s.rippleIn(cluster[0].extent()) {
				cluster = []family{all}
			}
		}
		s.families = append(s.families, cluster...)
	}
}

// rippleIn returns the variance of a band's power over its mean squared, while it is loud.
func (s *sorter) rippleIn(e Extent) float64 {
	bins := s.binsRound(e.Centre, s.binCount(e))
	wave := make([]complex128, fft.QuickLength(len(bins)))
	copy(wave, bins)
	fft.Transform(wave) // time runs backwards, which does not matter
	variance, square := 0.0, math.SmallestNonzeroFloat64
	for block := range slices.Chunk(wave, rippleSpan) {
		mean := dsp.Power(block)
		for _, v := range block {
			off := dsp.AbsSquared(v) - mean
			variance, square = variance+off*off, square+mean*mean
		}
	}
	return variance / square
}
