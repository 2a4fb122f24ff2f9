package decode

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/base/plain"
	"github.com/iqbook/iqbook/internal/decode/looks"
	"github.com/iqbook/iqbook/internal/decode/meaning"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/identify"
	"github.com/iqbook/iqbook/pkg/protocol"
)

// Signal is what was learnt of one signal.
type Signal struct {
	// Chain is the best explanation. It is the capture's own, or a channel's, if there is none.
	Chain       *chain.Chain
	chain.Claim // of the whole chain
	// Part is the samples of the file that Chain starts from.
	Part Part
	// Band is the survey of the samples in which it was found, and counts in those: see Chain.Signal.
	Band identify.Report
	// LooksLike names the kind of signal that it resembles, if no protocol read it.
	LooksLike *looks.Likeness
	// Findings are those of every step, in order.
	Findings []chain.Finding
}

func newSignal(ctx context.Context, c *chain.Chain, known identify.Known) Signal {
	s := Signal{Chain: c, Claim: c.Claims(), Band: identify.Survey(ctx, c.Signal(), known)}.named(ctx)
	c = s.Chain
	second := s.secondThoughts()
	s.Guess = s.Guess || second != nil
	for _, link := range c.Links() {
		findings := withRivals(link)
		if link == c.Signal() {
			findings = slices.Concat(findings, list.Map(s.Band.Findings, func(f identify.Finding) chain.Finding { return chain.Finding(f) }))
		}
		s.Findings = append(s.Findings, findings...)
	}
	for i, f := range s.Findings {
		if s.Guess && (f.What == "modulation" || f.What == "symbol rate") {
			s.Findings[i].Value += " (a guess)"
		}
	}
	switch rivals := rivalsAfter(c, nil); {
	case s.HasMessage():
		s.Findings = append(s.Findings, encodings(s.Text())...)
	case s.HasSymbols():
		s.Findings = append(s.Findings, meaning.Missed(s.demodulation())...)
	case len(rivals) > 0 && s.LooksLike == nil:
		s.Findings = append(s.Findings, chain.Finding{What: "modulation", Value: "not found",
			Evidence: "Nothing that was tried accounts for most of the power, or reads as a message.", Rivals: rivals})
	}
	s.Findings = slices.Concat(s.Findings, s.likeness(), second, s.doubts())
	return s
}

// HasSymbols reports whether the signal was demodulated.
func (s Signal) HasSymbols() bool { return s.Chain != nil && s.Chain.Data.Kind != chain.KindSamples }

// HasMessage reports whether the bits read as text, a file or packets.
func (s Signal) HasMessage() bool {
	return s.Chain != nil && len(s.Chain.Data.Message)+len(s.Chain.Data.Packets) > 0
}

// demodulation returns the last link that gave symbols, or else the last of all.
func (s Signal) demodulation() *chain.Chain {
	for c := s.Chain; c != nil; c = c.Before {
		if c.Data.Kind == chain.KindSymbols {
			return c
		}
	}
	return s.Chain
}

// Text is the message once, without preamble or padding. It is valid UTF-8, and empty for a file.
func (s Signal) Text() string {
	if s.File != "" {
		return ""
	}
	return strings.ToValidUTF8(string(s.Chain.Data.Message), "\uFFFD")
}

// Bits has a string of 0s and 1s for each burst or packet. A code with no bits of its own, such as Morse, gives its text's.
func (s Signal) Bits() []string {
	rows := s.Chain.Data.Bits
	if len(rows) == 0 && len(s.Chain.Data.Message) > 0 {
		rows = [][]byte{bits.Unpack(s.Chain.Data.Message, bits.HighFirst)}
	}
	return append([]string{}, list.Map(rows, func(row []byte) string {
		return string(list.Map(row, func(bit byte) byte { return '0' + bit }))
	})...)
}

// Packets are in lower-case hex.
func (s Signal) Packets() []string {
	return list.Map(s.Chain.Data.Packets, func(p protocol.Packet) string { return p.Hex })
}

// Payload is the text or the file, or else the commonest packet, or else the bits of every burst, packed high bit first.
func (s Signal) Payload() (payload []byte) {
	data := s.Chain.Data
	if len(data.Message) > 0 {
		return data.Message
	}
	if len(data.Packets) > 0 {
		packet, _ := list.Commonest(s.Packets())
		unpacked, _ := bits.FromHex(packet) // a Packet's is hex
		data.Bits = [][]byte{unpacked}
	}
	for _, row := range data.Bits {
		payload = append(payload, bits.Pack(slices.Concat(row, make([]byte, 7)), bits.HighFirst)...) // zeros fill out the last byte
	}
	return payload
}

// withRivals returns a link's findings, with the other kinds of signal as rivals to its modulation.
func withRivals(link *chain.Chain) []chain.Finding {
	findings := slices.Clone(link.Findings)
	for i, f := range findings {
		if f.What == "modulation" && len(f.Rivals) == 0 && link.Before != nil {
			findings[i].Rivals = rivalsAfter(link.Before, link)
		}
	}
	return findings
}

// rivalsAfter words the likeliest few modulations that were offered at a chain, but for the chosen one's, if any.
func rivalsAfter(at, chosen *chain.Chain) (rivals []string) {
	const most = 3
	offered := slices.Clone(at.Next)
	list.Rank(offered, func(c *chain.Chain) float64 { return c.Total })
	for _, c := range offered {
		if m := c.Claim.Modulation; m != "" && c.Claim.Fit > 0 && len(rivals) < most && (chosen == nil || m != chosen.Claim.Modulation) {
			rivals = append(rivals, describe(c.Claims()))
		}
	}
	return rivals
}

func describe(c chain.Claim) string {
	return fmt.Sprintf("%s at %.5g samples per symbol: %.0f%% of the power", c.Modulation, plain.Number(c.SamplesPerSymbol), 100*c.Fit)
}
