package frames

import (
	"crypto/subtle"
	"math"
	mathbits "math/bits"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/base/printable"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/chain"
)

const (
	fewestBytes = 3  // in a frame, with its check
	mostLeads   = 3  // frames that are searched, since the first may be damaged
	shortestRow = 6  // printable characters that are worth scoring as text
	nearEnd     = 8  // bits that a demodulator may add to a burst, or lose
	fairlyNear  = 40 // bits of postamble or noise
	// A length field ends a frame that near its burst's end for 2 of its 256 values, and fairly
	// near for 4 more. These are what that saves, given how often real frames end so.
	nearGain, fairGain, farGain = 6.5, 3.5, -2.0
)

// stream is the frames of a group under one guess at their start and their whitening.
type stream struct {
	*group
	cut
	radio *radio
	lead  int       // the frame that is searched
	cost  float64   // of all those guesses
	bytes [2][]byte // the lead's after any odd bits, by bits.Order
	text  [2]float64

	frames [][]byte
}

// streams yields each guess.
func (g *group) streams(visit func(*stream) bool) {
	for lead, f := range g.distinct[:min(len(g.distinct), mostLeads)] {
		var packed [byteBits][]byte
		for shift := range packed {
			packed[shift] = bits.Pack(f.bits[shift:], bits.HighFirst)
		}
		for _, r := range radios() {
			for _, c := range g.cuts(r) {
				first := c.start + r.odd
				if first/byteBits+fewestBytes > len(packed[first%byteBits]) {
					continue
				}
				s := &stream{group: g, cut: c, radio: r, lead: lead, cost: c.cost + 2*float64(lead)}
				if s.fill(packed[first%8][first/8:]); !visit(s) {
					return
				}
			}
		}
	}
}

func (s *stream) fill(packed []byte) {
	high, low := make([]byte, len(packed)), make([]byte, len(packed))
	for n, b := range packed {
		high[n] = b ^ s.radio.mask[n] ^ -s.flip
	}
	if s.radio.whitening.SelfSynchronising {
		high = bits.Pack(s.frame(s.lead), bits.HighFirst)
	}
	for n, b := range high {
		low[n] = mathbits.Reverse8(b)
	}
	s.bytes = [2][]byte{high, low}
	for order, data := range s.bytes {
		if text := printable.LongestRun(data, printable.OrLineEnd); len(text) >= shortestRow {
			s.text[order] = max(0, bits.TextScore(text))
		}
	}
}

// frame returns the bits of one of the distinct frames.
func (s *stream) frame(n int) []byte {
	if s.frames == nil {
		s.frames = make([][]byte, len(s.distinct))
	}
	if raw := s.distinct[n].bits; s.frames[n] == nil {
		raw = flipped(raw[min(len(raw), s.start):], s.flip)
		if s.radio.whitening.SelfSynchronising {
			raw = s.radio.whitening.Remove(raw)
		}
		subtle.XORBytes(raw, raw, s.radio.sequence)
		s.frames[n] = raw
	}
	return s.frames[n]
}

// room returns the bits from a frame's start to the end of its burst.
func (s *stream) room(n int) int { return s.distinct[n].end - s.start }

// fieldGain is what a length field saves by leaving so many bits of its burst over.
func fieldGain(spare int) float64 {
	switch {
	case spare > fairlyNear || spare <= -silence:
		return farGain
	case spare > nearEnd:
		return fairGain
	}
	return nearGain
}

// endCost is that of saying outright that a frame leaves so many bits of its burst over.
func endCost(spare int) float64 {
	return 2 * math.Log2(1+math.Abs(float64(spare))/4)
}

// length returns the length field that best foretells where the bursts end, and the bits that
// it saves. Frames may end with a check that was not found; the step leaves that on.
func (s *stream) length(order bits.Order) (best chain.Length, most float64) {
	for _, l := range s.radio.layouts {
		for _, trailer := range []int{0, 16, 8, 24} {
			step, gain := l.step(order, trailer), math.Log2(l.chance)-2
			seen := map[int]bool{}
			for n := range s.distinct {
				length := step.Of(s.frame(n))
				if fits := fieldGain(s.room(n) - length); length > len(s.frame(n)) || fits < nearGain {
					gain += farGain
				} else if !seen[length] {
					gain, seen[length] = gain+fits, true
				}
			}
			if gain > most {
				best, most = step, gain
			}
		}
	}
	return best, most
}

// steps returns those that give the frames, as far as their whitening.
func (s *stream) steps() []chain.Step {
	sync := chain.Sync{Skip: s.start, Silence: silence, Invert: s.flip == 1,
		Longest: slices.Max(list.Map(s.group.frames, func(f frame) int { return f.end })) + silence - s.start}
	if lead := s.distinct[s.lead]; s.run > 0 {
		// A check that covers the sync word does not tell where it ends, so the word is what the frames share.
		end := min(max(s.start, sureRun+shortestRun), max(s.shared(lead), shortestRun+keyBits))
		if s.start >= shortestRun+keyBits {
			end = min(end, s.start)
		}
		sync.Skip, sync.Invert = s.start-end, false
		sync.Word = string(list.Map(flipped(lead.bits[:end], s.flip), func(bit byte) byte { return '0' + bit }))
	}
	if !s.radio.whitens() {
		return []chain.Step{sync}
	}
	return []chain.Step{sync, chain.Dewhiten{Whitening: s.radio.whitening, Skip: 8 * s.radio.clear}}
}
