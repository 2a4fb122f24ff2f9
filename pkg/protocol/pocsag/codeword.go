package pocsag

import (
	"math"
	"math/bits"
	"sync"

	"github.com/iqbook/iqbook/internal/base/list"
)

const (
	wordBits  = 32
	checkBits = 10
	generator = 0b111_0110_1001 // of BCH(31, 21)
	syncWord  = 0x7cd215d8
	idleWord  = 0x7a89c197
)

// syndrome is 0 for a codeword. It is the remainder of the first 31 bits, and the parity of all.
func syndrome(word uint32) uint32 {
	remainder := word >> 1
	for bit := wordBits - 2; bit >= checkBits; bit-- {
		remainder ^= (remainder >> bit & 1) * generator << (bit - checkBits)
	}
	return remainder<<1 | uint32(bits.OnesCount32(word)&1)
}

// mistakes gives the one or two wrong bits that leave each syndrome, or 0 if it takes more.
var mistakes = sync.OnceValue(func() (table *[2 << checkBits]uint32) {
	table = new([2 << checkBits]uint32)
	for i := range wordBits {
		for j := range i + 1 {
			wrong := uint32(1)<<i | 1<<j
			table[syndrome(wrong)] = wrong
		}
	}
	return table
})

// word is the likeliest codeword for some levels.
type word struct {
	bits   uint32
	start  int     // among the levels
	mended float64 // the sizes of the levels that it overrules, in mean sizes
	odds   float64 // the natural logarithm of how much likelier it is than the next
}

func hard(levels []float64) (word uint32) {
	for _, level := range levels[:wordBits] {
		if word <<= 1; level < 0 {
			word |= 1
		}
	}
	return word
}

// decode is Chase's algorithm: it tries the faintest bits both ways, and corrects two more.
func decode(levels []float64) word {
	const faintest = 5 // bits: one fewer than the least by which two codewords differ
	size := func(bit int) float64 { return math.Abs(levels[wordBits-1-bit]) }
	var mean, square float64
	for bit := range wordBits {
		mean, square = mean+size(bit)/wordBits, square+size(bit)*size(bit)/wordBits
	}
	order := list.Range(0, wordBits)
	list.Rank(order, func(bit int) float64 { return -size(bit) })
	heard, best, least, next := hard(levels), uint32(0), math.Inf(1), math.Inf(1)
	for choice := range uint32(1 << faintest) {
		guess := heard
		for i, bit := range order[:faintest] {
			guess ^= choice >> i & 1 << bit
		}
		if guess ^= mistakes()[syndrome(guess)]; syndrome(guess) != 0 || guess == best && !math.IsInf(least, 1) {
			continue
		}
		cost := 0.0
		for wrong := guess ^ heard; wrong != 0; wrong &= wrong - 1 {
			cost += size(bits.TrailingZeros32(wrong))
		}
		if next = min(next, max(cost, least)); cost < least {
			best, least = guess, cost
		}
	}
	// In Gaussian noise, a level speaks for its bit by twice its size times the mean, over the variance.
	return word{bits: best, mended: least / mean, odds: (next - least) * 2 * mean / max(0, square-mean*mean)}
}
