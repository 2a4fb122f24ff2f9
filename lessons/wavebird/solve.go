package wavebird

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/iqbook/iqbook/internal/lesson"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/track"
)

const (
	lowestRate, highestRate = 2e6, 20e6 // those of a HackRF

	// The file is searched a window at a time. Each is read with enough before
	// and after it to hold a frame whose preamble begins inside it. All three
	// count periods of the preamble, which are two bits long.
	windowPeriods = 1500
	leadPeriods   = searchBits
	tailPeriods   = (frameBits + 2*searchBits) / 2

	// leastRepetition is how many times chance a preamble's likeness must be.
	// Noise often passes, and is then thrown out for having no sync word.
	leastRepetition = 3
)

// findings are what a capture held.
type findings struct {
	frames    []string
	mirrored  int     // how many of the frames
	mistuning float64 // the sum over the frames, in hertz
	cutOff    int     // bursts with a header but not a whole frame
}

func solve(ctx context.Context, f *capture.File, progress lesson.Progress) (lesson.Solution, error) {
	if _, err := f.IQ(0, 1); err != nil {
		return lesson.Solution{}, err
	}
	if f.Rate < lowestRate || f.Rate > highestRate {
		return lesson.Solution{}, fmt.Errorf("this receiver takes %g to %g million samples a second, not %g; "+
			"resample the capture, or give its true rate with --rate", lowestRate/1e6, highestRate/1e6, f.Rate/1e6)
	}
	if needed := int((frameBits - 0.5) * f.Rate / bitRate); f.Samples < needed {
		return lesson.Solution{}, fmt.Errorf("%d samples are too few: one packet takes %d", f.Samples, needed)
	}
	found, err := scan(ctx, f, progress)
	switch {
	case err != nil:
		return lesson.Solution{}, err
	case len(found.frames) > 0:
		return found.solution(), nil
	case found.cutOff > 0:
		return lesson.Solution{}, errors.New("found a WaveBird's sync word, but every burst is cut off short of its 200 bits; record for longer")
	}
	return lesson.Solution{}, fmt.Errorf("found no WaveBird packet in %s samples at %g million a second: "+
		"this is noise or another kind of capture, or it needs --format or --rate", f.Format, f.Rate/1e6)
}

// scan does little work on most samples: it looks only for something that
// repeats as a preamble does, and runs the receiver there.
func scan(ctx context.Context, f *capture.File, progress lesson.Progress) (findings, error) {
	var found findings
	r := newReceiver(f.Rate)
	period := int(math.Round(2 * r.samplesPerBit))
	threshold := leastRepetition / math.Sqrt(float64(period*(preamblePeriods-1)))
	buffer := make([]complex128, (leadPeriods+windowPeriods+tailPeriods)*period)
	readTo := 0 // the sample at which the last frame, or a cut burst's header, ended
	for from := 0; from < f.Samples; from += windowPeriods * period {
		if err := ctx.Err(); err != nil {
			return found, err
		}
		first, to := max(0, from-leadPeriods*period), from+windowPeriods*period
		n, err := f.ReadIQ(buffer, first)
		if err != nil {
			return found, err
		}
		for _, candidate := range track.Repetitions(buffer[:n], period, preamblePeriods, threshold) {
			if at := first + candidate.Start; at < from || at >= to || at+period*preamblePeriods/2 < readTo {
				continue
			}
			if p, ok := r.receive(buffer[:n], candidate); ok {
				found.add(p, f.Rate)
				readTo = first + p.end
			}
		}
		progress(min(1, float64(to)/float64(f.Samples)))
	}
	return found, nil
}

func (f *findings) add(p packet, rate float64) {
	if p.frame == "" {
		f.cutOff++
		return
	}
	f.frames = append(f.frames, p.frame)
	f.mistuning += p.freq * rate
	if p.mirrored {
		f.mirrored++
	}
}

func (f *findings) solution() lesson.Solution {
	s := lesson.Solution{Packets: f.frames}
	counts := map[string]int{}
	for _, frame := range f.frames {
		counts[frame]++
	}
	for _, frame := range f.frames { // a tie goes to the earliest
		if counts[frame] > s.Copies {
			s.Message, s.Copies = frame, counts[frame]
		}
	}
	text, partial := textIn(f.frames)
	if s.Text, s.Payload = text, []byte(text); text == "" {
		s.Payload = bits.Pack(bitsOf(s.Message), bits.HighFirst)
	}
	s.Notes = []string{fmt.Sprintf("The carrier is %+d kHz from the centre.", int(math.Round(f.mistuning/float64(len(f.frames))/1e3)))}
	if f.mirrored > 0 {
		s.Notes = append(s.Notes, fmt.Sprintf("Packets turned back from a mirrored spectrum, as when I and Q are swapped: %d.", f.mirrored))
	}
	if f.cutOff > 0 {
		s.Notes = append(s.Notes, fmt.Sprintf("Bursts left out for being cut off: %d.", f.cutOff))
	}
	if partial {
		s.Notes = append(s.Notes, "Some packets carry text, but a piece of it never arrived whole.")
	}
	return s
}
