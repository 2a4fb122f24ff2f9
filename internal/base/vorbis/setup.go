package vorbis

import (
	"errors"
	"fmt"
)

const (
	mostChannels = 8
	// The sizes of a block, as powers of 2.
	shortestBlock, longestBlock = 6, 13
	// codebookBudget bounds the numbers in all the codebooks, which a few bytes can claim.
	// The reference encoder needs under a tenth of it.
	codebookBudget = 4 << 20
)

var errHeader = errors.New("a header is impossible")

// mode is how a packet is coded.
type mode struct {
	long bool
	*mapping
}

type mapping struct {
	couples  [][2]int // of channels: magnitude and angle
	submapOf []int    // each channel
	submaps  []submap
}

type submap struct {
	floor   *floor
	residue *residue
}

// header returns what follows a header's signature.
func header(data []byte, kind byte) *packet {
	p := &packet{data: data}
	for _, b := range append([]byte{kind}, "vorbis"...) {
		p.require(p.read(8) == int(b))
	}
	return p
}

func (r *Reader) identify(data []byte) error {
	p := header(data, 1)
	p.require(p.read(16) == 0) // the version, in two halves
	p.require(p.read(16) == 0)
	r.Channels, r.Rate = p.read(8), p.read(31)
	p.at += 1 + 3*32 // bit rates
	short, long := p.read(4), p.read(4)
	if !p.require(p.flag() && r.Channels > 0 && r.Rate > 0 && shortestBlock <= short && short <= long && long <= longestBlock) {
		return errHeader
	}
	if r.Channels > mostChannels {
		return fmt.Errorf("%w: over %d channels", errors.ErrUnsupported, mostChannels)
	}
	r.short, r.long = newTransform(1<<short), newTransform(1<<long)
	for range r.Channels {
		r.channels = append(r.channels, &channel{spectrum: make([]float64, 1<<long/2), block: make([]float64, 1<<long)})
	}
	return nil
}

func (r *Reader) setUp(data []byte) error {
	p, budget := header(data, 5), codebookBudget
	books := list(p.read(8)+1, func() *codebook { return readCodebook(p, &budget) })
	for range p.read(6) + 1 {
		p.require(p.read(16) == 0) // placeholders
	}
	floors := make([]*floor, p.read(6)+1)
	for i := range floors {
		if kind := p.index(16, 2); kind == 0 && !p.spent {
			return fmt.Errorf("%w: floor 0, from an encoder older than 2002", errors.ErrUnsupported)
		}
		floors[i] = readFloor(p, books)
	}
	residues := list(p.read(6)+1, func() *residue { return readResidue(p, books) })
	mappings := list(p.read(6)+1, func() *mapping { return readMapping(p, r.Channels, floors, residues) })
	r.modes = list(p.read(6)+1, func() mode {
		long := p.flag()
		p.require(p.read(16) == 0) // there is one kind of window,
		p.require(p.read(16) == 0) // and one of transform
		return mode{long, mappings[p.index(8, len(mappings))]}
	})
	if !p.require(p.flag()) {
		return errHeader
	}
	return nil
}

func readMapping(p *packet, channels int, floors []*floor, residues []*residue) *mapping {
	p.require(p.read(16) == 0)
	m, submaps := &mapping{submapOf: make([]int, channels)}, 1
	if p.flag() {
		submaps += p.read(4)
	}
	if p.flag() {
		m.couples = list(p.read(8)+1, func() [2]int {
			couple := [2]int{p.index(widthOf(channels-1), channels), p.index(widthOf(channels-1), channels)}
			p.require(couple[0] != couple[1])
			return couple
		})
	}
	if p.require(p.read(2) == 0) && submaps > 1 {
		m.submapOf = list(channels, func() int { return p.index(4, submaps) })
	}
	m.submaps = list(submaps, func() submap {
		p.read(8) // unused
		return submap{floors[p.index(8, len(floors))], residues[p.index(8, len(residues))]}
	})
	return m
}

func list[T any](count int, next func() T) []T {
	all := make([]T, count)
	for i := range all {
		all[i] = next()
	}
	return all
}
