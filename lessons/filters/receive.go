package filters

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/dsp"
)

const (
	slowestRate, fastestRate = 1000, 200_000
	// fewestCharacters keeps noise that happens to resemble the opening from passing for a message.
	fewestCharacters = 3
)

var errNoBeacon = errors.New("found no beeps (OOK) at 400 Hz that open with 10101010 at 50 bits per second: this is noise, another kind of capture, or one whose start is cut off")

func solve(ctx context.Context, f *capture.File, progress lesson.Progress) (lesson.Solution, error) {
	if f.Complex {
		return lesson.Solution{}, errors.New("holds I/Q samples, and this receiver takes a sound")
	}
	if f.Rate < slowestRate || f.Rate > fastestRate {
		return lesson.Solution{}, fmt.Errorf("this receiver takes %d to %d samples per second, not %g; if the file misstates its rate, give --rate", slowestRate, fastestRate, f.Rate)
	}
	e, err := listen(ctx, f, progress)
	if err != nil {
		return lesson.Solution{}, err
	}
	return e.firstMessage(ctx)
}

// envelope is the height of the beeps as time goes by.
type envelope struct {
	heights       []float64
	samplesPerBit float64
	delay         float64 // the place in heights of the capture's first sample
	step          int     // the capture's samples to each height
}

// listen mixes the beeps down to zero, filters and decimates, a block at a time.
func listen(ctx context.Context, f *capture.File, progress lesson.Progress) (envelope, error) {
	const block, cutoffHertz, samplesPerBit = 1 << 16, 70, 16
	// Filtering twice doubles the decibels by which the neighbour is cut.
	once := dsp.LowPass(int(f.Rate/40), cutoffHertz/f.Rate)
	taps, step := dsp.Convolve(once, once), int(f.Rate/(samplesPerBit*bitRate))
	mixer, decimator := dsp.NewMixer(-beepHertz/f.Rate), dsp.NewResampler[complex128](taps, 1, step)
	e := envelope{samplesPerBit: f.Rate / bitRate / float64(step), delay: decimator.Delay(), step: step}
	for start := 0; start < f.Samples; start += block {
		if err := ctx.Err(); err != nil {
			return e, err
		}
		wave, err := f.Real(start, block)
		if err != nil {
			return e, err
		}
		x := dsp.Complex(wave)
		e.heights = append(e.heights, dsp.Abs(decimator.Process(x, mixer.Process(x, x)))...)
		progress(float64(start+len(wave)) / float64(f.Samples))
	}
	e.heights = append(e.heights, dsp.Abs(decimator.Process(nil, make([]complex128, len(taps)/2)))...)
	return e, nil
}

// at returns the height in the middle of a bit, counted from the one whose middle is at first.
func (e envelope) at(first, bit float64) float64 {
	return e.heights[max(0, min(len(e.heights)-1, int(math.Round(first+bit*e.samplesPerBit))))]
}

// opening returns the height of the beeps if the opening's first bit has its middle at first, and 0 if not.
func (e envelope) opening(first float64) float64 {
	weakest, sum, loudestGap := math.Inf(1), 0.0, 0.0
	for bit := 0.0; bit < 8; bit += 2 {
		beep := e.at(first, bit)
		weakest, sum, loudestGap = min(weakest, beep), sum+beep, max(loudestGap, e.at(first, bit+1))
	}
	if level := sum / 4; weakest > 0.7*level && loudestGap < 0.4*level {
		return level
	}
	return 0
}

func (e envelope) firstMessage(ctx context.Context) (lesson.Solution, error) {
	trouble, last := errNoBeacon, float64(len(e.heights))
	for first := e.delay; first < last; first++ {
		level := e.opening(first)
		if level == 0 || e.opening(first+1) > level {
			continue
		}
		if err := ctx.Err(); err != nil {
			return lesson.Solution{}, err
		}
		text, why := e.read(first, level)
		if len(text) < fewestCharacters {
			continue
		}
		solution, err := judge(text, why)
		if err == nil {
			end := first + float64(8*(len(text)+2))*e.samplesPerBit // the opening and the silent byte too
			solution.Span = lesson.Span{Start: int(first-e.delay) * e.step, End: int(end-e.delay) * e.step}
			if e.resumes(end, level) {
				solution.Suspect("The beeps go on after a gap, so a dropout may have passed for the silent byte that ends it.")
			}
			return solution, nil
		}
		// A click just before the opening can pass for its first beep, so look a
		// little further; but not into the text, where a letter may resemble it.
		trouble, last = err, min(last, first+5*e.samplesPerBit)
	}
	return lesson.Solution{}, trouble
}

// resumes reports whether beeps of this level soon follow end, other than those of a new message.
func (e envelope) resumes(end, level float64) bool {
	const (
		reach  = 64  // bits: over a second
		fewest = 4   // beeps, which is more than a click makes
		alike  = 0.3 // of the level
	)
	beeps := 0.0
	for at := end; at < min(end+reach*e.samplesPerBit, float64(len(e.heights))) && e.opening(at) < level/2; at++ {
		if math.Abs(e.heights[int(at)]/level-1) < alike {
			beeps += 1 / e.samplesPerBit
		}
	}
	return beeps > fewest
}

// judge accepts a reading, or says what is wrong with it. The silent byte does not confirm
// it: were whole bytes lost from the middle, the rest would end just the same.
func judge(text []byte, why ending) (lesson.Solution, error) {
	unprintable := func(r rune) bool { return !unicode.IsPrint(r) && !unicode.IsSpace(r) }
	switch {
	case why == doubtful:
		return lesson.Solution{}, fmt.Errorf("found the beacon, but after %q its beeps are lost in noise or under a neighbour", text)
	case !utf8.Valid(text) || strings.ContainsFunc(string(text), unprintable):
		return lesson.Solution{}, errors.New("found beeps that do not read as text: the start of the message may be cut off")
	}
	solution := lesson.Found(text, 1)
	if why == cutShort {
		solution.SuspectCut()
		solution.Notes = []string{"The recording ends before a byte of silence, so the message may go on."}
	}
	return solution, nil
}

// ending is why a reading stopped.
type ending int

const (
	silence  ending = iota // a byte of zeros
	cutShort               // the end of the recording
	doubtful               // a bit that is neither a beep nor a gap
)

// read returns the bytes after the opening. Each edge nudges the clock, which may be a little off.
func (e envelope) read(first, level float64) ([]byte, ending) {
	const margin, loudest, nudge = 0.08, 1.7, 0.15
	var text []byte
	var current byte
	for bit := 8; first+float64(bit)*e.samplesPerBit < float64(len(e.heights)); bit++ {
		height := e.at(first, float64(bit)) / level
		if math.Abs(height-0.5) < margin || height > loudest {
			return text, doubtful
		}
		if current <<= 1; height > 0.5 {
			current |= 1
		}
		rise := float64(current&1) - float64(current>>1&1)
		first -= nudge * e.samplesPerBit * rise * (min(e.at(first, float64(bit)-0.5)/level, 1) - 0.5)
		if bit%8 == 7 {
			if current == 0 {
				return text, silence
			}
			text = append(text, current)
		}
	}
	return text, cutShort
}
