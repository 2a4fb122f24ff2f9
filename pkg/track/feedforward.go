package track

import (
	"math"
	"math/bits"
	"math/cmplx"

	"github.com/iqbook/iqbook/internal/base/fft"
	"github.com/iqbook/iqbook/internal/base/vec"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// oversampling is how many samples a symbol [OerderMeyr]
// takes: the fewest at which the square of any raised-cosine signal has no alias.
const oversampling = 4

// ViterbiViterbi is Viterbi and Viterbi's feedforward phase estimator for BPSK.
// It turns x on to the real axis, one way up or the other, by half the phase of
// its square within reach samples. x is in tune and has a power of 1, as from
// [dsp.AGC]. trust says how much like BPSK the signal is about each sample:
// near 1 if it is clean, and near 0 in noise.
func ViterbiViterbi(x []complex128, reach int) (upright []complex128, trust []float64) {
	upright, trust = dsp.Smooth(dsp.Multiply(x, x), reach), make([]float64, len(x))
	last := complex(1, 0)
	for n, square := range upright {
		trust[n] = min(1, dsp.AbsSquared(square))
		// Adding its own size to a number halves its angle. Of the two halves, keep to the nearer.
		half := square + complex(math.Sqrt(dsp.AbsSquared(square)), 0)
		if size := math.Sqrt(dsp.AbsSquared(half)); size > 0 {
			last = vec.Scaled(half, math.Copysign(1/size, real(half*cmplx.Conj(last))))
		}
		upright[n] = x[n] * cmplx.Conj(last)
	}
	return upright, trust
}

// OerderMeyr is Oerder and Meyr's feedforward timing estimator. It returns the
// times, in samples, at which to read the symbols of x by [dsp.Interpolate]. x
// comes from a matched filter, at about four samples a symbol and in any phase.
//
// The power of x beats at the symbol rate. The strongest beat within tolerance
// of nominal, a fraction such as 0.01, gives the rate, and its phase within reach
// symbols gives the instants. weights says how much each sample counts; nil is 1 for all.
func OerderMeyr(x []complex128, weights []float64, tolerance float64, reach int) (times []float64) {
	if !(tolerance >= 0 && tolerance < 0.5) || weights != nil && len(weights) != len(x) {
		panic("track: OerderMeyr needs a tolerance from 0 to under 0.5, and a weight for each sample or none")
	}
	beats := make([]complex128, len(x)/oversampling)
	for k := range beats {
		power := func(i int) float64 { return dsp.AbsSquared(x[k*oversampling+i]) }
		if beats[k] = complex(power(0)-power(2), power(3)-power(1)); weights != nil {
			beats[k] = vec.Scaled(beats[k], weights[k*oversampling])
		}
	}
	fast := strongestTone(beats, tolerance)
	beats = dsp.Smooth(dsp.Mix(beats, beats, -fast), reach)

	var phase, count float64 // the beat's unwrapped phase, and the symbols so far, in cycles
	for k, beat := range beats {
		phase += math.Remainder(cmplx.Phase(beat)/(2*math.Pi)-phase, 1)
		next := float64(k)*(1+fast) + phase
		for whole := math.Floor(count) + 1; k > 0 && whole <= next; whole++ {
			times = append(times, oversampling*(float64(k)-(next-whole)/(next-count)))
		}
		count = next
	}
	return times
}

// strongestTone returns the frequency, within ±limit, at which x is strongest.
func strongestTone(x []complex128, limit float64) float64 {
	bins := make([]complex128, 2<<bits.Len(uint(len(x))))
	copy(bins, x)
	fft.Transform(bins)
	best, most := 0, 0.0
	for side, k := int(limit*float64(len(bins))), 0; k <= 2*side; k++ {
		if power := dsp.AbsSquared(bins[(k-side+len(bins))%len(bins)]); power > most {
			best, most = k-side, power
		}
	}
	return float64(best) / float64(len(bins))
}
