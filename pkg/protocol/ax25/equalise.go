package ax25

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// equalise returns a level for each symbol of upright BPSK, through the filter
// that brings the levels nearest to ±1. That undoes a receiver's passband, and
// suits the filter to the pulse and the noise. It is fitted by least squares to
// its own decisions, afresh for each block, on I and Q at two samples a symbol.
func equalise(x []complex128, times, trust []float64) []float64 {
	const (
		side          = 5 // symbols that the filter reaches each way
		perSymbol     = 4 // numbers: I and Q, at the symbol and half-way to the next
		taps          = perSymbol*2*side + 2
		block, margin = 512, 192 // symbols
		caution       = 2.0      // holds the filter to doing nothing where the data say little
		rounds        = 5
	)
	numbers := make([]float64, perSymbol*(len(times)+2*side))
	for k, time := range times {
		on, after := between(x, time), between(x, time+oversampling/2)
		copy(numbers[perSymbol*(k+side):], []float64{real(on), imag(on), real(after), imag(after)})
	}
	row := func(k int) []float64 { return numbers[perSymbol*k:][:taps] }

	levels := make([]float64, len(times))
	for first := 0; first < len(times); first += block {
		from, to := max(0, first-margin), min(len(times), first+block+margin)
		products := make([]float64, taps*taps)
		for k := from; k < to; k++ {
			r, weight := row(k), trust[int(times[k])]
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
				floats.AddScaled(wanted, math.Copysign(trust[int(times[k])], floats.Dot(filter, row(k))), row(k))
			}
			ok = solver.SolveVecTo(mat.NewVecDense(taps, filter), mat.NewVecDense(taps, wanted)) == nil
		}
		for k := first; k < min(len(times), first+block); k++ {
			levels[k] = floats.Dot(filter, row(k))
		}
	}
	return levels
}
