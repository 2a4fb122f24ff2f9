package chain

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"
)

// Proposer looks at the data that a chain has reached, and offers steps to go on with.
type Proposer interface {
	// String names what it looks for, such as "FSK".
	String() string
	// Work is about how many samples, symbols or bits Propose would go through, or 0 if
	// it is not worth calling. It may look at what has been found so far.
	Work(at *Chain) int
	// Propose gives up, with whatever it has, when ctx ends. Other proposers run beside it.
	Propose(ctx context.Context, at *Chain) []Offer
}

// Offer is a way to go on.
type Offer struct {
	Steps []Step
	Data  Data // what Steps give
	// Evidence is the bits that the steps save, less the cost of searching for them. Below
	// 0, they are not to be believed unless later steps make that up.
	Evidence float64
	Findings []Finding
	Claim    Claim

	// Apart says that the data is one signal of several, and no rival to the others.
	Apart bool
	// Settles says that no other explanation of this signal need be sought.
	Settles bool
}

// Finding is one estimate. Its texts are for people, and may be reworded.
type Finding struct {
	What     string   `json:"what"`     // such as "symbol rate"
	Value    string   `json:"value"`    // with its units
	Evidence string   `json:"evidence"` // a sentence, with the measurements behind it
	Rivals   []string `json:"rivals,omitempty"`
}

// Claim is what steps say of the signal. A zero field says nothing.
type Claim struct {
	Modulation string
	// Carrier and SamplesPerSymbol count the samples that the steps were given.
	Carrier, SamplesPerSymbol float64
	Fit                       float64 // the share of the signal's power, noise apart, that Modulation explains
	Guess                     bool    // Modulation explains the signal no better than a simpler one

	Protocol, Lesson string
	File             string // the kind of file that the message is, such as "PNG"
	Copies           int    // how many times the message came, damaged or not
	Checked          bool   // a checksum vouches for the frames or the message
}

// Chain is the offers that lead from a capture to some data. It is the last of them.
type Chain struct {
	Offer
	Before *Chain   // nil for the capture itself
	Next   []*Chain // the offers that have been made to go on from here
	Total  float64  // the evidence of them all

	settled bool
	shared  sync.Map
}

// Links returns every chain on the way here, from the capture's on.
func (c *Chain) Links() (links []*Chain) {
	for ; c != nil; c = c.Before {
		links = append(links, c)
	}
	slices.Reverse(links)
	return links
}

// Signal returns the link at which c's signal was set apart from others, or else the capture's.
func (c *Chain) Signal() *Chain {
	for c.Before != nil && !c.Apart {
		c = c.Before
	}
	return c
}

// Best returns the chain with most evidence among c and all that go on from it, other
// signals apart. Of equals it takes the longer, and then the one offered first.
func (c *Chain) Best() *Chain {
	best := c
	for _, next := range c.Next {
		if rival := next.Best(); !next.Apart && (rival.Total > best.Total || rival.Total == best.Total && best == c) {
			best = rival
		}
	}
	return best
}

// Claims returns all that c's links claim, the later overruling the earlier, in samples of the capture.
// Within AM or FM, the carrier is the outer signal's. A sure message makes a guess a fact.
func (c *Chain) Claims() (all Claim) {
	for _, link := range c.Links() {
		claim := link.Claim
		if claim.Modulation != "" && link.Before != nil {
			in := link.Before.Data.Samples
			all.Modulation, all.Guess, all.Fit = claim.Modulation, claim.Guess, claim.Fit
			if all.SamplesPerSymbol, all.Carrier = claim.SamplesPerSymbol*in.Scale, in.Centre; in.Detector == "" {
				all.Carrier = math.Remainder(in.Centre+claim.Carrier/in.Scale, 1)
			}
		}
		all.Guess = all.Guess && !link.sure()
		all.Protocol, all.Lesson, all.File = cmp.Or(claim.Protocol, all.Protocol), cmp.Or(claim.Lesson, all.Lesson), cmp.Or(claim.File, all.File)
		all.Copies, all.Checked = cmp.Or(claim.Copies, all.Copies), claim.Checked || all.Checked
	}
	return all
}

// Shared returns what measure gives, and calls it only once for each chain and type,
// so that proposers need not each make the same measurements.
func Shared[T any](c *Chain, measure func() T) T {
	once, _ := c.shared.LoadOrStore((*T)(nil), sync.OnceValue(measure))
	return once.(func() T)()
}
