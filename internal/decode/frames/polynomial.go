package frames

import (
	"math/big"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/bits"
)

// The exclusive or of two frames of one length loses their start value and their
// whitening. What is left is a multiple of the CRC's polynomial, whatever that is.

const (
	fewestAlike   = 3    // frames: two differences have a common divisor
	longestSolved = 1200 // bits; Euclid's algorithm takes the square of this
	endsTried     = 24   // bits before the end of the longest burst
	spareDegrees  = 3    // a few differences often share a small factor by chance
	mostSolved    = 4    // polynomials that go on to be weighed
	solvedChance  = 0.05 // that a check is not a usual one
	// copying has the terms of a polynomial that only says that some digits are sent twice.
	copying = 0x11111111
)

// solvedChecks returns the checks whose numbers come from the frames.
func (g *group) solvedChecks() (checks []check) {
	if len(g.distinct) < fewestAlike {
		return nil
	}
	add := func(c bits.Check, open bool, stated int) {
		for _, way := range sendings(c, solvedChance) {
			if way.open, way.stated = open, float64(stated); open {
				way.stated += float64(c.Width)
			}
			checks = append(checks, way)
		}
	}
	add(bits.Check{Name: "sum of the bytes and a constant", Width: 8}, true, 0)
	add(bits.Check{Name: "XOR of the bytes and a constant", Width: 8, Polynomial: 1}, true, 0)
	for _, c := range g.polynomials() {
		for _, c.Reflected = range []bool{false, true} {
			stated := c.Width + 2 // and the choice among these
			c.Start, c.Final = 0, 0
			add(c, true, stated)
			for _, c.Start = range []uint32{0, ones(c.Width)} {
				for _, c.Final = range []uint32{0, ones(c.Width)} {
					add(c, false, stated)
				}
			}
		}
	}
	return checks
}

// polynomials returns those that divide the differences between most of the frames of the usual length.
func (g *group) polynomials() (found []bits.Check) {
	ends := list.Map(g.distinct, func(f frame) int { return f.end })
	slices.Sort(ends)
	usual := ends[len(ends)/2]
	alike := slices.DeleteFunc(slices.Clone(g.distinct), func(f frame) bool { return f.end < usual-nearEnd || f.end > usual+fairlyNear })
	if len(alike) < fewestAlike || usual > longestSolved {
		return nil
	}
	support := map[bits.Check]int{}
	for end := usual + silence; end > max(usual-endsTried, byteBits*fewestBytes); end-- {
		for _, order := range []bits.Order{bits.HighFirst, bits.LowFirst} {
			for _, swapped := range []bool{false, true} {
				values := list.Map(alike, func(f frame) *big.Int { return asPolynomial(f.bits, end, order, swapped) })
				// A second try, without the first frames, in case one of those is damaged.
				for first := 0; first <= fewestAlike && first+fewestAlike <= len(values); first += fewestAlike {
					divisor, count := commonDivisor(slices.Concat(values[first:], values[:first]))
					for _, c := range crcsIn(divisor) {
						if support[c] == 0 {
							found = append(found, c)
						}
						support[c] = max(support[c], count*c.Width)
					}
				}
			}
		}
	}
	list.Rank(found, func(c bits.Check) int { return support[c] })
	return found[:min(len(found), mostSolved)]
}

// asPolynomial takes the bits before end as bytes in some order, of which the last two may be swapped.
func asPolynomial(unpacked []byte, end int, order bits.Order, swapped bool) *big.Int {
	whole := make([]byte, (end+7)&^7)
	copy(whole[len(whole)-end:], unpacked)
	data := bits.Pack(whole, order)
	if swapped {
		slices.Reverse(data[len(data)-2:])
	}
	return new(big.Int).SetBytes(data)
}

// commonDivisor returns the greatest that the differences from the first value share, and how
// many share it. One that would leave too little for a CRC is taken to be damaged.
func commonDivisor(values []*big.Int) (divisor *big.Int, count int) {
	divisor = new(big.Int)
	for _, v := range values[1:] {
		a, b := new(big.Int).Xor(v, values[0]), new(big.Int).Set(divisor)
		if a.Sign() == 0 {
			continue
		}
		for a.Rsh(a, a.TrailingZeroBits()); b.Sign() != 0; a, b = b, a {
			divide(a, b)
		}
		if a.BitLen() > byteBits {
			divisor, count = a, count+1
		} else if count < 2 {
			break
		}
	}
	if count < 2 {
		return new(big.Int), 0
	}
	return divisor, count
}

// divide leaves in a the remainder of a division without carries, and returns the quotient's low bits.
func divide(a, b *big.Int) (quotient uint64) {
	shifted := new(big.Int)
	for shift := a.BitLen() - b.BitLen(); shift >= 0; shift = a.BitLen() - b.BitLen() {
		a.Xor(a, shifted.Lsh(b, uint(shift)))
		quotient |= 1 << shift
	}
	return quotient
}

// crcsIn returns the CRCs of whole bytes whose polynomials are the divisor, but for a small factor.
func crcsIn(divisor *big.Int) (crcs []bits.Check) {
	degree := divisor.BitLen() - 1
	width, spare := degree&^7, degree&7
	if width < byteBits || width > widestCheck || spare > spareDegrees {
		return nil
	}
	for factor := int64(1)<<spare | 1; factor < 2<<spare; factor += 2 {
		rest := new(big.Int).Set(divisor)
		if polynomial := uint32(divide(rest, big.NewInt(factor))) & ones(width); rest.Sign() == 0 && polynomial&^copying != 0 {
			crcs = append(crcs, unnamed(width, polynomial, 0))
		}
	}
	return crcs
}

// independent returns the indices of the frames that are not the exclusive or of others. Only
// those test a CRC afresh: if three frames of one length pass, their exclusive or must.
func independent(frames [][]byte) (indices []int) {
	basis := map[int]*big.Int{}
	for n, f := range frames {
		// A 1 in front tells lengths apart, and stands for the start value.
		v := asPolynomial(append([]byte{1}, f...), len(f)+1, bits.HighFirst, false)
		for basis[v.BitLen()] != nil {
			v.Xor(v, basis[v.BitLen()])
		}
		if v.Sign() != 0 {
			basis[v.BitLen()], indices = v, append(indices, n)
		}
	}
	return indices
}
