package chain

import (
	"context"
	"fmt"
	"slices"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// Characters is the step that cuts the bits into characters. It follows a [Demap] or a [Vote],
// and counts the bits of all the symbols, with the bursts laid end to end.
type Characters struct {
	Width        int // bits in a character
	Order        bits.Order
	UART, Parity bool // each has start and stop bits; and a parity bit
	Pieces       []Piece

	// If Cycle is not 0, the characters repeat so often, and each bit is put to a vote.
	// The message is then Length of them from Start.
	Cycle, Start, Length int
}

// Piece is a run of characters.
type Piece struct {
	Turn  complex128 // what brings its symbols to the mapping's phase
	First int        // its first bit
	Count int        // of characters
}

// Run turns symbols into a message.
func (c Characters) Run(_ context.Context, in Data) (Data, error) {
	const widest = 8 // bits: a character is kept in a byte
	symbols := slices.Concat(in.Symbols...)
	if len(symbols) == 0 {
		return Data{}, lacking(c, KindSymbols)
	}
	if c.Width < 1 || c.Width > widest {
		return Data{}, fmt.Errorf("a character cannot have a Width of %d bits; give 1 to 8", c.Width)
	}
	if err := checkMapping(in.Points); err != nil {
		return Data{}, err
	}
	in.Kind, in.Message = KindMessage, nil
	turned := map[complex128][]byte{}
	for _, piece := range c.Pieces {
		if turned[piece.Turn] == nil {
			turned[piece.Turn] = in.Points.Demap(dsp.Scale(symbols, piece.Turn))
		}
		in.Message = append(in.Message, upTo(c.cut(from(turned[piece.Turn], piece.First)), piece.Count)...)
	}
	if c.Cycle > 0 && c.Cycle <= len(in.Message) {
		in.Message = upTo(from(slices.Repeat(bits.Vote(in.Message, c.Cycle), 2), c.Start), c.Length)
	}
	return in, nil
}

func (c Characters) cut(unpacked []byte) []byte {
	if c.UART {
		return bits.FromUART(unpacked, c.Width, c.Order, c.Parity)
	}
	return bits.Characters(unpacked, c.Width, c.Order)
}
