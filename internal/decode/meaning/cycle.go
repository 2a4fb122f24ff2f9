package meaning

import (
	"bytes"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/bits"
)

const (
	separators     = " |\r\n\t\x00"
	rotationBudget = 20_000 // characters
	longestVoted   = 8192   // characters; bits.Period is slow beyond
)

// once cuts a text that repeats down to one copy. edge gives the bits in favour of a
// message of count characters from first, that comes round every period.
func (m language) once(c *candidate, edge func(first, count, period int) float64) {
	const (
		separatorBonus = 6  // bits, as are the prices; unlike a space, a bar or a newline is seldom within a message
		commaPrice     = 8  // a comma usually is within one
		midWordPrice   = 6  // for starting in what may be a long word
		cutFlagPrice   = 30 // for cutting a flag in two
		omissionPrice  = 12 // for leaving characters out, which must do better than chance would
		leastOverlap   = 8  // characters, of a second copy that is not whole
	)
	first, end, period := exactRepeat(c.data)
	if c.exact = end-first >= 2*period; !c.exact {
		if noisy := noisyPeriod(c.data, period); noisy < period {
			first, end, period = 0, len(c.data), noisy
		}
	}
	if period == len(c.data) {
		return
	}
	twice := slices.Repeat(bits.Vote(c.data[first:end], period), 2)
	var best passage
	most := math.Inf(-1)
	for _, start := range likelyStarts(twice, func(start int) bool { return edge((first+start)%period, period, period) > 0 }) {
		turned := twice[start:][:period]
		body := bytes.TrimRight(turned, separators)
		if trimmed := bytes.TrimRight(body, ",;"); len(trimmed) == len(body)-1 {
			body = trimmed
		}
		p := m.best(body, setting{worth: c.framing.worth()})
		if c.rested && first+start == 0 && p.first <= mostAdded {
			p.first = 0
		}
		score := p.gain + edge((first+start+p.first)%period, p.end-p.first, period)
		if gap := turned[len(body):]; len(gap) > 0 {
			score += c.framing.worth()*float64(len(gap)) - 1
			switch {
			case bytes.ContainsAny(gap, "|\n\x00"):
				score += separatorBonus
			case gap[0] == ',' || gap[0] == ';':
				score -= commaPrice
			}
		}
		if before := turned[period-1]; isLower(turned[0]) && (isLower(before) || isUpper(before)) {
			score -= midWordPrice
		}
		if open := bytes.IndexByte(body, '{'); open >= 0 && bytes.IndexByte(body[:open], '}') >= 0 {
			score -= cutFlagPrice
		}
		if p.end-p.first < len(body) && p.flags == 0 {
			score -= omissionPrice
		}
		if p.first, p.end = start+p.first, start+p.end; score > most {
			best, most = p, score
		}
	}
	// A text may end as it began, and be no repeat.
	if overlap := end - first - period; best.end == best.first || overlap < period && overlap < leastOverlap && best.flags <= c.flags {
		return
	}
	c.keep(first, end)
	c.copies *= float64(len(c.data)) / float64(period)
	c.cycle, c.rotation, c.data, c.passage = period, best.first, twice[best.first:best.end], best
	if len(c.parts) == 1 {
		whole := *c
		if len(c.data) < len(c.starts) {
			whole.to = c.starts[len(c.data)]
		}
		c.raw = c.stream.discounted(&whole)
	} else {
		c.raw = min(c.raw, c.gain)
	}
}

// exactRepeat returns the shortest period at which data[first:end] repeats, where
// that is all of data but for a little junk. If there is none, it is data's length.
func exactRepeat(data []byte) (first, end, period int) {
	const ragged = 3 // characters of junk at each end
	for period = 1; period < len(data)-2; period++ {
		pairs := len(data) - period
		edge := min(ragged, (pairs-3)/4)
		if first, end = edge, pairs-edge; !bytes.Equal(data[first:end], data[first+period:end+period]) {
			continue
		}
		for first > 0 && data[first-1] == data[first-1+period] {
			first--
		}
		for end < pairs && data[end] == data[end+period] {
			end++
		}
		return first, end + period, period
	}
	return 0, len(data), len(data)
}

// noisyPeriod returns a period at which data repeats but for noise, if one is shorter than exact.
func noisyPeriod(data []byte, exact int) int {
	const (
		bitsPerError  = 1.5  // noise mostly changes one bit of a character, and another text several
		shortestNoisy = 16   // characters; fewer cannot tell a damaged repeat from chance
		mostUnvoted   = 0.03 // the share of characters that may differ, with too few copies to mend them
		mostPerCopy   = 0.08 // and the share that each copy lets a vote mend
	)
	if len(data) < shortestNoisy {
		return exact
	}
	period := bits.Period(data[:min(len(data), longestVoted)])
	if period >= min(exact, longestVoted) {
		return exact
	}
	message, dissent, errors, total := bits.Vote(data, period), make([]int, period), 0, 0
	for n := range data {
		if wrong := bits.Errors(data[n:n+1], message[n%period:]); wrong > 0 {
			dissent[n%period]++
			errors, total = errors+wrong, total+1
		}
	}
	copies, rate := len(data)/period, float64(total)/float64(len(data))
	if float64(errors) > bitsPerError*float64(total) || copies < fewestVotes && rate > mostUnvoted || rate > mostPerCopy*float64(copies) || isSplit(slices.Max(dissent), copies+1, rate, period) {
		return exact
	}
	return period
}

// likelyStarts returns as many places in a text, given twice, as there is time to try as its start.
func likelyStarts(twice []byte, favoured func(int) bool) []int {
	period := len(twice) / 2
	starts, ranks := list.Range(0, period), make([]int, period)
	for start := range starts {
		c, before, earlier := twice[start], twice[start+period-1], twice[(start+2*period-2)%period]
		ranks[start] = list.Count([]bool{
			isAlnum(c) && !isAlnum(before), isUpper(c) && !isUpper(before), isUpper(c) && !isSpace(before), favoured(start), favoured(start),
			!isPrintable(before) || before == '|' || before == '}', earlier == '|' || earlier == '}',
		}, true)
	}
	list.Rank(starts, func(start int) int { return ranks[start] })
	return starts[:min(period, max(4, rotationBudget/period))]
}
