package chain

import (
	"context"
	"fmt"
	"slices"

	"github.com/iqbook/iqbook/pkg/track"
)

// Vote is the step that makes one good copy of a message from several, by track.Vote. It follows a [Demap].
type Vote struct {
	Copies []track.Stretch // in the bursts, laid end to end
	Period int             // symbols in one copy
	Laps   int             // how often the result is repeated, since the message may start part of the way through
}

// mostLaps is more than enough: a message that starts anywhere in one lap ends within the next.
const mostLaps = 16

// Run turns symbols into one burst of symbols.
func (v Vote) Run(_ context.Context, in Data) (Data, error) {
	symbols := slices.Concat(in.Symbols...)
	if len(symbols) == 0 || len(in.Points) == 0 {
		return Data{}, lacking(v, KindSymbols)
	}
	if v.Period < 1 || v.Period > len(symbols) || v.Laps < 1 || v.Laps > mostLaps {
		return Data{}, fmt.Errorf("a vote on %d symbols needs a Period from 1 to that, and 1 to %d Laps; it has %d and %d", len(symbols), mostLaps, v.Period, v.Laps)
	}
	for _, c := range v.Copies {
		if c.Start < 0 || c.End < c.Start || c.End > len(symbols) || c.Place < 0 || c.Place > len(symbols) {
			return Data{}, fmt.Errorf("the copy from symbol %d to %d lies outside the %d that there are; a change to an earlier step moves the copies", c.Start, c.End, len(symbols))
		}
	}
	in.Kind, in.Symbols = KindSymbols, [][]complex128{slices.Repeat(track.Vote(symbols, v.Copies, v.Period, in.Points), v.Laps)}
	return in, nil
}
