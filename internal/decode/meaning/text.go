package meaning

import (
	"bytes"
	"context"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/chain"
)

const (
	// margin is the evidence that chance must not reach: in theory it does so once
	// in 2^margin searches at most.
	margin = 10
	// flagCredit lowers it for a flag, which is what is most often sought.
	flagCredit = 4
	// shortSignature is what patterned bits may spell by chance, if nothing after it is checked.
	shortSignature = 20
	judgeBudget    = 100_000 // characters, for one stream
	edgeBonus      = 4       // for a text that starts or ends with a burst
)

// candidate is a possible message.
type candidate struct {
	passage
	stream   *stream
	mapping  *mapping
	framing  *framing
	parts    []chain.Piece
	from, to int     // its bits in the stream
	data     []byte  // the message
	starts   []int   // the bit at which each character of parts starts
	raw      float64 // evidence, before the search is paid for
	price    float64 // of the search
	cycle    int     // if not 0, the characters repeat, and data starts at rotation
	exact    bool    // they came at least twice, with no error
	rested   bool    // it starts where a serial line stops resting
	rotation int
	copies   float64
	file     *fileKind
	extent   extent
	repeats  *repeats // if it was read from their vote
	lost     float64  // the share of their votes that lost
	runnerUp *candidate
	searched float64 // the share of the stream
}

func (c *candidate) evidence() float64 {
	if c == nil {
		return math.Inf(-1)
	}
	return c.raw - c.price - c.margin()
}

func (c *candidate) margin() float64 { return margin - flagCredit*float64(min(c.flags, 1)) }

// better returns the likelier of two candidates, which may be nil. A file beats the text within it.
func better(a, b *candidate) *candidate {
	isFile := func(c *candidate) bool { return c.evidence() > 0 && c.file != nil }
	if a.explainsAway(b) {
		return a
	} else if b.explainsAway(a) {
		return b
	}
	if a == nil || isFile(b) && !isFile(a) || isFile(a) == isFile(b) && b.evidence() > a.evidence() {
		a, b = b, a
	}
	if b != nil && b.evidence() > a.runnerUp.evidence() && !bytes.Contains(a.data, b.data) && !bytes.Contains(b.data, a.data) {
		a.runnerUp = b
	}
	return a
}

// explainsAway is true of a vote, if other is its copies read in another way. Errors
// make copies differ, so garbage that repeats would otherwise count many times over.
func (c *candidate) explainsAway(other *candidate) bool {
	const mostly = 0.5 // the share of other that the copies must cover
	if c.evidence() <= 0 || c.repeats == nil || c.copies < fewestVotes || other == nil || other.repeats != nil || other.file != nil ||
		other.flags > c.flags || other.mapping == c.mapping && other.framing == c.framing {
		return false
	}
	scale := float64(c.repeats.among) / float64(other.stream.bitCount())
	share, _ := c.repeats.covered(int(scale*float64(other.from)), int(scale*float64(other.to)))
	return share > mostly
}

// searchCost is the cost of naming a line code, a mapping and a framing.
func (s *stream) searchCost(f *framing) float64 {
	return s.cost + math.Log2(float64(len(s.alphabet.mappings))) + f.cost
}

// candidates returns the stream's best reading under each mapping and framing that screening favours.
func (m language) candidates(ctx context.Context, s *stream) (all []*candidate) {
	leads, searched := m.screen(ctx, s)
	type choice struct {
		*mapping
		*framing
	}
	followed, budget, best := map[choice]bool{}, judgeBudget, 0.0
	for _, l := range leads {
		if ctx.Err() != nil || budget < 0 || best > 0 && float64(l.score)/perBit < best/2 {
			break
		}
		var c *candidate
		switch {
		case l.file:
			c = s.fileAt(l)
		case l.clipped && followed[choice{l.mapping, l.framing}]:
		default:
			if l.clipped {
				followed[choice{l.mapping, l.framing}] = true
				whole := m.bestRun(s.windows(nil, l.mapping.values, 0, s.bitCount()), l.framing)
				l.first, l.end = whole.first, whole.end
			}
			budget -= (l.end - l.first) / l.framing.length()
			c = m.judge(s, l, 1, [2]int{0, s.bitCount()}, false)
		}
		if c == nil {
			continue
		}
		if c.file == nil && c.evidence() > -margin {
			c.raw = s.discounted(c)
		}
		c.searched, best = searched, max(best, c.evidence())
		if all = append(all, c); c.file != nil && c.evidence() > 0 {
			budget = min(budget, 0)
		}
	}
	list.Rank(all, (*candidate).evidence)
	return all
}

// judge returns the best passage near a lead and within bounds, or nil if nothing there gains.
func (m language) judge(s *stream, l lead, turn complex128, bounds [2]int, piece bool) *candidate {
	const around = 24 // characters
	f, length := l.framing, l.framing.length()
	first := l.first
	if !f.UART {
		first -= length * min(around, (l.first-bounds[0])/length)
	} else {
		first = s.restBefore(s.alphabet.turned(l.mapping.points, turn), max(bounds[0], first-around*length), first, length)
	}
	unpacked := s.bits(s.alphabet.turned(l.mapping.points, turn), first, min(bounds[1], l.end+2*around*length))
	text, starts := f.Characters(unpacked), f.starts(unpacked)
	idle, resting := idleBits(unpacked), make([]idling, len(text))
	judged := slices.Clone(text)
	for n, at := range starts {
		resting[n] = slices.Min(idle[at : at+f.Width])
		if stop := at + length - 1; f.UART && stop < len(unpacked) && unpacked[stop] == 0 {
			judged[n] = 0xff
		}
		if starts[n] += first; s.unshared != nil && s.unshared(starts[n], starts[n]+length) {
			resting[n], judged[n] = training, 0xff
		}
	}
	atEdge := func(bit int) float64 {
		if s.fromEdge(bit) < s.alphabet.width && s.recipe.Period == 0 {
			return edgeBonus
		}
		return 0
	}
	p := m.best(judged, setting{worth: f.worth(), idle: resting, piece: piece,
		opens:  func(n int) float64 { return atEdge(starts[n]) },
		closes: func(n int) float64 { return atEdge(starts[n-1] + length) }})
	if p.end == 0 {
		return nil
	}
	rested := f.UART && s.recipe.Period == 0 && p.reachRests(judged, starts, first, length)
	c := &candidate{passage: p, rested: rested, stream: s, mapping: l.mapping, framing: f, data: text[p.first:p.end], starts: starts[p.first:p.end], copies: 1}
	c.from, c.to = c.starts[0], min(s.bitCount(), starts[p.end-1]+length)
	c.parts = []chain.Piece{{Turn: turn, First: c.from, Count: len(c.data)}}
	c.gain -= atEdge(c.from) + atEdge(c.to)/2 // the place is priced apart
	c.raw, c.price = c.gain, s.searchCost(f)+s.placeCost(c.from)
	return c
}

// starts returns the bit at which each of Characters starts.
func (f Framing) starts(unpacked []byte) (starts []int) {
	for at := 0; at+f.Width+min(1, f.length()-f.Width) <= len(unpacked); at++ {
		if !f.UART || unpacked[at] == 0 {
			starts = append(starts, at)
			at += f.length() - 1
		}
	}
	return starts
}

// discounted returns a candidate's gain beyond what patterns would explain.
func (s *stream) discounted(c *candidate) float64 {
	const backToBack = 0.9 // the share of their stretch that characters fill, if they hardly pause
	if c.isOneCharacter() {
		return 0
	}
	first, end := max(0, c.from-contextBits), min(s.bitCount(), c.to+contextBits)
	unpacked := s.bits(s.alphabet.turned(c.mapping.points, c.parts[0].Turn), first, end)
	if !c.framing.UART {
		return beyondPatterns(c.gain, unpacked, c.from-first, c.to-first)
	}
	// A serial line's rests are a pattern, but say nothing against the characters.
	var frames []byte
	for _, at := range c.starts {
		if at < c.to {
			frames = append(frames, unpacked[at-first:min(at+c.framing.length(), end)-first]...)
		}
	}
	gain := c.gain + savedByFavourites(c.framing.Characters(frames), frames, c.framing.length())
	if len(frames) > int(backToBack*float64(c.to-c.from)) {
		return beyondPatterns(gain, unpacked, c.from-first, c.to-first)
	}
	// Each rest's length must be paid for, though, or sparse bits would read too well.
	rests := float64(c.to - c.from - len(frames))
	withRests := beyondPatterns(gain+rests-float64(len(c.starts))*math.Log2(1+rests/float64(len(c.starts))), unpacked, c.from-first, c.to-first)
	return min(beyondPatterns(gain, frames, 0, len(frames)), max(withRests, gain-2*margin))
}

// fileAt returns the file that a lead starts.
func (s *stream) fileAt(l lead) *candidate {
	data := l.framing.Characters(s.bits(l.mapping.values, l.first, s.bitCount()))
	i := slices.IndexFunc(fileKinds, func(k fileKind) bool { return bytes.HasPrefix(data, []byte(k.signature)) })
	if i < 0 {
		return nil
	}
	c := &candidate{stream: s, mapping: l.mapping, framing: l.framing, file: &fileKinds[i], extent: fileKinds[i].measure(data), copies: 1}
	if c.extent.length > 0 {
		data = data[:c.extent.length]
	}
	c.data, c.parts = data, []chain.Piece{{Turn: 1, First: l.first, Count: len(data)}}
	c.from, c.to = l.first, min(s.bitCount(), l.first+len(data)*l.framing.length())
	c.raw = 8*float64(len(c.file.signature)) + c.extent.checked - math.Log2(float64(len(fileKinds)))
	if c.extent.checked == 0 {
		c.raw -= shortSignature
	}
	c.price = s.searchCost(l.framing) + s.placeCost(l.first)
	return c
}

// keepFilling keeps the zeros between a file and the end of the stream, if there are
// only a few. An OFDM symbol holds several bytes, so nothing tells if they were sent on purpose.
func (c *candidate) keepFilling() {
	const mostFilling = 3 // bytes
	s := c.stream
	if c.file == nil || c.repeats != nil || c.framing.UART || s.bitCount()-c.to > byteBits*mostFilling {
		return
	}
	if rest := c.framing.Characters(s.bits(c.mapping.values, c.to, s.bitCount())); len(bytes.Trim(rest, "\x00")) == 0 {
		c.data = slices.Concat(c.data, rest)
		c.parts[0].Count = len(c.data)
	}
}
