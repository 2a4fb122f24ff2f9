package identify

import (
	"context"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/chain"
)

// Proposers returns what looks for symbols in samples, as rounds of a chain.Search. known is said of the capture.
// Simple modulations come first, and one that explains the signal spares the search for the rest.
func Proposers(known Known) [][]chain.Proposer {
	const linear = "ASK, PSK and QAM"
	isAudio := func(at *chain.Chain) bool { return at.Data.Samples.Detector != "" }
	open := func(at *chain.Chain) bool { return !explained(at, "") && !at.Outdone() }
	return [][]chain.Proposer{
		{chipCodes{}},
		{
			proposer{"pulses", known, nil, offering(findPulses)},
			proposer{"DTMF", known, nil, offering(func(s *scene) []Signal { return timed(findKeypad(s)) })},
			proposer{"levels", known, func(at *chain.Chain) bool { return at.Data.Samples.Real }, offering(findLevels)},
			proposer{linear, known, func(at *chain.Chain) bool { return !isAudio(at) }, offering(findLinear)},
		},
		{
			proposer{linear, known, func(at *chain.Chain) bool { return isAudio(at) && open(at) }, offering(findLinear)},
			proposer{"FSK", known, func(at *chain.Chain) bool { return !explained(at, FSK) }, offerTones},
		},
		{
			proposer{"OFDM", known, open, offering(findSubcarriers)},
			// It is the slowest, and audio in which symbols stand out is no place for it.
			proposer{"faint chips", known, func(at *chain.Chain) bool { return open(at) && (!isAudio(at) || len(at.Next) == 0) }, offerFaintChips},
		},
	}
}

// explained reports whether a modulation, other than the one to ignore, is already a fact that leaves nothing over.
func explained(at *chain.Chain, ignore Modulation) bool {
	return slices.ContainsFunc(at.Next, func(next *chain.Chain) bool {
		c := next.Claim
		return c.Modulation != "" && c.Modulation != string(ignore) && !c.Guess && c.Fit > closeFit && c.SamplesPerSymbol > 1
	})
}

// proposer looks for one kind of signal in samples.
type proposer struct {
	sought string
	known  Known
	wanted func(at *chain.Chain) bool // nil is always
	offers func(s *scene, at *chain.Chain) []chain.Offer
}

func (p proposer) String() string { return p.sought }

func (p proposer) Work(at *chain.Chain) int {
	if at.Data.Kind != chain.KindSamples || p.wanted != nil && !p.wanted(at) {
		return 0
	}
	return at.Data.Samples.Len
}

func (p proposer) Propose(ctx context.Context, at *chain.Chain) []chain.Offer {
	if s := sceneAt(ctx, at, p.known); !s.silent {
		return p.offers(s, at)
	}
	return nil
}

// characterBits is what each character saves, in a code that spells them outright.
const characterBits = 4

// offering turns a finder's signals to offers. A modulation that was given rules out every other.
func offering(find func(*scene) []Signal) func(*scene, *chain.Chain) []chain.Offer {
	return func(s *scene, at *chain.Chain) (offers []chain.Offer) {
		for _, signal := range withinAllThePower(find(s)) {
			if s.known.allows(signal.Modulation) {
				evidence := signal.grounds.evidence(s.band.Width, s.known.Modulation != "" || signal.Text != "")
				offers = append(offers, signal.offer(at.Data, evidence+characterBits*float64(len(signal.Text))))
			}
		}
		return offers
	}
}

func findPulses(s *scene) []Signal {
	return timed(slices.DeleteFunc(findKeying(s), func(k Signal) bool {
		return k.Modulation == FSK && s.tonesAreLevels(k.Carrier*k.SamplesPerSymbol)
	}))
}

// offerTones also gives FSK the evidence that timing its pulses found for the same symbols.
// A matched filter then reads them, since it makes fewer mistakes than a discriminator.
func offerTones(s *scene, at *chain.Chain) []chain.Offer {
	const (
		sameRate = 0.005
		lead     = 3 // bits, which is as much as one wrong character may add to a message by luck
	)
	offers := offering(findTones)(s, at)
	for i, o := range offers {
		for _, other := range at.Next {
			if c := other.Claim; c.Modulation == o.Claim.Modulation && math.Abs(c.SamplesPerSymbol/o.Claim.SamplesPerSymbol-1) < sameRate &&
				other.Data.Kind == chain.KindSymbols && !other.Data.Final && len(other.Data.Points) == len(o.Data.Points) && o.Claim.Fit >= factFit {
				offers[i].Evidence = max(offers[i].Evidence, other.Evidence+lead)
			}
		}
	}
	return offers
}

// offerFaintChips offers chips only with the code that makes sense of them.
func offerFaintChips(s *scene, at *chain.Chain) (offers []chain.Offer) {
	for _, chips := range findFaintChips(s) {
		if signal, ok := despreadSignal(chips); ok {
			offers = append(offers, signal.offer(at.Data, signal.codeEvidence()))
		}
	}
	list.Rank(offers, func(o chain.Offer) float64 { return o.Evidence })
	return offers[:min(len(offers), mostSignals)]
}

// chipCodes looks for a spreading code in symbols.
type chipCodes struct{}

func (chipCodes) String() string { return "chip codes" }

func (chipCodes) Work(at *chain.Chain) (count int) {
	if at.Data.Kind != chain.KindSymbols || signalAt(at).Code != nil || at.Outdone() {
		return 0
	}
	for _, burst := range at.Data.Symbols {
		count += len(burst)
	}
	return count
}

func (chipCodes) Propose(_ context.Context, at *chain.Chain) []chain.Offer {
	signal, ok := despreadSignal(Signal{Modulation: Modulation(at.Claims().Modulation), Points: at.Data.Points, Symbols: at.Data.Symbols})
	if !ok {
		return nil
	}
	evidence := signal.codeEvidence()
	if evidence > 0 { // the code vouches for its chips, however little of the power they have
		evidence -= min(0, at.Evidence)
	}
	return []chain.Offer{{Steps: []chain.Step{*signal.Code}, Data: withSymbols(at.Data, signal.Points, signal.Symbols),
		Evidence: evidence, Findings: toChain(signal.Findings)}}
}

// offer is the signal as a way to go on from the samples in which it was found.
func (s Signal) offer(in chain.Data, evidence float64) chain.Offer {
	o := chain.Offer{Data: withSymbols(in, s.Points, s.Symbols), Evidence: evidence, Findings: toChain(list.Map(s.Findings, s.grounds.hedged)),
		Claim: chain.Claim{Modulation: string(s.Modulation), Carrier: s.Carrier, SamplesPerSymbol: s.SamplesPerSymbol, Fit: s.Fit, Guess: s.grounds.doubt != ""}}
	if s.Text != "" {
		o.Data, o.Claim.Copies = withText(o.Data, s.Text), 1
	}
	if s.Receiver.(receiver).fill(&o); s.Code != nil {
		o.Steps = append(o.Steps, *s.Code)
	}
	return o
}

// hedged adds any doubt to the findings that it bears on.
func (g grounds) hedged(f Finding) Finding {
	if g.doubt != "" && (f.What == "modulation" || f.What == "symbol rate") {
		f.Evidence += " Unless the bits make sense, this is only a guess: " + g.doubt + "."
	}
	return f
}
