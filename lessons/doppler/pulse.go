package doppler

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/pkg/dsp"
)

// pulse is the roll-off of a root-raised cosine, or else rectangular.
type pulse float64

const rectangular pulse = -1

// exactReach is in symbols: beyond it, a pulse's tails are too faint to tell it from another.
const exactReach = 8

// taps returns the pulse with an energy of 1. A shaped one reaches this many symbols to each side.
func (p pulse) taps(samplesPerSymbol float64, reach int) []float64 {
	taps := dsp.Boxcar(int(math.Round(samplesPerSymbol)))
	if p != rectangular {
		taps = dsp.RootRaisedCosine(float64(p), samplesPerSymbol, reach)
	}
	return dsp.Scale(taps, 1/floats.Norm(taps, 2))
}

// matchedFilter returns the pulse without the tails that are too faint to be worth computing.
func (p pulse) matchedFilter(samplesPerSymbol float64) []float64 {
	return p.taps(samplesPerSymbol, int(2.5+0.5/max(float64(p), 0.1)))
}

func (p pulse) String() string {
	if p == rectangular {
		return "a rectangular pulse"
	}
	return fmt.Sprintf("a root-raised cosine with a roll-off of roughly %g", float64(p))
}
