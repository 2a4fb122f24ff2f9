package frames

import (
	"slices"

	"github.com/iqbook/iqbook/pkg/bits"
)

// solve works out the start value with which the lead passes a check, for each end near its burst's.
// It is weighed if one of the next frames needs the same, or if the frames may differ in length.
func (s *stream) solve(c check, best *proof) {
	data, width := s.bytes[c.intake()], c.Check.Width
	first := max((c.Skip+width)/8+2, (s.room(s.lead)-2*nearEnd)/8)
	// An open sum is too weak to tell a whitening by.
	if first > len(data) || c.Check.Polynomial <= 1 && s.radio.whitens() {
		return
	}
	var others [][]byte
	for n := 1; n < min(patience, len(s.distinct)); n++ {
		others = append(others, bits.Pack(s.frame((s.lead+n)%len(s.distinct)), c.intake()))
	}
	for end := first; end <= len(data); end++ {
		start := c.startOf(data[:end])
		agrees := func(other []byte) bool { return end <= len(other) && c.startOf(other[:end]) == start }
		counts := func(l layout) bool { return l.step(c.Order, width).Of(s.frame(s.lead)) == 8*end }
		if slices.ContainsFunc(others, agrees) || width >= fewestChecked && slices.ContainsFunc(s.radio.layouts, counts) {
			c.Check.Start = start
			s.weigh(c, 8*end, best)
		}
	}
}

// startOf returns the start value with which some bytes, in the order of the check's intake, end with their check.
func (c check) startOf(data []byte) (register uint32) {
	end := len(data) - c.Check.Width/8
	for n, b := range data[end:] {
		if c.LittleEndian != c.Check.Reflected {
			register |= uint32(b) << (8 * n)
		} else {
			register = register<<8 | uint32(b)
		}
	}
	for _, b := range slices.Backward(data[c.Skip/8 : end]) {
		register = stepBack(c.Check, register, b)
	}
	return register
}

// stepBack returns what a register held before it took in a byte.
func stepBack(c bits.Check, register uint32, b byte) uint32 {
	if c.Polynomial == 0 {
		return (register - uint32(b)) & ones(c.Width)
	}
	for range 8 {
		fedBack := register & 1 // since every polynomial ends with 1
		register = (register^c.Polynomial&-fedBack)>>1 | (fedBack^uint32(b&1))<<(c.Width-1)
		b >>= 1
	}
	return register
}
