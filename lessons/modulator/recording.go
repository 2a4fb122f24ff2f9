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
}

func (r recording) slots() int { return (r.file.Samples + samplesPerSymbol - 1) / samplesPerSymbol }

// window returns n samples from start, with zeros for those before or after the file.
func (r recording) window(start, n int) ([]complex128, error) {
	if err := r.ctx.Err(); err != nil {
		return nil, err
	}
	x := make([]complex128, n)
	_, err := r.file.ReadIQ(x[max(0, -start):], max(0, start))
	return x, err
}

// symbols returns the matched filter's reading of a pulse that peaks timing samples into each slot.
func (r recording) symbols(timing int) ([]complex128, error) {
	symbols := make([]complex128, 0, r.slots())
	for k := 0; k < r.slots(); k += blockSymbols {
		x, err := r.window(k*samplesPerSymbol+timing-tailSamples, (min(blockSymbols, r.slots()-k)-1)*samplesPerSymbol+len(pulse))
		if err != nil {
			return nil, err
		}
		symbols = append(symbols, modem.Match(x, pulse, samplesPerSymbol)...)
	}
	return symbols, nil
}

// noise returns the power that white noise adds to each slot's symbol. It is
// measured at high frequencies, where the signal has none.
func (r recording) noise() ([]float64, error) {
	const reach = 2 * samplesPerSymbol // the slot, and half of each neighbour
	secondDifference, noiseGain := []float64{1, -2, 1}, 6.0
	noise := make([]float64, 0, r.slots())
	for k := 0; k < r.slots(); k += blockSymbols {
		count := min(blockSymbols, r.slots()-k)
		x, err := r.window(k*samplesPerSymbol-samplesPerSymbol/2-2, (count-1)*samplesPerSymbol+reach+2)
		if err != nil {
			return nil, err
		}
		fast := dsp.Filter(x, secondDifference)[2:]
		for i := range count {
			noise = append(noise, dsp.Power(fast[i*samplesPerSymbol:][:reach])/noiseGain/samplesPerSymbol)
		}
	}
	return noise, nil
}
