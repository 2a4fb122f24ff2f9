package doppler

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/iqbook/iqbook/pkg/bits"
)

// propose works out what q repeats, and returns an empty ballot for it, or nil.
func propose(q quadrants) *ballot {
	var best *ballot
	bestSaving := -1
	for _, cycle := range likelyCycles(q) {
		b := newBallot(cycle, true)
		b.count(q, b.find(nil, q))
		if saving := b.saving(b.find(nil, q)); saving > bestSaving {
			best, bestSaving = b, saving
		}
	}
	// Two separators may turn up by chance, so a lone copy must also read as text.
	if best != nil && (best.votes > 1 || readsAsText(bits.TextScore(best.message().bytes()), len(best.message())/symbolsPerByte)) {
		if copies := best.find(nil, q); len(copies) > 0 {
			if b := cutAtSeparator(best.cycle, copies[0].at); b != nil {
				return b
			}
		}
	}
	return proposeUnseparated(q)
}

// likelyCycles returns a few stretches of q for each of the commonest distances
// between separators. The message may itself hold separators, so the distance
// to the very next one need not be its length.
func likelyCycles(q quadrants) (cycles []quadrants) {
	const neighbours, lengthsTried, triesPerLength = 32, 16, 3
	separators, ending := findSeparators(q), map[int][]sighting{}
	for i, s := range separators {
		for _, earlier := range separators[max(0, i-neighbours):i] {
			length := s.at - earlier.at
			if s.turn == earlier.turn && length%symbolsPerByte == 0 && length >= len(separatorQuadrants) && length <= longestCycle {
				ending[length] = append(ending[length], s)
			}
		}
	}
	// Every multiple of the true length is about as common as it is, so shortness counts too.
	merit := func(length int) float64 { return float64(len(ending[length])) / math.Sqrt(float64(length)) }
	lengths := slices.SortedFunc(maps.Keys(ending), func(a, b int) int { return cmp.Or(cmp.Compare(merit(b), merit(a)), a-b) })
	for _, length := range lengths[:min(len(lengths), lengthsTried)] {
		for try := range triesPerLength {
			s := ending[length][len(ending[length])*(2*try+1)/(2*triesPerLength)]
			end := s.at + len(separatorQuadrants)
			cycles = append(cycles, q[end-length:end].turnedBack(s.turn))
		}
	}
	return cycles
}

// cutAtSeparator chooses which separator in the cycle ends the message. There
// is usually one; but the message may hold more, or spell one by accident when
// it is turned or shifted. The cycle was received from symbol at. The result is
// nil if it has no separator.
func cutAtSeparator(cycle quadrants, at int) (best *ballot) {
	cycle = shortestCycle(cycle)
	size, thrice := len(cycle), slices.Repeat(cycle, 3)
	bestScore := math.Inf(-1)
	for _, s := range findSeparators(thrice[:size+len(separatorQuadrants)-1]) {
		start := s.at + len(separatorQuadrants)
		rival := newBallot(thrice[start:start+size].turnedBack(s.turn), true)
		if score := bits.TextScore(rival.message().bytes()) + openingBonus(at+start, size); score > bestScore {
			best, bestScore = rival, score
		}
	}
	return best
}

// openingBonus favours, in bits of evidence, a message that starts where the reception does.
func openingBonus(start, size int) float64 {
	if start%size == 0 {
		return 8
	}
	return 0
}

// shortestCycle returns the fewest bytes, with room for a separator, of which cycle is a repeat.
func shortestCycle(cycle quadrants) quadrants {
	for size := len(separatorQuadrants); size < len(cycle); size += symbolsPerByte {
		if len(cycle)%size == 0 && slices.Equal(cycle[size:], cycle[:len(cycle)-size]) {
			return cycle[:size]
		}
	}
	return cycle
}

// proposeUnseparated looks for text that repeats with no separator. Only the
// text can say how it is turned, and where it starts.
func proposeUnseparated(q quadrants) *ballot {
	const examined, longest = 2048 * symbolsPerByte, 256 * symbolsPerByte
	from := max(0, len(q)-examined) / 2
	data := q[from:min(len(q), from+examined)].bytes()
	period := bits.Period(data)
	size := period * symbolsPerByte
	if 2*period > len(data) || size < len(separatorQuadrants) || size > longest {
		return nil
	}
	twice := slices.Repeat(appendQuadrants(nil, mapping.Map(bits.Unpack(bits.Vote(data, period), bits.HighFirst))), 2)
	if b := cutAtSeparator(twice[:size], from); b != nil { // the vote has mended what noise hid
		return b
	}
	var best *ballot
	bestScore := 0.0
	for turn := range byte(4) {
		for start := range size {
			cycle := twice[start : start+size].turnedBack(turn)
			if score := bits.TextScore(cycle.bytes()); readsAsText(score, period) && score+openingBonus(from+start, size) > bestScore {
				best, bestScore = newBallot(cycle, false), score+openingBonus(from+start, size)
			}
		}
	}
	return best
}

// readsAsText says whether a bits.TextScore, for this many bytes, is more than
// the best of many readings of nonsense would earn.
func readsAsText(score float64, length int) bool { return score > 10+float64(length)/2 }
