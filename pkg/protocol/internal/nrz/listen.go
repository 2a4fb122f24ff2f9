package nrz

import (
	"context"
	"slices"

	"github.com/iqbook/iqbook/pkg/protocol"
)

// patience is the bits at each baud that get the costly readings before any frame is heard.
// Other signals have clocks too, and would otherwise take five times as long to refuse.
const patience = 8192

// listener reads one window.
type listener struct {
	Link
	spent map[float64]int // of the patience, by baud
	heard bool
}

// fromAudio reads a detector's audio that begins at start, in seconds.
func (l *listener) fromAudio(ctx context.Context, audio []float64, rate, start float64) (frames []protocol.Frame, err error) {
	d := newDetected(audio, rate, start)
	for _, m := range l.Modes {
		for _, s := range d.clocked(m.Baud, l.Glance) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			for _, f := range l.read(s, m.Baud) {
				f.Carrier = 0 // audio has only an offset
				frames = append(frames, f)
			}
		}
	}
	return frames, nil
}

// read slices a stretch in each way, the most trusted first, and returns what the link finds. A frame's Carrier is its threshold.
func (l *listener) read(w wave, baud float64) (frames []protocol.Frame) {
	try := func(s sliced, levels []float64) {
		for _, f := range l.Deframe(levels) {
			first, last := int(f.Start), int(f.End)-1
			f.Start, f.End = w.time(s.times[first]-perBit/2), w.time(s.times[last]+perBit/2)
			f.Carrier, f.Detail = s.thresholds[(first+last)/2], baud
			if !slices.ContainsFunc(frames, func(earlier protocol.Frame) bool { return overlap(earlier, f) }) {
				frames, l.heard = append(frames, f), true
			}
		}
	}
	edges := w.edges(l.Gaussian)
	slow, quick := w.slice(edges, steady), w.slice(edges, nimble)
	try(slow, slow.levels())
	try(quick, quick.levels())
	count := max(len(slow.times), len(quick.times))
	if !l.heard {
		count = min(count, patience-l.spent[baud])
		l.spent[baud] += count
	}
	if count > 0 {
		try(slow, withoutDroop(slow.first(count).values))
		try(slow, slow.first(count).equalised())
		if l.Gaussian {
			try(slow, likeliest(slow.first(count).levels()))
			try(quick, likeliest(quick.first(count).levels()))
		}
	}
	if l.heard && count < len(slow.times) {
		return l.read(w, baud)
	}
	return frames
}
