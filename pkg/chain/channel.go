package chain

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/protocol"
)

// Channel is the step that picks out one band, as a digital down-converter does: it mixes,
// filters and decimates. It adds no delay, and works its samples out only as they are read.
// Real samples stay real if Freq is 0, and otherwise become I/Q.
type Channel struct {
	Freq  float64 // what is brought to zero
	Width float64 // of the band that is kept round it, where the gain has halved; 1 keeps all
	Down  int     // one sample in so many is kept
}

const (
	// channelReach is how many periods of 1/Width the filter looks each way. The middle
	// 85% of Width is then flat, and all beyond 115% is 50 dB down.
	channelReach = 11
	// MostDown is the most that one [Channel] decimates by. It bounds the filter's length.
	MostDown = 1 << 12
	// leastFill is the least share of the new rate that Width may be, which bounds the work for each sample.
	leastFill = 1.0 / 64
)

// Run turns samples into samples.
func (c Channel) Run(_ context.Context, in Data) (Data, error) {
	x := in.Samples
	if x.Read == nil {
		return Data{}, lacking(c, KindSamples)
	}
	if !(math.Abs(c.Freq) <= 1) || c.Down < 1 || c.Down > MostDown || !(c.Width <= 1 && c.Width*float64(c.Down) >= leastFill) {
		return Data{}, fmt.Errorf("a channel needs a Freq in cycles per sample, a Down of 1 to %d, and a Width from %g/Down to 1; it has %g, %d and %g",
			MostDown, leastFill, c.Freq, c.Down, c.Width)
	}
	taps, reach := []float64{1}, 0 // reach counts the new samples
	if c.Width < 1 {
		reach = int(math.Ceil(channelReach / (c.Width * float64(c.Down))))
		taps = dsp.LowPass(2*reach*c.Down+1, c.Width/2)
	}
	const inputInBlock = 1 << 15 // fits in a processor's cache
	out := x.lazy((x.Len+c.Down-1)/c.Down, max(8*reach, inputInBlock/c.Down), func(start, count int) ([]complex128, error) {
		first := (start - reach) * c.Down
		y, err := x.padded(first, (count+2*reach)*c.Down)
		if err != nil {
			return nil, err
		}
		if c.Freq != 0 {
			dsp.Mix(y, y, -c.Freq)
		}
		y = dsp.NewResampler[complex128](taps, 1, c.Down).Process(y, y)
		return dsp.Scale(y[2*reach:], cmplx.Rect(1, -2*math.Pi*math.Remainder(c.Freq*float64(first), 1))), nil
	})
	if out.Detector == "" {
		out.Centre += c.Freq / x.Scale
	}
	out.Rate, out.Scale, out.Real = x.Rate/float64(c.Down), x.Scale*float64(c.Down), x.Real && c.Freq == 0
	return Data{Kind: KindSamples, Samples: out}, nil
}

// lazy returns s with length samples that work gives. It is always asked for whole
// blocks, so that a sample is the same to the last bit however it is read.
func (s Samples) lazy(length, block int, work func(start, count int) ([]complex128, error)) Samples {
	s.held, s.Source = nil, protocol.Source{Len: length, Progress: s.Progress, Read: func(dst []complex128, start int) (n int, err error) {
		for at := start; n < len(dst) && at >= 0 && at < length; at = start + n {
			first := at - at%block
			y, err := work(first, min(block, length-first))
			if err != nil {
				return n, err
			}
			n += copy(dst[n:], y[at-first:])
		}
		return n, nil
	}}
	return s
}

// padded returns a copy of count samples from start, with zeros for those beyond either end.
func (s Samples) padded(start, count int) ([]complex128, error) {
	x := make([]complex128, count)
	_, err := s.Read(from(upTo(x, s.Len-start), -start), max(0, start))
	return x, err
}
