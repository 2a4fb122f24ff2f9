package dsp

import (
	"math"

	"github.com/iqbook/iqbook/internal/base/vec"

	"github.com/iqbook/iqbook/pkg/internal/lagrange"
)

// Interpolate reads x at a time that need not be a whole number of samples, by
// cubic Lagrange interpolation: a cubic through the four samples about it.
// Beyond its ends x counts as zero. The error is under 4 parts in 1,000 for
// signals within ±0.1 cycles per sample, and grows as the fourth power of that.
func Interpolate(x []complex128, time float64) (value complex128) {
	if !(time > -2 && time < float64(len(x)+1)) {
		return 0
	}
	whole := math.Floor(time)
	for i, weight := range lagrange.Weights(time - whole) {
		if n := int(whole) - 1 + i; n >= 0 && n < len(x) {
			value += vec.Scaled(x[n], weight)
		}
	}
	return value
}
