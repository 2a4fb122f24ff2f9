package doppler

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/bits"
)

const (
	longestMessage = 4096 // bytes
	longestCycle   = (longestMessage + len(separator)) * symbolsPerByte
	batchSymbols   = 4 * longestCycle
	mostBallots    = 8
	// safeVotes is how many copies outvote the errors of a signal that can be tracked at all.
	safeVotes = 10
)

// election finds the message in a stream of symbols of any length. It holds one
// batch of them, and a ballot for each of a few rival messages.
type election struct {
	batch   quadrants
	ballots []*ballot
	copies  []sighting // scratch
	sample  quadrants  // from the first batch, to show if nothing repeats
}

func (e *election) add(symbols []complex128) {
	if e.batch = appendQuadrants(e.batch, symbols); len(e.batch) >= batchSymbols {
		e.countBatch()
	}
}

// countBatch gives the batch to the ballot that explains it best, and keeps
// what may be the start of another copy.
func (e *election) countBatch() {
	const sampleSymbols = 48 * symbolsPerByte
	if e.sample == nil {
		e.sample = slices.Clone(e.batch[len(e.batch)/2:][:min(len(e.batch)/2, sampleSymbols)])
	}
	var best *ballot
	covered := 0
	consider := func(b *ballot) {
		if e.copies = b.find(e.copies[:0], e.batch); len(e.copies)*len(b.cycle) > covered {
			best, covered = b, len(e.copies)*len(b.cycle)
		}
	}
	for _, b := range e.ballots {
		consider(b)
	}
	if 4*covered < len(e.batch) {
		if b := propose(e.batch); b != nil {
			covered *= 2 // a newcomer must do much better, or it would only split the vote
			if consider(b); best == b {
				e.admit(b)
			}
		}
	}
	spent := max(0, len(e.batch)-longestCycle)
	if best != nil {
		e.copies = best.find(e.copies[:0], e.batch)
		best.count(e.batch, e.copies)
		spent = max(spent, e.copies[len(e.copies)-1].at+len(best.cycle))
	}
	e.batch = slices.Delete(e.batch, 0, spent)
}

// admit adds a ballot, in place of the weakest if there is no room.
func (e *election) admit(b *ballot) {
	e.rank()
	e.ballots = append(e.ballots[:min(len(e.ballots), mostBallots-1)], b)
}

// rank puts first the ballot that explains most symbols.
func (e *election) rank() {
	slices.SortStableFunc(e.ballots, func(a, b *ballot) int { return b.votes*len(b.cycle) - a.votes*len(a.cycle) })
}

// result counts what is left, and declares the winner.
func (e *election) result() (lesson.Solution, error) {
	e.countBatch()
	if len(e.ballots) == 0 {
		return lesson.Solution{}, e.whyNone()
	}
	e.rank()
	winner := e.ballots[0]
	message := winner.message().bytes()
	if len(message) == 0 {
		return lesson.Solution{}, errors.New("the beacon sends separators with nothing between them")
	}
	if winner.whole < 2 && winner.disputed() {
		return lesson.Solution{}, fmt.Errorf("the copies disagree too much for a vote: the signal is too weak, or at another rate (see --rate); the best guess is %.200q", message)
	}
	notes := []string{fmt.Sprintf("Copies that voted: %d.", winner.votes)}
	if winner.whole < 2 && winner.votes < safeVotes {
		notes = append(notes, "No two copies agree throughout, and there are too few for a safe vote: the message may have errors.")
	}
	if !winner.separated {
		notes = append(notes, fmt.Sprintf("There is no %q between the copies, so the start of the message was judged from its text.", separator))
	} else if bytes.Contains(message, []byte(separator)) {
		notes = append(notes, fmt.Sprintf("The message itself holds %q, so it may begin after any of them.", separator))
	}
	for _, other := range e.ballots[1:] {
		if text := other.message().bytes(); other.whole > 2 && !bytes.Equal(text, message) {
			notes = append(notes, fmt.Sprintf("Another message came whole %d times: %q.", other.whole, text))
		}
	}
	s := lesson.Found(message, winner.whole, notes...)
	if winner.whole < winner.votes && winner.votes < safeVotes {
		s.Suspect("The copies disagree, and there are too few to settle it.")
	}
	return s, nil
}

func (e *election) whyNone() error {
	sample := e.sample.loop()
	sample.Once = true
	best := bestText(sample)
	if bits.Period(best) < len(separator) {
		return fmt.Errorf("found what may be QPSK, but it repeats no message with %q between the copies: it is too weak, of another kind, or at another rate (see --rate)", separator)
	}
	return fmt.Errorf("found text, but no whole message of up to %d bytes that repeats; part of it reads %q", longestMessage, best)
}
