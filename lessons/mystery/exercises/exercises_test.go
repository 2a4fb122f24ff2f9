package exercises

import (
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/pkg/exercise"
)

func unsignedBy(sample func(i, q byte) complex128) exercise.Result {
	return FromUnsigned(func(data []byte) (x []complex128) {
		for n := 0; n < len(data); n += 2 {
			x = append(x, sample(data[n], data[n+1])/128)
		}
		return x
	})
}

func overlapping(data []byte) (x []complex128) {
	for n := range len(data) / 2 {
		x = append(x, complex(float64(data[n])-128, float64(data[n+1])-128)/128)
	}
	return x
}

func balanceWith(weights func(on, off float64) (above, below float64)) exercise.Result {
	return Balance(func(freq, on, off []float64) float64 {
		var moment, total float64
		for k, f := range freq {
			above, below := weights(on[k], off[k])
			moment, total = moment+f*above, total+below
		}
		return moment / total
	})
}

func balanceBy(quiet float64, finish func(moment, total, bins float64) float64) exercise.Result {
	return Balance(func(freq, on, off []float64) float64 {
		var moment, total float64
		for k, f := range freq {
			moment += f * (on[k] - quiet*off[k])
			total += on[k] - quiet*off[k]
		}
		return finish(moment, total, float64(len(freq)))
	})
}

func agreementBy(arrow func(s complex128, m float64) complex128, length func(complex128) float64) exercise.Result {
	return Agreement(func(symbols []complex128, m int) float64 {
		var sum complex128
		for _, s := range symbols {
			sum += arrow(s, float64(m))
		}
		return length(sum) / float64(len(symbols))
	})
}

func firstByteBy(finish func(fewest, most int) int) exercise.Result {
	return FirstByte(func(stream []byte) int {
		ones := make([]int, 8)
		for i, bit := range stream {
			ones[i%8] += int(bit)
		}
		return finish(slices.Index(ones, slices.Min(ones)), slices.Index(ones, slices.Max(ones)))
	})
}

func TestRightAnswersPassAndWrongOnesAreNamed(t *testing.T) {
	mean := func(moment, total, _ float64) float64 { return moment / total }
	unit := func(s complex128, m float64) complex128 { return cmplx.Rect(1, m*cmplx.Phase(s)) }
	for i, c := range []struct {
		got  exercise.Result
		says string // nothing, for a right answer
	}{
		{unsignedBy(func(i, q byte) complex128 { return complex(float64(i)-128, float64(q)-128) }), ""},
		{unsignedBy(func(i, q byte) complex128 { return complex(float64(i-128), float64(q-128)) }), "wraps round"},
		{unsignedBy(func(i, q byte) complex128 { return complex(float64(int8(i)), float64(int8(q))) }), "signed reading"},
		{unsignedBy(func(i, q byte) complex128 { return complex(float64(i), float64(q)) }), "centred on 1"},
		{unsignedBy(func(i, q byte) complex128 { return complex(float64(q)-128, float64(i)-128) }), "changed places"},
		{unsignedBy(func(i, q byte) complex128 { return complex(float64(i)-127.5, float64(q)-127.5) * 128 / 127.5 }), "127.5"},
		{FromUnsigned(overlapping), "overlap"},
		{balanceBy(1, mean), ""},
		{balanceWith(func(on, off float64) (float64, float64) { return on / off, on / off }), "ratio"},
		{balanceWith(func(on, off float64) (float64, float64) { return on - off, on }), "all the power"},
		{balanceBy(0, mean), "steady tone pulls"},
		{balanceBy(1, func(moment, _, bins float64) float64 { return moment / bins }), "number of bins"},
		{balanceBy(1, func(moment, _, _ float64) float64 { return moment }), "weighted sum"},
		{agreementBy(unit, cmplx.Abs), ""},
		{agreementBy(func(s complex128, m float64) complex128 { return cmplx.Pow(s, complex(m, 0)) }, cmplx.Abs), "signal's level"},
		{agreementBy(func(s complex128, m float64) complex128 { return complex(cmplx.Abs(unit(s, m)), 0) }, cmplx.Abs), "arrows' lengths"},
		{agreementBy(unit, func(sum complex128) float64 { return real(sum) }), "real part"},
		{agreementBy(func(s complex128, _ float64) complex128 { return unit(s, 1) }, cmplx.Abs), "do not use m"},
		{agreementBy(func(s complex128, _ float64) complex128 { return unit(s, 4) }, cmplx.Abs), "by 4"},
		{agreementBy(func(s complex128, m float64) complex128 { return cmplx.Rect(cmplx.Abs(s), m*cmplx.Phase(s)) }, cmplx.Abs), "length of 1"},
		{firstByteBy(func(fewest, _ int) int { return (fewest + 1) % 8 }), ""},
		{firstByteBy(func(_, _ int) int { return -1 }), "no ones at all"},
		{FirstByte(func(stream []byte) int { return len(stream) % 8 }), "should return"},
		{firstByteBy(func(fewest, _ int) int { return fewest }), "one place later"},
		{firstByteBy(func(fewest, _ int) int { return fewest + 1 }), "remainder by 8"},
		{firstByteBy(func(fewest, _ int) int { return 7 - fewest }), "left of it"},
		{firstByteBy(func(_, most int) int { return (most + 1) % 8 }), "most ones"},
	} {
		if c.got.Passed != (c.says == "") || !strings.Contains(c.got.Message, c.says) {
			t.Errorf("case %d: want %q, got %+v", i, c.says, c.got)
		}
	}
}
