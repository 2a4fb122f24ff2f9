// Package station finds AM, FM and sidebands in a capture, for `listen` and for `decode`. Frequencies are in hertz.
package station

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/pkg/analogue"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// Station is what to listen to.
type Station struct {
	Mode    analogue.Mode
	Carrier float64 // hertz from the centre

	Spike  complex128 // the DC offset to take out: none, if it is the station's own carrier
	misfit float64    // the share of its power that its mode does not explain
	Onset  int        // the sample of the survey by which it had begun
	Signal
}

// Signal is a part of the spectrum that stands out.
type Signal struct{ Centre, Reach, Power float64 }

// How many hertz a station reaches to each side of its middle.
const (
	wideReach     = 100e3
	narrowReach   = 8e3
	sidebandReach = 2e3
)

const (
	frames    = 16 // that a survey is cut into, to see what changes
	mostTries = 12 // signals that a survey examines, from the highest peak down
	standsOut = 2  // times the noise floor, for a peak 3 kHz wide
	// ghostShare is the share of the strongest Signal's power below which another may be its image, or its distortion.
	ghostShare = 1e-3
	// rounding is the share of the whole power below which a peak is only the error of arithmetic.
	rounding = 1e-12
)

// Survey is a look at a second or two of a capture.
type Survey struct {
	x         []complex128
	rate      float64
	dc        complex128
	lowest    float64     // the frequency of the first bin
	bin       float64     // the width of each
	spectra   [][]float64 // of each frame, without the DC
	spectrum  []float64   // their mean
	Strongest Signal      // of those examined, stations or not
}

// NewSurvey looks only at positive frequencies if x is from a real capture.
func NewSurvey(x []complex128, rate float64, wasReal bool) *Survey {
	const finest = 60 // hertz: half of the lowest pitch of a voice
	size := 1 << min(bits.Len(uint(rate/finest)), 18)
	s := &Survey{x: x, rate: rate, dc: dsp.Mean(x), lowest: -rate / 2, bin: rate / float64(size)}
	first := 0
	if wasReal {
		s.lowest, first = 0, size/2
	}
	s.spectrum = make([]float64, size-first)
	var frame []complex128
	for i := range frames {
		frame = less(frame, s.frame(i), s.dc)
		power := dsp.PowerSpectrum(frame, size).Power[first:]
		s.spectra = append(s.spectra, power)
		floats.AddScaled(s.spectrum, 1.0/frames, power)
	}
	return s
}

func less(dst, x []complex128, offset complex128) []complex128 {
	dst = dst[:0]
	for _, v := range x {
		dst = append(dst, v-offset)
	}
	return dst
}

func (s *Survey) frame(i int) []complex128 { return s.x[len(s.x)*i/frames : len(s.x)*(i+1)/frames] }

func (s *Survey) frequency(bin int) float64 { return s.lowest + float64(bin)*s.bin }

// bins returns the range of those within reach of centre, which is never empty.
func (s *Survey) bins(centre, reach float64) (from, to int) {
	nearest := func(hertz float64) int {
		return max(0, min(len(s.spectrum)-1, int(math.Round((hertz-s.lowest)/s.bin))))
	}
	return nearest(centre - reach), nearest(centre+reach) + 1
}

func (s *Survey) within(spectrum []float64, centre, reach float64) []float64 {
	from, to := s.bins(centre, reach)
	return spectrum[from:to]
}

// smoothed returns the spectrum averaged over so many hertz.
func (s *Survey) smoothed(width float64) []float64 {
	return dsp.MovingAverage(s.spectrum, int(width/s.bin)|1, 1)
}

// floorOf returns the noise floor: a low percentile, as a station may fill most of a capture.
func floorOf(spectrum []float64) float64 {
	return slices.Sorted(slices.Values(spectrum))[len(spectrum)/10]
}

// floorNear returns the noise floor about a frequency, which a radio's filter may make differ from that elsewhere.
func (s *Survey) floorNear(centre float64) float64 {
	return floorOf(s.within(s.spectrum, centre, 4*narrowReach))
}

// measure returns the power above the floor within reach of a frequency, and where it balances.
func (s *Survey) measure(centre, reach, floor float64) Signal {
	const hannBins = 1.5 // a tone's bins add up to this many times its power
	var power, moment float64
	from, to := s.bins(centre, reach)
	for i := from; i < to; i++ {
		excess := max(0, s.spectrum[i]-floor)
		power, moment = power+excess, moment+excess*s.frequency(i)
	}
	if power > 0 {
		centre = moment / power
	}
	return Signal{centre, reach, power / hannBins}
}

// IsSound reports whether most of the power lies where that of speech and music does, above mains hum.
func (s *Survey) IsSound() bool {
	const hum, highest = 70, 4000
	within := func(reach float64) float64 { return floats.Sum(s.within(s.spectrum, 0, reach)) }
	return within(highest)-within(hum) > (floats.Sum(s.spectrum)+dsp.AbsSquared(s.dc))/2
}

// Choose returns the station that best fits a mode and a carrier, which may be empty and nil. With none, it still says what DC offset to take out.
func (s *Survey) Choose(mode analogue.Mode, carrier *float64) (best Station, found bool) {
	var stations []Station
	if carrier == nil {
		stations = s.stations(mode)
	} else if station, ok := s.stationAt(*carrier, mode); ok {
		stations = append(stations, station)
	}
	if matching := slices.DeleteFunc(slices.Clone(stations), func(v Station) bool { return v.Mode != mode }); len(matching) > 0 {
		stations = matching
	}
	if found = len(stations) > 0; found {
		best = slices.MaxFunc(stations, func(a, b Station) int { return cmp.Compare(a.Power, b.Power) })
		best.Onset = s.onsetOf(best.Signal)
	} else if carrier != nil && (math.Abs(*carrier) > sidebandReach || IsSideband(mode)) {
		best.Spike = s.dc
	}
	return best, found
}

// stations examines the peaks of the spectrum in turn, and returns those that are stations and not ghosts.
func (s *Survey) stations(told analogue.Mode) (stations []Station) {
	heights, floor := s.smoothed(3e3), floorOf(s.spectrum)
	lowest := max(standsOut*floor, rounding*dsp.Power(s.x))
	for range mostTries {
		at := floats.MaxIdx(heights)
		if !(heights[at] > lowest) {
			break
		}
		peak := s.frequency(at)
		station, ok := s.wide(peak, peak, peak-0.6*wideReach, peak+0.6*wideReach)
		switch {
		case ok:
			station.Reach = 1.3 * wideReach // with its skirts
		case heights[at] > standsOut*s.floorNear(peak):
			station, ok = s.narrow(peak, told)
		default: // a plateau
			station.Signal = Signal{Centre: peak, Reach: wideReach / 2}
		}
		if ok {
			stations = append(stations, station)
		}
		if station.Power > s.Strongest.Power {
			s.Strongest = station.Signal
		}
		clear(s.within(heights, peak, sidebandReach))
		clear(s.within(heights, station.Centre, station.Reach))
	}
	return slices.DeleteFunc(stations, func(v Station) bool { return v.Power < ghostShare*s.Strongest.Power })
}

// stationAt examines the signal on one carrier.
func (s *Survey) stationAt(carrier float64, told analogue.Mode) (Station, bool) {
	if station, ok := s.wide(carrier, carrier); ok {
		return station, true
	}
	from, to := s.bins(carrier, sidebandReach)
	station, ok := s.narrow(s.frequency(from+floats.MaxIdx(s.spectrum[from:to])), told)
	if IsSideband(station.Mode) {
		if station.Mode = analogue.USB; station.Centre < carrier {
			station.Mode = analogue.LSB
		}
	}
	return station, ok && math.Abs(station.Centre-carrier) < narrowReach
}

// onsetOf returns the first sample of the first frame in which a signal has a tenth of its greatest power.
func (s *Survey) onsetOf(v Signal) int {
	const fainter = 10 // times, than its greatest
	powers := make([]float64, frames)
	for i, spectrum := range s.spectra {
		powers[i] = floats.Sum(s.within(spectrum, v.Centre, v.Reach))
	}
	most := floats.Max(powers)
	return len(s.x) * max(0, slices.IndexFunc(powers, func(p float64) bool { return p >= most/fainter })) / frames
}

// Channel returns x less a DC offset, tuned to centre and cut to ±reach, at a rate of at least least if x has that.
func Channel(x []complex128, from float64, spike complex128, centre, reach, least float64) (z []complex128, rate float64) {
	const blockSamples = 1 << 14
	lowPass := func(cutoff, edge, rate float64) []float64 {
		if cutoff+edge/2 >= rate/2 {
			return []float64{1}
		}
		return dsp.LowPass(int(3.3*rate/edge)|3, cutoff/rate)
	}
	factor, coarse := max(1, int(from/least)), []float64{1}
	if rate = from / float64(factor); factor > 1 {
		coarse = lowPass(rate/2, rate-2*reach, from)
	}
	mixer, decimator := dsp.NewMixer(-centre/from), dsp.NewResampler[complex128](coarse, 1, factor)
	var tuned []complex128
	for part := range slices.Chunk(x, blockSamples) {
		tuned = less(tuned, part, spike)
		z = append(z, decimator.Process(tuned, mixer.Process(tuned, tuned))...)
	}
	sharp := lowPass(reach, reach/4, rate)
	return dsp.Filter(z, sharp)[min(len(z), len(sharp)+len(coarse)/factor):], rate // without the filters' start
}
