package exercises

import (
	"math"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/pkg/exercise"
)

func chipsBy(round func(float64) float64, ratio func(gain float64) float64) exercise.Result {
	return ChipsNeeded(func(have, want float64) int { return int(round(ratio(want - have))) })
}

func registerBy(extra bool, next func(made []byte, taps []int) byte) exercise.Result {
	return Register(func(made []byte, taps []int, n int) []byte {
		if extra {
			n += len(made)
		}
		for len(made) < n {
			made = append(made, next(made, taps))
		}
		return made
	})
}

func folding(bit byte, with func(a, b byte) byte) func([]byte, []int) byte {
	return func(made []byte, taps []int) byte {
		next := bit
		for _, tap := range taps {
			next = with(next, made[len(made)-tap])
		}
		return next
	}
}

func matchBy(size func(float64) float64, partner func(a, b []float64, i, shift int) float64) exercise.Result {
	return WorstMatch(func(a, b []float64) (worst float64) {
		for shift := range b {
			sum := 0.0
			for i := range a {
				sum += a[i] * partner(a, b, i, shift)
			}
			worst = max(worst, size(sum))
		}
		return worst
	})
}

func sampledBy(chip func(i int, perChip float64) int) exercise.Result {
	return Sampled(func(code []float64, perChip float64, n int) (x []float64) {
		for i := range n {
			x = append(x, code[chip(i, perChip)%len(code)])
		}
		return x
	})
}

func TestRightAnswersPassAndMistakesAreNamed(t *testing.T) {
	power := func(db float64) float64 { return math.Pow(10, db/10) }
	asItIs := func(v float64) float64 { return v }
	xor := folding(0, func(a, b byte) byte { return a ^ b })
	rotated := func(_, b []float64, i, shift int) float64 { return b[(i+shift)%len(b)] }
	for i, c := range []struct {
		result exercise.Result
		says   string // empty for a right answer
	}{
		{chipsBy(math.Ceil, power), ""},
		{chipsBy(math.Trunc, power), "round down"},
		{chipsBy(math.Round, power), "to the nearest"},
		{chipsBy(math.Ceil, func(db float64) float64 { return math.Pow(10, db/20) }), "by 20"},
		{chipsBy(math.Ceil, asItIs), "gain in decibels"},
		{chipsBy(math.Ceil, func(db float64) float64 { return power(-db) }), "other way round"},

		{registerBy(false, xor), ""},
		{registerBy(true, xor), "counts towards n"},
		{registerBy(false, folding(0, func(a, b byte) byte { return a | b })), "You use or"},
		{registerBy(false, func(made []byte, taps []int) byte { return xor(made, taps[:2]) }), "first two taps"},
		{registerBy(false, folding(1, func(a, b byte) byte { return a * b })), "You multiply"},
		{registerBy(false, folding(1, func(a, b byte) byte { return a ^ b })), "start at 0"},
		{registerBy(false, func(made []byte, taps []int) (next byte) {
			for _, tap := range taps {
				next ^= made[len(made)-taps[len(taps)-1]:][tap-1]
			}
			return next
		}), "from the oldest"},

		{matchBy(math.Abs, rotated), ""},
		{matchBy(math.Abs, func(_, b []float64, i, shift int) float64 { return b[(i-shift+len(b))%len(b)] }), ""},
		{matchBy(asItIs, rotated), "negative sums"},
		{matchBy(math.Abs, func(a, b []float64, i, shift int) float64 { return rotated(a, b, i, max(1, shift)) }), "shift of 0"},
		{WorstMatch(func(a, b []float64) (worst float64) {
			for shift := range b {
				sum := 0.0
				for i := range a {
					sum += a[i] * rotated(a, b, i, shift)
				}
				if math.Abs(sum) > math.Abs(worst) {
					worst = sum
				}
			}
			return worst
		}), "keep its sign"},
		{matchBy(math.Abs, func(_, b []float64, i, _ int) float64 { return b[i] }), "every rotation"},
		{matchBy(math.Abs, func(a, _ []float64, i, shift int) float64 { return a[(i+shift)%len(a)] }), "with itself"},
		{matchBy(math.Abs, func(_, b []float64, i, shift int) float64 {
			if i+shift >= len(b) {
				return 0
			}
			return b[i+shift]
		}), "go round"},

		{sampledBy(func(i int, perChip float64) int { return int(float64(i) / perChip) }), ""},
		{sampledBy(func(i int, perChip float64) int { return i / int(perChip) }), "too short"},
		{sampledBy(func(i int, perChip float64) int { return i / int(perChip+0.5) }), "too long"},
		{sampledBy(func(i int, perChip float64) int { return int(float64(i)/perChip + 0.5) }), "half a chip early"},
		{sampledBy(func(i int, perChip float64) int { return int(float64(i) * perChip) }), "You multiply"},
	} {
		if c.result.Passed != (c.says == "") || !strings.Contains(c.result.Message, c.says) {
			t.Errorf("case %d: got %+v, want %q", i, c.result, c.says)
		}
	}
}
