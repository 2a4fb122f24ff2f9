package chain

import (
	"context"
	"fmt"
	"slices"

	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
)

// LineCode is the step that takes a line code off the symbols. Each part whose fields are zero is left out.
type LineCode struct {
	// Silence is how many symbols of 0 go before and after each burst. A carrier
	// that is off cannot be seen, so on-off keying loses the zeros at its ends.
	Silence int
	// Levels and tones are moved by -Centre and scaled by Gain, to lie from -1 to +1.
	Centre, Gain float64
	// Manchester takes the symbols in pairs, by modem.Falls. It has an entry a burst, and
	// goes round if there are more: 0 or 1 symbols to skip before the first pair.
	Manchester []int
	// Reference is the symbol before the first, where the data is in the changes: see modem.PhaseSteps.
	Reference complex128
}

// longestSilence is far more symbols than any character has.
const longestSilence = 1 << 12

// Run turns symbols into symbols.
func (l LineCode) Run(_ context.Context, in Data) (Data, error) {
	if len(in.Symbols) == 0 {
		return Data{}, lacking(l, KindSymbols)
	}
	if l.Silence > longestSilence {
		return Data{}, fmt.Errorf("a Silence of %d symbols is too long; give at most %d", l.Silence, longestSilence)
	}
	in.Kind, in.Symbols = KindSymbols, slices.Clone(in.Symbols)
	for n, burst := range in.Symbols {
		in.Symbols[n] = l.burst(n, burst)
	}
	return in, nil
}

func (l LineCode) burst(n int, symbols []complex128) []complex128 {
	if l.Silence > 0 {
		silence := make([]complex128, l.Silence)
		symbols = slices.Concat(silence, symbols, silence)
	}
	if l.Gain != 0 {
		levels := dsp.Real(symbols)
		for i := range levels {
			levels[i] = (levels[i] - l.Centre) * l.Gain
		}
		symbols = dsp.Complex(levels)
	}
	if len(l.Manchester) > 0 {
		symbols = modem.Falls(from(symbols, nth(l.Manchester, n)))
	}
	if l.Reference != 0 {
		symbols = modem.PhaseSteps(symbols, l.Reference)
	}
	return symbols
}

// nth goes round a list with an entry for each burst, since an edit to an earlier step may make more bursts.
func nth[T any](entries []T, n int) (entry T) {
	if len(entries) > 0 {
		entry = entries[n%len(entries)]
	}
	return entry
}

// from is x[first:], and upTo is x[:count], as far as x goes.
func from[T any](x []T, first int) []T { return x[max(0, min(first, len(x))):] }
func upTo[T any](x []T, count int) []T { return x[:max(0, min(count, len(x)))] }
