// Package vec holds the few inner loops that have vector forms. Each is written
// here in plain Go, which says what it means and serves other processors. On
// x86-64 the widest form that the processor has is chosen at start-up.
//
// The forms add in different orders, so they agree but for rounding. Within one
// form, a result depends only on its own inputs, never on its place in a slice.
package vec

import (
	"encoding/binary"
	"math"
	"unsafe"
)

// kernels is one form of every loop. The exported functions check the lengths.
type kernels struct {
	name       string
	slide      func(dst, x, taps []float64, stride int)
	dotComplex func(taps []float64, x []complex128) complex128
	rotate     func(dst, x, turns []complex128, by complex128)
	widen      func(dst []float64, data []byte) (finite bool)
	addSquares func(sums, x []float64)

	split, merge func(x []complex128, quarter int, twiddles []Twiddles)
	mixFours     func(x []complex128, bands []Band)
}

var plain = kernels{"plain", slide, dotComplex, rotate, widen, addSquares, split, merge, mixFours}

// best is the last of the forms that this processor can run.
var best = func() kernels { all := available(); return all[len(all)-1] }()

// Floats returns the same memory as x, with I and Q as separate numbers.
func Floats[T float64 | complex128](x []T) []float64 {
	var sample T
	return unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(x))), len(x)*int(unsafe.Sizeof(sample)/8))
}

// Slide sets dst[i] to the sum of taps[k]·x[i+k] over k. dst must not overlap x.
func Slide[T float64 | complex128](dst, x []T, taps []float64) {
	if len(dst) == 0 {
		return
	}
	_, _ = taps[0], x[len(dst)+len(taps)-2]
	out := Floats(dst)
	best.slide(out, Floats(x), taps, len(out)/len(dst))
}

func slide(dst, x, taps []float64, stride int) {
	// Four sums at a time do not wait for each other, and share each tap.
	for ; len(dst) >= 4; dst, x = dst[4:], x[4:] {
		var a, b, c, d float64
		for k, tap := range taps {
			v := (*[4]float64)(x[k*stride:])
			a, b, c, d = a+tap*v[0], b+tap*v[1], c+tap*v[2], d+tap*v[3]
		}
		dst[0], dst[1], dst[2], dst[3] = a, b, c, d
	}
	for i := range dst {
		sum := 0.0
		for k, tap := range taps {
			sum += tap * x[i+k*stride]
		}
		dst[i] = sum
	}
}

// DotComplex returns the sum of taps[k]·x[k] over the taps.
func DotComplex(taps []float64, x []complex128) complex128 {
	return best.dotComplex(taps, x[:len(taps):len(x)])
}

func dotComplex(taps []float64, x []complex128) complex128 {
	var re, im float64
	for k, v := range x[:len(taps)] {
		re += taps[k] * real(v)
		im += taps[k] * imag(v)
	}
	return complex(re, im)
}

// Rotate sets dst[i] to x[i]·(by·turns[i]) for each of the turns. dst may be x.
func Rotate(dst, x, turns []complex128, by complex128) {
	best.rotate(dst[:len(turns):len(dst)], x[:len(turns):len(x)], turns, by)
}

func rotate(dst, x, turns []complex128, by complex128) {
	for i, turn := range turns {
		dst[i] = x[i] * (by * turn)
	}
}

// Widen fills dst from little-endian float32s, and reports whether all are finite.
func Widen(dst []float64, data []byte) (finite bool) {
	return best.widen(dst, data[:4*len(dst):len(data)])
}

func widen(dst []float64, data []byte) (finite bool) {
	finite = true
	for i := range dst {
		v := float64(math.Float32frombits(binary.LittleEndian.Uint32(data[4*i:])))
		if dst[i] = v; v-v != 0 {
			finite = false
		}
	}
	return finite
}

// AddSquares adds x[i]² to each of the sums.
func AddSquares(sums, x []float64) { best.addSquares(sums, x[:len(sums):len(x)]) }

func addSquares(sums, x []float64) {
	for i, v := range x[:len(sums)] {
		sums[i] += v * v
	}
}

// Scaled returns v times a real gain, at half the cost of a complex product.
func Scaled(v complex128, gain float64) complex128 { return complex(real(v)*gain, imag(v)*gain) }
