package identify

import (
	"math"
	"slices"

	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
)

const samePeriod = 0.01 // two readings whose periods differ by a smaller share are at one rate

// Tones receives FSK. For each burst b of the tuned capture x:
//
//	fsk := modem.FSK{SamplesPerSymbol: b.Period, Deviation: Deviation}
//	modem.StrongestTones(fsk.TonePowers(dsp.Mix(nil, x[b.Start:b.End], -b.Freq), Count, b.First, b.Count))
type Tones struct {
	Tuning    Tuning
	Count     int     // of tones, evenly spaced
	Deviation float64 // half their spacing, in cycles a tuned sample
	Bursts    []Lock
}

// toneReading is a Lock under trial, with what came of it.
type toneReading struct {
	Lock
	tones     int
	deviation float64
	line      clockLine
	combed    bool // its tones were counted, so some may go unused

	// powers[k][t] is that of tone t in symbol k.
	powers [][]float64
	// gathered is the mean power of each symbol's strongest tone.
	gathered float64
}

func (r toneReading) read(x []complex128) toneReading {
	fsk := modem.FSK{SamplesPerSymbol: r.Period, Deviation: r.deviation}
	r.powers, r.gathered = fsk.TonePowers(dsp.Mix(nil, x[r.Start:r.End], -r.Freq), r.tones, r.First, r.Count), 0
	for _, powers := range r.powers {
		r.gathered += slices.Max(powers) / float64(r.Count)
	}
	return r
}

func (r toneReading) score() float64 { return r.gathered }

// refined adjusts the timing and the tones in turn.
func (r toneReading) refined(x []complex128, steps ...float64) toneReading {
	for _, step := range steps {
		r = r.retimed(x, step)
		r = climb(r, []float64{step}, func(r toneReading, lowest, highest float64) toneReading {
			r.Freq += (lowest + highest) / 2 / r.Period
			r.deviation = math.Abs(r.deviation + (highest-lowest)/2/float64(r.tones-1)/r.Period)
			return r.read(x)
		}, toneReading.score)
	}
	return r
}

func (r toneReading) retimed(x []complex128, steps ...float64) toneReading {
	return climb(r, steps, func(r toneReading, first, last float64) toneReading {
		if r.line.counted { // the gaps would let the rate wander
			last = first
		}
		r.Lock = r.shifted(first, last)
		return r.read(x)
	}, toneReading.score)
}

func (r toneReading) sameAs(other toneReading) bool {
	return r.tones == other.tones && math.Abs(r.Period/other.Period-1) < samePeriod && math.Abs(r.Freq-other.Freq) < r.deviation/2
}

// points are the tones, in deviations from the carrier.
func (r toneReading) points() modem.Constellation { return evenLevels(float64(1-r.tones), 2, r.tones) }

func (r toneReading) symbols() []complex128 { return dsp.Complex(modem.StrongestTones(r.powers)) }
