package yellow6

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// reading is one way to take a repeating run of symbols as a message. The
// signal has no sync word, so neither the rotation nor the start is given.
type reading struct {
	rotation complex128
	start    int // the symbol, within one period, at which the message begins
	message  []byte
	anchored bool // it begins where the recording does, or ends where that does
}

// Evidence for a reading, in bits, to be added to its bits.TextScore.
const (
	likelyRotationEvidence = 8
	wholeCopiesEvidence    = 10 // the recording both starts and ends with the message
)

// anchorEvidence is the evidence that an edge of the recording, gap samples
// from a symbol's, is the message's too: a cut falls on a byte's edge once in 160.
func anchorEvidence(gap int) float64 {
	if gap > timingSlack {
		return 0
	}
	return 7 - 2*float64(gap)
}

// longestSearch is the length of message, in symbols, beyond which only the
// starts near the recording's edges are tried: the search is quadratic.
const longestSearch = 512 * symbolsPerByte

func bestReading(averaged []complex128, b burst) reading {
	period := len(averaged)
	endsAt := (b.end - b.first) % period
	var best reading
	bestScore := math.Inf(-1)
	for _, rotation := range []complex128{1, 1i, -1, -1i} {
		twice := dsp.Scale(slices.Repeat(averaged, 2), rotation)
		for start := range period {
			if period > longestSearch && start >= symbolsPerByte && start != endsAt {
				continue
			}
			message := toBytes(twice[start : start+period])
			score := bits.TextScore(message)
			if math.Abs(cmplx.Phase(b.likelyRotation/rotation)) < math.Pi/4 {
				score += likelyRotationEvidence
			}
			var atStart, atEnd float64
			if start == 0 {
				atStart = anchorEvidence(b.startGap)
			}
			if start == endsAt {
				atEnd = anchorEvidence(b.endGap)
			}
			if score += atStart + atEnd; atStart > 0 && atEnd > 0 {
				score += wholeCopiesEvidence
			}
			if score > bestScore {
				best, bestScore = reading{rotation, start, message, atStart+atEnd > 0}, score
			}
		}
	}
	return best
}

// doubts says what the signal left to guesswork.
func (r reading) doubts() []string {
	var doubts []string
	if !r.anchored {
		doubts = append(doubts, "The recording starts and ends within a copy, so the message's first character was judged from its text.")
	}
	if bits.TextScore(r.message) < 0 {
		doubts = append(doubts, "No reading looks like text, so the rotation and the byte boundaries may be wrong.")
	}
	return doubts
}
