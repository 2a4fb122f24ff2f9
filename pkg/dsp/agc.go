package dsp

import (
	"math"

	"github.com/iqbook/iqbook/internal/base/vec"
	"github.com/iqbook/iqbook/pkg/internal/guard"
)

// Smooth averages x under a triangle that reaches about so many samples to each
// side: it is a [MovingAverage] of a moving average, and like it has no delay.
func Smooth[T Sample](x []T, reach int) []T {
	guard.Require(reach >= 0, "dsp: Smooth needs a reach of 0 or more")
	return MovingAverage(MovingAverage(x, reach|1, 1), reach|1, 1)
}

// AGC is automatic gain control that looks both ways, and so has no lag. It
// returns x at a power of 1, as measured within reach samples of each, and the
// amplitudes that it divided by. Silence stays silent.
func AGC(x []complex128, reach int) (levelled []complex128, amplitudes []float64) {
	power := each(x, AbsSquared)
	floor := 1e-9*Mean(power) + math.SmallestNonzeroFloat64
	levelled, amplitudes = make([]complex128, len(x)), Smooth(power, reach)
	for n, p := range amplitudes {
		amplitudes[n] = math.Sqrt(max(p, floor))
		levelled[n] = vec.Scaled(x[n], 1/amplitudes[n])
	}
	return levelled, amplitudes
}
