package yellow6

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/estimate"
	"github.com/iqbook/iqbook/pkg/track"
)

const (
	fewestSymbols = 2 * symbolsPerByte
	mostSamples   = 50_000_000 // the receiver holds the whole signal in memory
	// timingSlack is how many samples noise may move the estimate of a symbol's edge.
	timingSlack = 2
	// maxCarrierOffset, in cycles a symbol, allows for a clock that is 0.25% off.
	maxCarrierOffset = 0.01
	// mostScatter is what a believable message may have; noise has 0.36.
	mostScatter = 0.2
	// Quiet is under quietShare of the most power that any levelSymbols average.
	levelSymbols, quietShare = 64, 1.0 / 3
)

var errNoSignal = errors.New("found no QPSK at 10 samples per cycle and 40 per symbol: this is noise, or another kind of capture")

func receive(_ context.Context, wave []float64) (lesson.Solution, error) {
	if len(wave) < fewestSymbols*samplesPerSymbol {
		return lesson.Solution{}, fmt.Errorf("%d samples are too few: two bytes take %d", len(wave), fewestSymbols*samplesPerSymbol)
	}
	b, err := demodulate(wave)
	if err != nil {
		return lesson.Solution{}, err
	}
	strong := b.symbols[b.first:b.end]
	averaged := track.Average(strong, symbolsPerByte*bits.Period(toBytes(strong)))
	// What differs between copies by more than noise explains is no copy: text can resemble itself.
	if spread := 1 - dsp.Power(averaged)/dsp.Power(strong); spread > 0.1 && spread > 3*scatter(strong) {
		averaged = strong[:len(strong)-len(strong)%symbolsPerByte]
	}
	if !(scatter(averaged) < mostScatter) {
		return lesson.Solution{}, errNoSignal
	}
	if quadrants := mapping.Demap(averaged); bytes.Equal(quadrants[2:], quadrants[:len(quadrants)-2]) {
		return lesson.Solution{}, errors.New("found a steady carrier whose phase never changes, so it holds no message")
	}
	return b.read(averaged), nil
}

// rotations are the four ways up that QPSK may be.
var rotations = []complex128{1, 1i, -1, -1i}

// read finds the rotation, and where in the average of the copies the message starts.
func (b burst) read(averaged []complex128) lesson.Solution {
	loop := lesson.Loop{Step: bitsPerSymbol, Start: edge(0, b.startGap), End: edge(b.end-b.first, b.endGap)}
	for _, rotation := range rotations {
		loop.Turns = append(loop.Turns, mapping.Demap(dsp.Scale(averaged, rotation)))
	}
	likely := slices.IndexFunc(rotations, func(r complex128) bool { return math.Abs(cmplx.Phase(b.likelyRotation/r)) < math.Pi/4 })
	r := loop.Best(func(r lesson.Reading) float64 { return bits.TextScore(r.Message) + r.Framing(likely) })
	var notes []string
	if r.Edges == 0 {
		notes = append(notes, "The recording starts and ends within a copy, so the message's first character was judged from its text.")
	}
	if bits.TextScore(r.Message) < 0 {
		notes = append(notes, "Nothing looks like text, so the phase rotation and the byte boundaries may be wrong.")
	}
	received := toBytes(dsp.Scale(b.symbols[(b.first+r.Start/bitsPerSymbol)%symbolsPerByte:], rotations[r.Turn]))
	s := lesson.Found(r.Message, bytes.Count(received, r.Message), notes...)
	if once := b.end-b.first < len(averaged)+symbolsPerByte; once && max(b.startGap, b.endGap) > timingSlack {
		s.SuspectCut()
	}
	s.SuspectNoise(lesson.ExpectedErrors(mapping, dsp.Scale(averaged, complex(math.Sqrt(dsp.Power(mapping)/dsp.Power(averaged)), 0))))
	s.SuspectSlip()
	return s
}

// edge is an end of the recording that lies gap samples from the start of a symbol.
// It is evidence of an end of the message, since a cut falls on a byte's edge once in 160.
func edge(symbol, gap int) lesson.Edge {
	e := lesson.Edge{At: bitsPerSymbol * symbol}
	if gap <= timingSlack {
		e.Evidence = 7 - 2*float64(gap)
	}
	return e
}

// burst is a capture reduced to symbols.
type burst struct {
	symbols    []complex128 // I + iQ, on the diagonals but for a rotation by quarter turns
	first, end int          // symbols[first:end] hold the signal; the rest is silence or noise

	// startGap and endGap are how many samples the transmission's first and last
	// whole symbols are from the cut; 0 where the recording outlasts it.
	startGap, endGap int
	// likelyRotation is right if the carrier's phase is zero where a symbol starts.
	likelyRotation complex128
}

func demodulate(wave []float64) (burst, error) {
	wave = slices.Clone(wave)
	floats.AddConst(-dsp.Mean(wave), wave)
	// The contest sends I·cos + Q·sin, so Q comes out upright when mixing up.
	matched := dsp.Convolve(dsp.Mix(nil, dsp.Complex(wave), carrier), dsp.Boxcar(samplesPerSymbol))
	var symbols []complex128
	var starts []int
	for _, last := range track.Instants(matched, samplesPerSymbol) {
		if start := last - samplesPerSymbol + 1; start >= -timingSlack && last < len(wave)+timingSlack {
			symbols, starts = append(symbols, matched[last]), append(starts, start)
		}
	}
	var b burst
	b.first, b.end = estimate.ActiveSpan(symbols, levelSymbols, quietShare)
	count := b.end - b.first
	if count < fewestSymbols {
		return b, errNoSignal
	}
	steady, coherence := track.Derotate(symbols[b.first:b.end], 4, maxCarrierOffset)
	from, to := starts[b.first], starts[b.end-1]+samplesPerSymbol
	// A clean signal has all its power in the symbols; white noise has 1/20 there.
	share := 2 * dsp.Power(steady) / dsp.Power(wave[max(from, 0):min(to, len(wave))])
	const chanceCoherence = 16 // of count·coherence², which noise passes less than once in 10,000 tries
	if !(share > 0.3 && coherence > 0.8 || share > 0.06 && float64(count)*coherence*coherence > chanceCoherence) {
		return b, errNoSignal
	}

	if b.first == 0 {
		b.startGap = max(from, -from)
	}
	if b.end == len(symbols) {
		b.endGap = max(len(wave)-to, to-len(wave))
	}
	early := min(count, 64)
	b.likelyRotation = cmplxs.Dot(steady[:early], symbols[b.first:][:early]) * cmplx.Rect(1, -2*math.Pi*carrier*float64(from))
	// Weak symbols at the edges may still be good ones: turn them as their neighbours were.
	turnOf := func(i int) complex128 { return cmplx.Rect(1, cmplx.Phase(steady[i])-cmplx.Phase(symbols[b.first+i])) }
	b.symbols = slices.Concat(dsp.Scale(symbols[:b.first], turnOf(0)), steady, dsp.Scale(symbols[b.end:], turnOf(count-1)))
	return b, nil
}

// scatter returns the share of the symbols' power by which they miss the four points.
func scatter(symbols []complex128) float64 {
	ideal := mapping.Map(mapping.Demap(symbols))
	likeness := real(cmplxs.Dot(ideal, symbols)) / (cmplxs.Norm(ideal, 2) * cmplxs.Norm(symbols, 2))
	return 1 - likeness*likeness
}

func toBytes(symbols []complex128) []byte {
	return bits.Pack(mapping.Demap(symbols), bits.HighFirst)
}
