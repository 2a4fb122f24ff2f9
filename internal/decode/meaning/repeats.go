package meaning

import (
	"context"
	"math"
	mathbits "math/bits"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/track"
)

const slackErrors = 6 // bits of a probe that noise may change

// Copies are found among the symbols, before any mapping is chosen. A probe of 64
// bits shows where the stream repeats. What lies between two sightings, or a burst
// with one, is a template; the best template is that which describes the stream
// most briefly, as stretches that follow it and their errors.

const (
	probeErrors    = 11 // of 64: two copies with 5% of their bits wrong differ in 6
	probes         = 48
	templatesTried = 16
	probeReach     = 1 << 15 // symbols on each side
	shortestRepeat = 24      // bits; anything shorter is a preamble
	errorPrice     = 5       // a wrong bit's cost, where a right one gains 1
	stretchPrice   = 24
)

// repeats are the copies of one message.
type repeats struct {
	stretches []track.Stretch
	period    int
	among     int // symbols in the stream
	voted     []complex128
	// For each place in the message: how many copies cover it, and how many of them differ from the vote,
	// at all and beyond doubt.
	votes, dissent, firm []int
	ends                 [2]int // the places where the first copy starts and the last ends
}

// repeatFinder compares a stream with itself.
type repeatFinder struct {
	*stream
	block  int      // the symbols in a probe
	packed []uint64 // the block that starts at each symbol
	// undo[t] gives the label that a symbol must have, to have another once turned by turns[t].
	undo [][]byte
}

// findRepeats returns nil if nothing repeats.
func findRepeats(ctx context.Context, s *stream) *repeats {
	const (
		leastSaved = 40.0 // bits that a template must save, both near itself and in the whole stream
		leastReach = 8192 // symbols on each side
	)
	f := repeatFinder{stream: s, block: 64 / s.alphabet.width}
	if len(s.labels) < f.block+f.block/2 {
		return nil
	}
	f.undo = list.Map(s.alphabet.turns, func(turn complex128) []byte { return s.alphabet.turned(s.alphabet.gray, 1/turn) })
	f.packed = f.pack(s.labels, f.undo[0])
	var best []byte
	most := leastSaved
	for _, t := range f.templates() {
		if ctx.Err() != nil {
			return nil
		}
		// Long streams are judged near the template, and the gain is scaled up.
		reach := max(leastReach, 2*(t[1]-t[0]))
		first, end := max(0, t[0]-reach), min(len(s.labels), t[1]+reach)
		_, gain := f.follow(s.labels[t[0]:t[1]], first, end)
		if scaled := float64(gain-(t[1]-t[0])*s.alphabet.width) * float64(len(s.labels)) / float64(end-first); scaled > most && gain > leastSaved {
			best, most = s.labels[t[0]:t[1]], scaled
		}
	}
	if best == nil {
		return nil
	}
	r := &repeats{period: len(best), among: len(s.labels)}
	for range 2 { // the vote is a cleaner template than any one copy
		if r.stretches, _ = f.follow(best, 0, len(s.labels)); len(r.stretches) == 0 {
			return nil
		}
		last := r.stretches[len(r.stretches)-1]
		r.ends = [2]int{r.stretches[0].Place, (last.Place + last.End - last.Start) % r.period}
		f.widen(r)
		r.voted = track.Vote(s.symbols, r.stretches, r.period, s.alphabet.gray)
		best = s.alphabet.labels(r.voted)
	}
	r.votes, r.dissent, r.firm = make([]int, r.period), make([]int, r.period), make([]int, r.period)
	for _, stretch := range r.stretches {
		undo := f.undo[slices.Index(s.alphabet.turns, stretch.Turn)]
		for n, label := range s.labels[stretch.Start:stretch.End] {
			place := (stretch.Place + n) % r.period
			if r.votes[place]++; label != undo[best[place]] {
				if r.dissent[place]++; !s.isDoubtful(stretch.Start + n) {
					r.firm[place]++
				}
			}
		}
	}
	return r
}

// pack returns the block that starts at each label, in so far as there is a whole one.
func (f repeatFinder) pack(labels, values []byte) []uint64 {
	packed, width := make([]uint64, len(labels)), f.alphabet.width
	recent, mask := uint64(0), ^uint64(0)>>(64-f.block*width)
	for n, label := range labels {
		recent = recent<<width | uint64(values[label])
		packed[n] = recent & mask
	}
	return packed[f.block-1:]
}

func distance(a, b uint64) int { return mathbits.OnesCount64(a ^ b) }

// isPreamble is true of a block that repeats a short pattern, and so fits in many places.
func (f repeatFinder) isPreamble(block uint64) bool {
	const (
		longestPattern = 16 // bits
		spareBits      = 4  // at the top of the word, which a block of wide symbols may not fill
	)
	for lag := 1; lag <= longestPattern; lag++ {
		if mathbits.OnesCount64((block^block>>lag)<<(lag+spareBits)) <= slackErrors {
			return true
		}
	}
	return false
}

// templates returns the starts and ends of likely copies.
func (f repeatFinder) templates() (templates [][2]int) {
	const mostOfALength = 4 // so that templates of other lengths get their turn
	lengths := map[int]int{}
	add := func(first, end int) {
		t, n := [2]int{first, end}, end-first
		if n*f.alphabet.width >= shortestRepeat && lengths[n] < mostOfALength && len(templates) < templatesTried && !slices.Contains(templates, t) {
			templates = append(templates, t)
			lengths[n]++
		}
	}
	for probe := range probes {
		// Steps of the golden ratio spread evenly, however soon they stop, and fit no period.
		_, share := math.Modf(float64(probe) * math.Phi)
		at := int(share * float64(len(f.packed)))
		if len(templates) == templatesTried || f.isPreamble(f.packed[at]) {
			continue
		}
		before, after, anywhere := f.sightings(at)
		burst, _ := slices.BinarySearch(f.edges, at+1)
		first, end := f.edges[burst-1], f.edges[burst]
		if after >= 0 {
			add(at, after)
		} else if before >= 0 {
			add(before, at)
		}
		if anywhere && len(f.edges) > 2 && before < first && (after < 0 || after >= end) {
			add(first, end)
		}
	}
	return templates
}

// sightings returns where the block at a place is next seen on either side, or -1,
// and whether it is seen at all, perhaps turned.
func (f repeatFinder) sightings(at int) (before, after int, anywhere bool) {
	first, end := max(0, at-probeReach), min(len(f.packed), at+probeReach)
	// Text is somewhat like itself everywhere, so sightings must be nearly as good as the best.
	least := 64
	for t, undo := range f.undo {
		probe := f.pack(f.labels[at:at+f.block], undo)[0]
		for n, block := range f.packed[first:end] {
			if d := distance(block, probe); d <= probeErrors && first+n != at {
				if anywhere = true; t == 0 {
					least = min(least, d)
				}
			}
		}
	}
	near := func(step int) int {
		for n := at + step; first <= n && n < end; n += step {
			if distance(f.packed[n], f.packed[at]) <= min(probeErrors, least+slackErrors) {
				return n
			}
		}
		return -1
	}
	return near(-1), near(1), anywhere
}

// widen lets each of many stretches vote a little beyond its ends. Otherwise an
// error at the edge of the template would stand, since every copy stops short of it.
func (f repeatFinder) widen(r *repeats) {
	margin := min(len(r.stretches)/2-1, 24/f.alphabet.width)
	for i, floor := 0, 0; i < len(r.stretches) && margin > 0; i++ {
		s, ceiling := r.stretches[i], len(f.labels)
		if i+1 < len(r.stretches) {
			ceiling = max(s.End, (s.End+r.stretches[i+1].Start)/2)
		}
		s.End = min(ceiling, s.End+margin)
		r.stretches[i], floor = startingAt(s, max(floor, s.Start-margin), r.period), s.End
	}
}

// covered returns the share of the symbols from first to end that other copies
// repeat, and the places in the message that those have.
func (r *repeats) covered(first, end int) (share float64, places []int) {
	count, seen := 0, make([]bool, r.period)
	for _, s := range r.stretches {
		for n := max(first, s.Start); n < min(end, s.End); n++ {
			if place := (s.Place + n - s.Start) % r.period; r.votes[place] > 1 {
				if count++; !seen[place] {
					seen[place], places = true, append(places, place)
				}
			}
		}
	}
	return float64(count) / float64(max(1, end-first)), places
}

// tally returns the mean number of votes at these places, and the share that lost.
func (r *repeats) tally(places []int) (copies, lost float64) {
	votes, dissent := 0, 0
	for _, place := range places {
		votes, dissent = votes+r.votes[place], dissent+r.dissent[place]
	}
	return float64(votes) / float64(max(1, len(places))), float64(dissent) / float64(max(1, votes))
}

// varies is true if the copies differ at some place far more than noise would have
// them do, as lines with a counter in them would. Then they are not copies.
func (r *repeats) varies(places []int) bool {
	_, lost := r.tally(places)
	return slices.ContainsFunc(places, func(place int) bool { return isSplit(r.firm[place], r.votes[place], lost, len(places)) })
}

// isSplit judges one of so many votes, where errors come at that rate. Some symbols
// are more fragile than others, so it allows for three times the rate.
func isSplit(dissent, votes int, rate float64, among int) bool {
	const (
		fragility     = 3    // how many times the rate a fragile symbol may suffer
		leastSplit    = 0.25 // the share of the votes that a rival value must have
		leastSurprise = 6    // bits: odds of 64 to 1, beyond the choice of a place
	)
	k, n, p := float64(dissent), float64(votes), fragility*rate
	if k < leastSplit*n || k <= p*n {
		return false
	}
	surprise := k*math.Log2(k/n/p) + (n-k)*math.Log2(max(1e-9, 1-k/n)/(1-p)) // Chernoff's bound
	return surprise > leastSurprise+math.Log2(float64(among))
}
