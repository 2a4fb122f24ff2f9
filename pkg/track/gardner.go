package track

import (
	"math"

	"github.com/iqbook/iqbook/internal/base/vec"
	"github.com/iqbook/iqbook/pkg/internal/guard"
	"github.com/iqbook/iqbook/pkg/internal/lagrange"
)

// instantsPerSymbol is the least number of places in a symbol at which a [Gardner] can read.
const instantsPerSymbol = 256

// Gardner is a matched filter and a [SymbolSync] in one: samples go in, and one
// value a symbol comes out. It is quicker than the two apart, as a polyphase
// filter is computed only at the two instants in each symbol that the timing
// loop needs. A NaN or an infinity spoils the symbols whose filter reaches it,
// and no others.
type Gardner struct {
	bank   [][]float64  // row p reads p/(len(bank)-1) of a sample later than row 0; last tap first
	window []complex128 // earlier samples that are still needed, then those being read
	clock  symbolClock  // says where in window the next symbol's filter starts
}

// NewGardner returns a loop whose matched filter has these symmetric taps.
// There must be at least 2 samples a symbol, and need not be a whole number.
// The bandwidth is a fraction of the symbol rate, such as 0.002, and is true of
// a roll-off near 0.35: sharper edges widen it. A bandwidth of 0 never adjusts.
func NewGardner(taps []float64, samplesPerSymbol, bandwidth float64) *Gardner {
	guard.Require(len(taps) > 0, "track: a timing loop needs at least one tap")
	g := &Gardner{clock: newSymbolClock(samplesPerSymbol, bandwidth)}
	steps := int(math.Ceil(instantsPerSymbol / samplesPerSymbol))
	for p := range steps + 1 {
		g.bank = append(g.bank, laterTaps(taps, float64(p)/float64(steps)))
	}
	g.window = make([]complex128, len(g.bank[0])+g.clock.lookBack())
	g.SetNext(0)
	return g
}

// laterTaps folds a cubic interpolator into taps: the result, reversed and
// three longer, reads the filter's output a fraction u of a sample later.
func laterTaps(taps []float64, u float64) []float64 {
	row, lagrange := make([]float64, len(taps)+3), lagrange.Weights(u)
	for i, tap := range taps {
		for j, weight := range lagrange {
			row[len(taps)-1-i+j] += weight * tap
		}
	}
	return row
}

// SetNext tells the loop that the middle of the next symbol comes this many
// samples after the next sample that it is given. A new loop assumes 0.
func (g *Gardner) SetNext(middle float64) {
	guard.Require(middle >= 0, "track: the next symbol cannot lie in the past")
	g.clock.index, g.clock.fraction = split(middle - g.Delay() + 1) // row 0 is centred one sample before Delay
	g.clock.index += len(g.window)
}

// Delay returns how many samples must follow the middle of a symbol before it comes out.
func (g *Gardner) Delay() float64 { return float64(len(g.bank[0])) / 2 }

// ClockError returns how many parts per million fast the loop finds the transmitter's clock.
func (g *Gardner) ClockError() float64 { return g.clock.ppm() }

// Process returns the symbols that x completes. dst may be x, or nil to allocate.
func (g *Gardner) Process(dst, x []complex128) []complex128 {
	g.window = append(g.window, x...)
	c := &g.clock
	for dst = dst[:0]; c.index+len(g.bank[0]) <= len(g.window); {
		back, fraction := split(c.fraction - c.period/2)
		between, symbol := vec.DotComplex(g.row(fraction), g.window[c.index+back:]), vec.DotComplex(g.row(c.fraction), g.window[c.index:])
		c.advance(between, symbol)
		dst = append(dst, symbol)
	}
	g.window = c.forget(g.window, len(g.bank[0]))
	return dst
}

func (g *Gardner) row(fraction float64) []float64 {
	return g.bank[int(fraction*float64(len(g.bank)-1)+0.5)]
}
