package meaning

import (
	"context"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/bits"
)

const (
	byteBits = 8    // in a byte, and so in a window
	topBit   = 0x80 // a window's first bit
)

// Screening is a quick, rough look at every mapping, framing and alignment. It
// leaves a few dozen leads for the language to judge.

const (
	chunkBits, overlapBits = 8192, 512
	screenBudget           = 50_000_000 // bits × mappings × framings, for the plain line code
	leadsKept              = 40
	perBit                 = 8 // screening scores are in eighths of a bit
	fileScore              = 1 << 24
)

// framing is a Framing with what screening needs.
type framing struct {
	Framing
	cost   float64    // of choosing it, in bits
	chars  [256]byte  // the character that starts each run of eight bits
	scores [256]int32 // and its gain, taken alone
}

var framings = sync.OnceValue(func() []*framing {
	all := []*framing{
		{Framing: Framing{Width: 8}, cost: 1},
		{Framing: Framing{Width: 8, Order: bits.LowFirst}, cost: 2.5},
		{Framing: Framing{Width: 7}, cost: 3},
		{Framing: Framing{Width: 7, Order: bits.LowFirst}, cost: 5},
		{Framing: Framing{Width: 8, Order: bits.LowFirst, UART: true}, cost: 3},
		{Framing: Framing{Width: 8, Order: bits.LowFirst, UART: true, Parity: true}, cost: 6},
		{Framing: Framing{Width: 7, Order: bits.LowFirst, UART: true, Parity: true}, cost: 6},
		{Framing: Framing{Width: 7, Order: bits.LowFirst, UART: true}, cost: 7},
		{Framing: Framing{Width: 8, UART: true}, cost: 7},
	}
	for _, f := range all {
		for window := range f.chars {
			c := bits.Characters(bits.Unpack([]byte{byte(window)}, bits.HighFirst), f.Width, f.Order)[0]
			f.chars[window], f.scores[window] = c, int32(perBit*(f.worth()-roughCost(c)))
		}
	}
	return all
})

func roughCost(c byte) float64 {
	switch {
	case isLower(c):
		return 0.7 + english().letters[c-'a']
	case isUpper(c):
		return 1.4 + english().letters[c-'A']
	case isDigit(c):
		return 5.5
	case c == ' ' || c == '_':
		return 3.5
	case c == '{' || c == '}':
		return 3
	case strings.IndexByte(".,!\n", c) >= 0:
		return 7
	case isPrintable(c) || isSpace(c):
		return 9.5
	}
	return 18
}

// worth is the bits that a character fixes. A serial line's stop bit is one; its
// start bit is less, since it may be late.
func (f Framing) worth() float64 {
	if f.UART {
		return float64(f.Width) + 1.5
	}
	return float64(f.Width)
}

// length is the bits that a character takes.
func (f Framing) length() int {
	switch {
	case f.Parity:
		return f.Width + 3
	case f.UART:
		return f.Width + 2
	}
	return f.Width
}

// lead is a run of bits that may be text or a file.
type lead struct {
	mapping    *mapping
	framing    *framing
	first, end int
	score      int32
	file       bool
	clipped    bool // it may go on beyond the chunk in which it was found
}

// screen returns the best leads, and the share of the stream that it had time for.
func (m language) screen(ctx context.Context, s *stream) (leads []lead, share float64) {
	const mostSerialChunks = 4 // a longer stream of two-bit symbols is too slow to screen for UART too
	tried := framings()
	chunks := (s.bitCount() + chunkBits - 1) / chunkBits
	if s.alphabet.width > 2 || s.alphabet.width == 2 && chunks > mostSerialChunks {
		tried = slices.DeleteFunc(slices.Clone(tried), func(f *framing) bool { return f.UART })
	}
	budget := screenBudget
	if s.cost > plainCost {
		budget /= 3
	}
	afforded := min(chunks, max(2, budget/chunkBits/len(tried)/len(s.alphabet.mappings)))
	var windows []byte
	for i := 0; i < afforded && ctx.Err() == nil; i++ {
		chunk := i * (chunks - 1) / max(1, afforded-1) // evenly spread, from the first to the last
		first, end := chunk*chunkBits, min(s.bitCount(), (chunk+1)*chunkBits+overlapBits)
		for k := range s.alphabet.mappings {
			mapping := &s.alphabet.mappings[k]
			windows = s.windows(windows, mapping.values, first, end)
			for _, f := range tried {
				l := m.bestRun(windows, f)
				l.clipped = first > 0 && l.first < overlapBits/2 || end < s.bitCount() && l.end > len(windows)-overlapBits/2
				for _, l := range append(signatures(windows, f), l) {
					if l.mapping, l.framing, l.first, l.end = mapping, f, first+l.first, first+l.end; l.score > 0 {
						leads = append(leads, l)
					}
				}
			}
		}
	}
	list.Rank(leads, func(l lead) int32 { return l.score })
	files := 0
	for files < len(leads) && leads[files].file {
		files++
	}
	return slices.Concat(leads[:min(files, leadsKept)], leads[files:min(len(leads), files+leadsKept)]), float64(afforded) / float64(max(1, chunks))
}

// windows returns the eight bits that start at each from first to end. Ones follow the stream.
func (s *stream) windows(dst, values []byte, first, end int) []byte {
	width := s.alphabet.width
	dst = slices.Grow(dst[:0], end-first+32)[:end-first+32]
	recent, n := uint(0), 0
	for at := first / width; n < end-first+byteBits+width; at++ {
		value := uint(1<<width - 1)
		if at < len(s.labels) {
			value = uint(s.value(values, at))
		}
		recent = recent<<width | value
		for shift := width - 1; shift >= 0; shift-- {
			dst[n] = byte(recent >> (shift & 7))
			n++
		}
	}
	return dst[:copy(dst, dst[7+first%width:][:end-first])]
}

// bestRun returns the run of characters whose scores have the greatest sum.
func (m language) bestRun(windows []byte, f *framing) (best lead) {
	const (
		prefixLetters = 3  // those of a flag's prefix that are looked at
		flagBonus     = 20 // bits, for a known prefix and its brace
		sumShift      = 32 // a run keeps its sum above this bit, and its start below
	)
	if f.UART {
		return bestSerialRun(windows, f)
	}
	// A run's sum is the high half of one number and its start the low, which saves a branch.
	var most int64
	width := f.Width
	for alignment := range width {
		var last, beforeLast byte
		run := int64(alignment)
		for at := alignment; at <= len(windows)-width; at += width {
			c, score := f.chars[windows[at]], f.scores[windows[at]]
			if c == beforeLast {
				score = min(score, -1) // perhaps a preamble
			}
			if c == '{' && at >= prefixLetters*width && m.endsPrefix(f.chars[windows[at-prefixLetters*width]], beforeLast, last) {
				score += flagBonus * perBit
			}
			beforeLast, last = last, c
			if run = max(run+int64(score)<<sumShift, int64(at+width)); run>>sumShift > most>>sumShift {
				most, best.end = run, at+width
			}
		}
	}
	best.first, best.score = int(int32(most)), int32(most>>sumShift)
	return best
}

func (m language) endsPrefix(a, b, c byte) bool {
	folded, given := string([]byte{a | 0x20, b | 0x20, c | 0x20}), m.flagPrefix[max(0, len(m.flagPrefix)-3):]
	return folded == "lag" || folded == "ctf" || len(given) > 1 && strings.HasSuffix(string([]byte{a, b, c}), given)
}

// bestSerialRun takes every 0 for a start bit. The next character starts at the first 0 after its stop bit.
func bestSerialRun(windows []byte, f *framing) (best lead) {
	const noStopPrice = 12 // bits, for a character that lacks its stop bit
	type run struct {
		first, sum       int32
		last, beforeLast byte
	}
	var ending [16]run // the runs that end before the coming bits
	var waiting run
	length := f.length()
	for at := 0; at+f.Width < len(windows); at++ {
		if arrived := &ending[at&15]; arrived.sum > waiting.sum {
			waiting = *arrived
		}
		if ending[at&15].sum = 0; windows[at] >= topBit {
			continue
		}
		c, score := f.chars[windows[at+1]], f.scores[windows[at+1]]
		if stop := at + length - 1; stop < len(windows) && windows[stop] < topBit {
			score = -noStopPrice * perBit
		} else if c == waiting.beforeLast {
			score = min(score, -1)
		}
		if waiting.sum == 0 {
			waiting.first = int32(at)
		}
		r := run{waiting.first, waiting.sum + score, c, waiting.last}
		if ending[(at+length)&15], waiting = r, (run{}); r.sum > best.score {
			best = lead{first: int(r.first), end: min(len(windows), at+length), score: r.sum}
		}
	}
	return best
}

// placeCost is the cost of saying at which bit a message starts.
func (s *stream) placeCost(first int) float64 {
	anywhere := 1 + math.Log2(float64(s.bitCount()))
	if s.fromEdge(first) > 0 {
		return anywhere
	}
	return min(anywhere, 1+math.Log2(float64((len(s.edges)-1)*(1+s.recipe.Silence))))
}
