package ax25

import (
	"math/cmplx"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/protocol/internal/bpsk"
	"github.com/iqbook/iqbook/pkg/track"
)

// method is one way to demodulate. No one way suits every signal.
type method struct {
	declick                bool
	remove                 tones
	carrier                bpsk.FrequencyTrellis
	rolloff                float64 // of the matched filter
	phaseReach, clockReach int     // symbols to each side
	clockTolerance         float64 // a fraction of the baud
	clockByLevel           bool    // the clock heeds the loud parts, not all that look like BPSK
}

var (
	nimble = bpsk.FrequencyTrellis{Reach: 0.35, Memory: 10, StepCost: 0.5, JumpCost: 5}
	steady = bpsk.FrequencyTrellis{Reach: 0.2, Memory: 24, StepCost: 1, JumpCost: 12}

	// methods are tried in turn, each on what those before it left unexplained.
	methods = []method{
		{carrier: nimble, rolloff: 0.5, phaseReach: 24, clockReach: 160, clockTolerance: 0.025},
		{carrier: steady, rolloff: 0.35, phaseReach: 48, clockReach: 500, clockTolerance: 0.012, declick: true, clockByLevel: true},
		{carrier: nimble, rolloff: 1, phaseReach: 8, clockReach: 64, clockTolerance: 0.025, clockByLevel: true},
		{carrier: nimble, rolloff: 0.5, phaseReach: 24, clockReach: 160, clockTolerance: 0.025, remove: lastingTone},
		{carrier: nimble, rolloff: 0.5, phaseReach: 24, clockReach: 160, clockTolerance: 0.025, remove: allTones},
	}
)

// demodulated is what a method made of some audio.
type demodulated struct {
	times, carriers []float64 // of each symbol, in seconds and hertz
	readings        [][]byte  // rival guesses at the bits, after NRZI
}

func (m method) demodulate(audio []float64, rate, carrier, baud float64) (d demodulated) {
	if m.declick {
		audio = withoutClicks(audio, int(32*rate/baud))
	}
	x, rate := toBaseband(audio, rate, carrier, baud)
	if m.remove != noTones {
		x = withoutTones(x, m.remove)
	}
	if len(x) < 8*shortestFrame*oversampling {
		return d
	}
	x, offsets := m.carrier.Follow(x)
	pulse := dsp.RootRaisedCosine(m.rolloff, oversampling, 5)
	x, sizes := dsp.AGC(dsp.Convolve(x, pulse)[len(pulse)/2:][:len(x)], 64*oversampling)
	upright, trust := track.ViterbiViterbi(x, m.phaseReach*oversampling)
	trust = dsp.Smooth(trust, 32*oversampling)
	weights := trust
	if m.clockByLevel {
		weights = dsp.Multiply(trust, sizes)
	}
	// Timing by I alone works even when a filter has cut one side of the band.
	times := track.OerderMeyr(dsp.Complex(dsp.Real(upright)), weights, m.clockTolerance, m.clockReach)

	halves, trusted := make([]complex128, 2*len(times)), make([]float64, len(times))
	// Comparing each symbol with the last needs no phase, so it outlasts a flutter.
	changes := make([]float64, len(times))
	var last complex128
	for k, time := range times {
		halves[2*k], halves[2*k+1], trusted[k] = dsp.Interpolate(upright, time), dsp.Interpolate(upright, time+oversampling/2), trust[int(time)]
		symbol := dsp.Interpolate(x, time)
		changes[k], last = real(symbol*cmplx.Conj(last)), symbol
		d.times, d.carriers = append(d.times, time/rate), append(d.carriers, carrier+offsets[int(time)]*rate)
	}
	levels, equalised := dsp.Real(dsp.Every(halves, 2, 0)), bpsk.Equalise(halves, trusted)
	d.readings = [][]byte{bits.FromNRZI(levels), bits.FromNRZI(equalised), bits.FromNRZ(changes)}
	return d
}
