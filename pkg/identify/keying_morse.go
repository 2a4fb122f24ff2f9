package identify

import (
	"math"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/pkg/bits"
)

// Standard Morse has lengths of 1, 3 and 7 dots. These bounds bear with any fist.
const (
	leastDash, mostDash = 1.8, 9 // dots; the first bounds a gap between letters too, in gaps within one
	mostUneven          = 3      // the ratio of a dot to the gap after it, either way
	// A dash or a gap between letters must pass this many dots: Manchester code has 2 for both.
	beyondManchester = 2.3
	pastShortest     = 1.7  // between 1 and 3 dots, by ratio
	pastLetterGap    = 1.55 // between 3 and 7
)

// logLevels tallies the logs of the lengths on each side of a limit. A hand errs in proportion to the length.
func logLevels(lengths []float64, limit float64) (l twoLevels) {
	for _, length := range lengths {
		l.side(length > limit).add(math.Log(length), 1)
	}
	return l
}

// shortestTwo parts the shortest kind of run from the next, and ignores any that are longer still.
func shortestTwo(sorted []float64) (l twoLevels) {
	limit := pastShortest * shortestKind(sorted)
	for range 3 {
		next := shortestKind(within(sorted, limit, math.Inf(1)))
		next = quantile(within(sorted, limit, kindWidth*next), 0.5)
		l = logLevels(within(sorted, 0, pastLetterGap*next), limit)
		limit = math.Exp(l.middle())
	}
	return l
}

// fitMorse looks for dots and dashes, in groups that are characters.
func fitMorse(runs []float64) (timing, bool) {
	pulses, gaps := pulsesAndGaps(runs)
	marks, spaces := shortestTwo(pulses), shortestTwo(gaps)
	dot, dash := math.Exp(marks.low.mean()), math.Exp(marks.high.mean())
	gap, letterGap := math.Exp(spaces.low.mean()), math.Exp(spaces.high.mean())
	code := bits.Morse{Dash: math.Exp(marks.middle()), LetterGap: math.Exp(spaces.middle()), WordGap: pastLetterGap * letterGap}
	r := timing{morse: &code, unit: (dot + gap) / 2, dot: dot, dash: dash, jitter: (marks.low.spread() + marks.high.spread()) / 2 / marks.swing(),
		strays: 1 - (marks.low.count+marks.high.count)/float64(len(pulses))}
	const (
		grouping  = 2.5  // the separation of dots from dashes; even lengths reach 1.7
		byChance  = 30   // over the count of runs: few fall in groups more easily
		looseGaps = 0.3  // a hand keeps gaps less well than marks
		mostOdd   = 0.06 // the share of pulses that are longer than any dash
	)
	needed := grouping + byChance/float64(len(runs))
	grouped := marks.separation() > needed && spaces.separation() > needed-looseGaps && r.strays < mostOdd
	proportioned := dash > leastDash*dot && dash < mostDash*dot && max(gap/dot, dot/gap) < mostUneven &&
		letterGap > leastDash*gap && max(dash/dot, letterGap/gap) > beyondManchester
	if !grouped || !proportioned || isCounted(pulses, dot, r.unit) && isCounted(gaps, gap, r.unit) || min(marks.low.count, marks.high.count, spaces.low.count) < 2 {
		return r, false
	}
	text := strings.ReplaceAll(bits.FromMorse(code.Marks(runs)), " ", "")
	unknown := float64(strings.Count(text, "#")) / float64(len(text))
	const (
		// Pulses at random distances are nearly all E, T and I, which make a third of English.
		mostBrief, judgedLetters = 0.75, 20
		fewestLetters            = 3
		mostUnknown              = 0.2 // of the groups
		marksInLetter            = 3   // about; one wrong mark spoils a letter
	)
	if brief := strings.Count(text, "E") + strings.Count(text, "T") + strings.Count(text, "I"); len(text) >= judgedLetters && float64(brief) > mostBrief*float64(len(text)) {
		return r, false
	}
	r.strays += unknown / marksInLetter
	return r, len(text) >= fewestLetters && unknown < mostUnknown && strings.Trim(text[1:len(text)-1], text[1:2]) != "" || text == "SOS"
}

// isCounted says whether runs last whole numbers of units, and often two and often more, as those of NRZ do and Morse's do not.
func isCounted(lengths []float64, shortest, unit float64) bool {
	const (
		often   = 0.1 // random NRZ has a quarter of each
		mostOff = 0.2 // units, on average, among the longer runs; by chance it is 0.25
	)
	var twos, more, off float64
	for _, length := range lengths {
		units := 1 + (length-shortest)/unit
		switch whole := math.Round(units); {
		case whole == 2:
			twos, off = twos+1, off+math.Abs(units-whole)
		case whole > 2:
			more, off = more+1, off+math.Abs(units-whole)
		}
	}
	return min(twos, more) > often*float64(len(lengths)) && off < mostOff*(twos+more)
}

// hasDotsAndDashes says whether nearly all pulses last one of two numbers of a clock's symbols, as in Morse and not in NRZ.
// A hand keeps to the clock loosely, and some of its dashes count as two; but NRZ has more twos than threes.
func (r timing) hasDotsAndDashes(runs []float64, inverted bool) bool {
	const (
		nearlyAll    = 0.93 // random NRZ has 0.75
		longest      = 31   // symbols; any longer pulse counts as this
		threesPerTwo = 2    // random NRZ has a half
	)
	var kinds [longest + 1]int
	total := 0
	for i, count := range r.clock.Count(runs) {
		if runs[i] > 0 != inverted {
			kinds[int(min(longest, math.Round(count)))]++
			total++
		}
	}
	if r.jitter > plainJitter && kinds[3] > threesPerTwo*kinds[2] {
		return true
	}
	slices.Sort(kinds[:])
	return float64(kinds[longest]+kinds[longest-1]) > nearlyAll*float64(total)
}
