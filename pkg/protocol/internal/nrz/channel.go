package nrz

import (
	"context"
	"math"
	"slices"

	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
	"github.com/iqbook/iqbook/pkg/protocol"
)

// margins are the bauds by which the filter before the discriminator is wider than the shift.
// The narrow one suits a weak signal, and the wide one a transmitter that deviates too far or drifts.
var margins = []float64{0.5, 1.5}

// channel is I/Q about one carrier.
type channel struct {
	x                    []complex128
	rate, start, carrier float64
}

func (l *listener) fromCarriers(ctx context.Context, s span) (frames []protocol.Frame, err error) {
	const mostEffort = 6 // times the span's length, in a band that is full of other signals
	bursts, err := l.bursts(ctx, s)
	if err != nil {
		return nil, err
	}
	effort := mostEffort * s.length
	for _, b := range bursts {
		if effort -= b.to - b.from; effort < 0 {
			break
		}
		c, err := l.tune(span{s.source, s.rate, s.first + b.from, b.to - b.from}, b.carrier())
		if err != nil {
			return nil, err
		}
		d := c.discriminate(l.Width)
		for _, m := range l.Modes {
			for _, stretch := range d.clocked(m.Baud, l.Glance) {
				if err := ctx.Err(); err != nil {
					return nil, err
				}
				frames = append(frames, l.readChannel(l.retuned(c, stretch), m)...)
			}
		}
	}
	return frames, ctx.Err()
}

func (l *listener) readChannel(c channel, m Mode) (frames []protocol.Frame) {
	for _, margin := range margins {
		d := c.discriminate(m.Shift + margin*m.Baud)
		for _, f := range l.read(newWave(d.audio, d.rate, d.start, m.Baud), m.Baud) {
			f.Carrier = c.carrier + f.Carrier*c.rate
			frames = append(frames, f)
		}
	}
	return frames
}

// tune mixes a carrier to zero, and decimates as far as the widest mode allows.
func (l Link) tune(s span, carrier float64) (channel, error) {
	const (
		roominess = 2    // times the mode's shift and baud, so that the phase never turns by half a cycle
		cutoff    = 0.49 // of the new rate: just short of half
		reach     = 4    // samples of the result, to each side
	)
	widest := l.Modes[len(l.Modes)-1]
	down := max(1, int(s.rate/(roominess*(widest.Shift+widest.Baud))))
	mixer := dsp.NewMixer(-math.Remainder(carrier/s.rate, 1))
	r := dsp.NewResampler[complex128](dsp.LowPass(2*reach*down+1, cutoff/float64(down)), 1, down)
	c := channel{make([]complex128, 0, s.length/down+2*reach), s.rate / float64(down), s.start() - float64(reach*down)/s.rate, carrier}
	err := s.each(piece, func(x []complex128) bool {
		c.x = append(c.x, r.Process(x, mixer.Process(x, x))...)
		return true
	})
	c.x = append(c.x, r.Process(nil, make([]complex128, reach*down))...)
	return c, err
}

// retuned returns the part of the channel that gave a stretch, with its two tones evenly about zero.
func (l Link) retuned(c channel, w wave) channel {
	sample := func(at int) int { return min(len(c.x), max(0, int((w.time(float64(at))-c.start)*c.rate))) }
	from, to, offset := sample(0), sample(len(w.y)), 0.0
	if centres := w.slice(w.edges(l.Gaussian), steady).thresholds; len(centres) > 0 {
		slices.Sort(centres)
		if median := centres[len(centres)/2]; !math.IsNaN(median) {
			offset = math.Remainder(median, 1)
		}
	}
	return channel{dsp.Mix(nil, c.x[from:to], -offset), c.rate, c.start + float64(from)/c.rate, c.carrier + offset*c.rate}
}

// discriminate returns the frequency of a band so many hertz wide, in cycles a sample.
func (c channel) discriminate(width float64) detected {
	const skirt = 0.5 // of the width: a sharper filter rings
	x := c.x
	if width < c.rate {
		reach := int(3.3 / 2 * c.rate / (skirt * width)) // see dsp.LowPass
		x = dsp.Convolve(x, dsp.LowPass(2*reach+1, width/2/c.rate))
		x = x[min(reach, len(x)):][:len(c.x)]
	}
	var d modem.Discriminator
	return newDetected(d.Process(nil, x), c.rate, c.start-d.Delay()/c.rate)
}
