package identify

import (
	"context"
	"fmt"
	"math"

	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/track"
)

// scene is a capture, and what can be said of it before any modulation is tried.
type scene struct {
	ctx   context.Context // long searches give up when it ends
	known Known

	x      []complex128 // less offset; for a real capture, its dsp.Analytic signal
	real   []float64    // the capture itself if it is real, or has nothing in Q
	offset complex128   // the DC offset, if the silences show one
	silent bool         // every sample is the same

	band   band
	tuning Tuning
	tuned  []complex128  // x through tuning
	noise  float64       // power in each sample of tuned, at most
	bursts []track.Burst // in samples of x; at least one. The zeros of OOK may cut them up
}

// Tuning brings a signal to zero frequency and to a handy rate. For a capture x it is
//
//	dsp.Resample(dsp.Mix(nil, x - Offset, -Freq), Up, Down)
//
// A real capture first goes through dsp.Analytic, or dsp.Complex if it is Baseband.
type Tuning struct {
	Baseband bool // a real signal with no carrier
	Offset   complex128
	Freq     float64
	Up, Down int
}

// step is how many samples of the capture one tuned sample lasts.
func (t Tuning) step() float64 { return float64(t.Down) / float64(t.Up) }

// apply takes x with its offset already removed.
func (t Tuning) apply(x []complex128) []complex128 {
	return dsp.Resample(dsp.Mix(nil, x, -t.Freq), t.Up, t.Down)
}

// tuningFor gives a band this wide about an eighth of the new rate.
func tuningFor(centre, width float64) Tuning {
	return Tuning{Freq: centre, Up: min(4, max(1, int(8*width))), Down: max(1, int(1/(8*width)))}
}

func newScene[T dsp.Sample](ctx context.Context, x []T, known Known) *scene {
	s := &scene{ctx: ctx, known: known}
	switch x := any(x).(type) {
	case []float64:
		s.real, s.x = x, dsp.Analytic(x)
	case []complex128:
		if s.offset = quietOffset(x); len(x) > 0 && dsp.Power(dsp.Imag(x)) == 0 {
			s.real, s.x, s.offset = dsp.Real(x), dsp.Analytic(dsp.Real(x)), 0
		} else {
			s.x = shifted(x, -s.offset)
		}
	}
	s.bursts = []track.Burst{{End: len(x)}}
	power := variance(s.x)
	if s.silent = len(x) < 8 || !(power > 1e-24*dsp.Power(x)) || math.IsInf(power, 0); s.silent {
		return s
	}
	s.band = findBand(s.x, s.real != nil, known)
	return s.tunedToBand()
}

func (s scene) tunedToBand() *scene {
	s.tuning = tuningFor(s.band.centre, s.band.width)
	s.tuning.Offset = s.offset
	s.tuned = s.tuning.apply(s.x)
	s.noise = s.band.floor / max(1, s.tuning.step())
	s.bursts = findBursts(&s)
	return &s
}

// withTwin returns the scene whose band takes in its twin, as FSK's far-apart tones need.
func (s scene) withTwin() *scene {
	s.band.centre, s.band.width = s.band.centre+s.band.apart/2, min(1, s.band.width+math.Abs(s.band.apart))
	return s.tunedToBand()
}

// withoutMean returns the scene in which whatever is left at zero frequency is a DC offset too.
func (s scene) withoutMean() *scene {
	mean := dsp.Mean(s.x)
	s.offset, s.x = s.offset+mean, shifted(s.x, -mean)
	return s.tunedToBand()
}

// baseband returns a real capture's scene as it is if there is no carrier.
func (s *scene) baseband() *scene {
	b := *s
	b.x, b.band.centre, b.band.width = dsp.Complex(s.real), 0, min(1, 2*(s.band.centre+0.4*s.band.width))
	b.tuning = tuningFor(0, b.band.width)
	b.tuning.Baseband = true
	b.tuned = b.tuning.apply(b.x)
	b.noise = s.band.floor / 4 / max(1, b.tuning.step())
	return &b
}

func (s *scene) findings() []Finding {
	if s.silent {
		return []Finding{{What: "signal", Value: "none", Evidence: "The samples are all alike, or too few."}}
	}
	return []Finding{s.band.finding(s), s.burstFinding()}
}

// frequency words a number of cycles per sample, in hertz too if the rate is known.
func (s *scene) frequency(cycles float64) string {
	if s.known.Rate > 0 {
		return fmt.Sprintf("%.6g Hz (%.5g cycles a sample)", cycles*s.known.Rate, cycles)
	}
	return fmt.Sprintf("%.5g cycles a sample", cycles)
}

// symbolLength words a number of samples a symbol, in baud too if the rate is known.
func (s *scene) symbolLength(samples float64) string {
	if s.known.Rate > 0 {
		return fmt.Sprintf("%.5g baud (%.5g samples a symbol)", s.known.Rate/samples, samples)
	}
	return fmt.Sprintf("%.5g samples a symbol", samples)
}

func shifted(x []complex128, by complex128) []complex128 {
	y := make([]complex128, len(x))
	for i, v := range x {
		y[i] = v + by
	}
	return y
}

func energy(v complex128) float64 { return real(v)*real(v) + imag(v)*imag(v) }

func variance(x []complex128) float64 {
	mean, sum := dsp.Mean(x), 0.0
	for _, v := range x {
		sum += energy(v - mean)
	}
	return sum / float64(max(1, len(x)))
}
