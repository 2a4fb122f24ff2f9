package extents

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/internal/base/fft"
	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
)

const (
	// Peaks touch if the gap is under touchShare of the narrower, and their levels are within touchRatio.
	touchShare, touchRatio = 0.25, 20
	// placeShare of a peak's width is how far it may be from where an image, a harmonic or a sideband would be.
	placeShare = 0.25
	// A cheap receiver's I/Q image is 25 to 40 dB down, and a square wave's third harmonic 9.5 dB.
	imageShare, harmonicShare, highestHarmonic = 1.0 / 60, 1.0 / 6, 9
	// clippedShare of the samples lie exactly at the greatest value only if they were clipped.
	clippedShare = 0.002
	// A sidelobe has under lobeShare of the main lobe's power, and they fall as 1/f². Those of square pulses are 6 dB inside this.
	lobeShare = 1.0 / 10
	// The two sides of one signal's spectrum differ by at most these. Sidelobes are the fainter, and the more ragged.
	sidebandRatio, lobeRatio = 1.7, 2.5
	// carrierShare of a sideband's power is the least that a carrier keeps, FM's nulls apart.
	carrierShare = 0.1
	// A tone has toneShare of its power within toneReach bins, in one FFT of everything.
	toneShare, toneReach = 0.85, 8
	// sidebandShare of a carrier's power is in each sideband of AM that is a tenth deep.
	sidebandShare = 0.0025
	// widestTone is how many bins of a profile the strongest tone leaks into. AM's carrier and sidebands take more.
	widestTone = 32
	// Envelopes go together if they agree by leastAgreement, and by beyondChance standard deviations.
	leastAgreement, beyondChance = 0.2, 5
	// mostEnvelopeBins bounds the work on a wide peak.
	mostEnvelopeBins = 1 << 15
)

// liesAt reports whether p is centred on a frequency.
func (s *sorter) liesAt(p part, freq float64) bool {
	return math.Abs(math.Remainder(p.Centre-freq, 1)) <= max(placeShare*p.Width, smoothReach/float64(s.size))
}

// isEcho reports whether the receiver made p out of q.
func (s *sorter) isEcho(p, q part) bool {
	if p.Strength < imageShare*q.Strength && s.liesAt(p, -q.Centre) {
		return true
	}
	for k := -highestHarmonic; k <= highestHarmonic && p.Strength < harmonicShare*q.Strength; k++ {
		if s.liesAt(p, float64(k)*q.Centre) && k != 0 && (s.clipped() || agree(p, q)) {
			return true
		}
	}
	return false
}

func isClipped(x []complex128) bool {
	top, count := 0.0, 0
	for _, v := range x {
		if size := math.Abs(real(v)); size > top {
			top, count = size, 1
		} else if size == top {
			count++
		}
	}
	return count > 2 && float64(count) > clippedShare*float64(len(x))
}

// isSidelobe reports whether p is low enough to be part of f's skirt, which is as high nearer to f, and on its other side.
func (s *sorter) isSidelobe(p part, f family) bool {
	e := f.extent()
	away := math.Remainder(p.Centre-e.Centre, 1)
	if p.Strength > lobeShare*e.Strength*min(1, e.Width*e.Width/(away*away)) || !slices.ContainsFunc(f, func(q part) bool { return !q.Bare && q.Strength > p.Strength }) {
		return false
	}
	mirror := e.Centre - away
	if s.isReal() {
		mirror = math.Abs(math.Remainder(mirror, 1))
	}
	gap := max(0, e.Gap(p.Extent))
	nearer := s.topAt(p.Centre-math.Copysign((p.Width+gap/2)/2, away), gap/2)
	least := s.topAt(p.Centre, p.Width) / lobeRatio
	isOpposite := p.Gap(Extent{Centre: mirror}) < e.Width // to f, where its mirror is itself
	return s.topAt(mirror, p.Width+placeShare*e.Width) > least && (gap < e.Width || nearer > least && !isOpposite) &&
		!slices.ContainsFunc(f, func(q part) bool { return s.isSideband(p, q) })
}

func (s *sorter) areKin(p, q part) bool {
	touch := p.Gap(q.Extent) < touchShare*min(p.Width, q.Width) && max(p.level, q.level) < touchRatio*min(p.level, q.level)
	return touch || agree(p, q) || s.isSideband(p, q) || s.isSideband(q, p)
}

// isSideband reports whether p has its like on the other side of a carrier.
func (s *sorter) isSideband(p, carrier part) bool {
	if !carrier.Bare && !carrier.isLine || carrier.Strength < carrierShare*p.Strength {
		return false
	}
	mirror := Extent{Centre: 2*carrier.top - p.Centre}
	own, other := s.topAt(p.Centre, p.Width), s.topAt(mirror.Centre, p.Width)
	if max(own, other) > sidebandRatio*min(own, other) || p.Gap(mirror) < 0 {
		return false
	}
	// Two signals may well be tuned to each side of the DC spike, or of a keyed carrier.
	return p.Bare || carrier.Bare && carrier.Gap(Extent{}) > 0 || slices.ContainsFunc(s.parts, func(q part) bool { return q.Gap(mirror) < 0 && agree(p, q) })
}

// binsOf returns the middle of a peak, from the FFT of everything.
func (s *sorter) binsOf(p peak) []complex128 {
	return s.binsRound(p.Centre, min(mostEnvelopeBins, s.binCount(p.Extent)))
}

func (s *sorter) binCount(e Extent) int { return max(1, int(e.Width*float64(len(s.bins())))) }

func (s *sorter) binsRound(centre float64, count int) []complex128 {
	all, bins := s.bins(), make([]complex128, count)
	first := int(centre*float64(len(all))) - len(bins)/2 + 2*len(all)
	for i := range bins {
		bins[i] = all[(first+i)%len(all)]
	}
	return bins
}

// lineOf returns the power in each of a peak's bins, the strongest, the power of a tone there, and the noise in a bin.
func (s *sorter) lineOf(p peak) (power []float64, top int, line, noise float64) {
	power = list.Map(s.binsOf(p), dsp.AbsSquared)
	top, noise = floats.MaxIdx(power), list.Quantile(power, floorShare)/-math.Log(1-floorShare)
	return power, top, floats.Sum(power[max(0, top-toneReach):min(len(power), top+toneReach+1)]), noise
}

func (s *sorter) isTone(p peak) bool {
	if p.Width*float64(s.size) > widestTone {
		return false
	}
	power, _, line, noise := s.lineOf(p)
	return line > toneShare*(floats.Sum(power)-noise*float64(len(power)))
}

// hasSidebands reports whether some octave of distance from a tone holds power on both sides:
// over the noise, and well over the octave within it. Leakage and drift only ever fall away.
func (s *sorter) hasSidebands(p part) bool {
	const rise = 4 // an even skirt doubles with each octave
	power, top, line, noise := s.lineOf(p.peak)
	excess := func(from, to int) float64 {
		bins := power[max(0, from):min(len(power), to)]
		return floats.Sum(bins) - 2*noise*float64(len(bins))
	}
	within := math.Inf(1)
	for near := toneReach; near < min(top, len(power)-top); near *= 2 {
		below, above := excess(top-2*near, top-near), excess(top+near, top+2*near)
		if min(below, above) > max(sidebandShare*line, rise*within) {
			return true
		}
		within = max(below, above)
	}
	return false
}

// rhythm is the spectrum of a peak's power over time, with every bin made of size 1. So
// neither a symbol clock nor a start and an end that two signals share count for much.
func (s *sorter) rhythm(p peak) []complex128 {
	bins := s.binsOf(p)
	wave := make([]complex128, fft.QuickLength(2*len(bins)))
	copy(wave, bins)
	wave = list.Map(dsp.IFFT(wave), func(v complex128) complex128 { return complex(dsp.AbsSquared(v), 0) })
	fft.Transform(wave)
	return list.Map(wave[:len(bins)/2], func(v complex128) complex128 { return v / complex(cmplx.Abs(v)+math.SmallestNonzeroFloat64, 0) })
}

// agree reports whether two peaks swell together, or by turns.
func agree(p, q part) bool {
	if p.Bare || q.Bare {
		return false
	}
	a, b := p.rhythm(), q.rhythm()
	count, sum := min(len(a), len(b)), 0.0
	for k := range count {
		sum += real(a[k] * cmplx.Conj(b[k]))
	}
	return math.Abs(sum) > max(leastAgreement*float64(count), beyondChance*math.Sqrt(float64(count)/2))
}
