package identify

import (
	"context"

	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// Proposers returns what looks for symbols in samples, as rounds of a chain.Search. known is said of the capture.
func Proposers(known Known) [][]chain.Proposer {
	return [][]chain.Proposer{nil, {finders{known}}, nil}
}

// Survey returns what can be said of a chain's samples before any modulation is tried:
// a [Report] with no Signals. It measures each chain once.
func Survey(ctx context.Context, at *chain.Chain, known Known) Report {
	return sceneAt(ctx, at, known).report()
}

// within returns what k says of the capture, for samples that were made from it.
func (k Known) within(samples chain.Samples) Known {
	k.Rate, k.SamplesPerSymbol = samples.Rate, k.SamplesPerSymbol/samples.Scale
	if samples.Detector != "" {
		k.Carrier = nil
	} else if k.Carrier != nil {
		k.Carrier = new((*k.Carrier - samples.Centre) * samples.Scale)
	}
	return k
}

func sceneAt(ctx context.Context, at *chain.Chain, known Known) *scene {
	return chain.Shared(at, func() *scene {
		samples := at.Data.Samples
		x, _ := samples.All() // what cannot be read is silent
		if samples.Real {
			return newScene(ctx, dsp.Real(x), known.within(samples))
		}
		return newScene(ctx, x, known.within(samples))
	})
}

type finders struct{ known Known }

func (finders) String() string { return "symbols" }

func (finders) Work(at *chain.Chain) int {
	if at.Data.Kind != chain.KindSamples {
		return 0
	}
	return at.Data.Samples.Len
}

func (f finders) Propose(ctx context.Context, at *chain.Chain) (offers []chain.Offer) {
	report := analyse(sceneAt(ctx, at, f.known))
	for rank, signal := range report.Signals[:min(len(report.Signals), 6)] {
		evidence := 24 - 4*float64(rank)
		if signal.Fit < 0.8 && signal.Code == nil && f.known.Modulation == "" {
			evidence = -1 - float64(rank)
		}
		offers = append(offers, signal.offer(at.Data, evidence))
	}
	return offers
}

// offer gives the receiver's tuning a step of its own, so that a notebook can show what it leaves.
func (s Signal) offer(in chain.Data, evidence float64) chain.Offer {
	o := chain.Offer{Data: withSymbols(in, s.Points, s.Symbols), Evidence: evidence, Findings: s.Findings,
		Claim: chain.Claim{Modulation: string(s.Modulation), Carrier: s.Carrier, SamplesPerSymbol: s.SamplesPerSymbol, Fit: s.Fit}}
	if k, ok := s.Receiver.(*Keying); ok {
		o.Data.Final = k.FinalBits
	}
	if s.Text != "" {
		o.Data, o.Evidence, o.Claim.Copies = withText(o.Data, s.Text), evidence+4*float64(len(s.Text)), 1
	}
	if o.Steps = s.Receiver.(receiver).steps(); s.Code != nil {
		o.Steps = append(o.Steps, *s.Code)
	}
	return o
}

// receiver is what a Signal's Receiver can do.
type receiver interface{ steps() []chain.Step }

func (r Linear) steps() []chain.Step {
	tuning := r.Tuning
	r.Tuning = Tuning{}
	return []chain.Step{tuning, r}
}

func (r Tones) steps() []chain.Step {
	tuning := r.Tuning
	r.Tuning = Tuning{}
	return []chain.Step{tuning, r}
}

func (k Keying) steps() []chain.Step {
	tuning := k.Tuning
	k.Tuning = Tuning{}
	return []chain.Step{tuning, k}
}

func (r Keypad) steps() []chain.Step      { return []chain.Step{r} }
func (r Subcarriers) steps() []chain.Step { return []chain.Step{r} }
