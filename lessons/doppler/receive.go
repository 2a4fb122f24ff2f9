package doppler

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/track"
)

const (
	lowestRate  = 2.5 * baud
	highestRate = 1000 * baud
)

// iqSource is the part of a capture.File that the receiver reads.
type iqSource interface {
	ReadIQ(dst []complex128, start int) (int, error)
}

func solve(ctx context.Context, f *capture.File, progress lesson.Progress) (lesson.Solution, error) {
	return receive(ctx, f, f.Info, progress)
}

// receiver searches for the beacon, follows it until it is lost, and searches again.
type receiver struct {
	source   iqSource
	info     capture.Info
	progress lesson.Progress
	period   float64 // samples a symbol
	block    int     // samples in blockSymbols

	at     int // the next sample to read
	buffer []complex128
	votes  election

	sawBand   bool
	locks     int
	followed  int     // samples
	low, high float64 // the carrier's extremes, in cycles a sample
	clearest  stretch
}

// stretch is a place where the beacon was followed.
type stretch struct {
	at      int // a sample
	freq    float64
	quality float64 // of the lock
	pulse   pulse   // that it was received with
}

func receive(ctx context.Context, source iqSource, info capture.Info, progress lesson.Progress) (lesson.Solution, error) {
	if info.Rate < lowestRate || info.Rate > highestRate {
		if _, err := source.ReadIQ(nil, 0); err != nil { // that it is not I/Q at all says more
			return lesson.Solution{}, err
		}
		return lesson.Solution{}, fmt.Errorf("this receiver takes %.0f to %d samples per second, not %.0f; give the true rate with --rate, or resample", lowestRate, highestRate, info.Rate)
	}
	r := &receiver{source: source, info: info, progress: progress, period: info.Rate / baud, low: math.Inf(1), high: math.Inf(-1)}
	r.block = int(blockSymbols * r.period)
	r.buffer = make([]complex128, trialBlocks*r.block)
	if info.Samples < r.block {
		return lesson.Solution{}, fmt.Errorf("%d samples are too few: finding the carrier takes %d", info.Samples, r.block)
	}
	for r.at < info.Samples {
		t, found, err := r.search(ctx)
		if err == nil && found {
			err = r.follow(ctx, t)
		}
		if err != nil {
			return lesson.Solution{}, err
		}
	}
	progress(1)
	return r.conclude()
}

// peek returns up to this many blocks from r.at. They are valid until the next call.
func (r *receiver) peek(ctx context.Context, blocks int) ([]complex128, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	r.progress(float64(r.at) / float64(r.info.Samples))
	n, err := r.source.ReadIQ(r.buffer[:blocks*r.block], r.at)
	return r.buffer[:n], err
}

// search moves on to the next block that holds QPSK, or to the end.
func (r *receiver) search(ctx context.Context) (tuning, bool, error) {
	// Some other signal could fill the file, and ruling it out is slow. So every
	// few failures in a row lengthen the stride.
	const failuresPerStride, longestStride = 8, 8
	for failures := 0; r.at < r.info.Samples; r.at += r.block * min(1+failures/failuresPerStride, longestStride) {
		x, err := r.peek(ctx, 1)
		if err != nil {
			return tuning{}, false, err
		}
		centre, contrast := track.Band(x, 1/r.period)
		if contrast < leastContrast || len(x) < r.block/2 {
			failures = 0
			continue
		}
		r.sawBand = r.sawBand || contrast > 2*leastContrast
		if x, err = r.peek(ctx, trialBlocks); err != nil {
			return tuning{}, false, err
		}
		if t, found := acquire(x, r.period, centre); found {
			return t, true, nil
		}
		failures++
	}
	return tuning{}, false, nil
}

// follow demodulates until the file ends, or two blocks in a row are much worse
// than those before. The loops coast through a shorter fade.
func (r *receiver) follow(ctx context.Context, t tuning) error {
	d := t.demodulator()
	usual, poor := 0.0, 0
	for poor < 2 && r.at < r.info.Samples {
		x, err := r.peek(ctx, 1)
		if err != nil {
			return err
		}
		if r.at += len(x); r.at >= r.info.Samples {
			x = append(x, make([]complex128, int(d.timing.Delay()))...) // to flush the filter
		}
		symbols := d.process(x)
		r.votes.add(symbols)
		d.retune()
		if quality := lock(symbols); quality < max(leastLock, 0.6*usual) {
			poor++
		} else {
			usual, poor = usual+(quality-usual)/4, 0
			r.followed += len(x)
			r.low, r.high = min(r.low, d.freq), max(r.high, d.freq)
			if usual > r.clearest.quality {
				r.clearest = stretch{max(0, r.at-len(r.buffer)), d.freq, usual, t.pulse}
			}
		}
	}
	r.locks++
	return nil
}

func (r *receiver) conclude() (lesson.Solution, error) {
	switch {
	case r.followed == 0 && r.sawBand:
		return lesson.Solution{}, fmt.Errorf("found a signal, but no QPSK at 4,800 baud in it: it is a bare carrier, too weak or of another kind, or its rate is not %.0f samples per second (see --rate)", r.info.Rate)
	case r.followed == 0:
		return lesson.Solution{}, errors.New("found no signal about 4,800 Hz wide: this is noise, or another kind of capture")
	}
	solution, err := r.votes.result()
	if err != nil {
		return lesson.Solution{}, err
	}
	n, err := r.source.ReadIQ(r.buffer, r.clearest.at)
	if err != nil {
		return lesson.Solution{}, err
	}
	solution.Notes = append(solution.Notes,
		fmt.Sprintf("Tracked the carrier frequency offset (CFO) between %+.0f and %+.0f Hz, for %.1f of %.1f seconds.", r.low*r.info.Rate, r.high*r.info.Rate,
			float64(min(r.followed, r.info.Samples))/r.info.Rate, float64(r.info.Samples)/r.info.Rate),
		fmt.Sprintf("The best match was %v.", r.clearest.measurePulse(r.buffer[:n], r.period)))
	if r.locks > 1 {
		solution.Notes = append(solution.Notes, fmt.Sprintf("The signal was lost and found again, making %d stretches.", r.locks))
	}
	return solution, nil
}
