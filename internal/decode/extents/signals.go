// Package extents finds where each of several signals lies in a spectrum.
package extents

import (
	"math"
	"slices"
	"sync"

	"github.com/iqbook/iqbook/internal/base/fft"
	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// Extent is where one of several signals lies, in cycles per sample.
type Extent struct {
	// Centre and Width reach to about 15 dB below its top, or to the noise.
	Centre, Width float64
	// Strength is its power over that of all the noise. That of a short burst is about what it has while it lasts.
	Strength float64
	// Bare says that it is only a steady tone or a few, such as a spur or the DC spike.
	Bare bool
}

// Gap returns how far apart the edges of two extents are. It is negative if they overlap.
func (e Extent) Gap(other Extent) float64 {
	return math.Abs(math.Remainder(e.Centre-other.Centre, 1)) - (e.Width+other.Width)/2
}

const (
	// mostPeaks bounds the work. The weakest go unexamined.
	mostPeaks = 64
	// The peaks at a signal's edge do not widen it, if they have less than tailShare of its power.
	tailShare = 1.0 / 30
	// A peak with under skirtShare of each of two signals is where their skirts meet. It swells with both, and does not make them one.
	skirtShare = 1.0 / 60
)

// Signals lists the signals in x that lie apart in frequency, the strongest first: steady or in
// short bursts, and weak beside strong. Peaks count as one signal if they touch, if they are
// sidebands of one carrier, or if their envelopes rise and fall together or by turns, as FSK's tones
// do. Sidelobes, I/Q images and the harmonics of clipping are left out. A signal must stand 5 dB above the
// noise, and a quarter of the spectrum must be empty. Samples with nothing in Q are taken as real.
func Signals(x []complex128) []Extent {
	if power := dsp.Power(x); len(x) < framesInRow*fewestBins || !(power > 0) || math.IsInf(power*float64(len(x))*mostBins, 0) {
		return nil
	}
	s := sorter{profile: newProfile(x, !slices.ContainsFunc(x, func(v complex128) bool { return imag(v) != 0 }))}
	s.clipped = sync.OnceValue(func() bool { return isClipped(x) })
	s.bins = sync.OnceValue(func() []complex128 {
		bins := make([]complex128, fft.QuickLength(len(x)))
		copy(bins, x)
		fft.Transform(bins)
		return bins
	})
	peaks := s.peaks()
	list.Rank(peaks, func(p peak) float64 { return p.Strength })
	for _, p := range peaks[:min(len(peaks), mostPeaks)] {
		p.Bare = s.isTone(p)
		s.parts = append(s.parts, part{peak: p, rhythm: sync.OnceValue(func() []complex128 { return s.rhythm(p) })})
	}
	for _, p := range s.parts {
		s.place(p)
	}
	for range len(s.families) { // sidelobes may have widened some
		f := s.families[0]
		s.families = s.families[1:]
		s.join(f, func(family) bool { return false })
	}
	s.joinSteady(x)
	s.joinSteadier()
	found := list.Map(s.families, func(f family) Extent {
		e := f.extent()
		e.Bare = e.Bare && !slices.ContainsFunc(f, s.hasSidebands)
		return e
	})
	list.Rank(found, func(e Extent) float64 { return e.Strength })
	return found
}

// sorter gathers peaks into signals.
type sorter struct {
	profile
	bins     func() []complex128 // one FFT of everything
	clipped  func() bool
	parts    []part
	families []family
}

type part struct {
	peak
	rhythm func() []complex128
	isLobe bool // it is in a skirt, where it may touch other signals
}

// family is the parts of one signal.
type family []part

func (f family) extent() Extent {
	all, modulated := Extent{Bare: true}, 0.0
	for _, p := range f {
		if all.Strength += p.Strength; !p.Bare {
			all.Bare, modulated = false, modulated+p.Strength
		}
	}
	origin := f.origin()
	// edge is how far the parts reach to one side, less the outermost that have little power.
	edge := func(side float64) float64 {
		reach := func(p part) float64 { return side*math.Remainder(p.Centre-origin, 1) + p.Width/2 }
		parts, outside := slices.Clone(f), 0.0
		list.Rank(parts, reach)
		return reach(parts[max(0, slices.IndexFunc(parts, func(p part) bool { outside += p.Strength; return outside >= tailShare*modulated }))])
	}
	below, above := edge(-1), edge(1)
	all.Centre, all.Width = math.Remainder(origin+(above-below)/2, 1), min(1, below+above)
	return all
}

// origin is a frequency from which no part lies across the widest gap, which may be under half of the spectrum.
func (f family) origin() float64 {
	centres := slices.Sorted(slices.Values(list.Map(f, func(p part) float64 { return p.Centre })))
	centres = append(centres, centres[0]+1)
	i := list.Best(list.Range(0, len(f)), func(i int) float64 { return centres[i+1] - centres[i] })
	return (centres[i] + centres[i+1] + 1) / 2
}

// place adds p to the signals that it is kin to, which become one, unless it is only an echo of a stronger.
func (s *sorter) place(p part) {
	for i, f := range s.families {
		if slices.ContainsFunc(f, func(q part) bool { return s.isEcho(p, q) }) {
			return
		}
		if p.isLobe = s.isSidelobe(p, f); p.isLobe {
			if slices.ContainsFunc(f, func(q part) bool { return s.areKin(p, q) }) {
				s.families[i] = append(f, p)
			}
			return
		}
	}
	isKin := func(f family) bool {
		return slices.ContainsFunc(f, func(q part) bool { return !q.isLobe && s.areKin(p, q) })
	}
	owners := list.Map(s.families, func(f family) bool { return p.Strength < skirtShare*f.extent().Strength && isKin(f) })
	if list.Count(owners, true) < 2 {
		s.join(family{p}, isKin)
	}
}

// join makes one family of f, its kin, and any others that it then overlaps.
func (s *sorter) join(f family, isKin func(family) bool) {
	e := f.extent()
	i := slices.IndexFunc(s.families, func(other family) bool {
		o := other.extent()
		return o.Gap(e) < -min(e.Width, o.Width)/2 || isKin(other)
	})
	if i < 0 {
		s.families = append(s.families, f)
		return
	}
	f = slices.Concat(s.families[i], f)
	s.families = slices.Delete(s.families, i, i+1)
	s.join(f, isKin)
}
