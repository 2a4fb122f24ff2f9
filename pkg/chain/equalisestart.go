package chain

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
)

const (
	// symbolsForATap keeps the taps too few to make points of just anything.
	symbolsForATap = 4
	// mostScatter leaves about 1 symbol in 300 wrong, whereas what is spread evenly between the points has 1/12 or more.
	mostScatter = 0.06
	// leastExplained is a share of the power. Taps that pick out every other symbol, or one signal of two, leave more.
	leastExplained = 0.75
	// leastOfRepeats is stricter: a short message that repeats is easy to fit wrongly, but shows how much is noise.
	leastOfRepeats = 0.93

	// One echo is looked for up to latestEcho symbols late, in steps of a quarter, on so many symbols.
	latestEcho, echoSymbols = 8, 384
	// Its gain is tried at so many angles, and at each multiple of echoStep up to echoSizes of them.
	echoAngles, echoSizes, echoStep = 16, 5, 0.16
	// ringingWeight is enough to outweigh ringing, and too little to reward a filter that merely predicts the data.
	ringingWeight = 0.25
	// echoesTried are taken further, each with echoFreedom numbers to fit.
	echoesTried, echoFreedom = 3, 10
)

// learn returns the tightest lock. It first supposes one echo, which has few numbers to fit, and so suits a short
// or patterned message. Then it frees every tap, by stages, as a short filter finds its way more surely.
func (d delayLine) learn(choices []modem.Constellation) (best lock) {
	const halves = 3.0 // of a symbol, to each side, by which an echo's canceller is also delayed
	t := d.trial()
	if t.fresh < symbolsForATap*echoFreedom {
		return best
	}
	try := func(start []complex128, choices ...modem.Constellation) {
		for _, points := range choices {
			l := t.decide(start, points)
			if l.scatter < mostScatter && (best.points == nil || l.cost() < best.cost()) && t.explainedBy(l.decided) >= max(leastExplained, leastOfRepeats*t.repeated) {
				best = l
			}
		}
	}
	for _, e := range t.likeliestEchoes() {
		t.basis = nil
		for half := -halves; half <= halves; half++ {
			t.add(t.canceller(e, 1, half/2))
		}
		for half := -1.0; half <= 1; half++ { // these amend its gain and its delay
			t.add(t.canceller(e, 2, e.delay+half/2))
		}
		start := t.output(t.canceller(e, 1, 0))
		try(start, choices...)
		try(t.constantModulus(start), choices...)
	}

	t.basis = nil
	blind, oldest := dsp.Every(t.middle(), 2, 0), len(d.under(0))
	if other := dsp.Every(t.middle(), 2, 1); dsp.Power(other) > dsp.Power(blind) {
		blind = other
	}
	longest := min(d.reach, t.fresh/symbolsForATap/2-lookAhead)
	for _, reach := range slices.Compact([]int{min(lookAhead, longest), max(min(lookAhead, longest), longest/2), longest}) {
		for ; oldest > 2*(d.reach-reach); oldest-- {
			one := make([]complex128, len(d.under(0)))
			one[oldest-1] = 1
			t.add(one)
		}
		blind = t.constantModulus(blind)
		if try(blind, choices...); best.points != nil {
			try(best.output, best.points)
		}
	}
	return best
}

// cost favours fewer points, as an echo can make a larger constellation of a small one.
func (l lock) cost() float64 { return l.scatter * float64(len(l.points)) }

// explainedBy returns the share of the samples' power that some channel would make of these symbols.
func (t *trial) explainedBy(symbols []complex128) float64 {
	const smear = 3 // symbols that a pulse reaches to each side
	channel := trial{length: t.length}
	for lag := -smear; lag <= latestEcho+smear; lag++ {
		v := make([]complex128, t.length)
		copy(from(v, lag), from(symbols, -lag))
		channel.extend(v)
	}
	early, _ := channel.fit(dsp.Every(t.middle(), 2, 0))
	late, _ := channel.fit(dsp.Every(t.middle(), 2, 1))
	return dsp.Power(slices.Concat(early, late)) / dsp.Power(t.middle())
}

// echo is a guess at the channel. Its times are in symbols.
type echo struct {
	gain           complex128
	delay, instant float64
	cost           float64 // mainly the kurtosis of the symbols without it, which grows the more they are mixed
}

// likeliestEchoes takes away each echo of a grid by feedback, and returns those that leave the steadiest size.
func (t *trial) likeliestEchoes() (all []echo) {
	const parts = 4 // of a symbol
	x := dsp.Resample(upTo(t.middle(), 2*echoSymbols), parts/2, 1)
	y := make([]complex128, len(x))
	for delay := parts / 2; delay <= parts*latestEcho; delay++ {
		best := echo{cost: math.Inf(1)}
		for i := range echoAngles * echoSizes {
			gain := cmplx.Rect(echoStep*float64(1+i/echoAngles), 2*math.Pi*float64(i)/echoAngles)
			var squares, fourths [parts]float64
			copy(y, x[:delay])
			for n := delay; n < len(x); n++ {
				y[n] = x[n] - gain*y[n-delay]
				power := dsp.AbsSquared(y[n])
				squares[n%parts], fourths[n%parts] = squares[n%parts]+power, fourths[n%parts]+power*power
			}
			// Feedback can also steady the size by ringing at a line in the data's spectrum, but that raises the power.
			ringing := math.Pow(floats.Sum(squares[:])/float64(len(x)-delay), ringingWeight)
			for part, sum := range squares {
				if cost := ringing * fourths[part] * float64(len(x)-delay) / (sum * sum); cost < best.cost {
					best = echo{gain, float64(delay) / parts, float64(part) / parts, cost}
				}
			}
		}
		all = append(all, best)
	}
	list.Rank(all, func(e echo) float64 { return -e.cost })
	return list.Distinct(all, echoesTried, func(a, b echo) bool { return math.Abs(a.delay-b.delay)*parts <= 1 })
}

// canceller returns the taps that undo an echo so many times over, and then delay by so many symbols.
func (t *trial) canceller(e echo, times int, delay float64) []complex128 {
	const size = 8 * mostReach // the response dies away before it wraps round
	bins := make([]complex128, size)
	for k := range bins {
		radians := -4 * math.Pi * math.Remainder(float64(k)/size, 1) // a symbol
		bins[k] = cmplx.Rect(1, radians*(delay-e.instant))
		for range times {
			bins[k] /= 1 + e.gain*cmplx.Rect(1, radians*e.delay)
		}
	}
	response, taps := dsp.IFFT(bins), make([]complex128, len(t.under(0)))
	for i := range taps {
		taps[i] = response[(size+2*t.reach-i)%size]
	}
	return taps
}
