package gps

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// Whatever the recording's rate, the search works at about four samples a chip.
const (
	period   = 4096 // samples in a millisecond
	workRate = period * 1000
)

// prepare returns x, which lasts this many milliseconds, at workRate and without its tones.
func prepare(x []complex128, periods int) []complex128 {
	x = slices.Clone(x)
	cmplxs.AddConst(-dsp.Mean(x), x)
	// Fading the ends keeps a loud tone from leaking over the whole spectrum.
	fade := len(x) / 40
	for n := range fade {
		gain := complex(0.5-0.5*math.Cos(math.Pi*float64(n)/float64(fade)), 0)
		x[n] *= gain
		x[len(x)-1-n] *= gain
	}
	bins, resampled := dsp.FFT(x), make([]complex128, periods*period)
	half := min(len(bins), len(resampled)) / 2
	kept := slices.Concat(bins[len(bins)-half:], bins[:half])
	removeTones(kept, periods)
	copy(resampled, kept[half:])
	copy(resampled[len(resampled)-half:], kept[:half])
	return dsp.IFFT(resampled)
}

// removeTones clears each kilohertz that stands far above those round it. It
// looks no finer, because a strong satellite is itself a line every kilohertz.
func removeTones(bins []complex128, binsPerKHz int) {
	const (
		neighbours = 256 // kilohertz
		tooStrong  = 12  // times their median; a weaker tone adds under a tenth to the search's noise
	)
	strips := slices.Collect(slices.Chunk(bins, binsPerKHz))
	powers := list.Map(strips, dsp.Power)
	for from := 0; from < len(strips); from += neighbours {
		end := min(len(strips), from+neighbours)
		median := list.Median(powers[end-neighbours : end])
		for i := from; i < end; i++ {
			if powers[i] > tooStrong*median {
				clear(strips[i])
			}
		}
	}
}
