package vorbis

import (
	"math"
	"math/bits"
)

// packet is read from the lowest bit of each byte. Past its end, or once it
// is found to be wrong, it gives zeros and is spent.
type packet struct {
	data  []byte
	at    int // in bits
	spent bool
}

func (p *packet) bit() int {
	if p.spent = p.spent || p.at >= 8*len(p.data); p.spent {
		return 0
	}
	b := p.data[p.at>>3] >> (p.at & 7) & 1
	p.at++
	return int(b)
}

func (p *packet) flag() bool { return p.bit() == 1 }

// read takes up to 31 bits.
func (p *packet) read(width int) (v int) {
	for i := range width {
		v |= p.bit() << i
	}
	return v
}

// require spends the packet unless ok, and reports whether it is still good.
func (p *packet) require(ok bool) bool {
	p.spent = p.spent || !ok
	return !p.spent
}

// index reads a number that must be less than count.
func (p *packet) index(width, count int) int {
	if v := p.read(width); p.require(v < count) {
		return v
	}
	return 0
}

// float reads 21 bits of mantissa, 10 of exponent, and a sign.
func (p *packet) float() float64 {
	const bias = 788
	mantissa, exponent := p.read(21), p.read(10)
	return math.Ldexp(float64(mantissa*(1-2*p.bit())), exponent-bias)
}

// widthOf is how many bits hold the numbers up to n.
func widthOf(n int) int { return bits.Len(uint(n)) }

const (
	codebookSync = 0x564342
	longestCode  = 32

	// How a codebook's entries stand for vectors.
	noVectors      = 0
	latticeVectors = 1
	listedVectors  = 2
)

// codebook is a Huffman code for its entries, each of which may stand for a vector.
type codebook struct {
	dimensions int
	// A node is the index of its two children, the complement of an entry, or 0 if no code leads there.
	tree    []int32
	vectors []float32
}

// readCodebook takes the numbers that it keeps from budget.
func readCodebook(p *packet, budget *int) *codebook {
	p.require(p.read(24) == codebookSync)
	c := &codebook{dimensions: p.read(16), tree: []int32{0}}
	entries := p.read(24)
	if !p.require(c.dimensions > 0 && entries > 0 && entries <= *budget/(c.dimensions+2)) {
		return c
	}
	*budget -= entries * (c.dimensions + 2) // with two nodes each
	c.grow(p, readLengths(p, entries))
	if kind := p.index(4, listedVectors+1); kind != noVectors {
		c.readVectors(p, entries, kind == latticeVectors)
	}
	return c
}

// readLengths returns the length of each entry's code, or 0 if it has none.
func readLengths(p *packet, entries int) []uint8 {
	lengths := make([]uint8, entries)
	if ordered := p.flag(); ordered {
		for done, length := 0, p.read(5)+1; done < entries && p.require(length <= longestCode); length++ {
			for range p.index(widthOf(entries-done), entries-done+1) {
				lengths[done] = uint8(length)
				done++
			}
		}
		return lengths
	}
	sparse := p.flag()
	for i := range lengths {
		if !sparse || p.flag() {
			lengths[i] = uint8(p.read(5) + 1)
		}
	}
	return lengths
}

// grow gives each entry in turn the lowest code of its length that is free.
// No depth has more than one free node, and the deepest is the lowest.
func (c *codebook) grow(p *packet, lengths []uint8) {
	var free [longestCode + 1]int // a node's index, plus 1
	free[0] = 1
	used := 0
	for entry, length := range lengths {
		if length == 0 {
			continue
		}
		depth := int(length)
		for depth >= 0 && free[depth] == 0 {
			depth--
		}
		if !p.require(depth >= 0) {
			return
		}
		node := free[depth] - 1
		for free[depth] = 0; depth < int(length); depth++ {
			child := len(c.tree)
			c.tree = append(c.tree, 0, 0)
			c.tree[node], free[depth+1], node = int32(child), child+2, child
		}
		c.tree[node] = ^int32(entry)
		used++
	}
	if used == 1 { // either bit then means the one entry
		c.tree[2] = c.tree[1]
	}
}

func (c *codebook) readVectors(p *packet, entries int, lattice bool) {
	least, step, width, cumulative := p.float(), p.float(), p.read(4)+1, p.flag()
	count := entries * c.dimensions
	if lattice {
		const rounding = 1e-9 // so that an exact root is not taken for the number below
		count = int(math.Pow(float64(entries), 1/float64(c.dimensions)) + rounding)
	}
	levels := make([]uint16, count)
	for i := range levels {
		levels[i] = uint16(p.read(width))
	}
	c.vectors = make([]float32, 0, entries*c.dimensions)
	for entry := range entries {
		digits, before := entry, 0.0
		for range c.dimensions {
			at := len(c.vectors)
			if lattice {
				at, digits = digits%count, digits/count
			}
			v := float64(levels[at])*step + least + before
			if c.vectors = append(c.vectors, float32(v)); cumulative {
				before = v
			}
		}
	}
}

func (c *codebook) entry(p *packet) int {
	node := c.tree[0]
	for node > 0 {
		node = c.tree[int(node)+p.bit()]
	}
	if !p.require(node < 0) {
		return 0
	}
	return int(^node)
}

// vector is nil once the packet is spent.
func (c *codebook) vector(p *packet) []float32 {
	if entry := c.entry(p); !p.spent {
		return c.vectors[entry*c.dimensions:][:c.dimensions]
	}
	return nil
}
