package modulator

import (
	"context"

	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
)

// blockSymbols is how many symbols' worth of samples are read at a time.
const blockSymbols = 4096

// recording reduces a capture to one value for each slot of 16 samples, a block at a time.
type recording struct {
	ctx  context.Context
	file *capture.File

	from, samples int // the part of the file that it is
}

// window returns n samples from start, with zeros for those before or after it.
func (r recording) window(start, n int) ([]complex128, error) {
	if err := r.ctx.Err(); err != nil {
		return nil, err
	}
	x := make([]complex128, n)
	_, err := r.file.ReadIQ(x[max(0, -start):max(0, -start, min(n, r.samples-start))], r.from+max(0, start))
	return x, err
}

// eachSlot returns a value for each slot, from the reach samples that begin at offset
// in it. Reduce gets the samples of a run of slots, and returns their values.
func eachSlot[T any](r recording, offset, reach int, reduce func(x []complex128) []T) ([]T, error) {
	slots := (r.samples + samplesPerSymbol - 1) / samplesPerSymbol
	values := make([]T, 0, slots)
	for k := 0; k < slots; k += blockSymbols {
		x, err := r.window(k*samplesPerSymbol+offset, (min(blockSymbols, slots-k)-1)*samplesPerSymbol+reach)
		if err != nil {
			return nil, err
		}
		values = append(values, reduce(x)...)
	}
	return values, nil
}

// symbols returns the matched filter's reading of a pulse that peaks timing samples into each slot.
func (r recording) symbols(timing int) ([]complex128, error) {
	return eachSlot(r, timing-tailSamples, len(pulse), func(x []complex128) []complex128 { return modem.Match(x, pulse, samplesPerSymbol) })
}

// noise returns the power that white noise adds to each slot's symbol. It is
// measured at high frequencies, where the signal has none.
func (r recording) noise() ([]float64, error) {
	const reach = 2 * samplesPerSymbol // the slot, and half of each neighbour
	secondDifference, noiseGain := []float64{1, -2, 1}, 6.0
	return eachSlot(r, -samplesPerSymbol/2-2, reach+2, func(x []complex128) (noise []float64) {
		for fast := dsp.Filter(x, secondDifference)[2:]; len(fast) >= reach; fast = fast[samplesPerSymbol:] {
			noise = append(noise, dsp.Power(fast[:reach])/noiseGain/samplesPerSymbol)
		}
		return noise
	})
}
