package ax25

import (
	"math/cmplx"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// method is one way to demodulate. No one way suits every signal.
type method struct {
	declick                bool
	remove                 tones
	carrier                follower
	rolloff                float64 // of the matched filter
	phaseReach, clockReach int     // symbols to each side
	clockTolerance         float64 // a fraction of the baud
	clockByLevel           bool    // the clock heeds the loud parts, not all that look like BPSK
}

var (
	nimble = follower{reach: 0.35, memory: 10, stepCost: 0.5, jumpCost: 5}
	steady = follower{reach: 0.2, memory: 24, stepCost: 1, jumpCost: 12}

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
	offsets := m.carrier.offsets(x)
	retune(x, offsets)
	x = filtered(x, dsp.RootRaisedCosine(m.rolloff, oversampling, 5))
	sizes := level(x, 64*oversampling)
	turned, trust := upright(x, m.phaseReach*oversampling)
	weights := trust
	if m.clockByLevel {
		weights = dsp.Multiply(trust, sizes)
	}
	times := symbolTimes(turned, weights, m.clockTolerance, m.clockReach)

	// Comparing each symbol with the last needs no phase, so it outlasts a flutter.
	levels, changes := make([]float64, len(times)), make([]float64, len(times))
	var last complex128
	for k, time := range times {
		symbol := between(x, time)
		levels[k], changes[k], last = real(between(turned, time)), real(symbol*cmplx.Conj(last)), symbol
		d.times, d.carriers = append(d.times, time/rate), append(d.carriers, carrier+offsets[int(time)]*rate)
	}
	d.readings = [][]byte{bits.FromNRZI(levels), bits.FromNRZI(equalise(turned, times, trust)), bits.FromNRZ(changes)}
	return d
}
