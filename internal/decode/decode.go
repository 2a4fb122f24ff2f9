// Package decode takes an unknown capture as far towards its meaning as it can, by a chain.Search.
package decode

import (
	"context"
	"slices"

	"github.com/iqbook/iqbook/internal/decode/frames"
	"github.com/iqbook/iqbook/internal/decode/layers"
	"github.com/iqbook/iqbook/internal/decode/meaning"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/identify"
)

// Result is all that was learnt.
type Result struct {
	Signal           // the best
	Signals []Signal // every one in the capture, the best first; none if nothing stands out from the noise
	Known   identify.Known

	formatDoubt string // if the content belies the stated format, and so nothing is reported
}

// budget bounds a search's work, in samples gone through: every proposer on the longest part, a few times over.
const budget = 64 * MostSamples

// newSearch lists every proposer. In each round, those for samples come first, and then those for symbols and bits.
func newSearch(known identify.Known, flagPrefix string) chain.Search {
	rounds := [][]chain.Proposer{
		slices.Concat(receivers(known), []chain.Proposer{layers.Several{Known: known}, layers.Inside{Known: known}, meaning.Plain{}}, deframers()),
		{meaning.Messages{FlagPrefix: flagPrefix}, frames.Proposer{Messages: meaning.Messages{FlagPrefix: flagPrefix}}, binCodes{known, flagPrefix}},
		{},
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
	root, err := newSearch(known, flagPrefix).Run(ctx, chain.FromSamples(x, known.Rate))
	if err != nil {
		return Result{}, err
	}
	return resultOf(ctx, root, known), ctx.Err()
}
