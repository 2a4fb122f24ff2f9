package pocsag

import (
	"context"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/printable"
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/internal/nrz"
)

const shift = 11000 // hertz: the tones are 9,000 apart, and need some room

var link = nrz.Link{
	Modes: []nrz.Mode{{Baud: 512, Shift: shift}, {Baud: 1200, Shift: shift}, {Baud: 2400, Shift: shift}},
	Width: 15000, Glance: 512, Longest: 10 * batchBits, Deframe: deframe,
}

// Frames is a [protocol.Receiver], for an FM detector's audio or for I/Q with carriers anywhere
// in it. A frame is one page: its Data is for [Parse], and its Detail is the baud, as a float64.
func Frames(ctx context.Context, x protocol.Source, rate float64) ([]protocol.Frame, error) {
	return link.Frames(ctx, x, rate)
}

// Standard is POCSAG as a [protocol.Deframer].
type Standard struct{}

// Suits reports whether there are samples enough for a page.
func (Standard) Suits(s protocol.Sight) bool { return link.Suits(s) }

// Frames is the package's [Frames].
func (Standard) Frames(ctx context.Context, x protocol.Source, rate float64) ([]protocol.Frame, error) {
	return Frames(ctx, x, rate)
}

// Deframe returns the pages among sliced bits.
func (Standard) Deframe(unpacked []byte) []protocol.Frame { return link.FromBits(unpacked) }

// What a page saves, in bits.
const (
	syncSaves    = 64 // the sync word, and the preamble or idle word that comes with it
	wordSaves    = 8  // its 11 check bits, less a few for those corrected
	letterSaves  = 3  // text needs about four of its seven
	searchedBits = 24 // the cost: some millions of places and settings are tried
)

// Read gives each page's address, function and text.
func (Standard) Read(frames []protocol.Frame) protocol.Reading {
	r := protocol.Reading{Name: "POCSAG", Lesson: "codes", Modulation: "FSK", Baud: nrz.Baud(frames)}
	var texts []string
	words, letters := 0, 0
	for _, f := range frames {
		p, err := Parse(f.Data)
		if err != nil {
			continue
		}
		r.Packets = append(r.Packets, protocol.Packet{Hex: hex.EncodeToString(f.Data), Says: p.String()})
		if words += 1 + 8*(len(f.Data)-headerBytes)/fieldBits; !p.Numeric {
			letters += len(p.Text)
		}
		text := strings.Map(func(r rune) rune {
			if !printable.OrLineEnd(r) {
				return ' '
			}
			return r
		}, p.Text)
		if text != "" && !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
	}
	if len(r.Packets) > 0 {
		r.Checked, r.Text = true, strings.Join(texts, "\n")
		r.Evidence = float64(syncSaves + wordSaves*words + letterSaves*letters - searchedBits)
		r.Why = fmt.Sprintf("Batches start with the sync word %x, and every codeword of these pages passes its BCH check: %d in all.", syncWord, words)
	}
	return r
}
