//go:build linux

package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/channel"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
)

// The pass is the doppler lesson's, but that it does not fade with range.
const (
	passSeconds = 600
	passRate    = 48000
	passBaud    = 4800
	passEsN0    = 18 // decibels
	passLevel   = 0.25
	passMessage = "flag{a_steady_pass_for_the_clock}"
	passText    = passMessage + " | "
)

// copiesSent returns how many copies of the text a pass of this length holds.
func copiesSent(seconds int) float64 {
	return math.Floor(float64(seconds) * passBaud / float64(4*len(passText)))
}

// pass returns the path of a recording of this length, centred on the closest approach.
func (b *bench) pass(ctx context.Context, seconds int) (string, error) {
	return b.once(fmt.Sprintf("pass-%d.cf32", seconds), func(path string) error {
		file, err := os.Create(path)
		if err != nil {
			return err
		}
		w := bufio.NewWriterSize(file, 1<<20)
		// Syncing keeps the writing out of what is timed next.
		if err := errors.Join(record(ctx, w, seconds), w.Flush(), file.Sync(), file.Close()); err != nil {
			return errors.Join(err, os.Remove(path))
		}
		return nil
	})
}

func record(ctx context.Context, w *bufio.Writer, seconds int) error {
	const carrier, fine, blocksPerSecond = 145.8e6, 200, 20 // hertz; steps of the waveform in a symbol
	wave := beaconWave(fine)
	orbit, start := channel.Orbit{Altitude: 500e3}, -float64(seconds)/2
	// step says where in the waveform the signal is that arrives at a time.
	step := func(t float64) float64 { return (t - start + 1 - orbit.Range(t)/channel.LightSpeed) * passBaud * fine }
	path := channel.NewPass(orbit, carrier, passRate, start)
	hiss := channel.NewNoise[complex128](passLevel*passLevel*passRate/passBaud/dsp.FromDB(passEsN0), 1)
	block := make([]complex128, passRate/blocksPerSecond)
	for n := range seconds * blocksPerSecond {
		t := start + float64(n)/blocksPerSecond
		from, stride := step(t), (step(t+1.0/blocksPerSecond)-step(t))/float64(len(block))
		for i := range block {
			block[i] = wave[int(from+float64(i)*stride)%len(wave)]
		}
		cmplxs.ScaleReal(passLevel*orbit.Range(t)/orbit.Range(0), path.Process(block, block))
		if err := errors.Join(ctx.Err(), capture.WriteIQ(w, hiss.Process(block, block), "cf32")); err != nil {
			return err
		}
	}
	return nil
}

// beaconWave returns one period of the beacon, with a power of 1.
func beaconWave(samplesPerSymbol int) []complex128 {
	symbols := modem.Constellation{-1 - 1i, 1 - 1i, -1 + 1i, 1 + 1i}.Map(bits.Unpack([]byte(passText), bits.HighFirst))
	period := len(symbols) * samplesPerSymbol
	wave := modem.Shape(slices.Repeat(symbols, 3), dsp.RootRaisedCosine(0.35, float64(samplesPerSymbol), 8), samplesPerSymbol)[period : 2*period]
	return dsp.Scale(wave, complex(1/math.Sqrt(dsp.Power(wave)), 0))
}
