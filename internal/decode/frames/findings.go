package frames

import (
	"fmt"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/chain"
)

// usualSync is how many bits are shown of a sync word whose end nothing tells.
const usualSync = 16

var orders = [2]string{"high bit first", "low bit first"}

// describe says what can be seen of frames that have neither a check nor whitened text.
func describe(g group) (findings []chain.Finding) {
	if len(g.distinct) == 0 {
		return nil
	}
	plain := radios()[0]
	s := &stream{group: &g, radio: plain, cut: list.Best(g.cuts(plain), func(c cut) float64 { return -c.cost })}
	if !g.sure {
		s.cut = cut{}
	} else {
		var length chain.Length
		most := float64(margin) / 2 // a finding claims less than a check does
		for _, c := range g.cuts(plain) {
			for order := range orders {
				rival := &stream{group: &g, radio: plain, cut: c}
				if field, gain := rival.length(bits.Order(order)); gain-c.cost > most {
					s, length, most = rival, field, gain-c.cost
				}
			}
		}
		if findings = s.findings(length.Order, length.Width > 0); length.Width > 0 {
			findings = append(findings, lengthFinding(length, false)...)
		}
	}
	// Only frames of one length line up, and a last byte that is not whole is filled with zeros.
	usual, _ := list.Commonest(list.Map(g.frames, func(f frame) int { return f.end }))
	var rows [][]byte
	for _, f := range g.frames {
		if end := min(usual, len(f.bits)); f.end >= usual-1 && f.end <= usual+nearEnd && end >= s.start+byteBits*fewestBytes {
			rows = append(rows, bits.Pack(append(flipped(f.bits[s.start:end], s.flip), make([]byte, 7)...), bits.HighFirst))
		}
	}
	if g.sure {
		return append(findings, fieldsFinding(rows, "the frames, after the sync word")...)
	}
	return fieldsFinding(rows, "the rows of bits")
}

// findings tells of the preamble, the sync word and the whitening. settled says that what follows has shown where the frames start.
func (s *stream) findings(order bits.Order, settled bool) (findings []chain.Finding) {
	if s.run > 0 && (s.sure || settled) {
		findings = []chain.Finding{
			{What: "preamble", Value: fmt.Sprintf("%d bits of 1010…", s.run-shortestRun+s.word),
				Evidence: fmt.Sprintf("A receiver sets its clock by these. Frames that start so: %d.", len(s.group.frames))},
			s.syncFinding(order, settled),
		}
	}
	if w := s.radio.whitening; s.radio.whitens() {
		findings = append(findings, chain.Finding{What: "whitening", Value: w.Name,
			Evidence: "The transmitter mixed its data with a shift register's sequence. Of the usual ones, this leaves frames that check, or text."})
	}
	return findings
}

func (s *stream) syncFinding(order bits.Order, settled bool) chain.Finding {
	lead := s.distinct[s.lead]
	end, why := s.start, "What follows it starts there."
	shared := (s.shared(lead) - s.word) &^ 7
	switch word, _, _ := knownAt(lead.bits); {
	case s.known != "":
		end, why = max(end, s.word+len(word.bits)), fmt.Sprintf("It is the usual one of %s.", s.known)
	case settled && s.start > s.word:
	case len(s.distinct) > 1 && shared >= keyBits && shared <= longestSync:
		end, why = s.word+shared, "Different frames have these bits in common, so they may hold an address too."
	default:
		end, why = s.word+usualSync, "These bits follow the preamble. Nothing shows where the word ends, so its length is a guess."
	}
	if s.flip == 1 {
		why += " It came inverted."
	}
	word := flipped(lead.bits[s.word:min(end, len(lead.bits))], s.flip)
	return chain.Finding{What: "sync word", Value: fmt.Sprintf("%x, each byte %s", bits.Pack(word, order), orders[order]), Evidence: why}
}

func lengthFinding(l chain.Length, checked bool) []chain.Finding {
	f := chain.Finding{What: "length", Evidence: "The bursts end where it says."}
	if checked {
		f.Evidence = "The check comes where that says."
	}
	switch {
	case l.Width > 0:
		f.Value = fmt.Sprintf("a field of %d bits, at bit %d of the frame", l.Width, l.At)
		f.Evidence += fmt.Sprintf(" A frame has as many bytes as the field gives, and %d bits more.", l.Extra)
	case l.Extra > 0:
		f.Value = fmt.Sprintf("%d bits, with no field to say so", l.Extra)
	default:
		f.Value = "that of each burst, with no field to say so"
	}
	return []chain.Finding{f}
}

func (p proof) finding(passed, all int) chain.Finding {
	c := p.check.Check
	known := bits.Checks()
	if i := slices.IndexFunc(known, func(k bits.Check) bool { return sameCheck(k, c) }); i >= 0 {
		c = known[i]
	}
	value, digits := c.Name, c.Width/4
	if c.Polynomial > 1 {
		value += fmt.Sprintf(" (polynomial 0x%0*x, from 0x%0*x", digits, c.Polynomial, digits, c.Start)
		if c.Reflected {
			value += ", reflected"
		}
		if c.Final != 0 {
			value += fmt.Sprintf(", then XOR 0x%0*x", digits, c.Final)
		}
		value += ")"
	} else if p.check.open {
		value += fmt.Sprintf(" (0x%02x)", c.Start)
	}
	evidence := fmt.Sprintf("Frames that pass it: %d of %d, and %d of them tested it afresh. That is %.0f bits more than the search cost.",
		passed, max(passed, all), p.different, p.evidence)
	if p.length.Width == 0 && p.text[p.check.Order] == 0 && c.Polynomial > 1 {
		evidence += fmt.Sprintf(" Bytes are taken %s; the other way round, the mirror of this CRC would pass as well.", orders[p.check.Order])
	}
	if p.check.open {
		evidence += " The start value was worked out from the frames. Another would do with another start, polarity or whitening."
	}
	return chain.Finding{What: "check", Value: value, Evidence: evidence}
}
