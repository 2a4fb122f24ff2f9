// Package nrz receives two-level FSK of a known baud, from an FM detector's audio
// or from I/Q. It knows no protocol: it hands levels to one, whose checks judge.
//
// In I/Q it first finds bursts about as wide as the link, and discriminates each.
// In the audio it looks for the beat of the bit clock, which is cheap, and only
// there does it slice. Each stretch is read as a whole, so nothing has to lock.
package nrz

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/internal/window"
)

const (
	leastSamples  = 1.6     // for each bit: the band reaches to about 0.7 of the baud
	highestAudio  = 200_000 // samples a second; real samples that come faster hold a carrier
	highestRate   = 64e6    // a row of the spectrogram must fit in memory
	leastWindow   = 4       // seconds
	windowInTails = 3       // so that the overlap adds at most a third to the work
	piece         = 1 << 15 // samples read at a time
)

// Mode is one speed of a link.
type Mode struct {
	Baud  float64
	Shift float64 // hertz between the two tones, at most
}

// Link is what the receiver must know of a protocol.
type Link struct {
	Modes    []Mode  // slowest first
	Width    float64 // hertz that hold most of its power
	Glance   int     // bits in which to look for the clock: about the shortest transmission
	Longest  int     // bits in a frame
	Gaussian bool    // its pulses are smoothed, so that each spills into the next
	// Deframe finds frames among levels, one for each bit and either way up, and
	// gives their Start and End in bits. The farther a level is from zero, the surer it is.
	Deframe func(levels []float64) []protocol.Frame
}

func (l Link) takes(rate float64) bool {
	return rate >= leastSamples*l.Modes[0].Baud && rate <= highestRate
}

// Suits is for a [protocol.Standard]. The strongest band says nothing, as a short burst may not be in it.
func (l Link) Suits(s protocol.Sight) bool {
	return l.takes(s.Rate) && s.Seconds*l.Modes[len(l.Modes)-1].Baud >= float64(l.Glance)/2
}

// Frames is a [protocol.Receiver]. Samples whose Q is silent, or the same as I, are audio.
// A frame's Detail is its nominal baud, as a float64.
func (l Link) Frames(ctx context.Context, x protocol.Source, rate float64) ([]protocol.Frame, error) {
	if !l.takes(rate) {
		return nil, protocol.RateError(fmt.Sprintf("this receiver takes %.0f to %.0f samples a second, not %.0f", leastSamples*l.Modes[0].Baud, highestRate, rate))
	}
	l.Modes = slices.DeleteFunc(slices.Clone(l.Modes), func(m Mode) bool { return rate < leastSamples*m.Baud })
	tail := int(float64(l.Longest+l.Glance) / l.Modes[0].Baud * rate)
	search := func(w window.Window) ([]protocol.Frame, error) {
		part, ear := span{x, rate, w.First, w.Len}, listener{Link: l, spent: map[float64]int{}}
		audio, err := part.audio()
		if err != nil {
			return nil, err
		}
		if audio == nil {
			return ear.fromCarriers(ctx, part)
		}
		return ear.fromAudio(ctx, audio, rate, part.start())
	}
	var frames []protocol.Frame
	err := window.Scan(ctx, x, window.Plan{Length: max(windowInTails*tail, int(leastWindow*rate)), Tail: tail},
		func() func(window.Window) ([]protocol.Frame, error) { return search }, func(f protocol.Frame) { frames = append(frames, f) })
	return l.once(frames), err
}

func overlap(a, b protocol.Frame) bool {
	return min(a.End, b.End)-max(a.Start, b.Start) > min(a.End-a.Start, b.End-b.Start)/2
}

// once puts frames in order, and keeps the longest reading of each transmission, or else the first.
func (l Link) once(frames []protocol.Frame) (kept []protocol.Frame) {
	const mostAtOnce = 32 // frames that may begin while one lasts, on all carriers
	slices.SortStableFunc(frames, func(a, b protocol.Frame) int { return cmp.Compare(a.Start, b.Start) })
	for _, f := range frames {
		recent := kept[max(0, len(kept)-mostAtOnce):]
		i := slices.IndexFunc(recent, func(k protocol.Frame) bool {
			return overlap(k, f) && (bytes.Equal(k.Data, f.Data) || math.Abs(k.Carrier-f.Carrier) < l.Width/2)
		})
		if i < 0 {
			kept = append(kept, f)
		} else if len(f.Data) > len(recent[i].Data) {
			recent[i] = f
		}
	}
	slices.SortStableFunc(kept, func(a, b protocol.Frame) int { return cmp.Compare(a.Start, b.Start) })
	return kept
}

// Baud returns that of the first frame, or 0 if it came from bits alone.
func Baud(frames []protocol.Frame) (baud float64) {
	if len(frames) > 0 {
		baud, _ = frames[0].Detail.(float64)
	}
	return baud
}

// FromBits is for a [protocol.Deframer].
func (l Link) FromBits(unpacked []byte) []protocol.Frame {
	levels := make([]float64, len(unpacked))
	for i, bit := range unpacked {
		levels[i] = 2*float64(bit&1) - 1
	}
	frames := l.Deframe(levels)
	for i := range frames {
		frames[i].Start, frames[i].End = 0, 0
	}
	return frames
}
