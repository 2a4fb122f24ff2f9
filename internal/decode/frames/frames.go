// Package frames proposes the steps that read frames which nobody documented.
//
// It finds a preamble, and guesses where the sync word after it ends, and how the rest was
// whitened. Under each guess it looks for a check and a length field, and for text. Every
// guess has a cost, which the check or the text must repay.
package frames

import (
	"context"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/decode/meaning"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/chain"
)

const (
	// settling is the evidence, in bits, beyond which no other reading of the signal need be sought.
	settling = 16
	// textHint is what text must seem to save, beyond its stream's cost, to be worth reading with care.
	textHint = 12
)

// Proposer goes on from bits, and from a text, whose frames may have a check.
type Proposer struct{ Messages meaning.Messages }

func (Proposer) String() string { return "frames" }

// Work counts the bits, unless frames were sought in them already.
func (Proposer) Work(at *chain.Chain) (count int) {
	data := at.Data
	if data.Kind != chain.KindBits && data.Kind != chain.KindMessage || len(at.Steps) == 0 || len(data.Cut)+len(data.Packets) > 0 || at.Claim.File != "" {
		return 0
	}
	for _, row := range data.Bits {
		count += len(row)
	}
	return count
}

// Propose offers checked frames, or else whitened text, or else findings alone.
func (p Proposer) Propose(ctx context.Context, at *chain.Chain) []chain.Offer {
	groups, hasText := groupsOf(at.Data.Bits), at.Data.Kind == chain.KindMessage
	var best proof
	var wordy *stream
	hint := float64(textHint)
	for i := range groups {
		solved := groups[i].solvedChecks()
		for s := range groups[i].streams {
			if ctx.Err() != nil {
				return nil
			}
			if hasText && s.radio.whitens() {
				continue
			}
			if s.search(s.radio.checks, &best); s.radio.odd == 0 && !s.radio.needsPreamble {
				s.search(solved, &best)
			}
			if gain := max(s.text[0], s.text[1]) - s.cost; s.radio.whitens() && gain > hint {
				wordy, hint = s, gain
			}
		}
	}
	var offers []chain.Offer
	if best.stream != nil {
		offers = p.checked(ctx, at.Data, best)
	}
	if wordy != nil && (offers == nil || len(offers[0].Data.Message) == 0) {
		offers = append(offers, p.unchecked(ctx, at.Data, wordy)...)
	}
	if offers != nil || hasText {
		return offers
	}
	if findings := describe(groups[len(groups)-1]); findings != nil {
		return []chain.Offer{{Data: at.Data, Findings: findings}}
	}
	return nil
}

// extended returns an offer with more steps, or false if they fail.
func extended(ctx context.Context, o chain.Offer, steps ...chain.Step) (_ chain.Offer, ok bool) {
	data, err := chain.Run(ctx, o.Data, steps...)
	o.Steps, o.Data = slices.Concat(o.Steps, steps), data
	return o, err == nil
}

func (p Proposer) checked(ctx context.Context, in chain.Data, best proof) []chain.Offer {
	check, payload := best.check.checkStep, chain.Payload{Skip: best.check.Skip, Trim: best.check.Check.Width, Once: true}
	if field := best.length; field.Width > 0 {
		payload.Skip = field.At + field.Width
	}
	if odd := best.radio.odd; odd > 0 {
		payload.Skip = odd + (payload.Skip+7)&^7
		check.Header = payload.Skip
	}
	cut, ok := extended(ctx, chain.Offer{Data: in}, best.steps()...)
	if !ok {
		return nil
	}
	o, ok := extended(ctx, cut, best.length, check)
	if !ok {
		return nil
	}
	o.Evidence, o.Settles, o.Claim.Checked = best.evidence, best.evidence > settling && check.Check.Width >= fewestChecked, true
	if len(in.Message) == 0 {
		_, o.Claim.Copies = list.Commonest(o.Data.Packets)
	}
	packets := make([][]byte, len(o.Data.Frames))
	for n, f := range o.Data.Frames {
		packets[n] = f.Data[:len(f.Data)-check.Check.Width/8]
	}
	o.Findings = slices.Concat(best.findings(check.Order, true), lengthFinding(best.length, true),
		[]chain.Finding{best.finding(len(packets), len(best.group.frames))}, fieldsFinding(packets, "the packets, without their check"))
	return []chain.Offer{p.withText(ctx, o, payload, check.Order)}
}

// unchecked offers whitened text that no check vouches for.
func (p Proposer) unchecked(ctx context.Context, in chain.Data, s *stream) []chain.Offer {
	order := bits.HighFirst
	if s.text[bits.LowFirst] > s.text[order] {
		order = bits.LowFirst
	}
	steps, findings, payload := s.steps(), s.findings(order, true), chain.Payload{Skip: 8 * s.radio.clear, Trim: silence}
	if field, gain := s.length(order); gain > 0 {
		steps, findings, payload = append(steps, field), append(findings, lengthFinding(field, false)...), chain.Payload{Skip: field.At + field.Width}
	}
	o, ok := extended(ctx, chain.Offer{Data: in, Findings: findings}, append(steps, payload)...)
	text := p.read(ctx, o.Data)
	if !ok || text.Evidence <= s.cost {
		return nil
	}
	o.Steps, o.Findings = slices.Concat(o.Steps, text.Steps), slices.Concat(o.Findings, ofMessage(text.Findings))
	o.Data, o.Claim, o.Evidence = text.Data, text.Claim, text.Evidence-s.cost
	return []chain.Offer{o}
}
