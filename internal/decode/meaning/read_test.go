package meaning

import (
	"context"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/chain"
)

// reading is what the proposers make of some symbols.
type reading struct {
	Evidence   float64
	Text, File string
	Payload    []byte
	Bits       []string
	Copies     int
	Findings   []chain.Finding
}

func read(ctx context.Context, signal received, flagPrefix string) reading {
	at := &chain.Chain{Before: new(chain.Chain), Offer: chain.Offer{Claim: chain.Claim{Modulation: string(signal.Modulation)},
		Data: chain.Data{Kind: chain.KindSymbols, Points: signal.Points, Symbols: signal.Symbols}}}
	offers := append(Messages{flagPrefix}.Propose(ctx, at), Plain{}.Propose(context.WithoutCancel(ctx), at)...)
	if len(offers) == 0 {
		return reading{Bits: []string{}}
	}
	o := offers[0]
	r := reading{Evidence: o.Evidence, File: o.Claim.File, Payload: o.Data.Message, Bits: list.Map(o.Data.Bits, digits), Copies: o.Claim.Copies, Findings: o.Findings}
	if r.File == "" {
		r.Text = string(r.Payload)
	}
	return r
}

func digits(unpacked []byte) string {
	return string(list.Map(unpacked, func(bit byte) byte { return '0' + bit }))
}
