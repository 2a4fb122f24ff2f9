// Package narrow finds and tunes the slow signals that may lie anywhere in a radio's
// audio or I/Q. It holds only their own narrow bands in memory.
package narrow

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/internal/window"
)

const (
	// Stretches overlap by more than the longest packet: 350 bytes at 300 baud.
	step, overlap = 30, 10 // seconds
	// Longest is the most seconds that a stretch lasts.
	Longest = step + overlap
	// highestRate keeps a spectrum that resolves a few hertz to some tens of megabytes.
	highestRate = 4e6
)

// Stretch is some tens of seconds of a source.
type Stretch struct {
	Start float64 // seconds from the source's first sample

	ctx        context.Context
	source     protocol.Source
	first, len int
	rate       float64
}

// Scan gives hear overlapping stretches of x, and passes what it finds to use, in order.
func Scan[T any](ctx context.Context, x protocol.Source, rate, lowestRate float64, hear func(Stretch) ([]T, error), use func(T)) error {
	if !(rate >= lowestRate && rate <= highestRate) {
		return protocol.RateError(fmt.Sprintf("this receiver takes %.0f to %.0f samples a second, not %.0f", lowestRate, highestRate, rate))
	}
	search := func(w window.Window) ([]T, error) {
		return hear(Stretch{float64(w.First) / rate, ctx, x, w.First, w.Len, rate})
	}
	return window.Scan(ctx, x, window.Plan{Length: int(step * rate), Tail: int(overlap * rate)},
		func() func(window.Window) ([]T, error) { return search }, use)
}

// each passes on pieces of size samples, hop apart, with zeros beyond the end, until one starts at or past until.
func (s Stretch) each(size, hop, until int, use func([]complex128)) error {
	piece := make([]complex128, size)
	for at := 0; at < until; at += hop {
		n, err := 0, s.ctx.Err()
		if err == nil && at < s.len {
			n, err = s.source.Read(piece[:min(size, s.len-at)], s.first+at)
		}
		if err != nil {
			return err
		}
		clear(piece[n:])
		use(piece)
	}
	return nil
}

// Tune returns the band about each centre, at 0 Hz and at exactly newRate, with no
// delay. It is flat to 0.17 of newRate on each side, and gone by 0.37.
func (s Stretch) Tune(centres []float64, newRate float64) ([][]complex128, error) {
	const flat, mostHeld = 0.17, 20_000 // samples a second, for a whole stretch in memory
	if len(centres) == 0 {
		return nil, nil
	}
	// Neighbours share a first stage, if that at least halves the rate.
	low, high := slices.Min(centres), slices.Max(centres)
	shared := s.rate / math.Floor(s.rate*2*flat/(high-low+newRate))
	if len(centres) <= 2 || shared > min(s.rate/2, mostHeld) {
		return s.tune(centres, newRate)
	}
	band, err := s.tune([]float64{(low + high) / 2}, shared)
	if err != nil {
		return nil, err
	}
	inner := Stretch{s.Start, s.ctx, protocol.InMemory(band[0]), 0, len(band[0]), shared}
	return inner.tune(list.Map(centres, func(f float64) float64 { return f - (low+high)/2 }), newRate)
}

func (s Stretch) tune(centres []float64, newRate float64) ([][]complex128, error) {
	const cutoff, reach, piece = 0.27, 8, 1 << 13 // in terms of newRate; and samples that fit the cache
	const widestCutoff = 0.45                     // cycles per sample, where the rate goes up
	ratio := s.rate / newRate
	down, delay := max(1, int(ratio)), int(math.Ceil(reach*ratio))
	taps := dsp.LowPass(2*delay+1, min(cutoff/ratio, widestCutoff))
	bands := make([][]complex128, len(centres))
	mixers, filters := make([]*dsp.Mixer, len(centres)), make([]*dsp.Resampler[complex128], len(centres))
	for i, centre := range centres {
		mixers[i], filters[i] = dsp.NewMixer(math.Remainder(-centre/s.rate, 1)), dsp.NewResampler[complex128](taps, 1, down)
		bands[i] = make([]complex128, 0, (s.len+delay+piece)/down+1)
	}
	mixed := make([]complex128, piece)
	err := s.each(piece, piece, s.len+delay, func(x []complex128) {
		for i := range bands {
			bands[i] = append(bands[i], filters[i].Process(mixed, mixers[i].Process(mixed, x))...)
		}
	})
	for i, band := range bands {
		bands[i] = make([]complex128, int(float64(s.len)/ratio))
		for n := range bands[i] {
			bands[i][n] = dsp.Interpolate(band, (float64(n)*ratio+float64(delay))/float64(down))
		}
	}
	return bands, err
}

// Runs returns the start and end of each run of scores that adds up to more than least.
// A run ends at its highest total, once the total has fallen from there by dip, or to zero.
func Runs(scores []float64, least, dip float64) (runs [][2]int) {
	for start := 0; start < len(scores); {
		end, total, best := start+1, 0.0, 0.0
		for i := start; i < len(scores); i++ {
			if total += scores[i]; total > best {
				end, best = i+1, total
			} else if !(total > max(0, best-dip)) {
				break
			}
		}
		if best > least {
			runs = append(runs, [2]int{start, end})
		}
		start = end
	}
	return runs
}

// Suits is true of sound and of slow I/Q. Fast I/Q is worth searching only if its strongest band is narrow.
func Suits(s protocol.Sight) bool {
	const slow, widest = 200_000, 3000 // samples a second; and hertz, as a voice channel has
	return s.Rate <= slow || s.Rate <= highestRate && s.Width > 0 && s.Width <= widest
}
