package lesson

import (
	"bytes"
	"math"
	"slices"

	"github.com/iqbook/iqbook/pkg/bits"
)

// Evidence for a reading, in bits, to be added to its [bits.TextScore].
const (
	edgeEvidence        = 5  // a text would begin where its bytes do, or end where they do
	likelyTurnEvidence  = 8  // the signal is the way up that it was probably sent
	wholeCopiesEvidence = 10 // the recording both starts and ends with the message
)

// longestSearch is the length of message, in bytes, beyond which only the starts
// near the recording's edges are tried: the search is quadratic.
const longestSearch = 512

// Loop is one copy's worth of a repeated message, which may begin anywhere in
// it. With no sync word, neither the start nor the way up is given.
type Loop struct {
	Turns [][]byte // its bits, high first, for each way up that it may be
	Step  int      // bits a symbol: how far apart the possible starts are
	Once  bool     // the bits do not wrap round, so the start is within the first byte
	// Start and End are those of the recording.
	Start, End Edge
}

// Edge is an end of a recording, which may well be an end of the message too.
type Edge struct {
	At       int     // in bits, counted from the loop's first
	Evidence float64 // what it counts for that a reading shares it; 0 for an edge that is unknown
}

// Reading is one way to take a [Loop] as a message.
type Reading struct {
	Turn, Start int // an index into Turns, and a bit of that
	Message     []byte
	Edges       int // how many of the recording's two it shares
}

// Best returns the reading with the most evidence: what weigh gives it, and that
// of its edges. A tie goes to the first turn, and then to the first start. The
// reading is empty if weigh gives each minus infinity.
func (l Loop) Best(weigh func(Reading) float64) (best Reading) {
	most := math.Inf(-1)
	for turn, loop := range l.Turns {
		size, twice := len(loop), slices.Repeat(loop, 2)
		for start := 0; start < size && (start < 8 || !l.Once); start += l.Step {
			end := start + size
			if l.Once {
				end = size - (size-start)%8
			}
			r, evidence := Reading{Turn: turn, Start: start}, 0.0
			share := func(e Edge, at int) {
				if e.Evidence > 0 && (e.At == at || !l.Once && (e.At-at)%size == 0) {
					r.Edges, evidence = r.Edges+1, evidence+e.Evidence
				}
			}
			share(l.Start, start)
			share(l.End, end)
			if size > 8*longestSearch && start >= 8 && (l.Start.At-start)%size != 0 && (l.End.At-start)%size != 0 {
				continue
			}
			r.Message = bits.Pack(twice[start:end], bits.HighFirst)
			if evidence += weigh(r); evidence > most {
				best, most = r, evidence
			}
		}
	}
	return best
}

// Framing returns the evidence of r's turn, and of its having both edges.
func (r Reading) Framing(likelyTurn int) (evidence float64) {
	if r.Turn == likelyTurn {
		evidence += likelyTurnEvidence
	}
	if r.Edges == 2 {
		evidence += wholeCopiesEvidence
	}
	return evidence
}

// InStep turns a voted message round so that it starts as data does. If bytes were
// lost early on, most copies lie out of step, and the vote begins within the message.
func InStep(message, data []byte) []byte {
	const (
		compared = 32 // bytes
		clearly  = 3  // times fewer wrong bits: two places in a text differ in about one bit of three
	)
	first, twice := data[:min(compared, len(message), len(data))], slices.Repeat(message, 2)
	wrong := func(start int) int { return bits.Errors(first, twice[start:][:len(first)]) }
	best := 0
	for start := range message {
		if wrong(start) < wrong(best) && clearly*wrong(start) < wrong(0) {
			best = start
		}
	}
	return twice[best:][:len(message)]
}

// RepeatedText reads data as copies of a text, which may be cut at either end.
// It also returns the text's [bits.TextScore], which is above zero if it is believable.
func RepeatedText(data []byte) (Solution, float64) {
	if len(data) == 0 {
		return Solution{}, 0
	}
	period := bits.Period(data)
	r := Loop{
		Turns: [][]byte{bits.Unpack(bits.Vote(data, period), bits.HighFirst)}, Step: 8, Once: period > longestSearch || period == len(data),
		Start: Edge{0, edgeEvidence}, End: Edge{8 * len(data), edgeEvidence},
	}.Best(func(r Reading) float64 { return bits.TextScore(r.Message) })
	solution := Found(r.Message, bytes.Count(data, r.Message))
	if r.Start != 0 || len(data)%period != 0 {
		solution.Notes = []string{"The recording cuts a copy short, so the message's first character was judged from its text."}
	}
	solution.SuspectVote(data)
	solution.SuspectSlip()
	return solution, bits.TextScore(r.Message)
}
