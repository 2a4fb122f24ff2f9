package chain

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
)

// Demap is the step that gives each symbol its bits.
type Demap struct {
	Mapping modem.Constellation // the first point stands for 0, the next for 1, and so on
	// These have an entry a burst, and go round if there are more.
	Turns       []complex128 // what brings its symbols to Mapping's phase; 1 if there is none
	Lead, Trail []int        // symbols at its start and at its end that are only silence
	// KeepSilence leaves those among the symbols, for a [Vote]. Otherwise the symbols lose them, as the bits do.
	KeepSilence bool
}

// Run turns symbols into bits, and sets Points to the mapping.
func (d Demap) Run(_ context.Context, in Data) (Data, error) {
	if len(in.Symbols) == 0 {
		return Data{}, lacking(d, KindSymbols)
	}
	if err := checkMapping(d.Mapping); err != nil {
		return Data{}, err
	}
	in.Kind, in.Points, in.Bits = KindBits, d.Mapping, make([][]byte, len(in.Symbols))
	in.Symbols = slices.Clone(in.Symbols)
	for n, burst := range in.Symbols {
		burst = from(upTo(burst, len(burst)-max(0, nth(d.Trail, n))), nth(d.Lead, n))
		in.Bits[n] = d.Mapping.Demap(dsp.Scale(burst, cmp.Or(nth(d.Turns, n), 1)))
		if !d.KeepSilence {
			in.Symbols[n] = burst
		}
	}
	return in, nil
}

func checkMapping(points modem.Constellation) error {
	if n := len(points); n < 2 || n&(n-1) != 0 {
		return fmt.Errorf("a mapping of %d points gives no whole number of bits; it needs 2, 4, 8 or another power of two", n)
	}
	return nil
}
