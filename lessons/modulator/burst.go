package modulator

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
)

// burst is the best account of a capture at one timing.
type burst struct {
	timing     int          // symbol k peaks at sample 16·k + timing
	symbols    []complex128 // of the whole file
	noise      []float64    // the power of the noise in each
	first, end int          // symbols[first:end] are the payload's; the rest is silence or noise
	gain       complex128   // its phase is within 45° of zero
}

func (b *burst) peak(k int) int { return k*samplesPerSymbol + b.timing }

// energy returns how much of the symbols' energy the burst explains.
func (b *burst) energy() float64 { return 2 * dsp.AbsSquared(b.gain) * float64(b.end-b.first) }

// wrongBits returns how many to expect at this Es/N0, a ratio.
func (b *burst) wrongBits(esN0 float64) float64 {
	return 2 * float64(b.end-b.first) * modem.PSKBitErrorRate(len(mapping), dsp.DB(esN0/2))
}

// findBurst starts from the strongest byte, and then lets the gain and the
// extent improve each other. Where it finds nothing, the burst has no energy.
func findBurst(symbols []complex128, noise []float64, timing int) burst {
	b := burst{timing: timing, symbols: symbols, noise: noise}
	b.first = strongestByte(symbols, noise)
	b.end = b.first + symbolsPerByte
	b.gain = gainOf(symbols[b.first:b.end])
	for round := 0; round < 3 && b.gain != 0; round++ {
		b.first, b.end, _ = list.BestRun(b.presence(0, len(symbols)), symbolsPerByte)
		b.gain = gainOf(symbols[b.first:b.end])
	}
	return b
}

// strongestByte returns the first of the four symbols that stand highest above what noise could reach.
func strongestByte(symbols []complex128, noise []float64) (first int) {
	const noiseReach = 8
	best := math.Inf(-1)
	for k := range len(symbols) - symbolsPerByte + 1 {
		power, noisePower := dsp.Power(symbols[k:][:symbolsPerByte]), floats.Sum(noise[k:][:symbolsPerByte])/symbolsPerByte
		if excess := power - noiseReach*noisePower; excess > best {
			first, best = k, excess
		}
	}
	return first
}

// gainOf returns what ±1 ± i were multiplied by to give these symbols, but for quarter turns.
func gainOf(symbols []complex128) complex128 {
	var fourth, sum complex128
	for _, z := range symbols {
		fourth -= z * z * z * z // (±1 ± i)⁴ is -4, whatever the data
	}
	if fourth == 0 {
		return 0
	}
	back := cmplx.Rect(1, -cmplx.Phase(fourth)/4)
	for _, z := range symbols {
		turned := z * back
		sum += z * complex(math.Copysign(1, real(turned)), -math.Copysign(1, imag(turned)))
	}
	return sum / complex(2*float64(len(symbols)), 0)
}

// presence says how much nearer each of these slots is to a symbol than to silence: 1 for a clean
// symbol, -1 for silence. Noise counts against it, so that loud noise is not taken for symbols.
func (b *burst) presence(from, to int) []float64 {
	const mostLevel = 1.25 // beyond this, louder is no more like a symbol
	scores, unit := make([]float64, to-from), dsp.AbsSquared(b.gain)
	for i := range scores {
		z := b.symbols[from+i] * cmplx.Conj(b.gain)
		scores[i] = (min(math.Abs(real(z)), mostLevel*unit)+min(math.Abs(imag(z)), mostLevel*unit)-b.noise[from+i])/unit - 1
	}
	return scores
}

// hasGap reports whether some stretch of the burst is more like silence than like symbols, by more than noise explains.
func (b *burst) hasGap() bool {
	_, _, silence := list.BestRun(dsp.Scale(b.presence(b.first, b.end), -1), 1)
	return silence > 2.5
}

// straySymbols reports whether a run that is not whole bytes fits better, and by more than noise explains.
func (b *burst) straySymbols(esN0 float64) bool {
	presence := b.presence(0, len(b.symbols))
	_, _, bytewise := list.BestRun(presence, symbolsPerByte)
	_, _, free := list.BestRun(presence, 1)
	return free-bytewise > max(0.5, 12/esN0)
}

// hasCompany reports whether a byte's worth of signal lies outside the burst.
func (b *burst) hasCompany() bool {
	_, _, before := list.BestRun(b.presence(0, b.first), 1)
	_, _, after := list.BestRun(b.presence(b.end, len(b.symbols)), 1)
	return max(before, after) > symbolsPerByte-1
}
