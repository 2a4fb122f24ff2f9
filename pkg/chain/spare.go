package chain

import "slices"

const (
	// sureEvidence, in bits, is beyond any scrap of a message that a wrong reading leaves.
	sureEvidence = 48
	// wellExplained is the Fit that leaves little for another modulation to explain.
	wellExplained = 0.9
	// closeRival is how many bits behind the best a demodulation may be, and still be as likely right.
	closeRival = 4
	// mostRivals bounds the demodulations of the same samples that are followed.
	mostRivals = 6
)

// Outdone reports whether going on from c is not worth the work, so that a [Proposer] can spare itself.
// It is so once c's signal is well explained and has a sure message, unless c's symbols
// are about as likely as those that gave it; and of symbols that have many likelier rivals.
func (c *Chain) Outdone() bool {
	best, symbols := c.Signal().Best(), c.demodulation()
	claims := best.Claims()
	solved := slices.ContainsFunc(best.Links(), (*Chain).sure) && (claims.Checked || claims.Fit >= wellExplained)
	if symbols == nil || symbols.Before == nil {
		return solved
	}
	likelier := 0
	for _, rival := range symbols.Before.Next {
		if rival.Data.Kind == KindSymbols && rival.Total > symbols.Total {
			likelier++
		}
	}
	if winner := best.demodulation(); winner != nil {
		best = winner
	}
	return likelier >= mostRivals || solved && best.Total > symbols.Total+closeRival
}

// sure reports whether c's own offer leaves no doubt that the steps before it are right.
func (c *Chain) sure() bool {
	return c.Claim.Checked || len(c.Data.Message) > 0 && c.Evidence >= sureEvidence
}

// demodulation returns the last link that gave symbols, or nil.
func (c *Chain) demodulation() *Chain {
	for c != nil && c.Data.Kind != KindSymbols {
		c = c.Before
	}
	return c
}
