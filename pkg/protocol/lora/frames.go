package lora

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/parallel"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/protocol"
)

const (
	narrowest, widest = 62.5e3, 500e3 // hertz; each bandwidth is twice the last
	highestRate       = 32e6

	// A piece of the search is at least so many chirps, and so many samples, to be worth its start.
	pieceChirps, pieceSamples = 256, 1 << 20
)

// Reception is the Detail of a frame.
type Reception struct {
	// Mode has no code rate if no header could be read. Preamble is the count of chirps that were heard.
	Mode Mode
	// SNR is in decibels, within the signal's bandwidth. The receiver's own flaws keep it under about 25.
	SNR float64
	// CutOff says that the samples ended before the packet did.
	CutOff bool
}

// packet is a frame, and how strong it was.
type packet struct {
	protocol.Frame
	Reception
	power  float64
	header float64 // when that begins, in seconds
}

// piece is one mode, to be looked for in some of the samples.
type piece struct {
	mode       Mode
	first, end int
}

// Frames is the [protocol.Receiver] for I/Q at 62,500 to 32 million samples a second.
// It finds every packet's channel and [Mode] by itself. A frame runs from the start
// of the preamble, its Detail is a [Reception], and its Data is the payload. That is nil
// if the header or the CRC fails, or if what no CRC vouches for is too faint to be sure of.
func Frames(ctx context.Context, x protocol.Source, rate float64) ([]protocol.Frame, error) {
	if err := checkRate(rate); err != nil {
		return nil, err
	}
	return searchAll(ctx, x, rate, plan(x.Len, rate))
}

func checkRate(rate float64) error {
	if !(rate >= narrowest && rate <= highestRate) {
		return protocol.RateError(fmt.Sprintf("this receiver takes 62,500 to %g million samples a second, not %g", highestRate/1e6, rate))
	}
	return nil
}

func searchAll(ctx context.Context, x protocol.Source, rate float64, pieces []piece) ([]protocol.Frame, error) {
	if len(pieces) == 0 {
		return nil, ctx.Err()
	}
	var packets []packet
	err := parallel.InOrder(ctx, len(pieces), func() func(int) ([]packet, error) {
		return func(i int) ([]packet, error) { return pieces[i].search(ctx, x, rate) }
	}, func(i int, found []packet) {
		packets = append(packets, found...)
		if x.Progress != nil {
			x.Progress(float64(i+1) / float64(len(pieces)))
		}
	})
	if err != nil {
		return nil, err
	}
	return distinct(packets), nil
}

// plan shares out the search for every mode that fits in the samples.
func plan(samples int, rate float64) (pieces []piece) {
	for bandwidth := narrowest; bandwidth <= min(widest, rate); bandwidth *= 2 {
		for factor := lowestFactor; factor <= highestFactor; factor++ {
			m := Mode{SpreadingFactor: factor, Bandwidth: bandwidth}
			period := float64(m.chips()) * rate / bandwidth
			if float64(samples) < (shortestPreamble+syncChirps+downChirps)*period {
				break
			}
			for first, length := 0, max(pieceSamples, int(pieceChirps*period)); first < samples; first += length {
				pieces = append(pieces, piece{m, first, min(first+length, samples)})
			}
		}
	}
	return pieces
}

func (p piece) search(ctx context.Context, x protocol.Source, rate float64) (found []packet, err error) {
	in, oversampling := &input{source: x, cancelled: ctx.Err}, rate/p.mode.Bandwidth
	var t *tuner
	err = newSearcher(p.mode, oversampling).scan(in, float64(p.mode.chips())*oversampling, p.first, p.end, func(seen sighting) bool {
		if slices.ContainsFunc(found, func(p packet) bool { return p.explains(seen, rate) }) {
			return true
		}
		if t == nil {
			t = newTuner(in, p.mode, oversampling)
		}
		one, ok := t.receive(seen)
		if ok {
			found = append(found, one)
		}
		return ok
	})
	return found, err
}

// explains reports whether a sighting is of the preamble of a packet that has been read.
func (p packet) explains(seen sighting, rate float64) bool {
	hertz := seen.freq * rate
	if seen.mirrored {
		hertz = -hertz
	}
	return p.Data != nil && seen.mirrored == p.Mirrored && seen.sample/rate < p.header && math.Abs(hertz-p.Carrier) < p.Mode.Bandwidth/2
}

// receive reads the packet whose preamble was sighted, if it is one.
func (t *tuner) receive(seen sighting) (p packet, ok bool) {
	t.mirrored = seen.mirrored
	last, ok := t.centre(seen)
	if !ok {
		return p, false
	}
	f, o := t.open(t.findDown(last))
	if !o.plausible() {
		return p, false
	}
	p.header = f.time / t.mode.Bandwidth
	symbols, count := t.listen(f, nil, fullCode), fullCode
	m, length := t.mode.withHeader(symbols)
	if length == 0 && !o.sure() {
		return p, false
	}
	if length > 0 {
		symbols = t.listen(f, symbols, m.symbolCount(length))
		m.LowDataRate = m.hasLowDataRate(symbols, length)
		count = m.symbolCount(length)
		if symbols = t.listen(f, symbols, count); len(symbols) == count {
			p.Data = m.payload(m.decode(symbols), length)
		}
	}
	var first place
	m.SyncWord = t.syncWord(o)
	m.Preamble, first = t.preamble(o)
	p.Reception, p.power = Reception{m, dsp.DB(max(o.power/o.noise-1, 1) / t.n), len(symbols) < count}, o.power
	p.Start, p.End = first.time/m.Bandwidth, f.after(float64(count-len(symbols)), t.n).time/m.Bandwidth
	p.Carrier, p.Mirrored, p.Detail = math.Remainder(o.down.freq/t.n, t.oversampling)*m.Bandwidth, t.mirrored, p.Reception
	if p.Mirrored {
		p.Carrier = -p.Carrier
	}
	return p, true
}

// rank is higher the more of a packet was read.
func (p packet) rank() int {
	switch {
	case p.Data != nil:
		return 2
	case p.Mode.CodeRate != 0:
		return 1
	}
	return 0
}

// echoes reports whether p is only a better packet seen again: by another window,
// as its image or a product of clipping, or in a mode whose chirps have the same slope.
func (p packet) echoes(better packet) bool {
	if p.Start >= better.End || better.Start >= p.End {
		return false
	}
	together := math.Abs(p.header-better.header) < float64(p.Mode.chips())/p.Mode.Bandwidth
	return p.rank() == 0 || together && (p.Data == nil || bytes.Equal(p.Data, better.Data))
}

// distinct returns each transmission once, in order of time.
func distinct(packets []packet) (frames []protocol.Frame) {
	slices.SortStableFunc(packets, func(a, b packet) int { return cmp.Or(b.rank()-a.rank(), cmp.Compare(b.power, a.power)) })
	var kept []packet
	for _, p := range packets {
		if !slices.ContainsFunc(kept, p.echoes) {
			kept, frames = append(kept, p), append(frames, p.Frame)
		}
	}
	slices.SortStableFunc(frames, func(a, b protocol.Frame) int { return cmp.Compare(a.Start, b.Start) })
	return frames
}
