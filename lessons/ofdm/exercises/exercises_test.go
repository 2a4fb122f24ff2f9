package exercises

import (
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/pkg/exercise"
)

func nibblesWith(nibble func(i, q float64) int) exercise.Result {
	return Nibbles(func(points []complex128) (nibbles []byte) {
		for _, z := range points {
			nibbles = append(nibbles, byte(nibble(real(z), imag(z))))
		}
		return nibbles
	})
}

func level(v float64) (passed int) {
	for _, boundary := range []float64{-2, 0, 2} {
		if v > boundary {
			passed++
		}
	}
	return passed
}

func synthesiseWith(turns func(k, n, size int) float64) exercise.Result {
	return Synthesise(func(points []complex128, size int) []complex128 {
		x := make([]complex128, size)
		for i := range size * len(points) {
			k, n := i/size, i%size
			x[n] += points[k] * cmplx.Exp(complex(0, 2*math.Pi*turns(k, n, size)))
		}
		return x
	})
}

func binsWith(bin func(freq, rate float64, size int) int) exercise.Result {
	return NearestBins(func(freqs []float64, rate float64, size int) (bins []int) {
		for _, freq := range freqs {
			bins = append(bins, bin(freq, rate, size))
		}
		return bins
	})
}

func keeping(keep func(n, length, size, prefix int) bool) exercise.Result {
	return DropPrefixes(func(x []complex128, size, prefix int) (kept []complex128) {
		for n, z := range x {
			if keep(n, len(x), size, prefix) {
				kept = append(kept, z)
			}
		}
		return kept
	})
}

func estimateWith(term func(received, sent, points, carriers complex128) complex128) exercise.Result {
	return Estimate(func(received, sent []complex128, carriers int) []complex128 {
		gains := make([]complex128, carriers)
		for i := range sent {
			gains[i%carriers] += term(received[i], sent[i], complex(float64(len(sent)), 0), complex(float64(carriers), 0))
		}
		return gains
	})
}

func TestOtherRightAnswersPass(t *testing.T) {
	for _, result := range []exercise.Result{
		nibblesWith(func(i, q float64) int { return level(i)<<2 | level(-q) }),
		synthesiseWith(func(k, n, size int) float64 { return float64(k*n%size) / float64(size) }),
		binsWith(func(freq, rate float64, size int) int { return int(math.Round((freq/rate+1)*float64(size))) % size }),
		keeping(func(n, length, size, prefix int) bool {
			return n%(size+prefix) >= prefix && n/(size+prefix) < length/(size+prefix)
		}),
		estimateWith(func(r, s, points, carriers complex128) complex128 { return r * cmplx.Conj(s) / 18 * carriers / points }),
	} {
		if !result.Passed {
			t.Error(result.Message)
		}
	}
}

func TestLearnersMistakesAreNamed(t *testing.T) {
	for _, c := range []struct {
		says   string
		result exercise.Result
	}{
		{"beyond the edge", nibblesWith(func(i, q float64) int { return int(4*math.Round((i+3)/2) + math.Round((3-q)/2)) })},
		{"You round down", nibblesWith(func(i, q float64) int { return 4*int((i+3)/2) + int((3-q)/2) })},
		{"from the bottom", nibblesWith(func(i, q float64) int { return 4*level(i) + level(q) })},
		{"along the rows", nibblesWith(func(i, q float64) int { return level(i) + 4*level(-q) })},
		{"clockwise", synthesiseWith(func(k, n, size int) float64 { return -float64(k*n) / float64(size) })},
		{"division of integers", synthesiseWith(func(k, n, size int) float64 { return float64(k * n / size) })},
		{"one too high", synthesiseWith(func(k, n, size int) float64 { return float64((k+1)*n) / float64(size) })},
		{"negative index", binsWith(func(freq, rate float64, size int) int { return int(math.Round(freq*float64(size)/rate)) % size })},
		{"Two things", binsWith(func(freq, rate float64, size int) int { return int(freq / (rate / float64(size))) })},
		{"unfinished", keeping(func(n, _, size, prefix int) bool { return n%(size+prefix) >= prefix })},
		{"You keep the prefix", keeping(func(n, length, size, prefix int) bool {
			return n%(size+prefix) < size && n/(size+prefix) < length/(size+prefix)
		})},
		{"the sums", estimateWith(func(r, s, _, _ complex128) complex128 { return r / s })},
		{"number of points", estimateWith(func(r, s, points, _ complex128) complex128 { return r / s / points })},
		{"upside down", estimateWith(func(r, s, points, carriers complex128) complex128 { return s / r * carriers / points })},
	} {
		if c.result.Passed || !strings.Contains(c.result.Message, c.says) {
			t.Errorf("want a failure that says %q, got %+v", c.says, c.result)
		}
	}
}
