package dsp

import "math"

// Tone returns n samples of a point that goes round the unit circle at freq
// cycles per sample, from an angle of phase radians. Its I is [Cosine] and its
// Q is [Sine].
func Tone(n int, freq, phase float64) []complex128 {
	x := make([]complex128, n)
	for i := range x {
		x[i] = turn(freq*float64(i) + phase/(2*math.Pi))
	}
	return x
}
