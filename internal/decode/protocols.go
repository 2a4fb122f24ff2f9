package decode

import (
	"context"
	"fmt"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/identify"
	"github.com/iqbook/iqbook/pkg/protocol"
)

// receiver proposes a protocol's own receiver, for samples that suit it.
type receiver struct {
	protocol.Standard
	known identify.Known
}

func receivers(known identify.Known) []chain.Proposer {
	return list.Map(standards, func(s protocol.Standard) chain.Proposer { return receiver{s, known} })
}

func (r receiver) String() string { return r.Read(nil).Name }

func (receiver) Work(at *chain.Chain) int {
	if at.Data.Kind != chain.KindSamples || at.Data.Samples.Rate == 0 {
		return 0
	}
	return at.Data.Samples.Len / len(standards) // few suit any one signal
}

func (r receiver) Propose(ctx context.Context, at *chain.Chain) []chain.Offer {
	x, band := at.Data.Samples, identify.Survey(ctx, at, r.known)
	if !r.Suits(protocol.Sight{Rate: x.Rate, Seconds: float64(x.Len) / x.Rate, Audio: x.Real, Centre: band.Carrier * x.Rate, Width: band.Bandwidth * x.Rate}) {
		return nil
	}
	return offerFrames(ctx, at.Data, chain.Receive{Standard: r.Standard}, r.Standard)
}

// deframer proposes a protocol's frames, among bits that came in any way.
type deframer struct{ protocol.Deframer }

func deframers() (all []chain.Proposer) {
	for _, s := range standards {
		if d, ok := s.(protocol.Deframer); ok {
			all = append(all, deframer{d})
		}
	}
	return all
}

func (d deframer) String() string { return d.Read(nil).Name }

func (deframer) Work(at *chain.Chain) (count int) {
	if at.Data.Kind != chain.KindBits || len(at.Data.Points) != 2 {
		return 0
	}
	for _, burst := range at.Data.Bits {
		count += len(burst)
	}
	return count
}

func (d deframer) Propose(ctx context.Context, at *chain.Chain) []chain.Offer {
	return offerFrames(ctx, at.Data, chain.Deframe{Standard: d.Deframer}, d.Deframer)
}

// offerFrames offers a step if its frames are beyond chance. An error means only that the samples do not suit it.
func offerFrames(ctx context.Context, in chain.Data, step chain.Step, standard protocol.Standard) []chain.Offer {
	out, err := step.Run(ctx, in)
	reading := standard.Read(out.Frames)
	if err != nil || reading.Evidence <= 0 || len(reading.Packets) == 0 {
		return nil
	}
	_, copies := list.Commonest(reading.Packets)
	o := chain.Offer{Steps: []chain.Step{step}, Data: out, Evidence: reading.Evidence, Settles: reading.Checked,
		Claim:    chain.Claim{Protocol: reading.Name, Lesson: reading.Lesson, Copies: copies, Checked: reading.Checked},
		Findings: []chain.Finding{{What: "protocol", Value: fmt.Sprintf("%s; frames: %d", reading.Name, len(reading.Packets)), Evidence: reading.Why}}}
	if rate := in.Samples.Rate; in.Kind == chain.KindSamples && reading.Baud > 0 {
		o.Claim.Modulation, o.Claim.SamplesPerSymbol, o.Claim.Carrier = reading.Modulation, rate/reading.Baud, out.Frames[0].Carrier/rate
	}
	return []chain.Offer{o}
}
