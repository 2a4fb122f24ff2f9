package meaning

import (
	"bytes"
	"math"
	"slices"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/chain"
)

const (
	longestSlotted = 20_000 // bits; longer bursts hold enough text to be found one by one
	slotsTried     = 12
)

// slotted reads the bursts as packets with a header of one length, each with a piece
// of the text after it, and perhaps a checksum. It suits pieces too short to be
// believed alone. The model gives the mapping, the framing and a place in a piece.
func (m language) slotted(model *candidate) (best *candidate) {
	s, f := model.stream, model.framing
	if bursts := len(s.edges) - 1; bursts < 2 || s.bitCount() > longestSlotted {
		return nil
	}
	burst, offset := s.locate(model.from)
	turned := make([][]byte, len(s.alphabet.turns))
	for t, turn := range s.alphabet.turns {
		turned[t] = s.bits(s.alphabet.turned(model.mapping.points, turn), 0, s.bitCount())
	}
	for back := -2; back < slotsTried && back*f.length() <= offset; back++ {
		start := s.edges[burst] * s.alphabet.width
		header := turned[0][start:min(s.bitCount(), start+offset-back*f.length())]
		for _, checksum := range []int{0, 1, 2} {
			c := m.afterHeaders(model, turned, header, checksum)
			if c.evidence() > best.evidence() {
				best = c
			}
			if c == nil && checksum == 0 {
				break
			}
		}
	}
	return best
}

// locate returns the burst that a bit is in, and how far into it.
func (s *stream) locate(bit int) (burst, offset int) {
	after, _ := slices.BinarySearch(s.edges, bit/s.alphabet.width+1)
	return after - 1, bit - s.edges[after-1]*s.alphabet.width
}

// afterHeaders joins the printable characters that follow each burst's header, short
// of its checksum. turned has the stream's bits at each turn.
func (m language) afterHeaders(model *candidate, turned [][]byte, header []byte, checksum int) *candidate {
	s, f, width := model.stream, model.framing, model.stream.alphabet.width
	whole := &candidate{stream: s, mapping: model.mapping, framing: f, copies: 1, searched: 1,
		price: s.searchCost(f) + 4 + math.Log2(float64(len(header)+1))}
	var sent [][]byte
	var openings []byte
	for n, edge := range s.edges[1:] {
		start := s.edges[n] * width
		first, end := start+len(header), edge*width
		if first >= end {
			continue
		}
		var piece []byte
		turn, most, left := 0, math.Inf(-1), 0
		for t, unpacked := range turned {
			text, score := f.Characters(unpacked[first:end]), 0.0
			text = text[:max(0, len(text)-checksum)]
			rest := len(text)
			if stop := slices.IndexFunc(text, func(c byte) bool { return !isPrintable(c) && !isSpace(c) }); stop >= 0 {
				text = text[:stop]
			}
			for _, c := range text {
				score += f.worth() - roughCost(c)
			}
			for i, bit := range header {
				score -= float64(bit ^ unpacked[start+i])
			}
			if score > most {
				piece, turn, most, left = text, t, score, rest-len(text)
			}
		}
		if len(piece) >= shortestDuplicate && bytes.Contains(whole.data, piece) {
			continue
		}
		if whole.price += 0.5; left > s.recipe.Silence/f.Width {
			whole.price += 5
		}
		if len(piece) == 0 {
			continue
		}
		// A header that differs from the model's does not vouch for the turn, or for the place.
		if len(header) < byteBits+s.recipe.Silence || bits.Errors(header, turned[turn][start:]) > len(header)/byteBits {
			whole.price += 1 + math.Log2(float64(len(turned)))
		}
		if whole.parts == nil {
			whole.from = first
		}
		whole.parts, whole.data, whole.to = append(whole.parts, chain.Piece{Turn: s.alphabet.turns[turn], First: first, Count: len(piece)}), append(whole.data, piece...), end
		sent, openings = append(sent, turned[turn][first:][:min(end-first, len(piece)*f.length())]), append(openings, piece[0])
	}
	// What every piece starts with is the end of the header.
	if len(openings) < 2 || bytes.Count(openings, openings[:1]) == len(openings) {
		return nil
	}
	if whole.passage = m.best(whole.data, setting{worth: f.worth()}); whole.end == 0 {
		return nil
	}
	if whole.raw = whole.gain; whole.flags == 0 {
		whole.price += margin / 2
	}
	if whole.evidence() > 0 {
		joined := slices.Concat(sent...)
		whole.raw = min(beyondPatterns(whole.gain, joined, 0, len(joined)), whole.gain-savedByFields(sent))
	}
	whole.keep(whole.first, whole.end)
	return whole
}
