package dsp

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/dsp/window"
	"gonum.org/v1/gonum/floats"
)

// LowPass returns n taps of a Hamming-windowed sinc, with a gain of 1 at zero
// frequency and of one half at cutoff. It goes from passing to stopping over
// about 3.3/n cycles per sample.
func LowPass(n int, cutoff float64) []float64 {
	require(n >= 2, "LowPass needs at least two taps")
	require(cutoff > 0 && cutoff < 0.5, "a cutoff lies between 0 and 0.5 cycles per sample; divide hertz by the sample rate")
	taps := make([]float64, n)
	for i := range taps {
		taps[i] = sinc(2 * cutoff * (float64(i) - float64(n-1)/2))
	}
	window.Hamming(taps)
	floats.Scale(1/floats.Sum(taps), taps)
	return taps
}

// Boxcar returns the taps that average the last n samples. It is the matched
// filter for a rectangular pulse of that length.
func Boxcar(n int) []float64 {
	require(n > 0, "Boxcar needs at least one tap")
	return slices.Repeat([]float64{1 / float64(n)}, n)
}

// Response returns what an FIR filter multiplies a tone at freq by.
func Response(taps []float64, freq float64) complex128 {
	var sum complex128
	for i, tap := range taps {
		sum += complex(tap, 0) * turn(-freq*float64(i))
	}
	return sum
}

func sinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Sin(math.Pi*x) / (math.Pi * x)
}
