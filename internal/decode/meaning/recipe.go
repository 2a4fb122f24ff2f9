package meaning

import (
	"context"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
	"github.com/iqbook/iqbook/pkg/track"
)

// recipe gathers the numbers of a reading's steps, as the search settles them.
type recipe struct {
	chain.LineCode

	// Stretches are the copies of a message of Period symbols, if it is read from their vote.
	Stretches []track.Stretch
	Period    int

	Mapping modem.Constellation
	Framing Framing
	Parts   []chain.Piece // none if there is no message

	Cycle, Start, Length int // as in chain.Characters
}

// Framing is how bits make characters.
type Framing struct {
	Width        int // 7 or 8
	Order        bits.Order
	UART, Parity bool
}

// lines returns the bursts with the line code removed.
func (r recipe) lines(bursts [][]complex128) [][]complex128 {
	out, _ := r.Run(context.Background(), chain.Data{Symbols: bursts}) // it fails only with no bursts, and gives none
	return out.Symbols
}

// offer fills in the steps, and what they make of in.
func (r recipe) offer(ctx context.Context, in chain.Data, o chain.Offer) []chain.Offer {
	if r.Silence > 0 || r.Gain != 0 || r.Manchester != nil || r.Reference != 0 {
		o.Steps = append(o.Steps, r.LineCode)
	}
	demap, pieces := r.demap(in.Symbols)
	if o.Steps = append(o.Steps, demap); r.Period > 0 {
		o.Steps = append(o.Steps, chain.Vote{Copies: r.Stretches, Period: r.Period, Laps: laps})
	}
	if f := r.Framing; pieces != nil {
		o.Steps = append(o.Steps, chain.Characters{Width: f.Width, Order: f.Order, UART: f.UART, Parity: f.Parity,
			Pieces: pieces, Cycle: r.Cycle, Start: r.Start, Length: r.Length})
	}
	var err error
	if o.Data, err = chain.Run(ctx, in, o.Steps...); err != nil {
		return nil
	}
	return []chain.Offer{o}
}

// demap turns each burst as the message in it is, and leaves out any silence that the message has no part in.
// It returns the parts as they then lie.
func (r recipe) demap(bursts [][]complex128) (d chain.Demap, pieces []chain.Piece) {
	d, pieces = chain.Demap{Mapping: r.Mapping}, slices.Clone(r.Parts)
	width, start := r.Mapping.BitsPerSymbol(), 0
	lines := r.lines(bursts)
	ends := list.Map(r.Parts, r.endIn(slices.Concat(lines...)))
	for n, symbols := range lines {
		first, end := r.Silence, len(symbols)-r.Silence
		if r.Manchester != nil {
			first, end = lit(r, bursts[n])
			first, end = (first+r.Silence-r.Manchester[n])/2, min(len(symbols), (end+r.Silence-r.Manchester[n]+1)/2)
		}
		turn, longest := complex128(1), 0
		holds := func(from, to int, t complex128) {
			from, to = max(0, from-start), min(len(symbols), to-start)
			if to-from > longest {
				turn, longest = t, to-from
			}
			if from < to && r.Period == 0 {
				first, end = min(first, from), max(end, to)
			}
		}
		for _, s := range r.Stretches {
			holds(s.Start, s.End, s.Turn)
		}
		for i, p := range r.Parts {
			if r.Period == 0 {
				holds(p.First/width, (ends[i]+width-1)/width, p.Turn)
			}
		}
		d.Turns, d.Lead, d.Trail = append(d.Turns, turn), append(d.Lead, min(first, end)), append(d.Trail, len(symbols)-end)
		for i, p := range r.Parts {
			if before := p.First/width - start; r.Period == 0 {
				pieces[i].First -= width * (max(0, min(before, first, end)) + max(0, min(before, len(symbols))-end))
			}
		}
		start += len(symbols)
	}
	d.Turns, d.Lead, d.Trail = briefly(d.Turns, 1), briefly(d.Lead, 0), briefly(d.Trail, 0)
	d.KeepSilence = r.Period > 0 && len(d.Lead)+len(d.Trail) > 0
	return d, pieces
}

// endIn returns what gives the bit after a part's last. On a serial line, that depends on the rests.
func (r recipe) endIn(symbols []complex128) func(chain.Piece) int {
	turned := map[complex128][]byte{}
	return func(p chain.Piece) int {
		if !r.Framing.UART || r.Period > 0 || p.Count == 0 {
			return p.First + p.Count*r.Framing.length()
		}
		if turned[p.Turn] == nil {
			turned[p.Turn] = r.Mapping.Demap(dsp.Scale(symbols, p.Turn))
		}
		starts := r.Framing.starts(turned[p.Turn][p.First:])
		return p.First + starts[min(p.Count, len(starts))-1] + r.Framing.length()
	}
}

// briefly shortens a list that goes round, if all its entries are the same, and drops it if they are the usual one.
func briefly[T comparable](entries []T, usual T) []T {
	switch same := slices.Compact(slices.Clone(entries)); {
	case len(same) > 1:
		return entries
	case slices.Contains(same, usual):
		return nil
	default:
		return same
	}
}

// Characters returns the characters that start at the first of these bits.
func (f Framing) Characters(unpacked []byte) []byte {
	if f.UART {
		return bits.FromUART(unpacked, f.Width, f.Order, f.Parity)
	}
	return bits.Characters(unpacked, f.Width, f.Order)
}
