package radio

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/estimate"
)

const (
	slowestRate, fastestRate = 25_000, 3_200_000
	longestMessage           = 0.5 // seconds
)

var errNoBeacon = errors.New("found no beeps (OOK) that open with 10101010 at 1,000 to 2,500 bits per second: " +
	"this is noise, another kind of capture or one whose start is cut off, or it needs --format or --rate")

// solve reads windows that overlap by half, so that any message is whole in one of them.
func solve(ctx context.Context, f *capture.File, progress lesson.Progress) (lesson.Solution, error) {
	if f.Rate < slowestRate || f.Rate > fastestRate {
		return lesson.Solution{}, fmt.Errorf("this receiver takes %d to %d samples per second, not %g; if the file misstates its rate, give --rate", slowestRate, fastestRate, f.Rate)
	}
	hop, trouble := int(longestMessage*f.Rate), errNoBeacon
	for start := 0; ; start += hop {
		x, err := f.IQ(start, 2*hop)
		if err != nil {
			return lesson.Solution{}, err
		}
		w := window{rate: f.Rate, start: start, first: start == 0, last: start+2*hop >= f.Samples}
		solution, err := w.search(ctx, x)
		switch {
		case err == nil || ctx.Err() != nil:
			return solution, ctx.Err()
		case !errors.Is(err, errNoBeacon):
			trouble = err
		}
		if w.last {
			return lesson.Solution{}, trouble
		}
		progress(float64(start+2*hop) / float64(f.Samples))
	}
}

// window is where a stretch of samples lies in its file.
type window struct {
	rate        float64
	first, last bool
	start, step int // its first sample, and how many of the file's make one of its own
}

// search cures x of the radio's faults, and listens at each narrow peak of its spectrum.
func (w window) search(ctx context.Context, x []complex128) (lesson.Solution, error) {
	offset, imbalance := dsp.Mean(x), estimate.IQImbalance(x)
	x = imbalance.Correct(dsp.RemoveDC(x))
	fadeEnds(x, w.rate)
	trouble := errNoBeacon
	for _, freq := range narrowPeaks(x, w.rate) {
		if err := ctx.Err(); err != nil {
			return lesson.Solution{}, err
		}
		solution, err := w.tune(x, freq).read()
		if err == nil {
			solution.Notes = append(solution.Notes,
				fmt.Sprintf("The beacon is %+.1f kHz from the centre, by the radio's own crystal.", freq*w.rate/1e3),
				fmt.Sprintf("Removed a DC offset of %.3f of full scale, and an I/Q imbalance of %.1f dB and %.1f°.", cmplx.Abs(offset), imbalance.Gain, imbalance.Phase*180/math.Pi))
			return solution, nil
		}
		if !errors.Is(err, errNoBeacon) {
			trouble = err
		}
	}
	return lesson.Solution{}, trouble
}

// fadeEnds softens the ends of x, where a strong station would click at every frequency.
func fadeEnds(x []complex128, rate float64) {
	length := min(len(x), int(rate/fastestBits/3)) // the shortest bit keeps most of its height
	for n := range length {
		share := complex((1-math.Cos(math.Pi*float64(n+1)/float64(length+1)))/2, 0)
		x[n] *= share
		x[len(x)-1-n] *= share
	}
}

// narrowPeaks returns the frequencies, in cycles per sample, that stand highest above their surroundings.
func narrowPeaks(x []complex128, rate float64) []float64 {
	const (
		binHertz   = 250  // at most: a carrier then stays in phase through the longest bit
		aloneHertz = 3000 // a peak is the highest this far to each side, which takes in its own keying
		standsOut  = 1.4  // times the median round it: a second of noise seldom reaches that
		most       = 16
	)
	size := 1 << int(math.Ceil(math.Log2(rate/binHertz)))
	spectrum := dsp.PowerSpectrum(x, size)
	type peak struct{ freq, height float64 }
	var peaks []peak
	for k, freq := range spectrum.Freq {
		near := spectrum.Between(freq-aloneHertz/rate, freq+aloneHertz/rate)
		if refined, power := near.Peak(); power == spectrum.Power[k] && power > 0 {
			if height := power / list.Median(near.Power); height > standsOut {
				peaks = append(peaks, peak{refined, height})
			}
		}
	}
	list.Rank(peaks, func(p peak) float64 { return p.height })
	return list.Map(peaks[:min(len(peaks), most)], func(p peak) float64 { return p.freq })
}

// tune brings freq to baseband, and shuts out what is more than about 4 kHz from it.
func (w window) tune(x []complex128, freq float64) baseband {
	const cutoffHertz, seconds = 3000, 0.0015 // of the filter, whose slope is then 2.2 kHz wide
	step := int(w.rate / slowestRate)
	delay := int(seconds / 2 * w.rate / float64(step))
	decimator := dsp.NewResampler[complex128](dsp.LowPass(2*delay*step+1, cutoffHertz/w.rate), 1, step)
	narrow := decimator.Process(nil, dsp.Mix(nil, x, -freq))
	narrow = append(narrow, decimator.Process(nil, make([]complex128, delay*step))...)
	w.rate, w.step = w.rate/float64(step), step
	return baseband{w, narrow}
}
