package noise

import (
	"bytes"
	"context"
	"errors"
	"fmt"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/track"
)

const (
	mostPoints  = 64
	mostSamples = 2_000_000 // the receiver holds the whole signal in memory
	// fewestRounds of the roll call place each point well enough to decide by.
	fewestRounds = 8
)

func solve(ctx context.Context, f *capture.File, progress lesson.Progress) (lesson.Solution, error) {
	atItsRate := func(ctx context.Context, x []complex128) (lesson.Solution, error) { return receive(ctx, x, f.Rate) }
	return lesson.InMemory(mostSamples, atItsRate)(ctx, f, progress)
}

func receive(ctx context.Context, x []complex128, rate float64) (lesson.Solution, error) {
	if float64(len(x)) <= rate {
		return lesson.Solution{}, fmt.Errorf("%d samples are too few: the training sequence alone takes %g", len(x), rate)
	}
	length := int(rate) // the roll call lasts a second
	var best lesson.Solution
	var bestScore float64
	trouble := fmt.Errorf("found no training sequence (roll call) of %d symbols: this is noise or another kind of capture, or it needs --rate", length)
	for count := 2; count <= mostPoints && length%count == 0 && length >= fewestRounds*count; count *= 2 {
		for _, call := range findRollCalls(x, count, length) {
			if err := ctx.Err(); err != nil {
				return lesson.Solution{}, err
			}
			trouble = errors.New("found a repeating pattern, but no text after it: the training sequence may be cut short, or the capture may need --rate")
			solution := call.read(x)
			if score := bits.TextScore(solution.Payload) - call.misfit; score > bestScore {
				best, bestScore = solution, score
			}
		}
	}
	if best.Payload == nil {
		return best, trouble
	}
	return best, nil
}

// read averages the copies after the roll call, and decides their symbols.
func (c rollCall) read(x []complex128) lesson.Solution {
	decide := func(symbols []complex128) []byte { return bits.Pack(c.points.Demap(symbols), bits.HighFirst) }
	data := decide(x[c.end:])
	// The symbols repeat after the fewest copies that fill a whole number of them. Those copies vote.
	copyBits, width := 8*bits.Period(data), c.points.BitsPerSymbol()
	span := copyBits
	for span%width != 0 {
		span += copyBits
	}
	symbols := x[c.end:]
	if period := span / width; period > 0 && period < len(x)-c.end {
		symbols = track.Average(symbols, period)
	}
	combined := decide(symbols)
	message := lesson.InStep(bits.Vote(combined, bits.Period(combined)), data)
	solution := lesson.Found(message, bytes.Count(data, message),
		fmt.Sprintf("The training sequence (roll call) has %d points, and the message starts at sample %d.", len(c.points), c.end))
	if len(data) < 3*len(message) {
		solution.Notes = append(solution.Notes, "There are too few copies to outvote an error, so the text may have some.")
	}
	solution.SuspectNoise(lesson.ExpectedErrors(c.points, symbols))
	solution.SuspectVote(data)
	solution.SuspectSlip()
	return solution
}
