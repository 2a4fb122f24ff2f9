package looks

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/iqbook/iqbook/internal/base/plain"
)

// word is a sync word, either way up, in bits that are sliced at a known rate or that the chain found.
type word struct {
	on            medium
	bauds         []float64
	variant, what string
	code          lineCode
	patterns      []uint64 // the first bit sent is the highest
	length        int
	errors        int

	// A short word comes by chance, so it needs one of these.
	every   int  // it comes again after a multiple of so many symbols
	clocked bool // data follows it at the same rate
}

// lineCode gives the newest bit, from the levels so far. The newest level is the lowest bit.
type lineCode func(levels uint64) uint64

func nrzi(levels uint64) uint64 { return ^(levels ^ levels>>1) & 1 }

func g3ruh(levels uint64) uint64 { return nrzi(levels ^ levels>>12 ^ levels>>17) }

func (w word) in(s *scene) *Likeness {
	if like := first(w.bauds, func(baud float64) *Likeness {
		return first(w.on(s, baud), func(t trace) *Likeness { return w.inTrace(t, baud) })
	}); like != nil || w.code != nil {
		return like
	}
	const sure, sureTwice = 40, 32 // bits, which chance does not give, whatever the rate
	return first(s.bits, func(burst []byte) *Likeness {
		ends := w.ends(burst)
		if len(ends) == 0 || w.length < sure && (w.length < sureTwice || !w.recurs(ends)) {
			return nil
		}
		return &Likeness{Evidence: fmt.Sprintf("The bits hold %s, ending at bit %d of a burst.", w.what, ends[0])}
	})
}

func (w word) inTrace(t trace, baud float64) *Likeness {
	const phases = 4 // of the clock, one of which is near enough
	var ends []int
	sliced := make([]byte, max(0, t.symbols()))
	for phase := range phases {
		for n := range sliced {
			if sliced[n] = 0; t.at(float64(n)+float64(phase)/phases) > 0 {
				sliced[n] = 1
			}
		}
		ends = append(ends, w.ends(sliced)...)
	}
	slices.Sort(ends)
	if len(ends) == 0 || w.every > 0 && !w.recurs(ends) || w.clocked && !dataFollows(t, ends) {
		return nil
	}
	again := ""
	if w.every > 0 {
		again = fmt.Sprintf(", which comes again on a grid of %.3g ms", plain.Number(1e3*float64(w.every)/baud))
	}
	return &Likeness{Variant: w.variant, Evidence: fmt.Sprintf("Sliced at %.0f baud, it has %s at %.4g s%s%s", baud, w.what, plain.Number(float64(max(0, ends[0]-w.length))/baud), again, t.where)}
}

// ends returns the place after each match.
func (w word) ends(sliced []byte) (ends []int) {
	var levels, decoded uint64
	for n, level := range sliced {
		if levels = levels<<1 | uint64(level); w.code == nil {
			decoded = levels
		} else {
			decoded = decoded<<1 | w.code(levels)
		}
		for _, pattern := range w.patterns {
			wrong := bits.OnesCount64((decoded ^ pattern) << (64 - w.length))
			if n+1 >= w.length && (wrong <= w.errors || w.code == nil && w.length-wrong <= w.errors) {
				ends = append(ends, n+1)
			}
		}
	}
	return ends
}

func (w word) recurs(ends []int) bool {
	const furthest = 12 // periods: a DMR voice call has its sync in one slot of twelve
	for i, end := range ends {
		for _, later := range ends[i+1:] {
			gap := later - end + 1 // with a symbol to spare each way
			if w.every == 0 || gap > furthest*w.every+2 {
				break
			}
			if gap >= w.every && gap%w.every <= 2 {
				return true
			}
		}
	}
	return false
}

// dataFollows looks after the last of each row of matches.
func dataFollows(t trace, ends []int) bool {
	const row, symbols, fewestRuns, offRate = 16, 128, 16, 0.03
	for i, end := range ends {
		if i+1 == len(ends) || ends[i+1] > end+row {
			if r, ok := rhythmOf(t.part(end, symbols).runs(), fewestRuns); ok && near(r.speed, 1, offRate) {
				return true
			}
		}
	}
	return false
}
