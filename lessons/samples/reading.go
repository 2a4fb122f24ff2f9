package samples

import (
	"context"
	"math"
	"slices"

	"github.com/iqbook/iqbook/pkg/bits"
)

// loop is one copy's worth of bits, which may begin anywhere in the message.
type loop struct {
	bits       []byte
	repeats    bool // if not, the bits are all that there is, and do not wrap round
	start, end int  // where the recording does, counted from bits[0]
}

// reading is one way to take a loop as a message. The signal has no sync word,
// so neither the first bit nor which level is a 1 is given.
type reading struct {
	start    int
	inverted bool
	message  []byte
	isText   bool
	anchored bool // it begins where the recording does, or ends where that does
	score    float64
}

// Evidence for a reading, in bits, to be added to its bits.TextScore.
const (
	uprightEvidence     = 8
	anchorEvidence      = 4  // for each edge of the recording that is the message's too
	wholeCopiesEvidence = 10 // when both are
)

// longestSearch is the length of message, in bits, beyond which only the starts
// near the recording's edges are tried: the search is quadratic.
const longestSearch = 8 * 512

func bestReading(ctx context.Context, l loop) (reading, error) {
	period := len(l.bits)
	twice := slices.Repeat(l.bits, 2)
	best := reading{score: math.Inf(-1)}
	for start := range period {
		atStart, atEnd := (l.start-start)%period == 0, (l.end-start)%period == 0
		candidate := twice[start : start+period]
		if !l.repeats {
			if start >= 8 {
				break
			}
			atStart, atEnd, candidate = l.start == start, l.end == period && (period-start)%8 == 0, l.bits[start:]
		} else if period > longestSearch && start >= 8 && !atStart && !atEnd {
			continue
		}
		if err := ctx.Err(); err != nil {
			return reading{}, err
		}
		for _, inverted := range []bool{false, true} {
			r := reading{start: start, inverted: inverted, message: toBytes(candidate, inverted)}
			if r.weigh(atStart, atEnd); r.score > best.score {
				best = r
			}
		}
	}
	return best, nil
}

func (r *reading) weigh(atStart, atEnd bool) {
	// Among readings that are not text, how far from it they are means nothing.
	r.score = max(0, bits.TextScore(r.message))
	r.isText, r.anchored = r.score > 0, atStart || atEnd
	if !r.inverted {
		r.score += uprightEvidence
	}
	if atStart && atEnd {
		r.score += 2*anchorEvidence + wholeCopiesEvidence
	} else if r.anchored {
		r.score += anchorEvidence
	}
}

// doubts says what the signal left to guesswork.
func (r reading) doubts() []string {
	var doubts []string
	if r.inverted {
		doubts = append(doubts, "The signal is upside down: the lower level is a 1.")
	}
	if !r.isText {
		doubts = append(doubts, "No reading looks like text, so the byte boundaries and the way up may be wrong.")
	} else if !r.anchored {
		doubts = append(doubts, "Neither edge of the recording is the message's, so its first character was judged from the text.")
	}
	return doubts
}
