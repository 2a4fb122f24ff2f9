package wavebird

import (
	"math/bits"
	"sync"
)

// The (31,21) cyclic code. A number stands for a polynomial: bit n is the term xⁿ.
const (
	wordBits    = 31
	quarterBits = 21
	checkBits   = wordBits - quarterBits
	generator   = 0b11101101001
)

// encodeWord multiplies by the generator, without carries.
func encodeWord(quarter uint32) (word uint32) {
	for shift := range quarterBits {
		word ^= quarter >> shift & 1 * generator << shift
	}
	return word
}

// divide divides by the generator, without borrows.
func divide(word uint32) (quotient, remainder uint32) {
	for shift := quarterBits - 1; shift >= 0; shift-- {
		fits := word >> (shift + checkBits) & 1
		word ^= fits * generator << shift
		quotient |= fits << shift
	}
	return quotient, word
}

// errorsBySyndrome gives the one or two wrong bits that leave each remainder, or 0 if none do.
var errorsBySyndrome = sync.OnceValue(func() *[1 << checkBits]uint32 {
	var table [1 << checkBits]uint32
	for i := range wordBits {
		for j := range i + 1 {
			wrong := uint32(1<<i | 1<<j)
			_, syndrome := divide(wrong)
			table[syndrome] = wrong
		}
	}
	return &table
})

// decodeWord finds the code word that is within two bits of word, if there is one.
func decodeWord(word uint32) (quarter uint32, mended int, ok bool) {
	_, syndrome := divide(word)
	wrong := errorsBySyndrome()[syndrome]
	quarter, remainder := divide(word ^ wrong)
	return quarter, bits.OnesCount32(wrong), remainder == 0
}
