package doppler

import (
	"math"
	"slices"
)

// ballot gathers the copies of one message. Each copy is placed and turned by
// itself, so a slip or a fade spoils only the copy that it falls in.
type ballot struct {
	cycle     quadrants    // the message and any separator, as the votes stand
	separated bool         // whether cycle ends with the separator
	sums      []complex128 // of the corners received, for each symbol of cycle
	votes     int          // copies counted
	whole     int          // those of them whose message had no error
}

func newBallot(cycle quadrants, separated bool) *ballot {
	return &ballot{cycle: cycle, separated: separated, sums: make([]complex128, len(cycle))}
}

func (b *ballot) message() quadrants {
	if b.separated {
		return b.cycle[:len(b.cycle)-len(separatorQuadrants)]
	}
	return b.cycle
}

// find appends the copies in q to found. Each is expected where the last one
// ended, and searched for only if it is not there.
func (b *ballot) find(found []sighting, q quadrants) []sighting {
	const slipSlack = 3 // symbols by which a copy may overlap the last
	size := len(b.cycle)
	next, inStep := sighting{}, false
	for next.at+size <= len(q) {
		if inStep {
			if next, inStep = b.check(q, next); !inStep {
				next.at -= slipSlack
			}
		}
		if !inStep {
			if next, inStep = b.search(q, next.at); !inStep {
				continue
			}
		}
		found = append(found, next)
		next.at += size
	}
	return found
}

// anchor returns the end of the cycle, and where that starts. It is the
// separator if there is one, and must be nearly right in any copy: a monotonous
// message resembles itself at every shift.
func (b *ballot) anchor() (pattern quadrants, at int) {
	at = len(b.cycle) - len(separatorQuadrants)
	return b.cycle[at:], at
}

const mostAnchorErrors = 4

// check counts the errors of a copy at s, and says whether under a fifth of its bits are wrong.
func (b *ballot) check(q quadrants, s sighting) (sighting, bool) {
	anchor, at := b.anchor()
	s.errors = q[s.at:].errorsAt(b.cycle, s.turn)
	return s, 5*s.errors < 2*len(b.cycle) && q[s.at+at:].errorsAt(anchor, s.turn) <= mostAnchorErrors
}

// search returns the best copy that starts within one cycle of from, or else the place to search next.
func (b *ballot) search(q quadrants, from int) (best sighting, ok bool) {
	anchor, at := b.anchor()
	best.at = from + len(b.cycle)
	for _, s := range q[from+at:min(len(q), from+2*len(b.cycle)-1)].sightings(anchor, mostAnchorErrors) {
		s.at += from
		if s, near := b.check(q, s); near && (!ok || s.errors < best.errors) {
			best, ok = s, true
		}
	}
	return best, ok
}

// count lets these copies vote on each bit.
func (b *ballot) count(q quadrants, copies []sighting) {
	if len(copies) == 0 {
		return
	}
	for _, s := range copies {
		for i, v := range q[s.at:][:len(b.sums)] {
			b.sums[i] += corners[(v-s.turn)%4]
		}
	}
	b.votes += len(copies)
	before := slices.Clone(b.message())
	for i, v := range b.cycle { // a tie leaves things as they stand
		b.cycle[i] = appendQuadrants(b.cycle[i:i], []complex128{b.sums[i] + corners[v]/2})[0]
	}
	if !slices.Equal(before, b.message()) {
		b.whole = 0
	}
	for _, s := range copies {
		if q[s.at:].errorsAt(b.message(), s.turn) == 0 {
			b.whole++
		}
	}
}

// disputed reports whether, on some bit, over a third of the copies are against the majority.
func (b *ballot) disputed() bool {
	return slices.ContainsFunc(b.sums, func(sum complex128) bool {
		return 3*min(math.Abs(real(sum)), math.Abs(imag(sum))) < float64(b.votes)
	})
}

// saving is roughly how many bits it saves to describe these copies as the
// cycle and a list of errors. Too short a cycle pays in errors, and too long a
// one for itself.
func (b *ballot) saving(copies []sighting) int {
	const bitsPerError = 5
	saved := -2 * len(b.cycle)
	for _, s := range copies {
		saved += 2*len(b.cycle) - bitsPerError*s.errors
	}
	return saved
}
