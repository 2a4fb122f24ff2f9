package identify

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/internal/measure"
	"github.com/iqbook/iqbook/pkg/modem"
)

// ChipCode is a pattern of chips that stands for one bit, or its negative for the
// other. If the receiver gave chips[b] for each burst b, a span's symbols are
//
//	x := chips[span.Burst][span.Start:span.End] // with Centre taken from each
//	dsp.Scale(modem.Despread(x, Chips, 1), Gain)
//
// A span may overhang its burst by less than a bit. Zeros stand for those chips.
type ChipCode struct {
	Chips  []float64  // each 1 or -1
	Centre complex128 // the middle of the receiver's points
	Gain   complex128
	Spans  []ChipSpan // one for each of Signal.Symbols
}

// ChipSpan is the chips of one burst that make whole bits.
type ChipSpan struct{ Burst, Start, End int }

// clarity is the size of a despread signal's symbols, over their scatter.
func (s Signal) clarity() float64 {
	mean, spread := stat.PopMeanStdDev(dsp.Abs(dsp.Complex(dsp.Real(slices.Concat(s.Symbols...)))), nil)
	return mean / spread
}

// despreadSignal looks for a code in a signal of two points, or in QPSK.
func despreadSignal(source Signal) (Signal, bool) {
	if len(source.Points) != 2 && source.Modulation != QPSK || source.Modulation == OFDM || len(source.Symbols) == 0 {
		return source, false
	}
	// Two points are brought to ±1, and four to ±1±i, so that I alone shows the code.
	code := &ChipCode{Centre: dsp.Mean(source.Points)}
	points, corner := modem.Constellation{-1, 1}, complex(1, 0)
	if source.Modulation == QPSK {
		points, corner = source.Points, 1+1i
	}
	upright := corner / (source.Points[1] - code.Centre)
	chips := make([][]complex128, len(source.Symbols))
	for b, symbols := range source.Symbols {
		chips[b] = dsp.Scale(measure.Shifted(symbols, -code.Centre), upright)
	}
	guess, ok := guessCode(dsp.Real(slices.MaxFunc(chips, func(a, b []complex128) int { return len(a) - len(b) })))
	if !ok {
		return source, false
	}
	code.Chips = relearnCode(chips, guess)

	signal, level := source, 0.0
	signal.Points, signal.Code, signal.Symbols, signal.Text = points, code, nil, ""
	for b, burst := range chips {
		if span := wholeBits(burst, code.Chips, guess, source.Modulation == QPSK); span.End > span.Start {
			span.Burst = b
			code.Spans = append(code.Spans, span)
			signal.Symbols = append(signal.Symbols, code.despread(source.Symbols, span))
		}
	}
	all := slices.Concat(signal.Symbols...)
	if len(all) < fewestSpreadBits {
		return source, false
	}
	for _, v := range all {
		level += math.Abs(real(v*upright)) / float64(len(all))
	}
	code.Gain = upright * points[1] / corner / complex(level, 0)
	for b, symbols := range signal.Symbols {
		signal.Symbols[b] = dsp.Scale(symbols, code.Gain)
	}
	signal.Findings = append(slices.Clone(source.Findings), guess.finding(code.Chips))
	return signal, true
}

// bitPhase returns the chip, within the first bit's length, at which despreading gives most.
func bitPhase(burst []complex128, code []float64) int {
	n := len(code)
	skip := max(0, len(burst)/n/2-500) * n
	matches := dsp.Correlate(padded(burst, skip-n, min(len(burst), skip+1000*n)+n), dsp.Complex(code))
	sums := make([]float64, n)
	for i, v := range matches {
		sums[i%n] += dsp.AbsSquared(v)
	}
	return floats.MaxIdx(sums)
}

// wholeBits returns the stretch of a burst in which the code is really there.
func wholeBits(burst []complex128, code []float64, guess codeGuess, twoRails bool) ChipSpan {
	const leastOdds = 20 // summed over a burst; a run in noise stays far below
	n, first := len(code), bitPhase(burst, code)
	if first > n/2 {
		first -= n
	}
	bits := modem.Despread(padded(burst, first, len(burst)+n/2), code, 1)
	// odds are the log of how much likelier a bit is than nothing.
	odds, noise := make([]float64, len(bits)), max(guess.noise/float64(n), 0.01*guess.level*guess.level)
	for i, v := range bits {
		size := math.Abs(real(v))
		if twoRails {
			size = cmplx.Abs(v) / math.Sqrt2
		}
		odds[i] = guess.level * (min(size, guess.level) - guess.level/2) / noise
	}
	from, to, sum := list.BestRun(odds, 1)
	if sum < leastOdds {
		return ChipSpan{}
	}
	// A lost bit does more harm than a spare one, so a doubtful end is kept.
	const doubt = -5
	if from > 0 && odds[from-1] > doubt {
		from--
	}
	if to < len(odds) && odds[to] > doubt {
		to++
	}
	return ChipSpan{Start: first + from*n, End: first + to*n}
}

// relearnCode votes on each chip with the bits of all the bursts.
func relearnCode(chips [][]complex128, guess codeGuess) []float64 {
	const enoughVotes = 2000 // bits
	var blocks []float64
	for _, burst := range chips {
		if len(blocks) < enoughVotes*len(guess.chips) {
			span := wholeBits(burst, guess.chips, guess, false)
			blocks = append(blocks, dsp.Real(padded(burst, span.Start, span.End))...)
		}
	}
	code := signs(weighBlocks(blocks, signs(matchBlocks(blocks, guess.chips)), len(guess.chips)))
	return dsp.Scale(code, code[0])
}

// padded returns a copy of x[from:to], with zeros where that lies outside x.
func padded(x []complex128, from, to int) []complex128 {
	part := make([]complex128, max(0, to-from))
	if from < len(x) && to > max(0, from) {
		copy(part[max(0, -from):], x[max(0, from):])
	}
	return part
}

func (g codeGuess) finding(code []float64) Finding {
	pattern := list.Map(code, func(chip float64) byte { return "-+"[int(chip+1)/2] })
	snr := g.level * g.level / g.noise
	return Finding{What: "chip code", Value: fmt.Sprintf("%d chips per bit: %s", len(code), pattern),
		Evidence: fmt.Sprintf("This is direct-sequence spread spectrum (DSSS). Cut into runs of %d, the chips are this spreading code or its negative, which holds %.0f%% of their power. Despreading takes the SNR from %.0f dB to %.0f dB: the spreading gain.",
			len(code), 100*snr/(1+snr), dsp.DB(snr), dsp.DB(snr*float64(len(code)))),
		Rivals: []string{"its negative, which inverts every bit"}}
}
