package meaning

import (
	"bytes"
	"context"
	"math"
	"slices"

	"github.com/iqbook/iqbook/pkg/chain"
)

const (
	mostPieces        = 2000
	pieceBudget       = 20e6 // bits × turns
	pieceMargin       = 3    // bits; a piece has less to prove than a message
	longestCommon     = 2    // characters of a sync word that may pass for text
	shortestDuplicate = 4    // characters; a shorter piece may come twice in one message
)

// gathered reads the whole stream as a candidate reads its own part, and joins the
// pieces of text that it finds: those of several bursts, or those between slips.
// It returns nil unless there are several.
func (m language) gathered(ctx context.Context, model *candidate) *candidate {
	s, width := model.stream, model.stream.alphabet.width
	_, offset := s.locate(model.from)
	var pieces []*candidate
	budget := int(pieceBudget)
	var search func(first, end int)
	search = func(first, end int) {
		if budget -= (end - first) * len(s.alphabet.turns); end-first < model.framing.Width || budget < 0 || len(pieces) >= mostPieces || ctx.Err() != nil {
			return
		}
		if p := m.pieceIn(model, first, end, offset); p != nil {
			search(first, p.from)
			pieces = append(pieces, p)
			search(p.to, end)
		}
	}
	for n, edge := range s.edges[1:] {
		search(s.edges[n]*width, edge*width)
	}
	trimSyncWord(pieces)
	whole := &candidate{stream: s, mapping: model.mapping, framing: model.framing, price: s.searchCost(model.framing), copies: 1, searched: model.searched}
	explained := 0.0
	for _, p := range pieces {
		if len(p.data) >= shortestDuplicate && bytes.Contains(whole.data, p.data) || p.flags > 0 && likeness(p.data, whole.data) > sameText {
			continue
		}
		if whole.parts == nil {
			whole.from = p.from
		}
		whole.parts, whole.data, whole.to = append(whole.parts, p.parts...), append(whole.data, p.data...), p.to
		whole.price += p.price
		explained += p.gain - p.raw
	}
	if len(whole.parts) < 2 {
		return nil
	}
	whole.passage = m.best(whole.data, setting{worth: model.framing.worth()})
	whole.keep(whole.first, whole.end)
	whole.raw = whole.gain - explained
	return whole
}

// pieceIn returns the best piece of text from first to end, or nil. A piece is
// likeliest to start offset bits into a burst.
func (m language) pieceIn(model *candidate, first, end, offset int) (best *candidate) {
	s, f := model.stream, model.framing
	for _, turn := range s.alphabet.turns {
		l := m.bestRun(s.windows(nil, s.alphabet.turned(model.mapping.points, turn), first, end), f)
		l.mapping, l.framing, l.first, l.end = model.mapping, f, first+l.first, first+l.end
		leads := []lead{l}
		if usual := first + offset; usual+f.length() <= end && (usual-l.first)%f.length() != 0 {
			leads = append(leads, lead{mapping: l.mapping, framing: f, first: usual, end: usual})
		}
		for _, l := range leads {
			p := m.judge(s, l, turn, [2]int{first, end}, true)
			if p == nil {
				continue
			}
			if p.price = 2 + math.Log2(float64(end-first)); p.from == first+offset {
				p.price = 1
			}
			if p.price += math.Log2(float64(len(s.alphabet.turns))); best == nil || p.raw-p.price > best.raw-best.price {
				best = p
			}
		}
	}
	if best == nil || best.raw-best.price < 0 {
		return nil
	}
	// Among much junk, something will always read a little. A burst's end is rarer.
	needed := float64(pieceMargin)
	if best.from == first+offset {
		needed = 0
	} else if s.fromEdge(first) > 0 || s.fromEdge(end) > 0 {
		needed = margin / 2
	}
	if best.raw = s.discounted(best); best.raw-best.price < needed {
		return nil
	}
	return best
}

// trimSyncWord drops the character or two that every piece starts with.
func trimSyncWord(pieces []*candidate) {
	const fewestPieces = 3 // two may start alike by chance
	common := 0
	for len(pieces) >= fewestPieces && !slices.ContainsFunc(pieces, func(p *candidate) bool { return len(p.data) <= common+1 || p.data[common] != pieces[0].data[common] }) {
		common++
	}
	if common > longestCommon {
		return
	}
	for _, p := range pieces {
		p.keep(common, len(p.data))
	}
}

// keep cuts a candidate down to some of its characters.
func (c *candidate) keep(first, end int) {
	var parts []chain.Piece
	at := 0
	for _, part := range c.parts {
		from, to := max(first-at, 0), min(end-at, part.Count)
		if at += part.Count; from >= to {
			continue
		}
		if from > 0 {
			values := c.stream.alphabet.turned(c.mapping.points, part.Turn)
			part.First += c.framing.starts(c.stream.bits(values, part.First, c.to))[from]
		}
		part.Count = to - from
		parts = append(parts, part)
	}
	if c.parts, c.data = parts, c.data[first:end]; len(parts) == 1 && c.starts != nil {
		c.starts = c.starts[first:end]
		c.from, c.to = c.starts[0], min(c.to, c.starts[len(c.starts)-1]+c.framing.length())
	}
}
