package identify

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/internal/base/fft"
	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
)

// settled decides on the nearest points, refits the rest to those, and goes round again.
func (r cellFit) settled(rounds int) cellFit {
	for range rounds {
		r.refitPhases(r.decide())
		r.refitGains(r.steadied())
	}
	r.decide()
	return r
}

// decide returns the steadied cells.
func (r *cellFit) decide() [][]complex128 {
	steady, points := r.steadied(), r.alphabet.points
	rows, columns := make([]float64, len(steady)), make([]float64, len(r.carriers))
	misses, inverses := make([][]float64, len(steady)), modem.Equalise(slices.Repeat([]complex128{1}, len(r.gains)), r.gains)
	r.decided = make([][]uint8, len(steady))
	for m, row := range steady {
		r.decided[m], misses[m] = make([]uint8, len(row)), make([]float64, len(row))
		for j, v := range row {
			nearest := points.Nearest(v * inverses[j])
			r.decided[m][j], misses[m][j] = uint8(nearest), dsp.AbsSquared(v-points[nearest]*r.gains[j])
		}
		rows[m] = dsp.Mean(misses[m])
	}
	trifle := 0.003 * dsp.Power(r.gains)
	r.oddRows = outliers(rows, len(columns), trifle)
	for m, row := range misses {
		if !r.oddRows[m] {
			floats.AddScaled(columns, 1/float64(len(rows)), row)
		}
	}
	r.oddColumns = outliers(columns, len(rows), 12*trifle)
	count := 0.0
	r.power, r.noise = 0, 0
	r.eachFitting(func(m, j int) {
		r.power, r.noise, count = r.power+dsp.AbsSquared(steady[m][j]), r.noise+misses[m][j], count+1
	})
	r.power, r.noise = r.power/count, max(r.noise, 1e-10*r.power)/count
	return steady
}

// outliers marks the means, each of count powers, that chance would not put so far above the rest.
func outliers(means []float64, count int, trifle float64) []bool {
	limit := list.Median(means)*(1.5+8/math.Sqrt(float64(count))) + trifle
	return list.Map(means, func(mean float64) bool { return mean > limit })
}

func (r *cellFit) eachFitting(visit func(row, column int)) {
	for m, odd := range r.oddRows {
		for j := 0; j < len(r.carriers) && !odd; j++ {
			if !r.oddColumns[j] {
				visit(m, j)
			}
		}
	}
}

// refitPhases fits straight lines to the errors in phase.
func (r *cellFit) refitPhases(steady [][]complex128) {
	middleK, middleM := 0.0, float64(len(steady)-1)/2
	for _, k := range r.carriers {
		middleK += float64(k) / float64(len(r.carriers))
	}
	var errors, weights [3]float64
	r.eachFitting(func(m, j int) {
		expected := r.alphabet.points[r.decided[m][j]] * r.gains[j]
		miss, weight := imag(steady[m][j]*cmplx.Conj(expected)), dsp.AbsSquared(expected)
		k, t := float64(r.carriers[j])-middleK, float64(m)-middleM
		for i, along := range [3]float64{k, t, k * t} {
			errors[i] += miss * along
			weights[i] += weight * along * along
		}
	})
	if slices.Min(weights[:]) > 0 {
		drift := errors[2] / weights[2]
		r.slope += errors[0]/weights[0] - drift*(middleM+float64(r.first))
		r.turn += errors[1]/weights[1] - drift*middleK
		r.drift += drift
	}
}

// refitGains allows the carriers only the gains that a few echoes could give.
// Were each free, each could also be turned a quarter from its neighbour.
func (r *cellFit) refitGains(steady [][]complex128) {
	const (
		beyondDoubt              = 0.02     // the noise's share of the power: 17 dB down
		weakEchoes, strongEchoes = 0.2, 0.8 // of the direct path's power
		ownGain                  = 4        // times what noise would leave: a carrier with more left over gets a gain of its own
	)
	rest, weights := make([]complex128, len(r.carriers)), make([]float64, len(r.carriers))
	r.eachFitting(func(m, j int) {
		point := r.alphabet.points[r.decided[m][j]]
		rest[j] += steady[m][j] * cmplx.Conj(point)
		weights[j] += dsp.AbsSquared(point)
	})
	if floats.Sum(weights) == 0 {
		return
	}
	// Strong echoes could mimic anything, so they are allowed only once the points are beyond doubt.
	if r.noise > beyondDoubt*r.power {
		r.fitEchoes(rest, weights, weakEchoes)
		return
	}
	r.fitEchoes(rest, weights, strongEchoes)
	for j, weight := range weights {
		if dsp.AbsSquared(rest[j]) > ownGain*r.noise*weight {
			r.gains[j] += rest[j] / complex(weight, 0)
		}
	}
}

// fitEchoes makes the gains from the strongest paths, and takes those out of
// rest. The echoes may have up to this share of the direct path's power.
func (r *cellFit) fitEchoes(rest []complex128, weights []float64, share float64) {
	const (
		mostEchoes = 8
		leastEcho  = 10 // times the noise; the strongest of n delays in noise alone has about ln n
	)
	total, spare := floats.Sum(weights), share*dsp.AbsSquared(cmplxs.Sum(rest))
	r.gains = make([]complex128, len(r.carriers))
	delays := make([]complex128, fft.QuickLength(8*(r.carriers[len(r.carriers)-1]-r.carriers[0]+1)))
	for r.echoes = -1; r.echoes < mostEchoes; r.echoes++ {
		clear(delays)
		for j, k := range r.carriers {
			delays[k-r.carriers[0]] = rest[j]
		}
		fft.Transform(delays)
		at := 0 // the direct path
		if r.echoes >= 0 {
			for i, v := range delays {
				if dsp.AbsSquared(v) > dsp.AbsSquared(delays[at]) {
					at = i
				}
			}
			if spare -= dsp.AbsSquared(delays[at]); spare < 0 || dsp.AbsSquared(delays[at])/total < leastEcho*r.noise {
				return
			}
		}
		for j, k := range r.carriers {
			path := delays[at] * cmplx.Rect(1/total, 2*math.Pi*float64(at*(k-r.carriers[0]))/float64(len(delays)))
			r.gains[j] += path
			rest[j] -= path * complex(weights[j], 0)
		}
	}
}
