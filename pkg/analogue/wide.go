package analogue

import (
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
)

// wideChannel holds all but the faintest sidebands of a station, and little of one 200 kHz away.
var wideChannel = band{100e3, 130e3}

// undroop lifts the treble of a discriminator. That gives the mean frequency between two samples,
// which at 250 kS/s is 4% weak at 38 kHz, so that each ear hears the other at -34 dB. A signal
// made by adding up its message sample by sample has no such droop, and undoing all of it would
// spoil that as much. These taps undo about three quarters, which serves both.
var undroop = []float64{-1.0 / 32, 1 + 1.0/16, -1.0 / 32}

// wide is the detector of broadcast FM.
type wide struct {
	channel       *dsp.Resampler[complex128]
	discriminator modem.Discriminator
	lift          *dsp.FIR[float64]
	decoder       *stereoDecoder
	rate          float64 // of the multiplex
	multiplex     []float64
}

func newWide(rate, tau float64) *wide {
	const enough = 300e3 // samples a second: the channel, with room for the edges of its filter
	factor, taps := max(1, int(rate/enough)), []float64{1}
	if rate > 2*wideChannel.stop {
		taps = wideChannel.taps(rate)
	}
	rate /= float64(factor)
	return &wide{
		channel: dsp.NewResampler[complex128](taps, 1, factor),
		lift:    dsp.NewFIR[float64](dsp.Scale(undroop, rate/BroadcastDeviation)),
		decoder: newStereoDecoder(rate, tau),
		rate:    rate,
	}
}

func (w *wide) detect(dst []Sound, tuned []complex128) []Sound {
	w.multiplex = w.discriminator.Process(w.multiplex, w.channel.Process(tuned, tuned))
	return w.decoder.Process(dst, w.lift.Process(w.multiplex, w.multiplex))
}

func (w *wide) delay() float64 {
	return (w.channel.Delay()+w.discriminator.Delay()+w.lift.Delay())*AudioRate/w.rate + w.decoder.Delay()
}
