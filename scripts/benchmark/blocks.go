//go:build linux

package main

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/iqbook/iqbook/pkg/dsp"
)

const (
	// A stream repeats this many samples, so that it comes from the cache as a flowgraph's does.
	streamSamples = 1 << 15
	// blockSamples is how many outputs we make in a call: a GNU Radio buffer's worth.
	blockSamples = 1 << 13

	mixerFreq = 0.123456789
)

func pulseTaps() []float64 { return dsp.RootRaisedCosine(0.35, 16, 5) }

func (b *bench) fir(ctx context.Context) (result, error) {
	taps := pulseTaps()
	return b.stream(ctx, job{Name: "fir", Taps: taps, Up: 1}, fmt.Sprintf("%d real taps on complex samples", len(taps)), atLeast(1))
}

func (b *bench) interpolate(ctx context.Context) (result, error) {
	taps := pulseTaps()
	return b.stream(ctx, job{Name: "interpolate", Taps: taps, Up: 16}, fmt.Sprintf("by 16, with %d taps", len(taps)), atLeast(3))
}

func (b *bench) mixer(ctx context.Context) (result, error) {
	return b.stream(ctx, job{Name: "mixer", Freq: mixerFreq, Up: 1}, "a shift in frequency", atLeast(1))
}

// sideBySide has us and then the peers do a job on one core.
func (b *bench) sideBySide(ctx context.Context, j job) (we, they []timing, err error) {
	j.Input, j.Output = b.path("input"), b.path("output")
	if we, err = b.ask(ctx, onOneCore(ours()), j); err != nil {
		return nil, nil, err
	}
	they, err = b.ask(ctx, onOneCore(theirs()), j)
	return we, they, err
}

func (b *bench) stream(ctx context.Context, j job, title string, t target) (result, error) {
	we, they, err := b.sideBySide(ctx, j)
	if err != nil {
		return result{}, err
	}
	r := result{title: title + ", on one core"}
	for _, way := range slices.Concat(we, they) {
		r.figure(way.Name, "%6.1f MS/s out", 1e-6/way.Seconds)
	}
	r.judge("times as fast as the fastest peer", fastest(they)/fastest(we), t)
	return r, nil
}

func fastest(ways []timing) float64 {
	seconds := math.Inf(1)
	for _, way := range ways {
		seconds = min(seconds, way.Seconds)
	}
	return seconds
}

// block is one of our ways of doing a job on a stream.
type block struct {
	name    string
	process func(dst, x []complex128) []complex128
}

func blocksFor(j job) []block {
	switch j.Name {
	case "fir":
		return []block{{"dsp.FIR", dsp.NewFIR[complex128](j.Taps).Process}, {"dsp.FFTFilter", dsp.NewFFTFilter[complex128](j.Taps).Process}}
	case "interpolate":
		return []block{{"dsp.Resampler", dsp.NewResampler[complex128](j.Taps, j.Up, 1).Process}}
	default:
		return []block{{"dsp.Mixer", dsp.NewMixer(j.Freq).Process}}
	}
}

// streamWorker shares the first block's output, which the others must agree with.
func streamWorker(j job) ([]timing, error) {
	x := noise(streamSamples)
	pieces := slices.Collect(slices.Chunk(x, blockSamples/j.Up))
	var timings []timing
	var first, dst []complex128
	for _, b := range blocksFor(j) {
		var output []complex128
		for _, piece := range pieces {
			output = append(output, b.process(nil, piece)...)
		}
		if first == nil {
			first = output
		} else if len(output) < len(first)-blockSamples || !cmplxs.EqualApprox(output, first[:len(output)], 1e-9) {
			return nil, fmt.Errorf("%s differs from %s", b.name, timings[0].Name)
		}
		seconds := best(j.Runs, func() {
			for _, piece := range pieces {
				dst = b.process(dst, piece)
			}
		})
		timings = append(timings, timing{Name: "iqbook, " + b.name, Seconds: seconds / float64(len(first))})
	}
	return timings, j.share(x, first)
}

// phase runs a mixer for a thousand million samples, and compares the next block with exact arithmetic.
func (*bench) phase(context.Context) (result, error) {
	const samples, size = 1_000_000_000, 8000
	r := result{title: "the mixer's error after 1e9 samples, against exact arithmetic"}
	ones := slices.Repeat([]complex128{1}, size)
	worst := 0.0
	// A frequency near zero has bits too fine for a 64-bit phase.
	for _, freq := range []float64{mixerFreq, -1e-5 / 3} {
		mixer := dsp.NewMixer(freq)
		var y []complex128
		for range samples/size + 1 {
			y = mixer.Process(y, ones)
		}
		off := 0.0
		for i, v := range y {
			off = max(off, cmplx.Abs(v-exactTurn(freq, int64(samples+i))))
		}
		r.figure(fmt.Sprintf("%.9g cycles a sample", freq), "%.2g radians", off)
		worst = max(worst, off)
	}
	r.judge("radians, at worst", worst, atMost(1e-9))
	return r, nil
}

// exactTurn returns exp(2πi·freq·n), having dropped the whole cycles with no rounding.
func exactTurn(freq float64, n int64) complex128 {
	cycles := new(big.Rat).SetFloat64(freq)
	cycles.Mul(cycles, big.NewRat(n, 1))
	fraction, _ := new(big.Rat).SetFrac(new(big.Int).Mod(cycles.Num(), cycles.Denom()), cycles.Denom()).Float64()
	return cmplx.Rect(1, 2*math.Pi*fraction)
}
