package ax25

import (
	"bytes"
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/internal/window"
)

// Windows overlap by more than the longest frame: 1,024 bytes at 1,200 baud.
const windowStep, windowOverlap = 32, 8 // seconds

// Frames is [Receive] as a [protocol.Receiver], for audio of any length. It hears
// I, and Q as a second channel unless that is silent. A frame's Data is for
// [Parse], and its Detail is a [Reception].
func Frames(ctx context.Context, x protocol.Source, rate float64) ([]protocol.Frame, error) {
	return framesBy(ctx, x, rate, Receive)
}

func framesBy(ctx context.Context, x protocol.Source, rate float64, receive func(context.Context, []float64, float64) ([]Reception, error)) (frames []protocol.Frame, err error) {
	if err := checkRate(rate); err != nil {
		return nil, err
	}
	listen := func(w window.Window) (found []Reception, err error) {
		channels, err := channelsOf(x, w)
		for i := 0; err == nil && i < len(channels); i++ {
			var more []Reception
			more, err = receive(ctx, channels[i], rate)
			for _, r := range more {
				r.Start, r.End = r.Start+float64(w.First)/rate, r.End+float64(w.First)/rate
				found = append(found, r)
			}
		}
		return found, err
	}
	var heard []Reception
	err = window.Scan(ctx, x, window.Plan{Length: int(windowStep * rate), Tail: int(windowOverlap * rate)},
		func() func(window.Window) ([]Reception, error) { return listen }, func(r Reception) { heard = append(heard, r) })
	slices.SortStableFunc(heard, func(a, b Reception) int { return cmp.Compare(a.Start, b.Start) })
	for _, r := range heard {
		// Another window or channel may have had it too.
		if !slices.ContainsFunc(frames[max(0, len(frames)-8):], func(f protocol.Frame) bool {
			return math.Abs(f.Start-r.Start) < (r.End-r.Start)/2 && bytes.Equal(f.Data, r.Data)
		}) {
			frames = append(frames, protocol.Frame{Data: r.Data, Start: r.Start, End: r.End, Carrier: r.Carrier, Detail: r})
		}
	}
	return frames, err
}

// channelsOf returns a window's I and Q, each nil if it is silent. It reads a
// little at a time, as the window is long and would be twice the size as pairs.
func channelsOf(x protocol.Source, w window.Window) (channels [2][]float64, err error) {
	pairs := make([]complex128, 1<<14)
	for at := 0; at < w.Len; at += len(pairs) {
		n, err := x.Read(pairs[:min(len(pairs), w.Len-at)], w.First+at)
		if err != nil {
			return channels, err
		}
		for i, pair := range pairs[:n] {
			for c, v := range [2]float64{real(pair), imag(pair)} {
				if v == 0 {
					continue
				}
				if channels[c] == nil {
					channels[c] = make([]float64, w.Len)
				}
				channels[c][at+i] = v
			}
		}
	}
	return channels, nil
}
