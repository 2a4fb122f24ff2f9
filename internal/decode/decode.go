// Package decode takes an unknown capture as far towards its meaning as it can, by a chain.Search.
package decode

import (
	"context"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/decode/meaning"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/identify"
)

// Result is all that was learnt.
type Result struct {
	Signal           // the best
	Signals []Signal // every one in the capture, the best first; none if nothing stands out from the noise
	Part    Part
	Known   identify.Known
}

// budget bounds a search's work, in samples gone through: every proposer on the longest part, a few times over.
const budget = 64 * MostSamples

// newSearch lists every proposer. In each round, those for samples come first, and then those for symbols and bits.
func newSearch(known identify.Known, flagPrefix string) chain.Search {
	rounds := [][]chain.Proposer{
		slices.Concat(receivers(known), []chain.Proposer{meaning.Plain{}}, deframers()),
		{meaning.Messages{FlagPrefix: flagPrefix}, binCodes{known, flagPrefix}},
		{},
		{echoes{known}},
	}
	for i, round := range identify.Proposers(known) {
		rounds[i] = append(rounds[i], round...)
	}
	return chain.Search{Rounds: rounds, Budget: budget}
}

// Samples works on a capture that is in memory. It leaves Part empty.
func Samples[T dsp.Sample](ctx context.Context, x []T, known identify.Known, flagPrefix string) (Result, error) {
	return search(ctx, chain.FromSamples(x, known.Rate), known, flagPrefix)
}

func search(ctx context.Context, capture chain.Data, known identify.Known, flagPrefix string) (Result, error) {
	root, err := newSearch(known, flagPrefix).Run(ctx, capture)
	if err != nil {
		return Result{}, err
	}
	r := Result{Known: known, Signal: newSignal(ctx, root.Best(), known)}
	if r.HasSymbols() || r.LooksLike != nil || r.Band.Bandwidth > 0 {
		r.Signals = []Signal{r.Signal}
	}
	for _, next := range root.Next {
		if next.Apart {
			r.Signals = append(r.Signals, newSignal(ctx, next.Best(), known))
		}
	}
	if list.Rank(r.Signals, func(s Signal) float64 { return s.Chain.Total }); len(r.Signals) > 0 {
		r.Signal = r.Signals[0]
	}
	return r, ctx.Err()
}
