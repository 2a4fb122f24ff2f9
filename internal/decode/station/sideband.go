package station

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/pkg/analogue"
)

// A voice, in hertz.
const (
	narrowestVoice, widestVoice = 500, 4200
	lowestPitch, highestPitch   = 70, 400
	voiceStart                  = 250 // how far its band usually begins from the carrier
	furthestStart               = 800
	sidebandTop                 = 3300 // the highest sound that a receiver passes
	morsePitch                  = 700  // at which to hear a bare carrier
)

// IsSideband reports whether a mode sends no carrier.
func IsSideband(mode analogue.Mode) bool { return mode == analogue.USB || mode == analogue.LSB }

// Sideband examines the signal about a frequency as a single sideband.
func (s *Survey) Sideband(centre float64, told analogue.Mode) (Station, bool) {
	return s.sideband(centre, s.floorNear(centre), told)
}

// sideband takes a signal that is neither AM nor FM for a single sideband, if it is as wide as a voice.
// Told that it is one, it also takes a strong bare carrier, which may be Morse or a test tone.
func (s *Survey) sideband(peak, floor float64, told analogue.Mode) (Station, bool) {
	const (
		leastSNR, leastToneSNR = 2, 30 // over the noise in a voice's band
		mostInOneLine          = 0.9
		humpReach              = 150 // hertz; a radio's DC offset wanders, which makes a hump about zero
	)
	low, high := s.edges(peak, floor)
	v := s.measure((low+high)/2, (high-low)/2, floor)
	snr := v.Power / (floor * 2 * sidebandReach / s.bin)
	from, to := s.bins(v.Centre, v.Reach)
	line := s.measure(s.frequency(from+floats.MaxIdx(s.spectrum[from:to])), 2*s.bin, floor)
	station := Station{Mode: told, Spike: s.dc, Signal: v}
	switch {
	case !(snr > leastSNR) || high-low > widestVoice || math.Abs(v.Centre) < humpReach:
		return Station{}, false
	case high-low > narrowestVoice && line.Power < mostInOneLine*v.Power:
		station.Mode, station.Carrier = s.missingCarrier(low, high, v.Centre, told)
	case !IsSideband(told) || snr < leastToneSNR:
		return Station{}, false
	default:
		if pitch := sideOf(told) * v.Centre; pitch < 0 || pitch > sidebandTop {
			station.Carrier = v.Centre - sideOf(told)*morsePitch
		}
	}
	station.Reach = widestVoice
	return station, true
}

func sideOf(mode analogue.Mode) float64 {
	if mode == analogue.LSB {
		return -1
	}
	return 1
}

// edges returns the band about a peak. While that is too wide for a voice, it
// tries again without what is faint, as splatter is, and then without a close neighbour.
func (s *Survey) edges(peak, floor float64) (low, high float64) {
	heights := s.smoothed(100)
	from, to := s.bins(peak, sidebandReach)
	top := from + floats.MaxIdx(heights[from:to])
	for _, try := range []struct{ share, gap float64 }{{1e-3, 1500}, {1e-2, 1500}, {1e-2, 100}} {
		least := max(standsOut*floor, try.share*heights[top])
		edge := func(step int) float64 {
			last := top
			for i := top; i >= 0 && i < len(heights) && math.Abs(float64(i-last))*s.bin <= try.gap; i += step {
				if heights[i] > least {
					last = i
				}
			}
			return s.frequency(last)
		}
		if low, high = edge(-1), edge(1); high-low <= widestVoice {
			break
		}
	}
	return low, high
}

// missingCarrier returns the side and the carrier of a voice. Its harmonics say
// most. Where the pitch never changes, or there is none, three weaker signs decide.
func (s *Survey) missingCarrier(low, high, balance float64, told analogue.Mode) (mode analogue.Mode, carrier float64) {
	const (
		step        = 5      // hertz
		costOfHertz = 1.5e-4 // away from where a voice usually starts
		forBass     = 0.05   // a voice is strongest near its carrier
		forCentre   = 0.2    // people tune to the carrier
		leastFit    = 0.5    // of the harmonics to the best guess; hiss gives up to about 0.3
	)
	middle := (low + high) / 2
	vowels, steady := vowelsIn(Channel(s.x, s.rate, s.dc, middle, (high-low)/2+voiceStart, 2*narrowReach))
	if steady {
		vowels = nil
	}
	type guess struct {
		mode                analogue.Mode
		carrier, fit, signs float64
	}
	var guesses []guess
	bestFit := 0.0
	for _, m := range []analogue.Mode{analogue.USB, analogue.LSB} {
		side := sideOf(m)
		edge := step * math.Round((middle-side*(high-low)/2)/step) // so that the centre is among the guesses
		furthest := max(furthestStart, sidebandTop-(high-low))
		for start := -2.0 * lowestPitch; start <= furthest && (m == told || !IsSideband(told)); start += step {
			g := guess{mode: m, carrier: edge - side*start, signs: -costOfHertz * math.Abs(start-voiceStart)}
			if side*(middle-balance) > 0 {
				g.signs += forBass
			}
			if g.carrier == 0 {
				g.signs += forCentre
			}
			g.fit = vowels.fit(g.carrier - middle)
			guesses, bestFit = append(guesses, g), max(bestFit, g.fit)
		}
	}
	best := slices.MaxFunc(guesses, func(a, b guess) int {
		if bestFit < leastFit {
			return cmp.Compare(a.signs, b.signs)
		}
		return cmp.Compare(a.fit+a.signs, b.fit+b.signs)
	})
	return best.mode, best.carrier
}
