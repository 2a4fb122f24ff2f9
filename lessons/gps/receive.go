package gps

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/base/printable"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
)

const (
	window   = 1 << 19 // samples read at a time; the code is learnt from the first such window
	mostBits = 1 << 21
	// judgedBytes is how much of each reading is tried as text.
	judgedBytes = 4096
	// clearText is the [bits.TextScore] that makes a text believable without two whole copies.
	clearText = 8
	training  = 0b10101010
)

// receiveText reads copies of a text, each bit of which is a chip code or its inverse.
func receiveText(ctx context.Context, read reader, samples int, progress lesson.Progress) (lesson.Solution, error) {
	if fewest := fewestWords * shortestCode; samples < fewest {
		return lesson.Solution{}, fmt.Errorf("%d samples are too few: finding a spreading code takes at least %d", samples, fewest)
	}
	first, err := read(0, window)
	if err != nil {
		return lesson.Solution{}, err
	}
	if power := dsp.Power(first); math.IsNaN(power) || power > 1e100 {
		return lesson.Solution{}, errors.New("some samples are absurdly large, or not numbers; check the format")
	}
	offset := dsp.Mean(first)
	floats.AddConst(-offset, first)
	code, err := discoverCode(ctx, first)
	if err != nil {
		return lesson.Solution{}, err
	}
	length := len(code.chips)
	end := min(samples, code.start+mostBits*length)
	var sums []float64
	for from, step := code.start, window/length*length; from < end; from += step {
		x, err := read(from, min(step, end-from))
		if err = errors.Join(err, ctx.Err()); err != nil {
			return lesson.Solution{}, err
		}
		floats.AddConst(-offset, x)
		for ; len(x) >= length; x = x[length:] {
			sums = append(sums, floats.Dot(x[:length], code.chips))
		}
		progress(float64(from) / float64(end))
	}
	solution, sign, found := readText(sums)
	if !found {
		return lesson.Solution{}, fmt.Errorf("found a bit period of %d samples, but no text in it: this is another kind of capture, or too noisy", length)
	}
	signs := list.Map(bits.FromNRZ(dsp.Scale(code.chips, sign)), func(bit byte) byte { return "-+"[bit] })
	solution.Notes = append(solution.Notes, fmt.Sprintf("A 1 is the %d chips %s.", length, signs))
	if end < samples {
		solution.Notes = append(solution.Notes, fmt.Sprintf("Only the first %d samples were read.", end))
	}
	return solution, nil
}

// readText tries both signs and every place at which bytes could begin, and keeps the likeliest text.
func readText(sums []float64) (solution lesson.Solution, sign float64, found bool) {
	from, to := busySpan(sums)
	bytesOf := func(sums []float64, sign float64) []byte {
		return bits.Pack(bits.FromNRZ(dsp.Scale(sums, sign)), bits.HighFirst)
	}
	start, best := 0, math.Inf(-1)
	for at := from; at < min(from+8, to); at++ {
		for _, s := range []float64{1, -1} {
			if text, score := afterTraining(bytesOf(sums[at:min(to, at+8*judgedBytes)], s)); len(text.Payload) > 0 && score > best {
				start, sign, best = at, s, score
			}
		}
	}
	if sign == 0 {
		return lesson.Solution{}, 0, false
	}
	solution, score := afterTraining(bytesOf(sums[start:to], sign))
	solution.Copies = bytes.Count(bytesOf(sums[start%8:], sign), solution.Payload)
	if to == len(sums) && (to-start)%8 != 0 {
		solution.SuspectCut()
	}
	length := len(bytes.Trim(solution.Payload, "U")) // training bits, read one late, are all U
	repeated := solution.Copies > 1 && (length > 1 && score > 0 || length > 2 && isPrintable(solution.Payload))
	return solution, sign, repeated || length > 2 && score > clearText
}

func isPrintable(text []byte) bool {
	return printable.All(text)
}

// afterTraining reads the text that follows any training bytes, and scores it as [lesson.RepeatedText] does.
func afterTraining(data []byte) (lesson.Solution, float64) {
	unlikeTraining := func(i int) int { return bits.Errors(data[i:i+1], []byte{training}) }
	skip := bestPrefix(len(data), func(i int) int {
		if data[i] >= 0x80 && unlikeTraining(i) <= 2 {
			return 1
		}
		return -1
	})
	if skip == 0 || skip == len(data) {
		return lesson.RepeatedText(data[skip:])
	}
	// With the text known, a damaged byte at the join can be given to the side that it is more like.
	period := bits.Period(data[skip:])
	text, phase := bits.Vote(data[skip:], period), period-skip%period
	skip = bestPrefix(len(data)-period, func(i int) int {
		return bits.Errors(data[i:i+1], text[(i+phase)%period:]) - unlikeTraining(i)
	})
	data = data[skip:]
	message := bits.Vote(data, period)
	// Text resembles itself. Noise that spoilt one bit in twenty would not have left it all printable.
	if isPrintable(data) && 20*bits.Errors(data, bytes.Repeat(message, len(data)/len(message)+1)) > 8*len(data) {
		message = data
	}
	message = lesson.InStep(message, data)
	// If no copy follows the training, samples were lost, and it does not mark the start.
	const unlike = 4 // one bit in so many differs, or more, between a text and anything else
	if unlike*bits.Errors(data[:len(message)], message) > 8*len(message) {
		return lesson.RepeatedText(data)
	}
	solution := lesson.Found(message, 0)
	solution.SuspectVote(data)
	solution.SuspectSlip()
	return solution, bits.TextScore(message)
}

// bestPrefix returns the length, up to n, of the prefix whose scores add up to most.
func bestPrefix(n int, score func(i int) int) (length int) {
	var sum, most int
	for i := range n {
		if sum += score(i); sum > most {
			length, most = i+1, sum
		}
	}
	return length
}

// busySpan leaves out any long quiet before and after the transmission.
func busySpan(sums []float64) (from, to int) {
	const shortestQuiet = 8
	var squares, cubes float64
	for _, v := range sums {
		squares, cubes = squares+v*v, cubes+math.Abs(v*v*v)
	}
	half := cubes / squares / 2 // of a bit's size, in a mean that gives the quiet little weight
	excess := list.Map(sums, func(v float64) float64 { return math.Abs(v) - half })
	from, to, _ = list.BestRun(excess, 1)
	if from < shortestQuiet {
		from = 0
	}
	if len(sums)-to < shortestQuiet {
		to = len(sums)
	}
	return from, to
}
