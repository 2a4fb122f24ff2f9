package nrz

import (
	"math"

	"github.com/iqbook/iqbook/internal/base/list"
)

const (
	spill  = 0.15 // of a bit's level goes to each neighbour, with a Gaussian filter of BT 0.4 or 0.5 and the receiver's own
	memory = 0.4  // of a phase error is carried to the next bit: more would also sum errors in the threshold
)

func smeared(before, level, after float64) float64 { return level + spill*(before+after) }

// likeliest returns the likeliest levels of Gaussian FSK, by Viterbi's algorithm. A discriminator's
// noise is the change in a phase error, so each path sums its misses to get that error back,
// and is judged by it. That wins back part of what is lost to a coherent receiver.
func likeliest(levels []float64) []float64 {
	const states = 4 // this bit and the next
	if len(levels) < states {
		return nil
	}
	signs, gains := list.Map(levels, func(v float64) float64 { return math.Copysign(1, v) }), make([]float64, len(levels))
	for k := 1; k < len(levels)-1; k++ {
		gains[k] = levels[k] / smeared(signs[k-1], signs[k], signs[k+1])
	}
	gains = atSteps(gains, steps(levels, 1), 2*nimble.steps)

	type path struct{ cost, phase float64 }
	sign := func(bit int) float64 { return float64(bit&1)*2 - 1 }
	var paths [states]path
	before := make([][states]uint8, len(levels))
	for k, v := range levels {
		var next [states]path
		for to := range next {
			for earlier := range 2 {
				from := earlier<<1 | to>>1
				phase := memory*paths[from].phase + v - gains[k]*smeared(sign(earlier), sign(to>>1), sign(to))
				if cost := paths[from].cost + phase*phase; earlier == 0 || cost < next[to].cost {
					next[to], before[k][to] = path{cost, phase}, uint8(from)
				}
			}
		}
		paths = next
	}
	for k, state := len(levels)-1, 0; k >= 0; k-- {
		signs[k], state = sign(state>>1), int(before[k][state])
	}
	return signs
}
