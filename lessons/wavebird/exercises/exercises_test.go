package exercises

import (
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/pkg/exercise"
)

var bit = map[bool]byte{true: 1}

func squelchBy(open bool, next func(open bool, p, low, high float64) bool) exercise.Result {
	return Squelch(func(power []float64, low, high float64) (gate []byte) {
		state := open
		for _, p := range power {
			state = next(state, p, low, high)
			gate = append(gate, bit[state])
		}
		return gate
	})
}

func nrziBy(one func(levels []float64, i int) bool) exercise.Result {
	return FromNRZI(func(levels []float64) (decoded []byte) {
		for i := 1; i < len(levels); i++ {
			decoded = append(decoded, bit[one(levels, i)])
		}
		return decoded
	})
}

func correlateBy(partner func(code []float64, i int) float64) exercise.Result {
	return Autocorrelation(func(code []float64) []float64 {
		sums := make([]float64, len(code))
		for shift := range sums {
			for i, chip := range code {
				sums[shift] += chip * partner(code, i+shift)
			}
		}
		return sums
	})
}

// searchBy stops early places before the last, and returns skip words on from a match.
func searchBy(early, skip int, accept func(wrong, maxErrors int) bool) exercise.Result {
	return AfterSync(func(stream, word []byte, maxErrors int) int {
		for start := 0; start+len(word)+early <= len(stream); start++ {
			wrong := 0
			for i := range word {
				wrong += int(word[i] ^ stream[start+i])
			}
			if accept(wrong, maxErrors) {
				return start + skip*len(word)
			}
		}
		return -1
	})
}

func oscillateBy(angle func(sum, f float64, n int) float64) exercise.Result {
	return Oscillate(func(freq []float64) (x []complex128) {
		sum := 0.0
		for n, f := range freq {
			sum += f
			x = append(x, cmplx.Rect(1, angle(sum, f, n)))
		}
		return x
	})
}

func TestAnswersAreJudgedAndTypicalSlipsNamed(t *testing.T) {
	hysteresis := func(open bool, p, low, high float64) bool { return p > high || open && p >= low }
	atMost := func(wrong, most int) bool { return wrong <= most }
	const right = "Right on all"
	for _, c := range []struct {
		says   string
		result exercise.Result
	}{
		{right, squelchBy(false, hysteresis)},
		{"start open", squelchBy(true, hysteresis)},
		{"You close as soon", squelchBy(false, func(_ bool, p, _, high float64) bool { return p > high })},
		{"You open as soon", squelchBy(false, func(_ bool, p, low, _ float64) bool { return p > low })},
		{"never close", squelchBy(false, func(open bool, p, _, high float64) bool { return open || p > high })},

		{right, nrziBy(func(l []float64, i int) bool { return l[i]*l[i-1] > 0 })},
		{"upside down", nrziBy(func(l []float64, i int) bool { return l[i]*l[i-1] < 0 })},
		{"never exactly equal", nrziBy(func(l []float64, i int) bool { return l[i] == l[i-1] })},
		{"which is NRZ", nrziBy(func(l []float64, i int) bool { return l[i] > 0 })},
		{"with the first", nrziBy(func(l []float64, i int) bool { return l[i]*l[0] > 0 })},

		{right, correlateBy(func(c []float64, i int) float64 { return c[i%len(c)] })},
		{"slide off", correlateBy(func(c []float64, i int) float64 { return append(c, make([]float64, len(c))...)[i] })},
		{"the average", correlateBy(func(c []float64, i int) float64 { return c[i%len(c)] / float64(len(c)) })},
		{"a shift of 1", correlateBy(func(c []float64, i int) float64 { return c[(i+1)%len(c)] })},
		{"panicked", correlateBy(func(c []float64, i int) float64 { return c[i] })},

		{right, searchBy(0, 1, atMost)},
		{"where the word starts", searchBy(0, 0, atMost)},
		{"one place early", searchBy(1, 1, atMost)},
		{"perfect match", searchBy(0, 1, func(wrong, _ int) bool { return wrong == 0 })},
		{"one error too few", searchBy(0, 1, func(wrong, most int) bool { return wrong < most })},

		{right, oscillateBy(func(sum, _ float64, _ int) float64 { return 2 * math.Pi * sum })},
		{"jumps", oscillateBy(func(_, f float64, n int) float64 { return 2 * math.Pi * f * float64(n) })},
		{"jumps", oscillateBy(func(_, f float64, n int) float64 { return 2 * math.Pi * f * float64(n+1) })},
		{"add the steps up", oscillateBy(func(_, f float64, _ int) float64 { return 2 * math.Pi * f })},
		{"multiply by 2π", oscillateBy(func(sum, _ float64, _ int) float64 { return sum })},
		{"one sample late", oscillateBy(func(sum, f float64, _ int) float64 { return 2 * math.Pi * (sum - f) })},
	} {
		if c.result.Passed != (c.says == right) || !strings.Contains(c.result.Message, c.says) {
			t.Errorf("want a verdict that says %q, got %+v", c.says, c.result)
		}
	}
}
