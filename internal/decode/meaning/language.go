package meaning

import (
	"math"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/iqbook/iqbook/internal/base/list"
)

const (
	damageCost                      = 8           // bits, like all these: a byte that may be anything
	jumbleCost                      = 6           // one of 62 letters and digits
	hexCost                         = 4.3         // one of 16, and a little for the case
	spaceCost, newlineCost, tabCost = 0.1, 4.5, 8 // given that it is white space
	stopCost                        = 1.6         // one of three
	commaCost, usualMarkCost        = 2, 3.8      // given that it is a mark
	rareMarks, rareShare            = 23, 0.46    // the other marks, and the chance that those leave them
	usualForeignCost                = 8.5         // one of the few hundred that are often seen
	foreignBase, foreignByteCost    = 4, 4.5      // any other: a longer code is one of more
)

// language prices text. Unlike bits.TextScore, which judges a whole message, it
// finds where a message starts and ends among junk.
type language struct{ flagPrefix string }

// A text is a chain of tokens, of these kinds.
type kind int

const (
	word kind = iota
	space
	underscore
	fullStop
	mark // other punctuation
	flag
	hexDigit
	jumble  // a character of a password, or of base 64
	foreign // a character beyond ASCII
	damage
	boundary // before the first token and after the last
	kinds
)

const (
	never = 1e6
	// longestLapse is the most bits that a text may lose on the way, as it does by one
	// damaged character. Any more is junk between two texts.
	longestLapse = 24
)

// linkCosts[a][b] is the cost, in bits, of a token of kind b after one of kind a.
// These are judgements, not counts from a corpus.
var linkCosts = [kinds][kinds]float64{
	// word, space, underscore, fullStop, mark, flag, hexDigit, jumble, foreign, damage, boundary
	word:       {6, 1, 2.5, 4.5, 4, 12, 9, 9, 7, 11, 3.5},
	space:      {0.3, 4, 9, 8, 4.5, 6, 7, 7, 7, 11, 10},
	underscore: {0.2, 9, 6, 9, 8, 12, 6, 6, 8, 11, 10},
	fullStop:   {4, 1.3, 8, 3.5, 6, 12, 9, 9, 9, 11, 1.3},
	mark:       {1.7, 1.2, 8, 6, 4, 7, 5, 6, 8, 11, 6},
	flag:       {12, 5, 12, 11, 10, 8, 14, 14, 14, 14, 0.1},
	hexDigit:   {9, 5, 7, 8, 5.5, 12, 0.2, 9, 14, 11, 4.5},
	jumble:     {9, 6, 6, 8, 5.5, 12, 9, 0.2, 14, 11, 4.5},
	foreign:    {2, 3, 7, 6, 6, 12, 12, 9, 1, 11, 5},
	damage:     {1, 2.5, 4, 6, 5, 7, 4, 4, 8, 4, never},
	boundary:   {0.8, 10, 10, 10, 6, 1.5, 6, 6, 7, never, never},
}

// passage is the part of some characters that reads best.
type passage struct {
	first, end int
	gain       float64 // how many bits shorter it is as text than as it was sent
	peak       float64 // the most that it had gained on the way
	flags      int
	damaged    int
}

// setting is what is known of characters besides their values.
type setting struct {
	worth float64 // the bits that each took to send
	// idle marks those that are part of a preamble, and so say nothing. It may be nil.
	idle []idling
	// opens and closes give the bits in favour of a start or an end before a character. They may be nil.
	opens, closes func(at int) float64
	// piece lets the text start and end anywhere, as a piece of a longer one does.
	piece bool
}

// best returns the passage of greatest gain, by Viterbi's method. It is empty if none gains.
func (m language) best(text []byte, s setting) (best passage) {
	// paths[n][k] is the best passage that ends before character n with a token of kind k.
	paths := make([][kinds]passage, len(text)+1)
	for n := range paths {
		for k := range paths[n] {
			paths[n][k].gain = -never
		}
	}
	for n := range paths {
		for k, p := range paths[n][:boundary] {
			if s.piece && kind(k) != damage {
				p.gain -= min(linkCosts[k][boundary], 3.5)
			} else {
				p.gain -= linkCosts[k][boundary]
			}
			if p.gain > -never/2 && s.closes != nil {
				p.gain += s.closes(n)
			}
			if p.gain > best.gain {
				best, best.end = p, n
			}
		}
		if n == len(text) {
			break
		}
		if paths[n][boundary] = (passage{first: n}); s.opens != nil {
			paths[n][boundary].gain = s.opens(n)
		}
		m.advance(paths[n:], text[n:], s, n)
	}
	return best
}

// advance extends the paths that end where text starts by every token that can start there.
func (m language) advance(paths [][kinds]passage, text []byte, s setting, at int) {
	const caseBit = 0x20 // makes an ASCII letter small
	step := func(to kind, length int, cost float64) {
		for from := range kinds {
			p := &paths[0][from]
			link := linkCosts[from][to]
			if from == boundary && s.piece && to != damage && to != foreign {
				link = min(link, 3)
			} else if from == word && to == word && isLower(text[0]) {
				link += 4 // the join leaves no mark, as it does inCamelCase
			}
			if gain := p.gain + s.worth*float64(length) - cost - link; gain > paths[length][to].gain && gain > p.peak-longestLapse {
				next := passage{first: p.first, gain: gain, peak: max(gain, p.peak), flags: p.flags, damaged: p.damaged}
				switch to {
				case flag:
					next.flags++
				case damage:
					next.damaged++
				}
				paths[length][to] = next
			}
		}
	}
	idle := func(n int) bool { return s.idle != nil && s.idle[at+n] != busy }
	if length, cost := m.flagAt(text); length > 0 && (!idle(0) || !idle(1)) {
		// One bad character may be damage. More, or a preamble too, lie between two pieces.
		bad := len(slices.DeleteFunc(slices.Clone(text[:length]), isPrintable))
		if s.idle != nil {
			bad += list.Count(s.idle[at:at+length], training) / 2
		}
		if bad <= 1 {
			step(flag, length, cost)
		}
	}
	c := text[0]
	if idle(0) && s.idle[at] == training {
		return
	}
	if idle(0) && (isPrintable(c) || isSpace(c)) {
		for k, p := range paths[0][:boundary] {
			if p.gain--; p.gain > paths[1][k].gain {
				paths[1][k] = p
			}
		}
		return
	}
	step(damage, 1, damageCost)
	switch {
	case isAlnum(c):
		for n := 0; n < min(len(text), longestWord) && isAlnum(text[n]) && !idle(n); n++ {
			cost := wordCost(text[:n+1], false)
			step(word, n+1, cost)
			// A message is likelier than its later words to start with a capital.
			opening := paths[0][boundary].gain + s.worth*float64(n+1) - linkCosts[boundary][word]
			if opening-cost+2 > paths[n+1][word].gain && isUpper(c) {
				if gain := opening - wordCost(text[:n+1], true); gain > paths[n+1][word].gain {
					paths[n+1][word] = passage{first: at, gain: gain, peak: max(0, gain)}
				}
			}
		}
		if step(jumble, 1, jumbleCost); isDigit(c) || 'a' <= c|caseBit && c|caseBit <= 'f' {
			step(hexDigit, 1, hexCost)
		}
	case c == ' ':
		step(space, 1, spaceCost)
	case c == '\t':
		step(space, 1, tabCost)
	case isSpace(c):
		step(space, 1, newlineCost)
	case c == '_':
		step(underscore, 1, 0)
	case c == '.' || c == '!' || c == '?':
		step(fullStop, 1, stopCost)
	case c == ',':
		step(mark, 1, commaCost)
	case c == '\'' || c == '-' || c == ':' || c == '=':
		step(mark, 1, usualMarkCost)
	case isPrintable(c):
		step(mark, 1, math.Log2(rareMarks/rareShare))
	default:
		if r, size := utf8.DecodeRune(text); size > 1 && unicode.IsPrint(r) {
			step(foreign, size, foreignCost(r, size))
		}
	}
}

func foreignCost(r rune, size int) float64 {
	if r <= 'ÿ' || 'А' <= r && r <= 'я' || '‐' <= r && r < '‰' { // accents, Cyrillic, dashes and quotes
		return usualForeignCost
	}
	return foreignBase + foreignByteCost*float64(size)
}
