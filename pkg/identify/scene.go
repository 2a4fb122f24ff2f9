package identify

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/plain"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/estimate"
	"github.com/iqbook/iqbook/pkg/internal/measure"
	"github.com/iqbook/iqbook/pkg/track"
)

// scene is a capture, and what can be said of it before any modulation is tried.
type scene struct {
	ctx   context.Context // long searches give up when it ends
	known Known

	x      []complex128 // less offset; for a real capture, its dsp.Analytic signal
	real   []float64    // the capture itself if it is real, or has nothing in Q
	flat   []complex128 // real, with zeros for Q
	offset complex128   // the DC offset, if the silences show one
	silent bool         // every sample is the same

	band   estimate.Band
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

// apply takes x with its offset already removed. If there is nothing to do, it returns x itself.
func (t Tuning) apply(x []complex128) []complex128 {
	if t.Freq != 0 {
		x = dsp.Mix(nil, x, -t.Freq)
	}
	if t.Up == t.Down {
		return x
	}
	return dsp.Resample(x, t.Up, t.Down)
}

// tuningFor gives a band this wide about an eighth of the new rate.
func tuningFor(centre, width float64) Tuning {
	return Tuning{Freq: centre, Up: min(4, max(1, int(8*width))), Down: max(1, int(1/(8*width)))}
}

// sceneAt returns the scene of a chain's samples, which all the proposers share.
func sceneAt(ctx context.Context, at *chain.Chain, known Known) *scene {
	return chain.Shared(at, func() *scene {
		samples := at.Data.Samples
		x, _ := samples.All() // what cannot be read is silent
		return newScene(ctx, x, known.within(samples))
	})
}

func newScene[T dsp.Sample](ctx context.Context, x []T, known Known) *scene {
	const (
		fewestSamples = 8     // that have a spectrum to speak of
		rounding      = 1e-24 // of the power: what arithmetic leaves of a constant
	)
	s := &scene{ctx: ctx, known: known}
	switch x := any(x).(type) {
	case []float64:
		s.real, s.flat, s.x = x, dsp.Complex(x), dsp.Analytic(x)
	case []complex128:
		if len(x) > 0 && !slices.ContainsFunc(x, func(v complex128) bool { return imag(v) != 0 }) {
			s.real, s.flat = dsp.Real(x), x
			s.x = dsp.Analytic(s.real)
		} else if s.x, s.offset = x, quietOffset(x); s.offset != 0 {
			s.x = measure.Shifted(x, -s.offset)
		}
	}
	s.bursts = []track.Burst{{End: len(x)}}
	power := measure.Variance(s.x)
	if s.silent = len(x) < fewestSamples || !(power > rounding*dsp.Power(x)) || math.IsInf(power, 0); s.silent {
		return s
	}
	if s.real != nil {
		s.band = bandOf(s.real, known)
	} else {
		s.band = bandOf(s.x, known)
	}
	return s.tunedToBand()
}

func bandOf[T dsp.Sample](x []T, known Known) (b estimate.Band) {
	if known.Carrier != nil {
		b = estimate.OccupiedBandAt(x, *known.Carrier)
	} else {
		b = estimate.OccupiedBand(x)
	}
	if known.SamplesPerSymbol > 0 {
		b.Width = min(1, max(b.Width, 1/known.SamplesPerSymbol))
	}
	return b
}

func (s scene) tunedToBand() *scene {
	s.tuning = tuningFor(s.band.Centre, s.band.Width)
	s.tuning.Offset = s.offset
	s.tuned = s.tuning.apply(s.x)
	s.noise = s.band.Floor / max(1, s.tuning.step())
	s.bursts = findBursts(&s)
	return &s
}

// withTwin returns the scene whose band takes in its twin, as FSK's far-apart tones need.
func (s scene) withTwin() *scene {
	s.band.Centre, s.band.Width = s.band.Centre+s.band.Twin/2, min(1, s.band.Width+math.Abs(s.band.Twin))
	return s.tunedToBand()
}

// withoutMean returns the scene in which whatever is left at zero frequency is a DC offset too.
func (s scene) withoutMean() *scene {
	mean := dsp.Mean(s.x)
	s.offset, s.x = s.offset+mean, measure.Shifted(s.x, -mean)
	return s.tunedToBand()
}

// baseband returns a real capture's scene as it is if there is no carrier.
func (s *scene) baseband() *scene {
	b := *s
	b.x, b.band.Centre, b.band.Width = s.flat, 0, min(1, 2*(s.band.Centre+0.4*s.band.Width))
	b.tuning = tuningFor(0, b.band.Width)
	b.tuning.Baseband = true
	b.tuned = b.tuning.apply(b.x)
	b.noise = s.band.Floor / 4 / max(1, b.tuning.step())
	return &b
}

func (s *scene) findings() []Finding {
	if s.silent {
		return []Finding{{What: "signal", Value: "none", Evidence: "The samples are all alike, or too few."}}
	}
	return []Finding{s.bandFinding(), s.burstFinding()}
}

func (s *scene) bandFinding() Finding {
	const notableLine = 0.4 // of the power; the carrier of OOK has a half
	b := s.band
	if !b.StandsOut {
		return Finding{What: "band", Value: "none stands out", Evidence: "The spectrum is as flat as that of noise, or of a signal with one sample a symbol."}
	}
	f := Finding{What: "band", Value: fmt.Sprintf("%s wide, round %s", s.frequency(b.Width), s.frequency(b.Centre)),
		Evidence: fmt.Sprintf("It holds %.0f%% of the power, and stands %.0f dB above the noise floor.", 100*measure.HeldShare, dsp.DB(b.Contrast))}
	if b.LineShare > notableLine {
		f.Evidence = fmt.Sprintf("One line, at %s, has %.0f%% of the power. The band holds most of the rest.", s.frequency(b.Line), 100*b.LineShare)
	}
	if s.known.Carrier != nil {
		f.Evidence = "Its middle is the carrier that was given. Its width was measured."
	}
	for _, freq := range b.Beside {
		line := "a line at %s, which comes and goes: an image or a harmonic of the signal, or another that is keyed"
		if s.isSteady(freq) {
			line = "a steady tone (a spur) at %s, which has no width and so carries nothing"
		}
		f.Rivals = append(f.Rivals, fmt.Sprintf(line, s.frequency(freq)))
	}
	return f
}

// isSteady reports whether a line holds nearly all the power near it. Keying puts some in sidebands.
func (s *scene) isSteady(freq float64) bool {
	const leastShare = 0.85 // random on-off keying leaves about 0.6 in the line
	near := Tuning{Freq: freq, Up: 1, Down: min(len(s.x), int(2/s.band.Width))}
	z := near.apply(s.x)
	line := dsp.AbsSquared(dsp.Mean(z))
	return line > leastShare*(dsp.Power(z)-s.band.Floor/near.step())
}

// frequency words a number of cycles per sample, in hertz too if the rate is known.
func (s *scene) frequency(cycles float64) string {
	if s.known.Rate > 0 {
		return fmt.Sprintf("%.6g Hz (%.5g cycles per sample)", plain.Number(cycles*s.known.Rate), cycles)
	}
	return fmt.Sprintf("%.5g cycles per sample", cycles)
}

// symbolLength words a number of samples a symbol, in baud too if the rate is known.
func (s *scene) symbolLength(samples float64) string {
	if s.known.Rate > 0 {
		return fmt.Sprintf("%.5g baud (%.5g samples per symbol)", plain.Number(s.known.Rate/samples), plain.Number(samples))
	}
	return fmt.Sprintf("%.5g samples per symbol", plain.Number(samples))
}

// carrierTerm names a carrier's frequency: in I/Q it counts from the receiver's centre frequency, and not from zero.
func (s *scene) carrierTerm() string {
	if s.real != nil {
		return "carrier frequency"
	}
	return "carrier frequency offset (CFO)"
}
