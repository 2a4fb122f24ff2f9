package chain

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/estimate"
	"github.com/iqbook/iqbook/pkg/modem"
	"github.com/iqbook/iqbook/pkg/track"
)

const (
	// edgeSymbols at each end of a burst may be silence, or echo alone.
	edgeSymbols = 12
	// ridge is noise that the fit assumes, as a share of the signal's power. It keeps taps small outside the band.
	ridge = 1e-3

	// Each round of the CMA about halves what interference is left, once that is small.
	modulusRounds = 20
	// modulusTarget makes y·(modulusTarget − |y|²) level at |y| = 1, so a round undoes an error in size and no more.
	modulusTarget = 3
	// Decisions are made afresh until a round leaves more than stalled of the error before it.
	decisionRounds, stalled = 16, 0.97
	// loopBandwidth lets the carrier wander during a trial.
	loopBandwidth = 0.005
)

// lock is some taps, and what came of them.
type lock struct {
	points modem.Constellation // nil if there is no lock
	taps   []complex128
	// output is for the trial's symbols, and decided has their nearest points, turned as the carrier is.
	output, decided []complex128
	// scatter is the mean square error over the squared distance between neighbouring points.
	scatter     float64
	phase, freq float64 // of the carrier in the output: radians at the middle symbol, and radians a symbol
}

// trial is the middle of a burst, and an orthonormal basis of all that some filters can make of it, so that
// a least squares fit is a projection. Each vector is an output, followed by its taps times weight.
type trial struct {
	delayLine
	first, length int
	fresh         int     // how many of its symbols are not repeats
	repeated      float64 // the share of its power that repeats, and so is not noise; 0 if there are no repeats
	weight        float64
	basis         [][]complex128
}

func (d delayLine) trial() trial {
	const overlapParts = 4 // one of so many parts must be left to compare
	// An echo makes samples at most half like later ones, and a repeat nearly wholly.
	const shortestRepeat, repeatLikeness = 8, 0.8
	length := min(d.count-2*edgeSymbols, trialSymbols)
	t := trial{delayLine: d, first: d.count/2 - length/2, length: length, fresh: length, weight: math.Sqrt(ridge * float64(length))}
	for lag := shortestRepeat; lag < length-length/overlapParts; lag++ {
		x := t.middle()
		early, late := x[:len(x)-2*lag], x[2*lag:]
		if likeness := cmplx.Abs(cmplxs.Dot(early, late)) / real(cmplxs.Dot(late, late)); likeness > repeatLikeness {
			t.fresh, t.repeated = lag, min(1, likeness)
			break
		}
	}
	return t
}

// middle returns the trial's own samples.
func (t *trial) middle() []complex128 { return t.halves[2*(t.first+t.reach):][:2*t.length] }

func (t *trial) output(taps []complex128) []complex128 {
	y, conjugates := make([]complex128, t.length), dsp.Conj(taps)
	for k := range y {
		y[k] = cmplxs.Dot(conjugates, t.under(t.first+k))
	}
	return y
}

// add lets a fit use one more filter.
func (t *trial) add(taps []complex128) {
	t.extend(slices.Concat(t.output(taps), dsp.Scale(taps, complex(t.weight, 0))))
}

// extend is a step of the Gram-Schmidt process. It overwrites v.
func (t *trial) extend(v []complex128) {
	for _, b := range t.basis {
		cmplxs.AddScaled(v, -cmplxs.Dot(b, v), b)
	}
	t.basis = append(t.basis, dsp.Scale(levelled(v), complex(1/math.Sqrt(float64(len(v))), 0)))
}

// fit returns the output that comes nearest to wanted, and its taps.
func (t *trial) fit(wanted []complex128) (output, taps []complex128) {
	sum := make([]complex128, len(t.basis[0]))
	for _, b := range t.basis {
		cmplxs.AddScaled(sum, cmplxs.Dot(b[:t.length], wanted), b)
	}
	return sum[:t.length], dsp.Scale(sum[t.length:], complex(1/t.weight, 0))
}

// constantModulus returns the output, near y, whose size varies least. That needs no carrier, and suits QAM too.
func (t *trial) constantModulus(y []complex128) []complex128 {
	for range modulusRounds {
		y, _ = t.fit(list.Map(levelled(y), func(v complex128) complex128 { return v * complex(max(0, modulusTarget-dsp.AbsSquared(v)), 0) }))
	}
	return y
}

func levelled(y []complex128) []complex128 {
	return dsp.Scale(y, complex(1/math.Sqrt(max(dsp.Power(y), math.SmallestNonzeroFloat64)), 0))
}

// decide finds the carrier in y, and then fits the taps to its nearest points, over and over.
func (t *trial) decide(y []complex128, points modem.Constellation) lock {
	const squareQAM, squareTurns = 16, 4 // from so many points on, they look the same after a quarter turn
	turns, lines := len(points), 1
	if turns >= squareQAM {
		turns, lines = squareTurns, 2 // patterns in the data may outshine the carrier's line
	}
	y = levelled(y)
	best := lock{scatter: math.Inf(1)}
	for _, c := range estimate.Carriers(y, turns, lines) {
		if l := t.decideAt(y, points, c); l.scatter < best.scatter {
			best = l
		}
	}
	return best
}

func (t *trial) decideAt(y []complex128, points modem.Constellation, c estimate.Carrier) lock {
	gap := slices.Min(dsp.Abs(dsp.Subtract(points[1:], slices.Repeat(points[:1], len(points)-1))))
	// Taps fit the errors too. This much more is to be expected of other symbols: generalised cross-validation.
	flattery := math.Pow(1-float64(len(t.basis))/float64(t.fresh), -2)
	l, wanted := lock{points: points, scatter: math.Inf(1), freq: 2 * math.Pi * c.Freq}, make([]complex128, len(y))
	carrier := dsp.Tone(len(y), -c.Freq, -c.Phase)
	for round := range decisionRounds {
		miss, before := 0.0, l.scatter
		for k, v := range track.NewPointLoop(points, loopBandwidth).Process(nil, dsp.Multiply(y, carrier)) {
			point, turn := points[points.Nearest(v)], complex(1, 0)
			if size := dsp.AbsSquared(v); size > 0 {
				turn = y[k] * cmplx.Conj(v) * complex(1/size, 0)
			}
			if wanted[k], miss = point*turn, miss+dsp.AbsSquared(v-point); k == len(y)/2 {
				l.phase = cmplx.Phase(turn)
			}
		}
		l.scatter = flattery * miss / float64(len(y)) / (gap * gap)
		if y, l.taps = t.fit(wanted); round > 1 && !(l.scatter < stalled*before) {
			break
		}
	}
	l.output, l.decided = y, wanted
	return l
}
