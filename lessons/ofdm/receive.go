package ofdm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/estimate"
)

const (
	blockLength = 64 * symbolLength // samples read at a time

	// leastContrast is how many times stronger than the other FFT bins the carriers must be.
	leastContrast = 8
	// The next two are deviations of I or Q from the grid, whose points are 2 apart.
	// mostScatter is what a believable signal may have; points at random have 0.5 or more.
	mostScatter = 0.42
	// mostDistortion is what it may have without noise beside the carriers to explain it.
	mostDistortion = 0.2
)

var (
	errNoCarriers = errors.New("found no OFDM with 350 samples per symbol on subcarriers 0 to 7: this is noise, or another kind of capture")
	errNoGrid     = errors.New("subcarriers 0 to 7 hold power, but no 16-QAM: this is another kind of capture, or it has a frequency offset, multipath or too much noise")
)

// recording is a capture that is read by window, so that it may be of any length.
type recording struct {
	length int
	read   func(start, n int) ([]complex128, error)
}

// blocks passes the samples from start on to use, a block at a time, each with
// overlap samples of the next. Progress runs from 0 to 1.
func (r recording) blocks(ctx context.Context, start, overlap int, progress lesson.Progress, use func([]complex128)) error {
	for ; start+symbolLength <= r.length; start += blockLength {
		if err := ctx.Err(); err != nil {
			return err
		}
		block, err := r.read(start, blockLength+overlap)
		if err != nil {
			return err
		}
		use(block)
		progress(min(1, float64(start+blockLength)/float64(r.length)))
	}
	return nil
}

func solve(ctx context.Context, f *capture.File, progress lesson.Progress) (lesson.Solution, error) {
	return receive(ctx, recording{f.Samples, f.IQ}, progress)
}

func receive(ctx context.Context, r recording, progress lesson.Progress) (lesson.Solution, error) {
	if r.length < symbolLength {
		return lesson.Solution{}, fmt.Errorf("%d samples are too few: one symbol takes %d", r.length, symbolLength)
	}
	start, noise, err := findTiming(ctx, r, func(done float64) { progress(done / 2) })
	if err != nil {
		return lesson.Solution{}, err
	}
	var points []complex128
	err = r.blocks(ctx, start, 0, func(done float64) { progress((1 + done) / 2) }, func(block []complex128) {
		points = append(points, link.Demodulate(block)...)
	})
	if err != nil {
		return lesson.Solution{}, err
	}

	from, to := liveSpan(points)
	live := points[from:to]
	if !(dsp.Power(live) > leastContrast*noise) {
		return lesson.Solution{}, errNoCarriers
	}
	chosen, doubts := chooseReading(live, noise)
	deviation := chosen.deviation(live)
	excess := chosen.misfit / float64(len(live)) / noise
	if !(deviation < mostDistortion || deviation < mostScatter && excess < 4) {
		return lesson.Solution{}, errNoGrid
	}

	solution := describe(chosen.data, chosen.isClear(live))
	solution.Span = lesson.Span{Start: start + from/carriers*symbolLength, End: start + (to+carriers-1)/carriers*symbolLength}
	if from == 0 && start > 0 || to == len(points) && (r.length-start)%symbolLength > 0 {
		solution.SuspectCut()
	}
	if from == 0 && start > 0 {
		doubts = append(doubts, fmt.Sprintf("The first whole symbol starts at sample %d; any bytes before it are lost.", start))
	}
	if spare := (r.length - start) % symbolLength; to == len(points) && spare > 0 {
		doubts = append(doubts, fmt.Sprintf("The last %d samples are less than a symbol; any bytes in them are lost.", spare))
	}
	if data := chosen.data; r.length%symbolLength != 0 && bytes.HasPrefix(data, data[min(bytesPerSymbol, len(data)):]) {
		doubts = append(doubts, "No symbol differs from the first, so where they start is a guess. Another start gives other bytes.")
	}
	solution.Notes = append(solution.Notes, doubts...)
	return solution, nil
}

// liveSpan leaves out the silent symbols before and after a transmission, and
// the carriers that its last symbol leaves unused.
func liveSpan(points []complex128) (from, to int) {
	// The gain is at least that which makes the strongest point a corner. At a gain
	// of 1 the weakest byte, two inner points, has an energy of 4.
	const silentSymbol, silentByte = 2, 1
	var unit float64
	for _, z := range points {
		unit = max(unit, dsp.AbsSquared(z)/dsp.AbsSquared(3+3i))
	}
	var levels []float64
	for symbol := range slices.Chunk(points, carriers) {
		levels = append(levels, math.Sqrt(energy(symbol)/unit))
	}
	live := estimate.BurstsAbove(levels, 1, silentSymbol)
	if len(live) == 0 {
		return 0, 0
	}
	from, to = live[0].Start*carriers, live[len(live)-1].End*carriers
	for from < to && energy(points[to-pointsPerByte:to]) <= silentByte*unit {
		to -= pointsPerByte
	}
	return from, to
}

func energy(x []complex128) (sum float64) {
	for _, z := range x {
		sum += dsp.AbsSquared(z)
	}
	return sum
}
