package meaning

import (
	"bytes"
	"context"
	"math"
	"slices"
)

const (
	laps      = 3 // so that a copy cut anywhere is whole somewhere, and is seen to repeat
	manyVotes = 5 // from here on, copies that differ are taken to be damaged
	// ringBonus is for a text that fills the whole period, so needs no start or length.
	ringBonus = 5
	certain   = 100 // bits of evidence, at which the search stops
	// shortestCopy is the bits that a message or a packet is taken to exceed.
	shortestCopy = 64
	sameText     = 0.5 // the likeness above which two texts are mostly one
	fewestVotes  = 3   // the copies that it takes to outvote an error
)

// search returns the best reading under any of the line codes, or nil.
func (m language) search(ctx context.Context, lines []line, bursts [][]complex128) (best *candidate) {
	const openingCharacters = 8 // a text that starts later than this cannot have lost one to the first symbol
	for _, l := range lines {
		if best.evidence() < certain && ctx.Err() == nil {
			best = better(best, m.read(ctx, l.stream(bursts)))
		}
	}
	if best.evidence() < -margin {
		return best
	}
	// A differential burst's first bits depend on a symbol that may never have been seen.
	l := best.stream.line
	l.recipe.Period, l.alphabet.mappings = 0, []mapping{*best.mapping}
	l.cost += math.Log2(float64(len(best.stream.alphabet.mappings)))
	if best.repeats == nil && best.from < openingCharacters*best.framing.length() && len(best.data) < longestVoted {
		for _, l.recipe.Reference = range l.references {
			best = better(best, m.read(ctx, l.stream(bursts)))
		}
	}
	return best
}

// read returns the best reading of a stream, with a vote or without.
func (m language) read(ctx context.Context, s *stream) *candidate {
	const (
		// So many copies, over this share of the stream, leave nothing else to read.
		ampleVotes, wholeStream = 4 * manyVotes, 0.95
		strayCharacters         = 4   // that junk may add to a text, without its being a longer message
		fairlyAlike             = 0.2 // the likeness that is left to a damaged copy
		cleanRun                = 100 // a text is damaged if more than one character in so many is
	)
	r := findRepeats(ctx, s)
	if r == nil {
		return m.readDirect(ctx, s, func(*candidate) bool { return false })
	}
	voted := m.readVoted(ctx, s, r)
	believed := voted.evidence() > 0
	if share, _ := r.covered(0, len(s.labels)); believed && voted.copies >= ampleVotes && share > wholeStream && 2*(voted.to-voted.from) > r.period*s.alphabet.width {
		return voted
	}
	direct := m.readDirect(ctx, s, func(c *candidate) bool { return r.accountsFor(c, believed) })
	if direct == nil || !believed || direct.file != nil || voted.file != nil {
		return better(voted, direct)
	}
	if direct.damaged == 0 && direct.evidence() > 0 &&
		(direct.flags > 0 && voted.flags == 0 || direct.exact && len(direct.data) > len(voted.data)+strayCharacters) {
		return direct
	}
	// Is direct only some copies that the vote missed, with their errors and junk?
	if alike := likeness(direct.data, voted.data); alike > fairlyAlike && (cleanRun*direct.damaged > len(direct.data) || len(direct.data) < len(voted.data)+strayCharacters) ||
		alike > sameText && (voted.copies >= manyVotes || !s.differsTruly(direct, voted.copies, voted.lost)) {
		return voted
	} else if alike > sameText && direct.evidence() > 0 {
		return direct
	}
	return better(voted, direct)
}

// accountsFor is true if a text is only copies, which are better read by their vote.
func (r *repeats) accountsFor(c *candidate, voteBelieved bool) bool {
	const onlyCopies = 0.85 // the share of a text that copies cover, if the rest is only their edges
	width := c.stream.alphabet.width
	share, places := r.covered(c.from/width, c.to/width)
	copies, lost := r.tally(places)
	if c.file != nil || share < onlyCopies || r.varies(places) {
		return false
	}
	if first, end, period := exactRepeat(c.data); end-first >= 2*period {
		return false
	}
	// Digits have half their bits in common, so a run of them looks like copies of a few.
	if !voteBelieved && r.period*width <= shortestCopy && c.stream.differsTruly(c, copies, lost) {
		return false
	}
	return copies >= manyVotes || (voteBelieved || copies >= fewestVotes) && !c.stream.differsTruly(c, copies, lost)
}

// differsTruly is true of copies that differ, though they read well and noise cannot be the cause.
func (s *stream) differsTruly(c *candidate, copies, lost float64) bool {
	const (
		aboutTwo = 2.5 // a mean number of copies that rounds to too few for a vote
		clearRun = 200 // noise is not to blame if at most one symbol in so many is doubtful
	)
	first, end, doubtful := c.from/s.alphabet.width, c.to/s.alphabet.width, 0
	for n := first; n < end; n++ {
		if s.isDoubtful(n) {
			doubtful++
		}
	}
	return (lost > 0 || copies < aboutTwo) && c.damaged == 0 && doubtful <= (end-first)/clearRun
}

// likeness is the share of a's runs of three characters that b has too.
func likeness(a, b []byte) float64 {
	const longestCompared = 1000 // characters, to bound the work
	a, shared := a[:min(len(a), longestCompared)], 0
	for n := 3; n <= len(a); n++ {
		if bytes.Contains(b, a[n-3:n]) {
			shared++
		}
	}
	return float64(shared) / float64(max(1, len(a)-2))
}

// readDirect reads a stream as it stands, but for the texts that it is to ignore.
func (m language) readDirect(ctx context.Context, s *stream, ignore func(*candidate) bool) (best *candidate) {
	const modelsTried = 12
	for n, c := range slices.DeleteFunc(m.candidates(ctx, s), ignore) {
		if c.file == nil && (n == 0 || n < modelsTried && best.evidence() < 2*margin) {
			c = m.completed(ctx, c, ignore)
		} else if c.file == nil && best.evidence() > 0 {
			c.raw = min(c.raw, best.raw+c.price-best.price-1) // it has not been cut to one copy, as best has
		}
		best = better(best, c)
	}
	return best
}

// completed joins a text to its other pieces, and cuts it to one copy.
func (m language) completed(ctx context.Context, c *candidate, ignore func(*candidate) bool) *candidate {
	if c.flags == 0 || !all(c.data, isPrintable) {
		var gathered *candidate
		if c.evidence() > -margin/2 {
			gathered = m.gathered(ctx, c)
		}
		for _, whole := range []*candidate{gathered, m.slotted(c)} {
			// More pieces are more of the message, though each costs a little.
			if whole.evidence() > max(0, c.evidence()-pieceMargin) && (len(whole.data) > len(c.data) || whole.evidence() > c.evidence()) && !ignore(whole) && !whole.isOneCharacter() {
				c = whole
			}
		}
	}
	if length := len(c.data); c.evidence() > -2*margin {
		m.once(c, func(first, count, period int) float64 { return cutBonus(first == 0, (length-first-count)%period == 0) })
	}
	return c
}

// cutBonus is the evidence for a copy that starts where the repeats do, or ends where they do.
func cutBonus(starts, ends bool) float64 {
	const bothEdges, oneEdge = 10, 2.5 // bits; a capture cut anywhere may meet one edge by luck, but seldom both
	switch {
	case starts && ends:
		return bothEdges
	case starts || ends:
		return oneEdge
	}
	return 0
}

// readVoted reads the vote of the copies, or returns nil if its text is not what they repeat.
func (m language) readVoted(ctx context.Context, s *stream, r *repeats) *candidate {
	const sharedRun = 10 // a text does not repeat if more than one symbol in so many was seen only once
	vote := &stream{line: s.line, symbols: slices.Repeat(r.voted, laps), edges: []int{0, laps * r.period}}
	vote.labels, vote.unshared = s.alphabet.labels(vote.symbols), r.unshared(s.alphabet.width)
	vote.recipe.Stretches, vote.recipe.Period = r.stretches, r.period
	width, lap := s.alphabet.width, r.period*s.alphabet.width
	var best *candidate
	for _, c := range m.candidates(ctx, vote) {
		c.price = s.searchCost(c.framing) + math.Log2(float64(lap))
		best = better(best, c)
	}
	if best.evidence() < -2*margin {
		return best
	}
	best.repeats = r
	if best.file == nil {
		near := func(bit, place int) bool {
			off := ((bit-place*width)%lap + lap) % lap
			return min(off, lap-off) <= best.framing.Width/2
		}
		starts := best.starts
		m.once(best, func(first, count, period int) float64 {
			// One lap may hold several copies, if a symbol's bits straddle them.
			opens, closes := false, false
			for n := first; n < len(starts) && starts[n] < starts[first]+lap; n += period {
				opens = opens || near(starts[n], r.ends[0])
				closes = closes || near(starts[n]+count*best.framing.length(), r.ends[1])
			}
			return cutBonus(opens, closes)
		})
	}
	places := r.places((best.from+width-1)/width, best.to/width)
	best.copies, best.lost = r.tally(places)
	single := 0
	for _, place := range places {
		if r.votes[place] < 2 {
			single++
		}
	}
	if single > len(places)/sharedRun || r.varies(places) {
		return nil
	}
	if best.cycle > 0 {
		best.price -= ringBonus
		best.copies *= max(1, math.Floor(float64(lap)/float64(best.cycle*best.framing.length())))
	}
	return best
}

// places returns those of the symbols from first to end, each once.
func (r *repeats) places(first, end int) (places []int) {
	for n := first; n < min(end, first+r.period); n++ {
		places = append(places, n%r.period)
	}
	return places
}

// unshared returns a test for bits that are junk: few copies have them, or the copies disagree throughout.
func (r *repeats) unshared(width int) func(first, end int) bool {
	// The share of votes that junk loses; more where a symbol has more ways to differ.
	const junkDissent, dissentPerBit = 0.15, 0.08
	usual := float64(slices.Sorted(slices.Values(r.votes))[r.period*3/4])
	return func(first, end int) bool {
		places := r.places((first+width-1)/width, end/width)
		votes, lost := r.tally(places)
		return usual > 2 && votes < min(usual/2, usual-1) || lost > junkDissent+dissentPerBit*float64(width)
	}
}
