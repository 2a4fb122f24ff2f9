package chain

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
	"github.com/iqbook/iqbook/pkg/track"
)

// Equalise is the step that receives PSK or QAM behind echoes or a narrow filter. It is a blind,
// fractionally spaced equaliser: it learns its taps in the middle of each burst, by the constant
// modulus algorithm (CMA) and then from its own decisions, and follows them out to both ends by LMS.
// A burst needs about 80 symbols, of which 50 are not mere repeats.
type Equalise struct {
	// Freq is the carrier. With m phases it must be right to within 1/(2m) of the symbol rate.
	Freq   float64
	Period float64 // samples a symbol, at least 2
	Reach  int     // the most symbols over which echoes, and echoes of echoes, are cancelled
	Bursts []track.Burst
	// Points are BPSK, QPSK, 8-PSK or 16-QAM. If there are none, the one that fits best is taken.
	Points modem.Constellation
}

const (
	// lookAhead is how many later symbols the taps reach. A filter smears a pulse both ways.
	lookAhead = 4
	// mostReach bounds the work, which grows as its square.
	mostReach = 64
	// trialSymbols are enough to learn 16-QAM on, and few enough that an echo holds still.
	trialSymbols = 1024
	// lmsStep is normalised. It adds half as much to the error, and settles in some hundreds of symbols.
	lmsStep = 0.1
	// phaseGain and freqGain make a critically damped carrier loop, which settles in about 100 symbols.
	phaseGain = 0.03
	freqGain  = phaseGain * phaseGain / 4
)

// Run turns samples into symbols. It leaves out a burst whose symbols do not gather round the points.
func (e Equalise) Run(ctx context.Context, in Data) (Data, error) {
	if !(e.Period >= 2 && e.Period <= float64(in.Samples.Len) && math.Abs(e.Freq) <= 1) || e.Reach < 1 || e.Reach > mostReach {
		return Data{}, fmt.Errorf("an equaliser needs samples, a Freq in cycles per sample, a Period of 2 or more of them, and a Reach of 1 to %d symbols; it has %g, %g and %d",
			mostReach, e.Freq, e.Period, e.Reach)
	}
	choices := []modem.Constellation{e.Points}
	if len(e.Points) == 0 {
		choices = equalisable()
	} else if err := checkMapping(e.Points); err != nil {
		return Data{}, err
	} else if power := dsp.Power(e.Points); !(math.Abs(math.Log2(power)) <= 1) {
		return Data{}, fmt.Errorf("an equaliser's Points must have a mean power near 1, not %g; scale them", power)
	}
	in.Kind, in.Symbols = KindSymbols, nil
	for _, b := range e.Bursts {
		if b.Start < 0 || b.End <= b.Start || b.End > in.Samples.Len {
			return Data{}, fmt.Errorf("the burst from sample %d to %d lies outside the %d that there are", b.Start, b.End, in.Samples.Len)
		}
		x, err := in.Samples.Part(b.Start, b.End-b.Start)
		if err = errors.Join(err, ctx.Err()); err != nil {
			return Data{}, err
		}
		if in.Samples.Real {
			x = dsp.Analytic(dsp.Real(x))
		}
		line := e.delayLine(x)
		if l := line.learn(choices); l.points != nil {
			choices, in.Points, in.Symbols = []modem.Constellation{l.points}, l.points, append(in.Symbols, line.follow(l))
		}
	}
	if len(in.Symbols) == 0 {
		return Data{}, errors.New("no taps gather the symbols round the points; look at the Freq, the Period and the Points, or give a longer Reach")
	}
	return in, nil
}

// equalisable returns the constellations that are tried. The points of PSK go anticlockwise.
func equalisable() []modem.Constellation {
	circle := func(m int, phase float64) modem.Constellation { return dsp.Tone(m, 1/float64(m), phase) }
	return []modem.Constellation{{-1, 1}, circle(4, math.Pi/4), circle(8, 0), modem.QAM(16)}
}

// delayLine is a burst at two samples a symbol and a power of 1, with zeros at both ends.
type delayLine struct {
	halves       []complex128
	count, reach int // in symbols
}

// under returns the samples that the taps weigh for a symbol, the oldest first.
func (d delayLine) under(symbol int) []complex128 {
	return d.halves[2*symbol:][:2*(d.reach+lookAhead)+1]
}

func (e Equalise) delayLine(x []complex128) delayLine {
	const (
		leastPeriod         = 4      // at which interpolation is accurate
		rolloff, pulseReach = 0.5, 4 // of a filter that keeps most pulses; the taps do the rest of the matching
	)
	up, down := int(math.Ceil(leastPeriod/e.Period)), max(1, int(e.Period/leastPeriod))
	period := e.Period * float64(up) / float64(down)
	pulse := dsp.RootRaisedCosine(rolloff, period, pulseReach)
	x = dsp.Resample(dsp.Mix(nil, x, -e.Freq), up, down)
	x = upTo(from(dsp.Convolve(x, pulse), len(pulse)/2), len(x))
	d := delayLine{count: int(float64(len(x)) / period), reach: e.Reach}
	d.halves = make([]complex128, 2*(d.reach+d.count+lookAhead))
	burst := d.halves[2*d.reach:][:2*d.count]
	for k := range burst {
		burst[k] = dsp.Interpolate(x, float64(k)*period/2)
	}
	if power := dsp.Power(burst); power > 0 {
		cmplxs.Scale(complex(1/math.Sqrt(power), 0), burst)
	}
	return d
}

// follow returns every symbol, but for silence at the ends.
func (d delayLine) follow(l lock) []complex128 {
	symbols := make([]complex128, d.count)
	for _, way := range []int{1, -1} {
		taps, phase, freq := dsp.Conj(l.taps), l.phase, l.freq*float64(way)
		for k := d.count / 2; k >= 0 && k < d.count; k += way {
			turn := cmplx.Rect(1, phase)
			symbols[k] = cmplxs.Dot(taps, d.under(k)) * cmplx.Conj(turn)
			wanted := l.points[l.points.Nearest(symbols[k])]
			cmplxs.AddScaled(taps, cmplx.Conj((wanted-symbols[k])*turn)*complex(lmsStep/max(float64(len(taps)), real(cmplxs.Dot(d.under(k), d.under(k)))), 0), d.under(k))
			late := max(-1, min(1, imag(symbols[k]*cmplx.Conj(wanted))))
			freq += freqGain * late
			phase += freq + phaseGain*late
		}
	}
	faint := slices.Min(dsp.Abs(l.points)) / 2
	for len(symbols) > 1 && cmplx.Abs(symbols[0]) < faint {
		symbols = symbols[1:]
	}
	for len(symbols) > 1 && cmplx.Abs(symbols[len(symbols)-1]) < faint {
		symbols = symbols[:len(symbols)-1]
	}
	return symbols
}
