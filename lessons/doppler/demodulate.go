package doppler

import (
	"math"

	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/track"
)

// The loops' bandwidths, as fractions of the symbol rate. The carrier loop lags
// 2° behind a sweep of 200 Hz a second, and the timing loop pulls in 100 ppm
// while straying a few hundredths of a symbol.
const (
	carrierBandwidth = 0.02
	timingBandwidth  = 0.0015
)

// tuning is what a demodulator must know in order to be locked from its first sample.
type tuning struct {
	period float64 // samples a symbol
	pulse  pulse
	freq   float64 // cycles a sample
	phase  float64 // radians, at the first symbol
	middle float64 // of the first symbol, in samples
	exact  bool    // the matched filter keeps the pulse's tails
}

// demodulator turns samples into symbols, and follows their carrier and clock.
type demodulator struct {
	period, freq   float64
	mixer          *dsp.Mixer
	timing         *track.Gardner
	carrier        *track.Costas
	mixed, symbols []complex128
}

func (t tuning) demodulator() *demodulator {
	d := &demodulator{
		period: t.period, freq: t.freq, mixer: dsp.NewMixer(-t.freq),
		timing: t.reader(timingBandwidth), carrier: track.NewCostas(4, carrierBandwidth),
	}
	d.carrier.SetPhase(t.phase)
	return d
}

// reader returns the matched filter, set to read the first symbol.
func (t tuning) reader(bandwidth float64) *track.Gardner {
	taps := t.pulse.matchedFilter(t.period)
	if t.exact {
		taps = t.pulse.taps(t.period, exactReach)
	}
	g := track.NewGardner(taps, t.period, bandwidth)
	g.SetNext(t.middle - t.period*math.Floor(t.middle/t.period))
	return g
}

// process returns the symbols that x completes, which are valid until the next call.
func (d *demodulator) process(x []complex128) []complex128 {
	d.mixed = d.mixer.Process(d.mixed, x)
	d.symbols = d.timing.Process(d.symbols, d.mixed)
	return d.carrier.Process(d.symbols, d.symbols)
}

// retune hands what the carrier loop has learnt to the mixer, which keeps the
// signal in the middle of the matched filter.
func (d *demodulator) retune() {
	d.freq = math.Remainder(d.freq+d.carrier.Freq()/d.period, 1)
	d.mixer.SetFreq(-d.freq)
	d.carrier.SetFreq(0)
}

// lock is the mean of -cos(4·phase): 1 for symbols on the diagonals, 0.4 at an
// Es/N0 of 7 dB, and 0 for noise.
func lock(symbols []complex128) float64 {
	sum := 0.0
	for _, v := range symbols {
		ii, qq := real(v)*real(v), imag(v)*imag(v)
		if energy := ii + qq; energy > 0 {
			sum += 8*ii*qq/(energy*energy) - 1
		}
	}
	return sum / float64(max(len(symbols), 1))
}
