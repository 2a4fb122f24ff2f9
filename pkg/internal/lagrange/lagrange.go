// Package lagrange holds the cubic by which packages dsp and track read between samples.
package lagrange

// Weights returns the taps of a fractional-delay filter: the shares of
// x[n-1], x[n], x[n+1] and x[n+2] in the value at n+u, for u from 0 to 1.
func Weights(u float64) [4]float64 {
	return [4]float64{-u * (u - 1) * (u - 2) / 6, (u + 1) * (u - 1) * (u - 2) / 2, -(u + 1) * u * (u - 2) / 2, (u + 1) * u * (u - 1) / 6}
}
