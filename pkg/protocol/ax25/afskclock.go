package ax25

import (
	"math"
	"math/cmplx"

	"github.com/iqbook/iqbook/pkg/dsp"
)

// toneSymbol is a symbol's correlation with the lower tone, and with the upper.
type toneSymbol [2]complex128

// symbols returns those of x, and the sample at which each starts.
func (p tonePair) symbols(x []complex128) (symbols []toneSymbol, starts []float64) {
	const levelReach = 64 * oversampling // evens out stations, and the loud noise between them
	x, _ = dsp.AGC(x, levelReach)
	var taps [oversampling]complex128
	for i := range taps {
		taps[i] = cmplx.Rect(1, p.turn()*float64(i))
	}
	lower, upper, lead := make([]complex128, len(x)), make([]complex128, len(x)), make([]float64, len(x))
	for n := range len(x) - oversampling + 1 {
		var low, high complex128
		for i, tap := range taps {
			low, high = low+x[n+i]*tap, high+x[n+i]*cmplx.Conj(tap)
		}
		lower[n], upper[n], lead[n] = low, high, size(high)-size(low)
	}
	// One symbol differs most from the last when both are read on time, however the tones are twisted.
	change := make([]float64, len(x))
	for n := oversampling; n < len(x); n++ {
		change[n] = (lead[n] - lead[n-oversampling]) * (lead[n] - lead[n-oversampling])
	}
	starts = ticks(change)
	symbols = make([]toneSymbol, len(starts))
	for k, at := range starts {
		symbols[k] = toneSymbol{dsp.Interpolate(lower, at), dsp.Interpolate(upper, at)}
	}
	return symbols, starts
}

// size is cmplx.Abs, without its slow care for overflow.
func size(z complex128) float64 { return math.Sqrt(dsp.AbsSquared(z)) }

// ticks returns the times at which a beat near the symbol rate peaks. It is track.OerderMeyr,
// but finds the rate afresh at every moment, as each station has its own clock.
func ticks(beat []float64) (times []float64) {
	const (
		block     = 8     // symbols
		memory    = 12.0  // blocks to each side: the beat is weak
		step      = 0.001 // between the rates tried, so that the nearest loses little in that time
		steps     = 30    // to each side
		offRate   = 0.15  // the share of its strength that the farthest rate forfeits, as most clocks are true
		perSymbol = 2 * math.Pi
	)
	phasors := make([]complex128, len(beat)/(block*oversampling)+1)
	quarters := [oversampling]complex128{1, -1i, -1, 1i}
	for n, v := range beat {
		phasors[n/(block*oversampling)] += complex(v, 0) * quarters[n%oversampling]
	}
	type line struct {
		sum            complex128
		power, advance float64
	}
	best, before := make([]line, len(phasors)), make([]complex128, len(phasors))
	for i := -steps; i <= steps; i++ {
		advance, trust := perSymbol*block*step*float64(i), 1-offRate*math.Sqrt(math.Abs(float64(i))/steps)
		fade := cmplx.Rect(1-1/memory, advance)
		var past, future complex128
		for k, v := range phasors {
			past = past*fade + v
			before[k] = past
		}
		for k := len(phasors) - 1; k >= 0; k-- {
			sum := before[k] + future
			if power := trust * trust * dsp.AbsSquared(sum); power > best[k].power {
				best[k] = line{sum, power, advance}
			}
			future = (future + phasors[k]) * cmplx.Conj(fade)
		}
	}
	// The clock reads count at the middle of each block, and ticks at every whole number.
	phase := cmplx.Phase(best[0].sum)
	count := phase/perSymbol - block/2
	for k := range len(best) + 1 {
		l := best[min(k, len(best)-1)]
		turned := l.advance + math.Remainder(cmplx.Phase(l.sum)-phase-l.advance, perSymbol)
		next := count + block + turned/perSymbol
		for tick := math.Ceil(count); tick < next; tick++ {
			if at := (float64(k) - 0.5 + (tick-count)/(next-count)) * block * oversampling; at > -1 && at < float64(len(beat)) {
				times = append(times, at)
			}
		}
		phase, count = phase+turned, next
	}
	return times
}
