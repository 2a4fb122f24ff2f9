// Package meaning proposes the steps from a signal's symbols to bits and a message.
//
// It tries each line code, mapping, framing and alignment, on the symbols as they
// stand and on the vote of any copies. A reading's evidence is how many bits
// shorter it makes the symbols, less the bits that it takes to name that reading.
package meaning

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/identify"
	"github.com/iqbook/iqbook/pkg/modem"
)

// received is the symbols that a chain has reached.
type received struct {
	Modulation identify.Modulation
	Points     modem.Constellation
	Symbols    [][]complex128
	final      bool // no line code remains
}

func receivedAt(at *chain.Chain) received {
	return received{identify.Modulation(at.Claims().Modulation), at.Data.Points, at.Data.Symbols, at.Data.Final}
}

// countSymbols is 0 for those that are not worth reading.
func countSymbols(at *chain.Chain) (count int) {
	if at.Data.Kind != chain.KindSymbols || at.Outdone() {
		return 0
	}
	for _, burst := range at.Data.Symbols {
		count += len(burst)
	}
	return count
}

// Plain proposes the bits of symbols as they stand, which is no evidence for them or against.
type Plain struct{}

func (Plain) String() string { return "bits" }

// Work counts the symbols.
func (Plain) Work(at *chain.Chain) int { return countSymbols(at) }

// Propose makes one offer, unless the points make no alphabet.
func (Plain) Propose(ctx context.Context, at *chain.Chain) []chain.Offer {
	lines := linesOf(receivedAt(at))
	if len(lines) == 0 {
		return nil
	}
	r, finding := plainRecipe(lines, at.Data.Symbols)
	return r.offer(ctx, at.Data, chain.Offer{Findings: []chain.Finding{finding}})
}

// Messages proposes the likeliest text or file.
type Messages struct {
	FlagPrefix string // what a flag is expected to start with, if not empty
}

func (Messages) String() string { return "a message" }

// Work counts the symbols.
func (Messages) Work(at *chain.Chain) int { return countSymbols(at) }

// Propose offers a message only if it is believable. Otherwise it leaves what [Missed] tells.
func (p Messages) Propose(ctx context.Context, at *chain.Chain) []chain.Offer {
	signal := receivedAt(at)
	lines := linesOf(signal)
	if len(lines) == 0 {
		return nil
	}
	prefix, _, _ := strings.Cut(p.FlagPrefix, "{")
	m := language{prefix}
	best := m.search(ctx, lines, signal.Symbols)
	if best.evidence() <= 0 {
		chain.Shared(at, func() missed { return missed{nothingFinding(best)} })
		return nil
	}
	if signal.Modulation == identify.OFDM {
		best.keepFilling()
	}
	r := best.recipe()
	offer := chain.Offer{Evidence: max(best.saved(), best.savedByFraming()), Claim: chain.Claim{Copies: max(1, int(math.Round(best.copies)))}}
	_, pieces := r.demap(signal.Symbols)
	if offer.Findings = best.findings(pieces[0].First); best.file != nil {
		offer.Claim.File, offer.Claim.Checked = best.file.name, best.extent.checked > 0 && !best.extent.damaged
	} else {
		offer.Findings = slices.Concat(offer.Findings, r.doubts(signal.Symbols, offer.Claim.Copies), m.startDoubts(best))
	}
	return r.offer(ctx, at.Data, offer)
}

// saved is a message's evidence among the readings of other symbols. Every copy counts,
// or else the scraps of several, or their letters in a wrong order, would add up to more than one whole.
func (c *candidate) saved() float64 {
	const luck = 2 * margin // what a chance text may reach, and it comes again in each copy
	return c.evidence() + max(0, math.Round(c.copies)-1)*max(0, c.evidence()-luck)
}

// Saved is how many bits fewer some characters take as text or a flag than as they stand, or 0.
func Saved(text []byte, flagPrefix string) float64 {
	const characterBits = 8
	prefix, _, _ := strings.Cut(flagPrefix, "{")
	return max(0, language{prefix}.best(text[:min(len(text), longestVoted)], setting{worth: characterBits}).gain)
}

type missed []chain.Finding

// Missed says how near the symbols at a chain came to a message, if they were searched in vain.
func Missed(at *chain.Chain) []chain.Finding { return chain.Shared(at, func() missed { return nil }) }

func (c *candidate) recipe() recipe {
	r := c.stream.recipe
	r.Mapping, r.Framing, r.Parts = c.mapping.points, c.framing.Framing, c.parts
	if c.cycle > 0 {
		r.Cycle, r.Start, r.Length = c.cycle, c.rotation, len(c.data)
	}
	return r
}
