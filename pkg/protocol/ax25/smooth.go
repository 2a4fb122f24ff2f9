package ax25

import (
	"math"

	"github.com/iqbook/iqbook/pkg/dsp"
)

func energy(v complex128) float64 { return real(v)*real(v) + imag(v)*imag(v) }

func scaled(v complex128, gain float64) complex128 { return complex(real(v)*gain, imag(v)*gain) }

// smooth averages x under a triangle that reaches about so many samples to each
// side. It has no delay, and its cost does not grow with the reach.
func smooth[T dsp.Sample](x []T, reach int) []T {
	half := reach / 2
	var width T
	for range 2*half + 1 {
		width++
	}
	gain := 1 / width
	sums, y := make([]T, len(x)+1), make([]T, len(x))
	for range 2 {
		for n, v := range x {
			sums[n+1] = sums[n] + v
		}
		for n := range y {
			y[n] = (sums[min(n+half+1, len(x))] - sums[max(n-half, 0)]) * gain
		}
		x = y
	}
	return y
}

// filtered is dsp.Filter with no delay, for an odd number of symmetric taps.
func filtered(x []complex128, taps []float64) []complex128 {
	return dsp.Convolve(x, taps)[len(taps)/2:][:len(x)]
}

// level scales x, in place, to a power of 1 over every stretch of about reach
// samples. It returns what it divided by.
func level(x []complex128, reach int) (sizes []float64) {
	power := make([]float64, len(x))
	for n, v := range x {
		power[n] = energy(v)
	}
	floor := 1e-9*dsp.Mean(power) + math.SmallestNonzeroFloat64 // silence stays silent
	sizes = smooth(power, reach)
	for n, p := range sizes {
		sizes[n] = math.Sqrt(max(p, floor))
		x[n] = scaled(x[n], 1/sizes[n])
	}
	return sizes
}
