package dsp

import "slices"

// Filter returns x through the FIR filter with these taps:
// y[n] = taps[0]·x[n] + taps[1]·x[n-1] + …, with zeros before x[0].
// It is as long as x. Symmetric taps delay it by (len(taps)-1)/2 samples.
func Filter[T Sample](x []T, taps []float64) []T {
	return NewFIR[T](taps).Process(nil, x)
}

// Convolve is [Filter] with the tail that rings on after x ends: it returns
// len(x)+len(taps)-1 samples.
func Convolve[T Sample](x []T, taps []float64) []T {
	fir := NewFIR[T](taps)
	return fir.Process(nil, slices.Concat(x, make([]T, len(taps)-1)))
}

// FIR is [Filter] for a stream.
type FIR[T Sample] struct {
	reversed []float64 // the taps, in the order that meets the oldest sample first
	window   []T       // the last len(taps)-1 samples, then those being filtered
	dot      func(taps []float64, x []T) T
}

// NewFIR returns a filter with a copy of taps, and zeros in its memory.
func NewFIR[T Sample](taps []float64) *FIR[T] {
	require(len(taps) > 0, "a filter needs at least one tap")
	reversed := slices.Clone(taps)
	slices.Reverse(reversed)
	return &FIR[T]{reversed: reversed, window: make([]T, len(taps)-1), dot: dotFor[T]()}
}

// Process returns one output for each sample of x. dst may be x.
func (f *FIR[T]) Process(dst, x []T) []T {
	f.window = append(f.window, x...)
	dst = sized(dst, len(x))
	for i := range dst {
		dst[i] = f.dot(f.reversed, f.window[i:])
	}
	f.window = slices.Delete(f.window, 0, len(x))
	return dst
}

// Delay returns how many samples late the output is, if the taps are symmetric.
func (f *FIR[T]) Delay() float64 { return float64(len(f.reversed)-1) / 2 }

// dotFor returns the function that weighs the first len(taps) samples of x.
func dotFor[T Sample]() func(taps []float64, x []T) T {
	if dot, ok := any(dotReal).(func([]float64, []T) T); ok {
		return dot
	}
	return any(dotComplex).(func([]float64, []T) T)
}

func dotReal(taps, x []float64) float64 {
	x = x[:len(taps)]
	sum := 0.0
	for i, tap := range taps {
		sum += tap * x[i]
	}
	return sum
}

func dotComplex(taps []float64, x []complex128) complex128 {
	x = x[:len(taps)]
	var re, im float64
	for i, tap := range taps {
		re += tap * real(x[i])
		im += tap * imag(x[i])
	}
	return complex(re, im)
}
