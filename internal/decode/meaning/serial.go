package meaning

import (
	"bytes"
	"math"

	"github.com/iqbook/iqbook/internal/base/list"
)

// mostAdded is how many characters may lie between a serial line's text and a rest. Noise gives so many once in a thousand times.
const mostAdded = 3

// restBefore returns where the first rest of a character's length begins, between two bits, or else the later bit.
// Characters are read aright from a rest on.
func (s *stream) restBefore(values []byte, from, to, length int) int {
	if at := bytes.Index(s.bits(values, from, to), bytes.Repeat([]byte{1}, length)); at >= 0 {
		return from + at
	}
	return to
}

// reachRests widens a serial line's passage over the printable characters that join it to a rest: they were sent
// with it, however ill they read. It reports whether the passage then starts at one.
// starts has each character's bit, and the bits begin at from.
func (p *passage) reachRests(text []byte, starts []int, from, length int) (rested bool) {
	restsBefore := func(n int) bool {
		if n == 0 {
			return starts[0]-from >= length
		}
		return n == len(text) || starts[n]-starts[n-1] >= 2*length
	}
	for n, last := p.end, min(len(text), p.end+mostAdded); n <= last && isPrintable(text[n-1]); n++ {
		if restsBefore(n) {
			p.end = n
		}
	}
	for n, last := p.first, max(0, p.first-mostAdded); n >= last && isPrintable(text[n]); n-- {
		if restsBefore(n) {
			p.first, rested = n, true
		}
	}
	return rested
}

// isOneCharacter is true of one character over and over, with errors. On a serial line, errors would
// hit the stop bit or the top bit about once in five, so many other characters with no damage were sent.
func (c *candidate) isOneCharacter() bool {
	const (
		lead            = 4  // by which one character outnumbers the rest
		othersPerDamage = 20 // which errors reach once in a hundred times
	)
	_, most := list.Commonest(c.data)
	others := len(c.data) - most
	return c.flags == 0 && most > others+lead && (!c.framing.UART || others < othersPerDamage*(1+c.damaged))
}

// savedByFavourites returns the bits that a text saves on its rough cost by using a few
// characters most, as lines of figures do. Patterns learn as much, so the text must be allowed to.
// Repeats are left out, as beyondPatterns leaves them out, and the rest stand for them.
func savedByFavourites(text, frames []byte, length int) float64 {
	const prior = 16 // characters that the usual frequencies weigh as
	marks, _ := echoes{}.fresh(frames[:min(len(frames), 32*judgedBits)])
	var counts [256]float64
	var saved, fresh float64
	for n, c := range text[:min(len(text), min(len(marks), judgedBits)/length)] {
		if share := float64(list.Count(marks[n*length:][:length], true)) / float64(length); share > 0 {
			usual := math.Exp2(-roughCost(c))
			saved += share * math.Log2((counts[c]+prior*usual)/(fresh+prior)/usual)
			counts[c], fresh = counts[c]+share, fresh+share
		}
	}
	return max(0, saved-patternPrice) * float64(len(text)) / max(1, fresh)
}

// savedByFraming returns what the start and stop bits of a believed message save, in all its copies. The text's own
// evidence leaves out what repeats, so by that alone a damaged reading of a repetitive text would beat a whole one.
func (c *candidate) savedByFraming() float64 {
	if !c.framing.UART {
		return 0
	}
	return 2*float64(len(c.data)-c.damaged)*max(1, c.copies) - c.price
}
