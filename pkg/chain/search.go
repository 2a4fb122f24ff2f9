package chain

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"
)

// Search looks for the chains that explain a capture, best first. What it finds
// does not depend on the number of cores.
type Search struct {
	// Rounds are the proposers. Those of a round run side by side, and each chain has its rounds
	// in order, so a later one can spare itself if an earlier has led far enough.
	Rounds [][]Proposer
	// Budget bounds the sum of the proposers' Work; 0 is no bound.
	Budget int
}

// turn is a round that a chain is waiting for.
type turn struct {
	at    *Chain
	round int
}

// Run returns the capture's chain, from which all the others go on. It fails only when ctx ends.
// A capture can be anything, so a proposer that panics becomes a finding, and the others go on.
func (s Search) Run(ctx context.Context, capture Data) (*Chain, error) {
	root := &Chain{Offer: Offer{Data: capture}}
	waiting, spent := []turn{{at: root}}, 0
	for len(waiting) > 0 && len(s.Rounds) > 0 && ctx.Err() == nil {
		i := mostPromising(waiting)
		t := waiting[i]
		if waiting[i].round++; waiting[i].round == len(s.Rounds) {
			waiting = slices.Delete(waiting, i, i+1)
		}
		if t.at.overtaken() || t.round > 0 && t.at.solvedInAnotherLayer() {
			continue
		}
		var called []Proposer
		for _, p := range s.Rounds[t.round] {
			if work := p.Work(t.at); s.Budget > 0 && spent+work > s.Budget {
				root.noteUntried(p)
			} else if work > 0 {
				called, spent = append(called, p), spent+work
			}
		}
		for _, offer := range propose(ctx, t.at, called, root) {
			waiting = append(waiting, turn{at: t.at.extend(offer)})
		}
	}
	return root, ctx.Err()
}

// mostPromising returns the index of the turn with most evidence; of equals, the earliest round.
func mostPromising(waiting []turn) (best int) {
	for i, t := range waiting {
		if b := waiting[best]; t.promise() > b.promise() || t.promise() == b.promise() && t.round < b.round {
			best = i
		}
	}
	return best
}

// promise is a turn's evidence, but the first round on samples goes before all else: it is cheap, and may settle the search.
func (t turn) promise() float64 {
	if t.round == 0 && t.at.Data.Kind == KindSamples {
		return math.Inf(1)
	}
	return t.at.Total
}

// solvedInAnotherLayer reports whether c is samples whose signal has given a sure message
// already: outside the detector that c is the audio of, or inside one that c feeds.
func (c *Chain) solvedInAnotherLayer() bool {
	if c.Data.Kind != KindSamples {
		return false
	}
	best := c.Signal().Best()
	return best.Data.Samples.Detector != c.Data.Samples.Detector && slices.ContainsFunc(best.Links(), (*Chain).sure)
}

func (c *Chain) extend(offer Offer) *Chain {
	next := &Chain{Offer: offer, Before: c, Total: c.Total + offer.Evidence}
	if c.Next = append(c.Next, next); offer.Settles {
		next.Signal().settled = true
	}
	return next
}

// overtaken reports whether a chain that c does not go on from has settled c's signal.
func (c *Chain) overtaken() bool {
	return c.Signal().settled && !slices.ContainsFunc(c.Links(), func(link *Chain) bool { return link.Settles })
}

func propose(ctx context.Context, at *Chain, proposers []Proposer, root *Chain) []Offer {
	offers, faults := make([][]Offer, len(proposers)), make([]any, len(proposers))
	var running sync.WaitGroup
	for i, p := range proposers {
		running.Go(func() {
			defer func() { faults[i] = recover() }()
			offers[i] = p.Propose(ctx, at)
		})
	}
	running.Wait()
	for i, fault := range faults {
		if fault != nil {
			root.Findings = append(root.Findings, Finding{What: "fault", Value: fmt.Sprintf("the search for %s broke down", proposers[i]),
				Evidence: fmt.Sprintf("This is a bug in iqbook, and the other searches went on: %v.", fault)})
		}
	}
	return slices.Concat(offers...)
}

func (c *Chain) noteUntried(p Proposer) {
	const what = "budget"
	if !slices.ContainsFunc(c.Findings, func(f Finding) bool { return f.What == what }) {
		c.Findings = append(c.Findings, Finding{What: what, Value: "spent",
			Evidence: fmt.Sprintf("Some searches were left out, the first of them for %s. A shorter part, or a given carrier, leaves less to try.", p)})
	}
}
