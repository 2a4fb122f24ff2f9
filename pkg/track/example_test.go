package track_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/channel"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
	"github.com/iqbook/iqbook/pkg/track"
)

// A whole QPSK receiver. It is told neither the carrier's frequency and phase,
// nor the symbol timing, nor where the text starts.
func Example_qpskReceiver() {
	// Both ends agree on the points, the pulse and the sync word.
	const samplesPerSymbol = 4
	qpsk, pulse := modem.PSK(4, math.Pi/4), dsp.RootRaisedCosine(0.35, samplesPerSymbol, 6)
	sync := bits.Unpack([]byte{0x1A, 0xCF, 0xFC, 0x1D}, bits.HighFirst)

	// The transmitter sends random bits for the loops to lock on, the sync word, and a line of text.
	random, preamble := rand.New(rand.NewPCG(1, 1)), make([]byte, 6000)
	for i := range preamble {
		preamble[i] = byte(random.IntN(2))
	}
	text := bits.Unpack([]byte("Hello from a drifting transmitter\n"), bits.HighFirst)
	x := modem.Shape(qpsk.Map(slices.Concat(preamble, sync, text)), pulse, samplesPerSymbol)

	// Its clock is 300 ppm fast, its carrier is off by 0.004 cycles a symbol, and Es/N0 is 18 dB.
	x = channel.NewClock(300).Process(nil, append(x, make([]complex128, 100)...))
	x = channel.NewOffset(0.004/samplesPerSymbol, 0, 2).Process(x, x)
	x = channel.AddNoise(x, 18-dsp.DB(samplesPerSymbol), 1)

	// The matched filter keeps the pulses, and as little noise as it can.
	x = dsp.Filter(x, modem.MatchedFilter(pulse))

	// The timing loop reads that once a symbol, where the eye is widest.
	symbols := track.NewSymbolSync(samplesPerSymbol, 0.005).Process(nil, x)

	// The Costas loop stops the constellation from turning.
	symbols = track.NewCostas(4, 0.02).Process(symbols, symbols)

	// It may have locked at any of four angles. The sync word is upright at only one.
	for _, turn := range []complex128{1, 1i, -1, -1i} {
		received := qpsk.Demap(dsp.Scale(symbols, turn))
		for _, match := range track.NewSyncSearch(sync, 1).Process(nil, received) {
			if !match.Inverted {
				line, _, _ := bytes.Cut(bits.Pack(received[match.Start+len(sync):], bits.HighFirst), []byte("\n"))
				fmt.Printf("%s\n", line)
			}
		}
	}
	// Output: Hello from a drifting transmitter
}

// A second-order loop learns a steady frequency offset exactly.
func ExampleCostas() {
	symbols := modem.PSK(4, math.Pi/4).Map(slices.Repeat([]byte{0, 0, 1, 1, 0, 1, 1, 0}, 250))
	loop := track.NewCostas(4, 0.02)
	steady := loop.Process(nil, dsp.Mix(nil, symbols, 0.003))
	fmt.Printf("%.4f cycles a symbol; the last is %.2f\n", loop.Freq(), steady[len(steady)-1])
	// Output: 0.0030 cycles a symbol; the last is (0.71-0.71i)
}

// The loop learns how fast the transmitter's clock runs.
func ExampleGardner() {
	pulse := dsp.RootRaisedCosine(0.35, 8, 6)
	wave := modem.Shape(slices.Repeat([]complex128{1, -1}, 3000), pulse, 8)
	loop := track.NewGardner(modem.MatchedFilter(pulse), 8, 0.002)
	loop.Process(nil, channel.NewClock(200).Process(nil, wave[:40_000]))
	fmt.Printf("%.0f ppm\n", loop.ClockError())
	// Output: 200 ppm
}

// The fourth power takes the data out of QPSK, and leaves the carrier.
func ExampleFourthPower() {
	symbols := modem.PSK(4, math.Pi/4).Map(slices.Repeat([]byte{0, 0, 1, 1, 0, 1, 1, 0}, 250))
	freq, phase, _ := track.FourthPower(channel.NewOffset(0.02, 0, 0.3).Process(nil, symbols))
	fmt.Printf("%.3f cycles a symbol, from %.1f radians\n", freq, phase)
	// Output: 0.020 cycles a symbol, from 0.3 radians
}

// The word comes once with an error, and once inverted.
func ExampleSyncSearch() {
	word := []byte{1, 1, 1, 0, 0, 0, 1, 0, 0, 1, 0} // Barker's of 11 bits
	stream := []byte{0, 1, 1, 1, 1, 0, 1, 0, 1, 0, 0, 1, 0, 0, 0, 0, 1, 1, 1, 0, 1, 1, 0, 1}
	for _, match := range track.NewSyncSearch(word, 1).Process(nil, stream) {
		fmt.Printf("%+v\n", match)
	}
	// Output:
	// {Start:2 Errors:1 Inverted:false}
	// {Start:13 Errors:0 Inverted:true}
}

// On-off keying needs no clock: a slicer times its pulses and gaps.
func ExampleSlicer() {
	envelope := []float64{0, 0, 1, 1, 1, 1, 0, 0, 0, 1, 1, 0}
	fmt.Println(track.Slicer{Threshold: 0.5}.Runs(envelope))
	// Output: [-2 4 -3 2 -1]
}

// A burst fills samples 1,000 to 1,500. The threshold is half its power.
func ExampleBursts() {
	x := make([]complex128, 3000)
	copy(x[1000:], dsp.Tone(500, 0.1, 0))
	fmt.Println(track.Bursts(x, 21, 0.5))
	// Output: [{1000 1500}]
}

// These symbols peak every four samples, from sample 1.5.
func ExampleOerderMeyr() {
	matched := dsp.Complex(dsp.Cosine(400, 1.0/8, -2*math.Pi*1.5/8))
	times := track.OerderMeyr(matched, nil, 0.01, 16)
	fmt.Printf("%.1f\n", times[:4])
	// Output: [1.5 5.5 9.5 13.5]
}

// Squaring takes the data out of BPSK, and leaves twice the carrier's phase.
func ExampleViterbiViterbi() {
	turned := channel.NewOffset(0, 0, 1).Process(nil, []complex128{1, -1, -1, 1})
	upright, _ := track.ViterbiViterbi(turned, 4)
	fmt.Printf("%.2f becomes %.2f\n", dsp.Real(turned), dsp.Real(upright))
	// Output: [0.54 -0.54 -0.54 0.54] becomes [1.00 -1.00 -1.00 1.00]
}

// Averaging 100 copies takes 20 dB off the noise.
func ExampleAverage() {
	message := dsp.Tone(1000, 0.1, 0)
	mean := track.Average(channel.AddNoise(slices.Repeat(message, 100), 0, 1), len(message))
	fmt.Printf("%.0f dB\n", dsp.DB(dsp.Power(dsp.Subtract(mean, message))))
	// Output: -20 dB
}
