package dsp

import (
	"slices"

	"github.com/iqbook/iqbook/internal/vec"
)

// cachedSamples is how many a filter takes at a time: few enough to stay in the processor's nearest cache.
const cachedSamples = 1024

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
}

// NewFIR returns a filter with a copy of taps, and zeros in its memory.
func NewFIR[T Sample](taps []float64) *FIR[T] {
	require(len(taps) > 0, "a filter needs at least one tap")
	reversed := slices.Clone(taps)
	slices.Reverse(reversed)
	return &FIR[T]{reversed: reversed, window: make([]T, len(taps)-1)}
}

// Process returns one output for each sample of x. dst may be x.
func (f *FIR[T]) Process(dst, x []T) []T {
	dst = sized(dst, len(x))
	for done := 0; done < len(x); done += cachedSamples {
		part := x[done:min(done+cachedSamples, len(x))]
		f.window = append(f.window, part...)
		// Output i is reversed[0]·window[i] + reversed[1]·window[i+1] + …
		vec.Slide(dst[done:][:len(part)], f.window, f.reversed)
		f.window = dropFirst(f.window, len(part))
	}
	return dst
}

// Delay returns how many samples late the output is, if the taps are symmetric.
func (f *FIR[T]) Delay() float64 { return float64(len(f.reversed)-1) / 2 }
