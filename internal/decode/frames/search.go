package frames

import (
	"bytes"
	"math"
	mathbits "math/bits"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/chain"
)

const (
	// margin is the evidence, in bits, that a check needs. Few guesses are cheap enough to
	// reach it, so random frames do so far less often than once in 2^margin searches.
	margin = 6
	// dearest bounds the cost of the guesses that are tried at all, for frames of up to
	// usualBytes. That bounds the time. A wide check can repay more, and there are few of those.
	dearest, dearestWide, wide = 18, 24, 24
	usualBytes                 = 48
	dearestOpen                = 16  // as working out a start value takes longer
	fewestChecked              = 16  // bits of check in all: a lone 8-bit check is not believed
	skipCost                   = 2.5 // of a check that leaves out the length field
	leastCost                  = 1   // of a start that text has given away
	wrongOrder                 = 8   // of a bit order, if the other reads better as text by as much
	ragged                     = 3   // bits by which one burst may end sooner after its frame than another
	patience                   = 3   // frames that may fail a check before any but the first has passed it
	surpriseCost               = 4   // of a bit that differs from the one a byte before, where few do
)

// proof is a check that frames pass.
type proof struct {
	*stream
	check     check
	length    chain.Length
	evidence  float64
	different int // the frames that pass, less those that follow from others
}

// tableOf returns what each byte does to a register whose top is at bit 31.
func tableOf(c bits.Check) *[256]uint32 {
	table := new([256]uint32)
	for b := 1; b < len(table); b++ {
		if low := b & -b; low < b {
			table[b] = table[low] ^ table[b-low]
		} else {
			table[b] = bits.CRC(bits.Unpack([]byte{byte(b)}, bits.HighFirst), c.Width, c.Polynomial, 0) << (32 - c.Width)
		}
	}
	return table
}

// search tries some checks on a stream, and keeps in best any that does better.
func (s *stream) search(checks []check, best *proof) {
	longer := max(0, math.Log2(float64(len(s.bytes[0]))/usualBytes))
	var gains [2]float64 // the most that a length field can save
	var counted [2]bool  // the first byte may be one
	for order, data := range s.bytes {
		for _, l := range s.radio.layouts {
			// The widest check and none bracket the others.
			spare := s.room(s.lead) - l.from - 8*int(data[min(len(data)-1, (l.at+l.width-1)/8)])
			if l.width != byteBits || spare >= -silence && spare <= fairlyNear+widestCheck {
				gains[order] = max(gains[order], nearGain+math.Log2(l.chance))
				counted[order] = counted[order] || l.at == 0 && l.width == byteBits
			}
		}
	}
	for _, c := range checks {
		width, limit := c.Check.Width, float64(dearest)
		if c.open {
			limit = dearestOpen
		}
		if width >= wide {
			limit = dearestWide
		}
		cost, checked := s.costIn(c.Order)+c.cost, width*len(s.distinct)
		if cost+longer > limit || checked < fewestChecked || float64(checked)+gains[c.Order]-cost-c.stated <= max(margin, best.evidence) {
			continue
		}
		c.Skip = 8 * s.radio.clear
		if c.open {
			s.solve(c, best)
			continue
		}
		if s.scan(c, best); counted[c.Order] && c.Skip == 0 && cost+skipCost+longer <= limit {
			c.Skip, c.cost = 8, c.cost+skipCost
			s.scan(c, best)
		}
	}
}

// costIn is the stream's cost, less what any text in it repays: text shows the whitening and where bytes start.
func (s *stream) costIn(order bits.Order) float64 {
	if s.text[1-order] > s.text[order]+wrongOrder {
		return s.cost + wrongOrder
	}
	return max(leastCost, s.cost-s.text[order])
}

// intake is the order that gives bytes whose high bit goes into the register first.
func (c check) intake() bits.Order {
	if c.Check.Reflected {
		return 1 - c.Order
	}
	return c.Order
}

// scan runs a check along the lead, and weighs each place at which the bytes that follow agree with it.
func (s *stream) scan(c check, best *proof) {
	data, backwards := s.bytes[c.intake()], c.LittleEndian != c.Check.Reflected
	crc := c.Check
	size, shift, first := crc.Width/8, 32-crc.Width, c.Skip/8
	register, final, mask := crc.Start<<shift, crc.Final<<shift, ones(crc.Width)<<shift
	if s.radio.odd > 0 {
		register = bits.CRC(s.frame(s.lead)[:s.radio.odd], crc.Width, crc.Polynomial, crc.Start) << shift
	}
	var sent uint32 // the last bytes, at its top
	for n := first; n < len(data); n++ {
		if backwards {
			sent = sent>>8 | uint32(data[n])<<24
		} else {
			sent = sent<<8 | uint32(data[n])<<shift
		}
		if n < first+size {
			continue
		}
		if b := data[n-size]; crc.Polynomial == 0 {
			register += uint32(b) << shift
		} else {
			register = register<<8 ^ c.table[byte(register>>24)^b]
		}
		if register^final == sent&mask && n+1 >= first+max(fewestBytes, size+2) {
			s.weigh(c, s.radio.odd+8*(n+1), best)
		}
	}
}

// weigh takes a check that the lead passes at some length, and tries each way to tell that length on the other frames.
func (s *stream) weigh(c check, length int, best *proof) {
	spare, cost := s.room(s.lead)-length, s.costIn(c.Order)+c.cost+c.stated+1 // and a bit for whether there is a field
	for _, l := range s.radio.layouts {
		if step := l.step(c.Order, c.Check.Width); step.Of(s.frame(s.lead)) == length {
			s.prove(c, step, cost-math.Log2(l.chance)-fieldGain(spare), best)
		}
	}
	s.prove(c, chain.Length{Extra: length}, cost+endCost(spare), best)
	if extra := ragged - spare - silence; len(s.distinct) > 1 && extra <= 0 && spare <= fairlyNear && s.radio.odd == 0 {
		s.prove(c, chain.Length{Extra: extra}, cost+endCost(spare)+1, best)
	}
}

func (s *stream) prove(c check, length chain.Length, cost float64, best *proof) {
	width := c.Check.Width
	if float64(width*len(s.distinct))-cost <= max(margin, best.evidence) {
		return
	}
	var passed [][]byte
	failed := 0
	for i := range s.distinct {
		frame := s.frame((s.lead + i) % len(s.distinct))
		if n := length.Of(frame); n > 0 && n <= len(frame) && c.Passes(frame[:n]) {
			passed = append(passed, frame[c.Skip:n])
		} else if failed++; failed == patience && len(passed) == 1 && float64(width)-cost <= margin {
			return
		}
	}
	different, each := worth(c.Check, passed)
	if failed > 0 {
		cost += 1 + logChoices(len(s.distinct), failed)
	}
	if evidence := float64(different*each) - cost; different*width >= fewestChecked && evidence > max(margin, best.evidence) {
		*best = proof{s, c, length, evidence, different}
	}
}

// worth returns how many frames vouch for a check, and by how many bits each.
func worth(c bits.Check, frames [][]byte) (different, each int) {
	// A frame that only adds to another is no new one: zeros after a CRC leave its register empty.
	frames = list.Distinct(slices.DeleteFunc(frames, func(f []byte) bool { return isDull(f, c.Width) || isPulseCode(f) }), len(frames), func(a, b []byte) bool {
		return bytes.HasPrefix(a, b) || bytes.HasPrefix(b, a)
	})
	if c.Polynomial > 1 || len(frames) == 0 {
		return independent(frames), c.Width
	}
	// A sum hardly mixes the places in a byte, so those that never change prove nothing.
	var varied byte
	for _, f := range frames {
		for n := range min(len(f), len(frames[0])) {
			varied |= (f[n] ^ frames[0][n]) << (n % 8)
		}
	}
	return independent(frames), mathbits.OnesCount8(varied)
}

// isDull is true of a frame, such as one of zeros or of 1010…, that is briefer to describe than its check.
func isDull(frame []byte, width int) bool {
	surprises := 0
	for n := 8; n < len(frame); n++ {
		surprises += int(frame[n] ^ frame[n-8])
	}
	return surpriseCost*surprises < width
}

// isPulseCode is true of a frame of 1000 and 1110, or the like. Its bytes take so few values that a check often holds.
func isPulseCode(frame []byte) bool {
	const (
		period = 4
		fewest = 8 * period // bits; chance keeps two places in four for so long once in 5,000 frames
	)
	frame = bytes.Trim(frame, "\x00") // silence
	var held [2]byte                  // the places in a period that have held a 0, and a 1
	for n, bit := range frame {
		held[bit&1] |= 1 << (n % period)
	}
	return len(frame) >= fewest && mathbits.OnesCount8(held[0]) < period && mathbits.OnesCount8(held[1]) < period
}

// logChoices is the bits that it takes to choose k of n.
func logChoices(n, k int) (sum float64) {
	for i := range k {
		sum += math.Log2(float64(n-i) / float64(i+1))
	}
	return sum
}
