package chain

import "testing"

func TestASureMessageSparesAllButCloseRivals(t *testing.T) {
	for name, c := range map[string]struct {
		fit, message float64
		spared       bool
	}{"sure": {0.99, 100, true}, "a scrap": {0.99, 10, false}, "a loose fit": {0.82, 100, false}} {
		root := &Chain{Offer: Offer{Data: Data{Kind: KindSamples}}}
		symbols := func(evidence float64) *Chain {
			return root.extend(Offer{Data: Data{Kind: KindSymbols}, Evidence: evidence, Claim: Claim{Modulation: "BPSK", Fit: c.fit, Guess: true}})
		}
		first, near, far := symbols(30), symbols(29), symbols(10)
		message := first.extend(Offer{Data: Data{Kind: KindMessage, Message: []byte("hello")}, Evidence: c.message})
		if first.Outdone() || near.Outdone() || far.Outdone() != c.spared || root.Outdone() != c.spared {
			t.Errorf("%s: spared are %v, %v, %v and %v", name, first.Outdone(), near.Outdone(), far.Outdone(), root.Outdone())
		}
		if message.Claims().Guess != (name == "a scrap") {
			t.Errorf("%s: %+v", name, message.Claims())
		}
	}
}

func TestOnlyTheLikeliestRivalsAreFollowed(t *testing.T) {
	root := &Chain{Offer: Offer{Data: Data{Kind: KindSamples}}}
	for evidence := range 10 {
		root.extend(Offer{Data: Data{Kind: KindSymbols}, Evidence: float64(evidence)})
	}
	for i, rival := range root.Next {
		if rival.Outdone() != (i < 4) {
			t.Errorf("with %d bits of evidence, outdone is %v", i, rival.Outdone())
		}
	}
}
