package bpsk

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/iqbook/iqbook/internal/base/vec"
	"github.com/iqbook/iqbook/pkg/internal/guard"
)

// Equalise is a fractionally spaced linear equaliser for BPSK
// that lies on the real axis at a power near 1. It returns a level for each
// symbol, through the filter that brings the levels nearest to ±1. That undoes
// intersymbol interference from up to five symbols away, and suits the filter
// to the pulse and the noise. It is fitted by least squares to its own
// decisions, afresh for every 512 symbols, so most must be right to begin with.
//
// x has two samples a symbol: at the symbol, and half-way to the next. trust
// says how much each symbol counts in the fit, from 0 to 1; nil is 1 for all.
func Equalise(x []complex128, trust []float64) []float64 {
	const (
		side          = 5 // symbols that the filter reaches each way
		perSymbol     = 4 // numbers: I and Q of both samples
		taps          = perSymbol*2*side + 2
		block, margin = 512, 192 // symbols
		caution       = 2.0      // holds the filter to doing nothing where the data say little
		rounds        = 5
	)
	levels := make([]float64, (len(x)+1)/2)
	if trust == nil {
		trust = slices.Repeat([]float64{1}, len(levels))
	}
	guard.Require(len(trust) == len(levels), "bpsk: an equaliser needs two samples, and one trust, for each symbol")
	numbers := make([]float64, perSymbol*(len(levels)+2*side))
	copy(numbers[perSymbol*side:], vec.Floats(x))
	row := func(k int) []float64 { return numbers[perSymbol*k:][:taps] }

	for first := 0; first < len(levels); first += block {
		from, to := max(0, first-margin), min(len(levels), first+block+margin)
		products := make([]float64, taps*taps)
		for k := from; k < to; k++ {
			r, weight := row(k), trust[k]
			for i, v := range r { // the upper triangle is enough
				floats.AddScaled(products[i*taps+i:(i+1)*taps], weight*v, r[i:])
			}
		}
		for i := range taps {
			products[i*taps+i] += caution
		}
		filter := make([]float64, taps)
		filter[perSymbol*side] = 1
		var solver mat.Cholesky
		for round, ok := 0, solver.Factorize(mat.NewSymDense(taps, products)); ok && round < rounds; round++ {
			wanted := make([]float64, taps)
			wanted[perSymbol*side] = caution
			for k := from; k < to; k++ {
				floats.AddScaled(wanted, math.Copysign(trust[k], floats.Dot(filter, row(k))), row(k))
			}
			ok = solver.SolveVecTo(mat.NewVecDense(taps, filter), mat.NewVecDense(taps, wanted)) == nil
		}
		for k := first; k < min(len(levels), first+block); k++ {
			levels[k] = floats.Dot(filter, row(k))
		}
	}
	return levels
}
