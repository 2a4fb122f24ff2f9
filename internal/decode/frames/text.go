package frames

import (
	"bytes"
	"context"
	"slices"

	"github.com/iqbook/iqbook/internal/base/printable"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/chain"
)

const (
	// plainText is what a payload that is all printable must save, in bits. Its ends are
	// known and its check has passed, so it needs less than text that must be searched for.
	plainText = 8
	// framingBytes is the most of each frame, its length and its check, that can pass for text.
	framingBytes = 5
)

// read returns meaning's offer for some symbols, or else the zero offer.
func (p Proposer) read(ctx context.Context, symbols chain.Data) chain.Offer {
	if at := (&chain.Chain{Offer: chain.Offer{Data: symbols}}); p.Messages.Work(at) > 0 {
		for _, o := range p.Messages.Propose(ctx, at) {
			return o
		}
	}
	return chain.Offer{}
}

// ofMessage leaves out the findings that count from a payload's bits, and not the signal's.
func ofMessage(findings []chain.Finding) []chain.Finding {
	return slices.DeleteFunc(findings, func(f chain.Finding) bool { return f.What == "line code" || f.What == "mapping" || f.What == "framing" })
}

// withText adds the steps that read checked frames. A text that was read before
// them stands, unless they add to it or show that some of it was framing.
func (p Proposer) withText(ctx context.Context, o chain.Offer, payload chain.Payload, order bits.Order) chain.Offer {
	carried, ok := extended(ctx, o, payload)
	if !ok {
		return o
	}
	all := bits.Pack(carried.Data.Points.Demap(slices.Concat(carried.Data.Symbols...)), order)
	before, text := o.Data.Message, p.read(ctx, carried.Data)
	if score := bits.TextScore(all); text.Steps == nil && score > plainText && len(printable.LongestRun(all, printable.OrLineEnd)) == len(all) {
		text.Data.Message, text.Evidence = all, score-plainText
	}
	message := text.Data.Message
	if len(message) == 0 || bytes.Equal(message, before) {
		return o
	}
	steps := text.Steps
	at := bytes.Index(all, message)
	if at >= 0 {
		steps = []chain.Step{chain.Characters{Width: 8, Order: order, Pieces: []chain.Piece{{Turn: 1, First: 8 * at, Count: len(message)}}}}
	}
	if len(before) == 0 {
		carried.Evidence, carried.Findings, carried.Claim.File = o.Evidence+text.Evidence, slices.Concat(o.Findings, ofMessage(text.Findings)), text.Claim.File
	} else if trims := !bytes.Contains(all, before) && lacksOnly(message, before, framingBytes*len(carried.Data.Symbols)); at < 0 || !trims && !bytes.Contains(message, before) {
		return o
	}
	if read, ok := extended(ctx, carried, steps...); ok {
		return read
	}
	return o
}

// lacksOnly reports whether part is whole, less at most so many bytes.
func lacksOnly(part, whole []byte, most int) bool {
	if len(whole)-len(part) > most {
		return false
	}
	for _, b := range whole {
		if len(part) > 0 && part[0] == b {
			part = part[1:]
		}
	}
	return len(part) == 0
}
