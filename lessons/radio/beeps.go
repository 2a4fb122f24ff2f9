package radio

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/track"
)

const (
	slowestBits, fastestBits = 1000, 2500 // a second
	// fewestBytes keeps noise that happens to resemble the opening from passing for a message.
	fewestBytes = 3
)

// baseband is one channel of a window, with its carrier at 0 Hz.
type baseband struct {
	window
	x []complex128
}

// read returns the first message. The strongest thing in the channel may be a
// click, so it looks for edges at ever lower thresholds.
func (b baseband) read() (lesson.Solution, error) {
	const tries, lower, hysteresis = 12, 0.75, 0.2
	shortestBit := b.rate / fastestBits
	heights := dsp.Abs(dsp.MovingAverage(b.x, int(shortestBit), 1))
	trouble, threshold := errNoBeacon, slices.Max(heights)/2
	for range tries {
		runs := track.Slicer{Threshold: threshold, Margin: hysteresis * threshold, Shortest: shortestBit / 3}.Runs(heights)
		edges := make([]float64, len(runs)) // where each run starts
		for i := 1; i < len(runs); i++ {
			edges[i] = edges[i-1] + math.Abs(runs[i-1])
		}
		for i := range runs {
			if !b.opensAt(runs, i) {
				continue
			}
			solution, err := b.text(fitClock(edges[i:]))
			if err == nil {
				return solution, nil
			}
			if !errors.Is(err, errNoBeacon) {
				trouble = err
			}
		}
		threshold *= lower
	}
	return lesson.Solution{}, trouble
}

// opensAt reports whether runs[i] is the first of four even beeps, after silence.
func (b baseband) opensAt(runs []float64, i int) bool {
	const (
		uneven = 0.45 // of a bit: any more, and a run would round to another length
		slack  = 1.1  // on the bit rate, which three beeps measure only roughly
		quiet  = 7.5  // bits: no letter ends in so long a gap
	)
	if runs[i] < 0 || i+8 > len(runs) {
		return false
	}
	length := 0.0
	for _, run := range runs[i : i+6] {
		length += math.Abs(run) / 6
	}
	afterSilence := b.first && i <= 1 || i > 0 && -runs[i-1] > quiet*length
	return afterSilence && length > b.rate/fastestBits/slack && length < b.rate/slowestBits*slack &&
		!slices.ContainsFunc(runs[i:i+7], func(run float64) bool { return math.Abs(math.Abs(run)/length-1) > uneven })
}

// fitClock returns where the first bit starts and how long each is, from a line
// through the edges, of which the first eight are the opening's.
func fitClock(edges []float64) (start, length float64) {
	const longestRun = 14 // bits, between bytes that are not zero
	places := []float64{0, 1, 2, 3, 4, 5, 6, 7}
	for {
		start, length = stat.LinearRegression(places, edges[:len(places)], nil, false)
		if len(places) == len(edges) {
			return start, length
		}
		place := math.Round((edges[len(places)] - start) / length)
		if place > places[len(places)-1]+longestRun {
			return start, length
		}
		places = append(places, place)
	}
}

// text reads the bytes after the opening, up to the first that is silent.
func (b baseband) text(start, length float64) (lesson.Solution, error) {
	const (
		margin  = 0.08 // of a beep's height, to each side of the threshold
		loudest = 1.7  // times a beep's height: more is another signal
	)
	var heights []float64
	for from := start; from+length <= float64(len(b.x)); from += length {
		heights = append(heights, cmplx.Abs(dsp.Mean(b.x[max(0, int(from+0.5)):max(0, int(from+length+0.5))])))
	}
	if len(heights) < 8 {
		return lesson.Solution{}, errNoBeacon
	}
	beep := dsp.Mean(dsp.Every(heights[:8], 2, 0))
	doubtful := func(height float64) bool { return math.Abs(height/beep-0.5) < margin || height > loudest*beep }
	decided := make([]byte, len(heights)/8*8)
	for i := range decided {
		if heights[i] > beep/2 {
			decided[i] = 1
		}
	}
	data := bits.Pack(decided, bits.HighFirst)
	end, ended := len(data), slices.Contains(data, 0)
	if ended {
		end = slices.Index(data, 0)
	}
	if data[0] != opening || end <= fewestBytes {
		return lesson.Solution{}, errNoBeacon
	}
	switch first := slices.IndexFunc(heights[:8*end], doubtful); {
	case first >= 0 && first/8 <= fewestBytes || !lesson.IsText(data[1:1+fewestBytes]) && !lesson.IsText(data[1:end]):
		return lesson.Solution{}, errNoBeacon
	case first >= 0:
		return lesson.Solution{}, fmt.Errorf("found the beacon, but after %q its beeps are lost in noise or under a neighbour; record it again with another gain", data[1:first/8])
	case !lesson.IsText(data[1:end]):
		return lesson.Solution{}, errors.New("found the beacon, but its beeps do not read as text; record it again with another gain")
	case !ended && !b.last:
		return lesson.Solution{}, fmt.Errorf("found the beacon, but it goes on for longer than the %g s that this receiver takes", longestMessage)
	}
	solution := lesson.Found(data[1:end], 1, fmt.Sprintf("It sends %.0f bits a second.", b.rate/length))
	solution.Span = lesson.Span{Start: b.start + int(start)*b.step, End: b.start + int(start+8*float64(end+1)*length)*b.step}
	if !ended {
		solution.SuspectCut()
		solution.Notes = append(solution.Notes, "The recording ends before a byte of silence, so the message may go on.")
	}
	return solution, nil
}
