package dsp

import (
	"math/bits"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
)

// FFT returns the discrete Fourier transform of x, of any length and unscaled:
// bin k is the sum of x[n]·exp(-2πi·k·n/len(x)). [Frequencies] labels the bins.
func FFT[T Sample](x []T) []complex128 {
	if len(x) == 0 {
		return nil
	}
	z, _ := asComplex(x)
	return newTransform(len(x))(nil, z)
}

// IFFT undoes [FFT], dividing by the length.
func IFFT(bins []complex128) []complex128 {
	x := FFT(Conj(bins))
	n := float64(len(x))
	for i, v := range x {
		x[i] = complex(real(v)/n, -imag(v)/n)
	}
	return x
}

// Frequencies returns the frequency of each bin of an n-point [FFT]: from 0
// upwards, then from -0.5 up towards 0.
func Frequencies(n int) []float64 {
	freqs := make([]float64, n)
	for k := range freqs {
		freqs[k] = float64((k+n/2)%n-n/2) / float64(n)
	}
	return freqs
}

// transform computes FFTs of one length. dst may be x, or nil to allocate.
type transform func(dst, x []complex128) []complex128

// largestQuickFactor is the prime factor beyond which gonum, whose time grows
// with that factor, is slower than [chirpTransform].
const largestQuickFactor = 31

func newTransform(n int) transform {
	rest := n
	for factor := 2; factor <= largestQuickFactor; factor++ {
		for rest%factor == 0 {
			rest /= factor
		}
	}
	if rest > 1 {
		return chirpTransform(n)
	}
	return fourier.NewCmplxFFT(n).Coefficients
}

// chirpTransform is Bluestein's algorithm: a DFT of awkward length, written as
// a convolution with a chirp and done by FFTs of a power of two.
func chirpTransform(n int) transform {
	size := 1 << bits.Len(uint(2*n-2))
	fft := fourier.NewCmplxFFT(size)
	chirp, kernel, work := make([]complex128, n), make([]complex128, size), make([]complex128, size)
	for i := range chirp {
		chirp[i] = turn(-float64(int64(i)*int64(i)%int64(2*n)) / float64(2*n))
		kernel[i] = cmplx.Conj(chirp[i]) / complex(float64(size), 0)
		kernel[(size-i)%size] = kernel[i]
	}
	fft.Coefficients(kernel, kernel)
	return func(dst, x []complex128) []complex128 {
		for i, c := range chirp {
			work[i] = x[i] * c
		}
		clear(work[n:])
		fft.Coefficients(work, work)
		for i, k := range kernel {
			work[i] *= k
		}
		fft.Sequence(work, work)
		dst = sized(dst, n)
		for i, c := range chirp {
			dst[i] = work[i] * c
		}
		return dst
	}
}
