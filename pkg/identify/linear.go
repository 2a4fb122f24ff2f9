package identify

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
	"github.com/iqbook/iqbook/pkg/track"
)

// Linear receives ASK, PSK and QAM. For each burst b of the tuned capture x:
//
//	clock := track.NewGardner(pulse, b.Period, b.ClockBandwidth)
//	clock.SetNext(b.First)
//	symbols := clock.Process(nil, dsp.Mix(nil, x[b.Start:b.End], -b.Freq)), with zeros after
//	track.NewPointLoop(Points, b.CarrierBandwidth).Process(nil, dsp.Scale(symbols[:b.Count], b.Gain))
//
// The pulse is dsp.RootRaisedCosine(Rolloff, b.Period, PulseReach), or a
// dsp.Boxcar of one rounded Period. With a Period of 1 the samples are the symbols.
type Linear struct {
	Tuning  Tuning
	Rolloff float64 // 0 is a rectangular pulse
	Bursts  []Lock
	Points  modem.Constellation
}

// PulseReach is how many symbols a shaped pulse is taken to reach to each side.
const PulseReach = 6

// Lock is what a receiver must know to read one burst. It counts tuned samples.
type Lock struct {
	track.Burst
	Freq   float64 // the carrier
	Period float64 // samples a symbol
	First  float64 // from Start to the first symbol: its middle for Linear, its start for Tones
	Count  int     // symbols

	Gain                             complex128
	ClockBandwidth, CarrierBandwidth float64 // 0 where no loop is needed
}

func pulseTaps(rolloff, period float64) []float64 {
	if rolloff == 0 {
		return dsp.Boxcar(int(math.Round(period)))
	}
	return dsp.RootRaisedCosine(rolloff, period, PulseReach)
}

func pulseName(rolloff float64) string {
	if rolloff == 0 {
		return "rectangular"
	}
	return fmt.Sprintf("a root-raised cosine with a roll-off near %g", rolloff)
}

// matched returns the matched filter's output for each symbol, before the gain.
func (l Lock) matched(x []complex128, rolloff float64) []complex128 {
	if l.Period == 1 {
		return dsp.Mix(nil, x[l.Start:][:l.Count], -l.Freq)
	}
	clock := track.NewGardner(pulseTaps(rolloff, l.Period), l.Period, l.ClockBandwidth)
	clock.SetNext(l.First)
	mixer, symbols := dsp.NewMixer(-l.Freq), make([]complex128, 0, l.Count+3*PulseReach)
	var block []complex128
	for part := range slices.Chunk(x[l.Start:l.End], 512) { // small blocks stay in the cache
		block = mixer.Process(block, part)
		symbols = append(symbols, clock.Process(block, block)...)
	}
	for len(symbols) < l.Count {
		symbols = append(symbols, clock.Process(nil, make([]complex128, int(clock.Delay()+l.Period)))...)
	}
	return symbols[:l.Count]
}

// symbols is the whole receiver.
func (l Lock) symbols(x []complex128, rolloff float64, points modem.Constellation) []complex128 {
	return track.NewPointLoop(points, l.CarrierBandwidth).Process(nil, dsp.Scale(l.matched(x, rolloff), l.Gain))
}

// reading is a Lock under trial, with what came of it.
type reading struct {
	Lock
	rolloff float64
	line    clockLine

	placing  placing
	received []complex128 // what matched gave
	// gathered is the power, in each tuned sample, that the decided symbols account for.
	gathered float64
}

// read runs the matched filter, and lays the alphabet over what it gives.
func (r reading) read(x []complex128, lay func(symbols []complex128) placing) reading {
	r.received = r.matched(x, r.rolloff)
	r.placing = lay(r.received)
	taps := pulseTaps(r.rolloff, r.Period)
	r.gathered = (dsp.Power(r.received) - r.placing.miss) / floats.Dot(taps, taps) / r.Period
	return r
}

// again is read, from the placing that it already has.
func (r reading) again(x []complex128) reading {
	before := r
	return r.read(x, func(symbols []complex128) placing {
		// Another pulse has another gain.
		p := before.placing
		p.gain *= complex(math.Sqrt(dsp.Power(before.received)/dsp.Power(symbols[:min(len(symbols), len(before.received))])), 0)
		return p.settled(symbols, 2)
	})
}

// afresh is read, with a new search for the carrier.
func (r reading) afresh(x []complex128, a alphabet) reading {
	return r.read(x, func(symbols []complex128) placing { return place(a, symbols, carrierTones(a, symbols)) })
}

// retuned hands the frequency that the placing found to the mixer.
func (r reading) retuned() reading {
	r.Freq += r.placing.freq / r.Period
	r.placing.gain *= cmplx.Rect(1, 2*math.Pi*r.placing.freq*r.First/r.Period)
	r.placing.freq = 0
	return r
}

// shifted moves the first symbol and the last, by these shares of a symbol.
func (l Lock) shifted(first, last float64) Lock {
	l.First = max(0, l.First+first*l.Period)
	l.Period = max(2, l.Period*(1+(last-first)/float64(max(l.Count-1, 1))))
	return l
}
