package exercises

import (
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/pkg/exercise"
)

func mistuningBy(finish func(sum complex128, meanAngle, period float64) float64) exercise.Result {
	return Mistuning(func(x []complex128, period int) float64 {
		var sum complex128
		var angles float64
		for n := period; n < len(x); n++ {
			sum += x[n] * cmplx.Conj(x[n-period])
			angles += cmplx.Phase(x[n] * cmplx.Conj(x[n-period]))
		}
		return finish(sum, angles/float64(len(x)-period), float64(period))
	})
}

func encodeBy(step func(bit, last, older byte) [4]byte) exercise.Result {
	return Encode(func(data []byte) (coded []byte) {
		var out [4]byte // the pair, and what to remember
		for _, bit := range data {
			out = step(bit, out[2], out[3])
			coded = append(coded, out[0], out[1])
		}
		return coded
	})
}

func survivorsBy(start float64, total func(costs []float64, b Branch) float64) exercise.Result {
	return Survivors(func(costs []float64, branches []Branch) []Branch {
		winners := make([]Branch, len(costs))
		for state := range winners {
			best := start
			for _, b := range branches {
				if b.To == state && total(costs, b) < best {
					winners[state], best = b, total(costs, b)
				}
			}
		}
		return winners
	})
}

func traceBy(backwards, moves, reverses bool) exercise.Result {
	return TraceBack(func(history [][]Branch) (data []byte) {
		state := 0
		for t := range history {
			if backwards {
				t = len(history) - 1 - t
			}
			if data = append(data, history[t][state].Bit); moves {
				state = history[t][state].From
			}
		}
		if reverses {
			slices.Reverse(data)
		}
		return data
	})
}

func withNoConjugate(x []complex128, period int) float64 {
	var sum complex128
	for n := period; n < len(x); n++ {
		sum += x[n] * x[n-period]
	}
	return cmplx.Phase(sum) / 2 / math.Pi / float64(period)
}

func withTotalsAsCosts(costs []float64, branches []Branch) []Branch {
	winners := slices.Repeat([]Branch{{Cost: math.Inf(1)}}, len(costs))
	for _, b := range branches {
		if b.Cost += costs[b.From]; b.Cost < winners[b.To].Cost {
			winners[b.To] = b
		}
	}
	return winners
}

func withNoTail(history [][]Branch) (data []byte) {
	state := 0
	for _, winners := range slices.Backward(history) {
		data, state = slices.Insert(data, 0, winners[state].Bit), winners[state].From
	}
	return data[:len(data)-2]
}

func TestEachAnswerGetsItsVerdict(t *testing.T) {
	const right, turn = "", 2 * math.Pi
	inf := math.Inf(1)
	for _, c := range []struct {
		says   string
		result exercise.Result
	}{
		{right, mistuningBy(func(s complex128, _, p float64) float64 { return cmplx.Phase(s) / turn / p })},
		{"backwards", mistuningBy(func(s complex128, _, p float64) float64 { return cmplx.Phase(cmplx.Conj(s)) / turn / p })},
		{"whole period", mistuningBy(func(s complex128, _, _ float64) float64 { return cmplx.Phase(s) / turn })},
		{"radians", mistuningBy(func(s complex128, _, p float64) float64 { return cmplx.Phase(s) / p })},
		{"angle itself", mistuningBy(func(s complex128, _, _ float64) float64 { return cmplx.Phase(s) })},
		{"cmplx.Conj", Mistuning(withNoConjugate)},
		{"average the angles", mistuningBy(func(_ complex128, a, p float64) float64 { return a / turn / p })},

		{right, encodeBy(func(b, l, o byte) [4]byte { return [4]byte{b ^ l ^ o, b ^ o, b, l} })},
		{"wrong way round", encodeBy(func(b, l, o byte) [4]byte { return [4]byte{b ^ o, b ^ l ^ o, b, l} })},
		{"skips that one", encodeBy(func(b, l, o byte) [4]byte { return [4]byte{b ^ l ^ o, b ^ l, b, l} })},
		{"always equal", encodeBy(func(b, l, o byte) [4]byte { return [4]byte{b ^ l ^ o, b ^ o, b, b} })},
		{"remembers nothing", encodeBy(func(b, l, o byte) [4]byte { return [4]byte{b ^ l ^ o, b ^ o} })},

		{right, survivorsBy(inf, func(c []float64, b Branch) float64 { return c[b.From] + b.Cost })},
		{"costs[b.From]", survivorsBy(inf, func(_ []float64, b Branch) float64 { return b.Cost })},
		{"costs[b.From]", survivorsBy(inf, func(c []float64, b Branch) float64 { return c[b.To] + b.Cost })},
		{"own Cost", survivorsBy(inf, func(c []float64, b Branch) float64 { return c[b.From] })},
		{"dearer", survivorsBy(inf, func(c []float64, b Branch) float64 { return -c[b.From] - b.Cost })},
		{"unchanged", Survivors(withTotalsAsCosts)},
		{"starts at 0", survivorsBy(0, func(c []float64, b Branch) float64 { return c[b.From] + b.Cost })},

		{right, traceBy(true, true, true)},
		{"in reverse", traceBy(true, true, false)},
		{"drop the tail", TraceBack(withNoTail)},
		{"never leave", traceBy(true, false, true)},
		{"forwards", traceBy(false, true, false)},
	} {
		if c.result.Passed != (c.says == right) || !strings.Contains(c.result.Message, c.says) {
			t.Errorf("want a verdict that says %q, got %+v", c.says, c.result)
		}
	}
}
