// Package bpsk holds what the receivers of two-level signals share: following a carrier, and equalising.
package bpsk

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/internal/base/vec"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// FrequencyTrellis tracks the carrier frequency of BPSK by per-survivor
// processing. It runs a bank of loops on the squared signal, each at a fixed
// frequency, and Viterbi's algorithm picks the best path from loop to loop. As
// it sees the whole signal it needs no time to lock, and as a path may jump it
// follows a station that retunes in mid-frame.
type FrequencyTrellis struct {
	Reach float64 // the farthest offset, in cycles a symbol: up to 0.4
	// Memory is that of each loop, in symbols, such as 10. The loops lie
	// 0.05/Memory cycles a symbol apart, and Reach·Memory may be up to 6.
	Memory float64
	// A path pays StepCost, such as 0.5, to move to the next loop, and JumpCost,
	// such as 5, to move to any other. A clean symbol earns it about 0.6.
	StepCost, JumpCost float64
}

// Follow takes BPSK of any level at four samples a symbol. It returns x with
// its carrier moved to zero, though not to any one phase, and the frequency that
// it took out of each sample, in cycles per sample.
func (f FrequencyTrellis) Follow(x []complex128) (tuned []complex128, offsets []float64) {
	const (
		oversampling = 4
		stride       = oversampling / 2 // the loops take two samples a symbol
		leg          = 4                // of those, between chances to change loop
		delay        = 4 * oversampling // of the filter that keeps noise out of the square
	)
	if !(f.Reach >= 0 && f.Reach <= 0.4 && f.Memory >= 1 && f.Reach*f.Memory <= 6) { // so a byte can name a loop
		panic("bpsk: a trellis needs a Reach from 0 to 0.4 cycles a symbol, and a Memory from 1 to 6/Reach symbols")
	}
	if len(x) == 0 {
		return nil, nil
	}
	spacing := 0.05 / f.Memory // cycles a symbol, which for the square is cycles a stride
	side := int(f.Reach / spacing)
	turns := make([]complex128, 2*side+1)
	gain := 1 / (2 * f.Memory)
	for k := range turns {
		turns[k] = cmplx.Rect(1, 2*math.Pi*spacing*float64(k-side))
	}
	band := dsp.Convolve(x, dsp.LowPass(2*delay+1, (0.55+f.Reach/2)/oversampling))[delay:][:len(x)]
	squares, _ := dsp.AGC(dsp.Every(band, stride, 0), 128)
	for n, v := range squares {
		squares[n] = vec.Scaled(v*v, 1/(math.Sqrt(dsp.AbsSquared(v))+1e-9))
	}

	scores, nextScores := make([]float64, len(turns)), make([]float64, len(turns))
	expected, nextExpected := make([]complex128, len(turns)), make([]complex128, len(turns))
	legs := (len(squares) + leg - 1) / leg
	cameFrom := make([]uint8, legs*len(turns))
	for l := range legs {
		leader, heard := floats.MaxIdx(scores), squares[l*leg:min((l+1)*leg, len(squares))]
		for k, turn := range turns {
			from, score := leader, scores[leader]-f.JumpCost
			if scores[k] > score {
				from, score = k, scores[k]
			}
			if k > 0 && scores[k-1]-f.StepCost > score {
				from, score = k-1, scores[k-1]-f.StepCost
			}
			if k+1 < len(turns) && scores[k+1]-f.StepCost > score {
				from, score = k+1, scores[k+1]-f.StepCost
			}
			guess := expected[from]
			for _, v := range heard {
				guess *= turn
				miss := v - guess
				score -= dsp.AbsSquared(miss) / 2
				guess += vec.Scaled(miss, gain)
			}
			cameFrom[l*len(turns)+k], nextScores[k], nextExpected[k] = uint8(from), score, guess
		}
		scores, nextScores, expected, nextExpected = nextScores, scores, nextExpected, expected
	}

	offsets = make([]float64, len(x))
	for l, k := legs-1, floats.MaxIdx(scores); l >= 0; l-- {
		for n := l * leg * stride; n < min((l+1)*leg*stride, len(x)); n++ {
			offsets[n] = spacing * float64(k-side) / oversampling
		}
		k = int(cameFrom[l*len(turns)+k])
	}
	return retuned(x, offsets), offsets
}

// retuned returns x without an offset that varies.
func retuned(x []complex128, offsets []float64) []complex128 {
	tuned, back, turn, last := make([]complex128, len(x)), complex(1, 0), complex(1, 0), 0.0
	for n, offset := range offsets {
		if offset != last {
			turn, last = cmplx.Rect(1, -2*math.Pi*offset), offset
		}
		back *= turn
		tuned[n] = x[n] * back
	}
	return tuned
}
