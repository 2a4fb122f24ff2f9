package chain

import (
	"context"
	"fmt"
	"math"

	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
)

// AM is the step that gives the envelope of a [Channel], as audio. It is worked out only as it is read.
type AM struct {
	Level   float64 // the carrier's amplitude, which is taken away
	Squelch float64 // the audio is silent while the channel has less power than this
}

// FM is the step that gives the frequency of a [Channel], in cycles per sample, as audio.
// It is worked out only as it is read.
type FM struct {
	Squelch float64 // the audio is silent while the channel has less power than this
}

// SquelchSpan is how many samples the squelch of [AM] or [FM] judges at once.
const SquelchSpan = 64

// Run turns I/Q into real samples.
func (a AM) Run(_ context.Context, in Data) (Data, error) {
	if !(a.Level >= 0) || math.IsInf(a.Level, 0) {
		return Data{}, fmt.Errorf("a carrier cannot have a Level of %g; give its amplitude, or 0", a.Level)
	}
	return detect(a, "AM", in.Samples, a.Squelch, func(x []complex128) []float64 {
		envelope := dsp.Abs(x)
		for i := range envelope {
			envelope[i] -= a.Level
		}
		return envelope
	})
}

// Run turns I/Q into real samples.
func (f FM) Run(_ context.Context, in Data) (Data, error) {
	return detect(f, "FM", in.Samples, f.Squelch, modem.Discriminate)
}

// detect gives a detector each block with the sample before it.
func detect(step Step, name string, x Samples, squelch float64, detector func([]complex128) []float64) (Data, error) {
	switch {
	case x.Read == nil:
		return Data{}, lacking(step, KindSamples)
	case x.Real:
		return Data{}, fmt.Errorf("%T needs I/Q, and these samples are real; put a Channel at the carrier before it", step)
	case !(squelch >= 0):
		return Data{}, fmt.Errorf("a Squelch cannot be %g; give a power, or 0 to leave it open", squelch)
	}
	const block = 512 * SquelchSpan
	out := x.lazy(x.Len, block, func(start, count int) ([]complex128, error) {
		y, err := x.padded(start-1, count+1)
		if err != nil {
			return nil, err
		}
		audio := detector(y)[1:]
		for at := 0; at < count && squelch > 0; at += SquelchSpan {
			if dsp.Power(upTo(y[1+at:], SquelchSpan)) < squelch {
				clear(upTo(audio[at:], SquelchSpan))
			}
		}
		return dsp.Complex(audio), nil
	})
	out.Real, out.Detector = true, name
	return Data{Kind: KindSamples, Samples: out}, nil
}
