package nrz

import (
	"math"

	"github.com/iqbook/iqbook/pkg/dsp"
)

// droops are shares of a level that AC coupling may leave after one bit.
var droops = []float64{0.95, 0.88, 0.77, 0.6, 0.35, 0}

// withoutDroop returns levels for values that sag towards zero between steps, or nil if they do not.
func withoutDroop(values []float64) (levels []float64) {
	const offsetReach = 512 // bits: far longer than a run
	values = dsp.Subtract(values, dsp.Smooth(values, offsetReach))
	_, least := followDroop(values, 1)
	for _, kept := range droops {
		if these, misfit := followDroop(values, kept); misfit < least {
			levels, least = these, misfit
		}
	}
	return levels
}

// followDroop is Viterbi's algorithm with per-survivor processing: for each of the two
// levels it keeps the best path that ends there, and where that path expects the wave to be.
// The misfit is the sum of the errors' logarithms, so that loud noise counts for no more than the signal.
func followDroop(values []float64, kept float64) (levels []float64, misfit float64) {
	const pull = 0.1 // of each error goes into the expectation, as kept is only roughly right
	type path struct{ cost, expected float64 }
	type choice struct {
		from int
		miss float64
	}
	sizes := steps(values, kept)
	sizes = atSteps(sizes, sizes, steady.steps)
	var paths [2]path
	choices := make([][2]choice, len(values))
	for k, v := range values {
		var next [2]path
		for to := range next {
			for from, p := range paths {
				miss := v - kept*p.expected - float64(to-from)*sizes[k]
				if cost := p.cost + miss*miss; from == 0 || cost < next[to].cost {
					next[to], choices[k][to] = path{cost, v - (1-pull)*miss}, choice{from, miss}
				}
			}
		}
		paths = next
	}
	levels, squares := make([]float64, len(values)), make([]float64, len(values))
	for k, level := len(values)-1, 0; k >= 0; k-- {
		c := choices[k][level]
		levels[k], squares[k], level = (float64(level)-0.5)*sizes[k]+c.miss, c.miss*c.miss, c.from
	}
	const cleanest = 1e-4 // of the power: in silence any fit is as good as another
	floor := cleanest * dsp.Power(values)
	for _, power := range dsp.MovingAverage(squares, 2*levelReach, 2*levelReach) {
		misfit += math.Log(power + floor)
	}
	return levels, misfit
}
