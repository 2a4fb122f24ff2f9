package station

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/window"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/iqbook/iqbook/pkg/analogue"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/estimate"
	"github.com/iqbook/iqbook/pkg/modem"
)

// A mode shows in what it does to the carrier. AM moves its size and not its phase, and FM its
// phase and not its size. Noise, or another station, moves both alike.
const (
	// The unsteadiness of noise is 1 - π/4, or 0.21. FM must have less than the first, as it has from 4 dB above the
	// noise. Tuned badly it still has less than the second.
	MostUnsteady, mostUnsteadyOffTune = 0.13, 0.19
	// phaseOverSize is the least ratio of FM's power beside the carrier to its unsteadiness. Noise gives about 2.
	phaseOverSize = 3
	// sizeOverPhase is the least ratio of AM's power in line with the carrier to that across it. Noise gives 1.
	sizeOverPhase = 1.3
	// The shares of the power beside the carrier, below which it is bare but for hum and phase noise.
	leastFM, leastAM = 0.01, 0.0002
	// leastCarrier is the share of AM's power in one line, which at full depth is still two thirds.
	// The line may drift by so many hertz; a harmonic of a voice drifts further.
	leastCarrier, carrierDrift = 0.5, 15
	// leastWide is the share of broadcast FM's power beyond a narrow channel, unless it has a pilot.
	leastWide = 0.2
)

// Unsteadiness returns the variance of the envelope, as a share of the power. It is NaN for silence.
func Unsteadiness(z []complex128) float64 {
	size := dsp.Mean(dsp.Abs(z))
	return 1 - size*size/dsp.Power(z)
}

// withAndWithoutDC judges a channel without the capture's DC offset and, if that lies within it, with. It
// returns the better fit, since only that tells a radio's spike from the carrier of a station at the centre.
func (s *Survey) withAndWithoutDC(v Signal, judge func(spike complex128) (Station, bool)) (Station, bool) {
	without, ok := judge(s.dc)
	without.Spike = s.dc
	if math.Abs(v.Centre) < v.Reach {
		if with, fits := judge(0); fits && (!ok || with.misfit < without.misfit) {
			with.Power += dsp.AbsSquared(s.dc)
			return with, true
		}
	}
	return without, ok
}

// wide looks for a broadcast FM station that covers a peak, from each first guess at its carrier, and returns the best fit.
func (s *Survey) wide(peak float64, guesses ...float64) (best Station, found bool) {
	if s.rate < analogue.WFM.LeastRate() {
		return Station{}, false
	}
	// In a pause a mono station is a bare carrier, so take the frame in which most lies beside the peak.
	beside := make([]float64, frames)
	for i, spectrum := range s.spectra {
		beside[i] = floats.Sum(s.within(spectrum, peak, wideReach)) - floats.Sum(s.within(spectrum, peak, narrowReach))
	}
	x := s.frame(floats.MaxIdx(beside))
	for _, guess := range guesses {
		station, ok := s.withAndWithoutDC(Signal{Centre: guess, Reach: wideReach}, func(spike complex128) (Station, bool) { return s.judgeWide(x, spike, guess) })
		if ok && math.Abs(station.Carrier-peak) < analogue.BroadcastDeviation+narrowReach && (!found || station.misfit < best.misfit) {
			best, found = station, true
		}
	}
	return best, found
}

func (s *Survey) judgeWide(x []complex128, spike complex128, guess float64) (Station, bool) {
	const fewest = 1000 // samples, below which noise may be steady by chance
	z, rate := Channel(x, s.rate, spike, guess, 1.1*wideReach, 3*wideReach)
	if len(z) < fewest || !(Unsteadiness(z) < mostUnsteadyOffTune) {
		return Station{}, false
	}
	carrier := math.Remainder(guess+meanFrequency(z)*rate, s.rate)
	z, _ = Channel(x, s.rate, spike, carrier, 1.1*wideReach, 3*wideReach)
	rest := meanFrequency(z)
	z, carrier = dsp.Mix(z, z, -rest), carrier+rest*rate

	spectrum, unsteady := dsp.PowerSpectrum(z, 512), Unsteadiness(z)
	beyond := 1 - floats.Sum(spectrum.Between(-narrowReach/rate, narrowReach/rate).Power)/floats.Sum(spectrum.Power)
	station := Station{Mode: analogue.WFM, Carrier: carrier, misfit: unsteady + wraps(z), Signal: s.measure(carrier, wideReach, floorOf(s.spectrum))}
	station.Centre = carrier
	return station, unsteady < MostUnsteady && beyond > phaseOverSize*unsteady && (beyond > leastWide || hasPilot(z, rate))
}

// meanFrequency is in cycles per sample. Its window keeps a part of a cycle of the bass from counting.
func meanFrequency(z []complex128) float64 {
	return stat.Mean(modem.Discriminate(z), window.Hann(slices.Repeat([]float64{1}, len(z))))
}

// wraps returns the share of samples at which z's frequency leaps from one end of its band to the other.
// Where a station fills the capture, only that shows a wrong carrier.
func wraps(z []complex128) (share float64) {
	const halfCycle = 0.5 // a sample: half of the band
	frequencies := modem.Discriminate(z)
	for n, f := range frequencies[1:] {
		if math.Abs(f-frequencies[n]) > halfCycle {
			share += 1 / float64(len(z))
		}
	}
	return share
}

// LeastPilot is in hertz of deviation; a station gives its pilot about 7 kHz.
const LeastPilot = 4e3

// Pilot returns the frequency and the deviation of the strongest tone near stereo's pilot, in the FM signal z.
func Pilot(z []complex128, rate float64) (hertz, deviation float64) {
	const offTune = 400 // enough bins to place a peak between them
	freq, power := dsp.PowerSpectrum(modem.Discriminate(z), 4096).Between((analogue.Pilot-offTune)/rate, (analogue.Pilot+offTune)/rate).Peak()
	return freq * rate, math.Sqrt(2*power) * rate
}

func hasPilot(z []complex128, rate float64) bool {
	const offTune = 100
	hertz, deviation := Pilot(z, rate)
	return deviation > LeastPilot && math.Abs(hertz-analogue.Pilot) < offTune
}

// Narrow examines the narrow signal at the highest peak within a voice channel about a frequency.
func (s *Survey) Narrow(centre float64) (Station, bool) {
	from, to := s.bins(centre, narrowReach)
	return s.narrow(s.frequency(from+floats.MaxIdx(s.spectrum[from:to])), "")
}

// narrow examines the narrow signal that has this peak. Station or not, it returns the signal's place and power.
func (s *Survey) narrow(peak float64, told analogue.Mode) (Station, bool) {
	const steps = 8 // enough to slide from one edge of FM to its middle
	v, floor := Signal{Centre: peak}, s.floorNear(peak)
	for range steps {
		v = s.measure(v.Centre, 0.9*narrowReach, floor)
	}
	// The first channel holds all of FM. The second keeps out a neighbour as close as AM stations lie.
	for _, reach := range []float64{narrowReach, narrowReach / 2} {
		station, ok := s.withAndWithoutDC(v, func(spike complex128) (Station, bool) { return s.judgeNarrow(spike, v, reach) })
		if ok {
			return station, true
		}
		v = s.measure(peak, narrowReach/2, floor)
	}
	if station, ok := s.sideband(peak, floor, told); ok {
		return station, true
	}
	return Station{Signal: v}, false
}

func (s *Survey) judgeNarrow(spike complex128, v Signal, reach float64) (Station, bool) {
	z, rate := Channel(s.x, s.rate, spike, v.Centre, reach, 4*narrowReach)
	if z = whileOn(z, rate); len(z) == 0 {
		return Station{}, false
	}
	spectrum := dsp.PowerSpectrum(z, 8192)
	line, _ := spectrum.Peak()
	inCarrier := floats.Sum(spectrum.Between(line-carrierDrift/rate, line+carrierDrift/rate).Power) / floats.Sum(spectrum.Power)
	inLine, across := aboutCarrier(dsp.Mix(nil, z, -line), rate)
	switch beside, unsteady := inLine+across, Unsteadiness(z); {
	case unsteady < MostUnsteady && beside > max(leastFM, phaseOverSize*unsteady):
		return Station{Mode: analogue.FM, Carrier: v.Centre + meanFrequency(z)*rate, misfit: unsteady, Signal: v}, true
	case inCarrier > leastCarrier && inLine > max(sizeOverPhase*across, across+leastAM):
		return Station{Mode: analogue.AM, Carrier: v.Centre + line*rate, misfit: across, Signal: v}, true
	}
	return Station{}, false
}

// steadyFor is how many seconds a carrier keeps its size and phase, and more than a cycle of any sound.
const steadyFor = 0.02

// whileOn returns the longest transmission in z, without its rise and fall, or nothing if that is too short to judge.
func whileOn(z []complex128, rate float64) []complex128 {
	const (
		onShare      = 0.35 // of the greatest power: above the noise about a faint station, and below a pause in AM
		syllable     = 0.35 // seconds; for as long as this, a sideband's loudest harmonic may pass for a carrier
		fewestWidths = 5    // so that some is left between the rise and the fall
		leastPart    = 4    // in a short capture, one of so many parts will do for a syllable
	)
	width, most := int(steadyFor*rate), 0.0
	for part := range slices.Chunk(z, width) {
		most = max(most, dsp.Power(part)*float64(len(part))/float64(width))
	}
	bursts := append(estimate.BurstsAbove(z, width, onShare*most), estimate.Burst{})
	on := slices.MaxFunc(bursts, func(a, b estimate.Burst) int { return cmp.Compare(a.End-a.Start, b.End-b.Start) })
	if on.End-on.Start < max(fewestWidths*width, min(int(syllable*rate), len(z)/leastPart)) {
		return nil
	}
	return z[on.Start+width : on.End-width]
}

// aboutCarrier returns the shares of z's power that move in line with a carrier at about zero frequency, and across it.
func aboutCarrier(z []complex128, rate float64) (inLine, across float64) {
	for n, carrier := range dsp.Smooth(z, int(steadyFor*rate)) {
		seen := (z[n] - carrier) * cmplx.Rect(1, -cmplx.Phase(carrier))
		inLine, across = inLine+real(seen)*real(seen), across+imag(seen)*imag(seen)
	}
	energy := dsp.Power(z) * float64(len(z))
	return inLine / energy, across / energy
}
