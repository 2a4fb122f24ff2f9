package chain_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/pkg/chain"
)

// tree proposes from a table. A chain is named by its message.
type tree struct {
	offers map[string][]chain.Offer
	asked  *[]string
}

func (tree) String() string        { return "a branch" }
func (tree) Work(*chain.Chain) int { return 10 }

func (p tree) Propose(_ context.Context, at *chain.Chain) []chain.Offer {
	name := string(at.Data.Message)
	if *p.asked = append(*p.asked, name); name == "broken" {
		panic("it broke")
	}
	return p.offers[name]
}

func offer(name string, evidence float64) chain.Offer {
	return chain.Offer{Data: chain.Data{Message: []byte(name)}, Evidence: evidence}
}

func search(t *testing.T, budget int, offers map[string][]chain.Offer) (root *chain.Chain, asked string) {
	t.Helper()
	var names []string
	root, err := chain.Search{Rounds: [][]chain.Proposer{{tree{offers, &names}}}, Budget: budget}.Run(t.Context(), offer("start", 0).Data)
	if err != nil {
		t.Fatal(err)
	}
	return root, strings.Join(names, " ")
}

var rivals = map[string][]chain.Offer{
	"start": {offer("weak", -5), offer("fair", 10), offer("good", 20)},
	"good":  {offer("poor", -15)},
	"weak":  {offer("message", 40)},
}

func TestTheBestIsFollowedFirstAndTheTotalDecides(t *testing.T) {
	root, asked := search(t, 0, rivals)
	if best := root.Best(); asked != "start good fair poor weak message" || string(best.Data.Message) != "message" || best.Total != 35 || len(best.Links()) != 3 {
		t.Errorf("asked %s, and chose %s with %g bits", asked, best.Data.Message, best.Total)
	}
}

func TestABudgetEndsTheSearchAndSaysSo(t *testing.T) {
	root, asked := search(t, 25, rivals)
	if asked != "start good" || string(root.Best().Data.Message) != "good" || len(root.Findings) != 1 || root.Findings[0].What != "budget" {
		t.Errorf("asked %s, and found %v", asked, root.Findings)
	}
}

func TestNothingIsBetterThanWhatIsNotBelieved(t *testing.T) {
	if root, _ := search(t, 0, map[string][]chain.Offer{"start": {offer("weak", -1)}}); root.Best() != root {
		t.Error("it chose an offer with evidence against it")
	}
}

func TestAnOfferSettlesOnlyItsOwnSignal(t *testing.T) {
	sure, neighbour := offer("sure", 50), offer("neighbour", 90)
	sure.Settles, neighbour.Apart = true, true
	root, asked := search(t, 0, map[string][]chain.Offer{"start": {offer("rival", 60), sure, neighbour}, "sure": {offer("text", 20)}})
	if asked != "start neighbour sure text" || string(root.Best().Data.Message) != "text" || root.Next[2].Signal() == root {
		t.Errorf("asked %s, and chose %s", asked, root.Best().Data.Message)
	}
}

func TestAProposerThatPanicsCostsNothingElse(t *testing.T) {
	root, asked := search(t, 0, map[string][]chain.Offer{"start": {offer("broken", 9), offer("sound", 1)}})
	if asked != "start broken sound" || len(root.Findings) != 1 || !strings.Contains(root.Findings[0].Evidence, "it broke") {
		t.Errorf("asked %s, and found %v", asked, root.Findings)
	}
}

func TestASearchEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var asked []string
	if _, err := (chain.Search{Rounds: [][]chain.Proposer{{tree{rivals, &asked}}}}).Run(ctx, chain.Data{}); !errors.Is(err, context.Canceled) || asked != nil {
		t.Errorf("asked %v: %v", asked, err)
	}
}

func TestClaimsCountTheCapturesSamples(t *testing.T) {
	for detector, carrier := range map[string]float64{"": 0.21, "FM": 0.2} {
		channel := &chain.Chain{Offer: chain.Offer{Data: chain.Data{Samples: chain.Samples{Scale: 10, Centre: 0.2, Detector: detector}}}}
		c := chain.Chain{Before: channel, Offer: chain.Offer{Claim: chain.Claim{Modulation: "FSK", Carrier: 0.1, SamplesPerSymbol: 8}}}
		if got := c.Claims(); got.SamplesPerSymbol != 80 || math.Abs(got.Carrier-carrier) > 1e-12 {
			t.Errorf("within %q: got %+v", detector, got)
		}
	}
}

func TestAMeasurementIsSharedByItsType(t *testing.T) {
	var at chain.Chain
	got := []any{chain.Shared(&at, func() int { return 1 }), chain.Shared(&at, func() int { return 2 }), chain.Shared(&at, func() string { return "3" })}
	if !slices.Equal(got, []any{1, 1, "3"}) {
		t.Error(got)
	}
}
