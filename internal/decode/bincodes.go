package decode

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/decode/meaning"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/identify"
)

// binCodes proposes a chain.BinCodes, for samples that are the inverse FFT of a text.
type binCodes struct {
	known      identify.Known
	flagPrefix string
}

const (
	longestSpelt = 1 << 16 // samples; a text has a character for each
	mostFFTs     = 64
	fewestCodes  = 8
)

func (binCodes) String() string { return "character codes in an FFT" }

// Work is 0 for anything but the capture itself, since no filter leaves the codes whole.
func (p binCodes) Work(at *chain.Chain) int {
	if m := p.known.Modulation; at.Before != nil || at.Data.Samples.Len > longestSpelt || m != "" && m != identify.OFDM {
		return 0
	}
	return at.Data.Samples.Len
}

func (p binCodes) Propose(ctx context.Context, at *chain.Chain) []chain.Offer {
	for count, length := 1, at.Data.Samples.Len; count <= min(mostFFTs, length/fewestCodes) && ctx.Err() == nil; count++ {
		if length%count != 0 {
			continue
		}
		if offers := p.withSize(ctx, at.Data, length/count); offers != nil {
			return offers
		}
	}
	return nil
}

// withSize makes an offer for each order of the bins. Their texts tell them apart.
func (p binCodes) withSize(ctx context.Context, in chain.Data, size int) (offers []chain.Offer) {
	type order struct {
		name string
		chain.BinCodes
	}
	orders := []order{{"from 0 up", chain.BinCodes{Count: size}}, {"from 0 down, as a forward FFT leaves them", chain.BinCodes{Count: size, Downward: true}},
		{"lowest first", chain.BinCodes{Count: size, First: -size / 2}}}
	if in.Samples.Real { // the other bins mirror these
		orders = []order{{orders[0].name, chain.BinCodes{Count: size/2 + 1}}}
	}
	bins, err := chain.BinCodes{Size: size, Count: orders[0].Count, Unit: 1}.Bins(in)
	if err != nil {
		return nil
	}
	unit, miss := unitOf(bins)
	for _, o := range orders {
		o.Size, o.Unit = size, unit
		out, err := o.Run(ctx, in)
		saved := wholeCodes(out.Message, miss)
		if err != nil || saved <= 0 {
			return nil
		}
		offers = append(offers, chain.Offer{Steps: []chain.Step{o.BinCodes}, Data: out, Evidence: saved + meaning.Saved(out.Message, p.flagPrefix),
			Claim: chain.Claim{Modulation: string(identify.OFDM), SamplesPerSymbol: float64(size), Fit: 1, Copies: 1},
			Findings: []chain.Finding{{What: "modulation", Value: fmt.Sprintf("character codes in the bins of an FFT of %d, %s", size, o.name),
				Evidence: fmt.Sprintf("The bins share one phase. At one scale, %d of them are printable codes, to within %.2g.", len(out.Message), miss)}}})
	}
	return offers
}

// unitOf returns the unit that brings the bins nearest to whole numbers of the size of
// printable codes, and by how much they typically miss. It is 0 unless they share one phase.
func unitOf(bins []complex128) (unit complex128, miss float64) {
	const (
		empty     = 1.0 / 40 // of the greatest bin: well under a tab's code, and well over the noise
		mostSlant = 0.01     // of the greatest bin, which is about one code
	)
	turn := cmplx.Rect(1, cmplx.Phase(dsp.Mean(bins)))
	upright := dsp.Scale(bins, cmplx.Conj(turn))
	top := slices.Max(dsp.Real(upright))
	upright = slices.DeleteFunc(upright, func(v complex128) bool { return cmplx.Abs(v) < empty*top })
	values := dsp.Real(upright)
	if miss = math.Inf(1); !(top > 0) || len(upright) < fewestCodes || math.Sqrt(dsp.Power(dsp.Imag(upright))) > mostSlant*top || slices.Min(values) < 0 {
		return 0, miss
	}
	for greatest := '9'; greatest <= '~'; greatest++ {
		codes := list.Map(dsp.Scale(values, float64(greatest)/top), math.Round)
		u := dsp.Mean(dsp.Multiply(values, codes)) / dsp.Power(codes)
		if m := math.Sqrt(dsp.Power(dsp.Subtract(dsp.Scale(values, 1/u), codes))); m < miss {
			unit, miss = turn*complex(u, 0), m
		}
	}
	return unit, miss
}

// wholeCodes is the bits saved by values that miss the codes of a text by so little, less the search's cost.
func wholeCodes(text []byte, miss float64) float64 {
	const (
		chanceMiss  = 0.25 // values at random miss by 0.29, and the best of many scales by less
		leastMiss   = 0.01 // any less says only how the numbers were stored
		fewestKinds = 6    // fewer values are whole multiples of something
		searchCost  = 14   // of the size and the scale, with a margin
	)
	kinds := list.Kinds(text) // only a different code is a new test
	if kinds < fewestKinds || slices.ContainsFunc(text, func(c byte) bool { return c > '~' || c < ' ' && c != '\n' && c != '\r' && c != '\t' }) {
		return 0
	}
	return float64(kinds)*math.Log2(chanceMiss/max(miss, leastMiss)) - searchCost
}
