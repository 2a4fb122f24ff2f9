package ax25

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/pkg/dsp"
)

// follower finds how a carrier's frequency moves. It runs a bank of loops on the
// squared signal, each at a fixed frequency, and Viterbi's algorithm picks the
// best path from loop to loop. As it sees the whole signal it needs no time to
// lock, and as a path may jump it follows a station that retunes in mid-frame.
type follower struct {
	reach              float64 // the farthest offset, in cycles a symbol
	memory             float64 // of each loop, in symbols
	stepCost, jumpCost float64 // a clean symbol earns a path about 0.6
}

// offsets returns the carrier's offset at each sample of x, in cycles a sample.
func (f follower) offsets(x []complex128) []float64 {
	const (
		stride = oversampling / 2 // the loops take two samples a symbol
		leg    = 4                // of those, between chances to change loop
	)
	spacing := 0.05 / f.memory // cycles a symbol, which for the square is cycles a stride
	side := int(f.reach / spacing)
	turns := make([]complex128, 2*side+1)
	gain := 1 / (2 * f.memory)
	for k := range turns {
		turns[k] = cmplx.Rect(1, 2*math.Pi*spacing*float64(k-side))
	}
	squares := dsp.Every(filtered(x, dsp.LowPass(33, (0.55+f.reach/2)/oversampling)), stride, 0)
	level(squares, 128)
	for n, v := range squares {
		squares[n] = scaled(v*v, 1/(math.Sqrt(energy(v))+1e-9))
	}

	scores, nextScores := make([]float64, len(turns)), make([]float64, len(turns))
	expected, nextExpected := make([]complex128, len(turns)), make([]complex128, len(turns))
	legs := (len(squares) + leg - 1) / leg
	cameFrom := make([]uint8, legs*len(turns))
	for l := range legs {
		leader, heard := floats.MaxIdx(scores), squares[l*leg:min((l+1)*leg, len(squares))]
		for k, turn := range turns {
			from, score := leader, scores[leader]-f.jumpCost
			if scores[k] > score {
				from, score = k, scores[k]
			}
			if k > 0 && scores[k-1]-f.stepCost > score {
				from, score = k-1, scores[k-1]-f.stepCost
			}
			if k+1 < len(turns) && scores[k+1]-f.stepCost > score {
				from, score = k+1, scores[k+1]-f.stepCost
			}
			guess := expected[from]
			for _, v := range heard {
				guess *= turn
				miss := v - guess
				score -= energy(miss) / 2
				guess += scaled(miss, gain)
			}
			cameFrom[l*len(turns)+k], nextScores[k], nextExpected[k] = uint8(from), score, guess
		}
		scores, nextScores, expected, nextExpected = nextScores, scores, nextExpected, expected
	}

	offsets := make([]float64, len(x))
	for l, k := legs-1, floats.MaxIdx(scores); l >= 0; l-- {
		for n := l * leg * stride; n < min((l+1)*leg*stride, len(x)); n++ {
			offsets[n] = spacing * float64(k-side) / oversampling
		}
		k = int(cameFrom[l*len(turns)+k])
	}
	return offsets
}

// retune takes an offset that varies out of x, in place.
func retune(x []complex128, offsets []float64) {
	back, turn, last := complex(1, 0), complex(1, 0), 0.0
	for n, offset := range offsets {
		if offset != last {
			turn, last = cmplx.Rect(1, -2*math.Pi*offset), offset
		}
		back *= turn
		x[n] *= back
	}
}

// upright turns levelled BPSK on to the real axis, by the phase of its square
// within reach samples. It also says how far each sample can be trusted to be
// BPSK: near 1 in a clean signal, and near 0 in noise.
func upright(x []complex128, reach int) (turned []complex128, trust []float64) {
	turned, trust = smooth(dsp.Multiply(x, x), reach), make([]float64, len(x))
	last := complex(1, 0)
	for n, square := range turned {
		trust[n] = min(1, energy(square))
		// Adding its own size to a number halves its angle. Of the two halves, keep to the nearer.
		half := square + complex(math.Sqrt(energy(square)), 0)
		if size := math.Sqrt(energy(half)); size > 0 {
			last = scaled(half, math.Copysign(1/size, real(half*cmplx.Conj(last))))
		}
		turned[n] = x[n] * cmplx.Conj(last)
	}
	return turned, smooth(trust, 32*oversampling)
}
