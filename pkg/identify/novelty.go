package identify

import (
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/pkg/track"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/internal/measure"
	"github.com/iqbook/iqbook/pkg/modem"
)

// freshSymbols returns how many of the symbols say something new. Tones, beats
// and sweeps can sit on a constellation, but then each symbol follows from those
// before it; and a pattern that repeats is evidence only once.
func freshSymbols(points modem.Constellation, symbols []complex128) int {
	const (
		leastNovelty, longestCycle = 0.22, 48
		fewestOthers               = 4    // symbols away from the commonest point, in anything but clicks
		cyclic                     = 0.92 // the correlation of a cycle, noise apart
		leastSignal                = 0.7  // of the power, however noisy the symbols seem
	)
	decided := list.Map(symbols, func(v complex128) complex128 { return points[points.Nearest(v)] })
	if len(decided) < 2 || novelty(decided) < leastNovelty || novelty(symbols) < leastNovelty {
		return 0
	}
	// Clicks in silence are nearly all one symbol.
	if others := unusual(points, decided); others < fewestOthers {
		return others
	}
	// The steps of a sweep make a tone.
	if steps := dsp.Multiply(decided[1:], dsp.Conj(decided)); dsp.Power(dsp.Imag(points)) > 0 && novelty(steps) < leastNovelty {
		return 0
	}
	// A cycle may come back turned, and a symbol near a boundary may fall either way.
	centred, noise := measure.Shifted(symbols, -dsp.Mean(symbols)), dsp.Power(dsp.Subtract(symbols, decided))
	conjugate, power := dsp.Conj(centred), dsp.Power(centred)
	for lag := 1; lag <= min(longestCycle, len(centred)/2); lag++ {
		if cmplx.Abs(dsp.Mean(dsp.Multiply(centred[lag:], conjugate))) > cyclic*max(power-noise, leastSignal*power) {
			return lag + 2*max(0, lag-longestCycle/2) // no tone makes so long a cycle so neatly
		}
	}
	return len(symbols)
}

// pastPreamble returns a stretch of the tuned capture, unless its middle only repeats itself, which
// shows neither the rate nor the alphabet. Then it returns the part that has most to say.
func (s *scene) pastPreamble(stretch track.Burst) track.Burst {
	const (
		parts = 5
		// dull is the share of another part's news that a preamble's noise stays below.
		dull = 0.2
	)
	length, every := (stretch.End-stretch.Start)/parts, max(1, int(1/(s.band.Width*s.tuning.step())))
	if length < trialSymbols/parts*every {
		return stretch
	}
	part := func(i int) track.Burst {
		return track.Burst{Start: stretch.Start + i*length, End: stretch.Start + (i+1)*length}
	}
	news := list.Map(list.Range(0, parts), func(i int) float64 {
		x := dsp.MovingAverage(middle(s.tuned[part(i).Start:part(i).End], trialSymbols*every), every, every)
		return novelty(x) * measure.Variance(x)
	})
	if best := floats.MaxIdx(news); news[parts/2] < dull*news[best] {
		return part(best)
	}
	return stretch
}

// unusual counts the symbols that are not at the commonest point.
func unusual(points modem.Constellation, symbols []complex128) int {
	counts := make([]int, len(points))
	for _, v := range symbols {
		counts[points.Nearest(v)]++
	}
	return len(symbols) - slices.Max(counts)
}

// novelty is the share of x's variance that a weighted sum of the few values
// before each cannot predict. It fits one more weight at a time (Burg's method).
func novelty(x []complex128) float64 {
	const weights = 5
	forward := measure.Shifted(x, -dsp.Mean(x))
	backward, left := slices.Clone(forward), 1.0
	for range min(weights, len(x)-1) {
		forward, backward = forward[1:], backward[:len(backward)-1]
		power := (dsp.Power(forward) + dsp.Power(backward)) / 2
		if power == 0 {
			return 0
		}
		weight := dsp.Mean(dsp.Multiply(forward, dsp.Conj(backward))) / complex(power, 0)
		for n, f := range forward {
			forward[n], backward[n] = f-weight*backward[n], backward[n]-cmplx.Conj(weight)*f
		}
		left *= 1 - dsp.AbsSquared(weight)
	}
	return left
}
