package modem_test

import (
	"fmt"
	"math"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/channel"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
)

// Neighbours differ in one bit: a Gray code.
func ExamplePSK() {
	qpsk := modem.PSK(4, math.Pi/4)
	for _, pair := range [][]byte{{0, 0}, {0, 1}, {1, 1}, {1, 0}} {
		fmt.Printf("%v %+.2f\n", pair, qpsk.Map(pair)[0])
	}
	// Output:
	// [0 0] (+0.71+0.71i)
	// [0 1] (-0.71+0.71i)
	// [1 1] (-0.71-0.71i)
	// [1 0] (+0.71-0.71i)
}

// For BPSK at ±1, the soft value is (x+1)² - (x-1)², or 4x.
func ExampleConstellation_Soft() {
	fmt.Printf("%.1f\n", modem.Constellation{-1, 1}.Soft([]complex128{0.9, -0.1, -1.2}))
	// Output: [3.6 -0.4 -4.8]
}

// A whole link in 16-QAM, whose receiver knows the timing and the carrier.
func ExampleShape() {
	const samplesPerSymbol = 8
	qam, pulse := modem.QAM(16), dsp.RootRaisedCosine(0.35, samplesPerSymbol, 6)
	wave := modem.Shape(qam.Map(bits.Unpack([]byte("pulse shaping"), bits.HighFirst)), pulse, samplesPerSymbol)

	symbols := modem.Match(channel.AddNoise(wave, 15, 1), pulse, samplesPerSymbol)
	fmt.Println(len(symbols), "symbols:", string(bits.Pack(qam.Demap(symbols), bits.HighFirst)))
	// Output: 26 symbols: pulse shaping
}

// BPSK errs with probability Q(√(2·Eb/N0)): one bit in 100,000 at 9.6 dB.
func ExamplePSKBitErrorRate() {
	for _, ebN0 := range []float64{0, 9.6} {
		fmt.Printf("%.0e at %g dB\n", modem.PSKBitErrorRate(2, ebN0), ebN0)
	}
	// Output:
	// 8e-02 at 0 dB
	// 1e-05 at 9.6 dB
}

// The discriminator reads each symbol's frequency back.
func ExampleFSK() {
	wave := modem.FSK{SamplesPerSymbol: 8, Deviation: 0.05}.Modulate(bits.NRZ([]byte{1, 0, 0, 1}))
	fmt.Printf("%+.2f\n", dsp.Every(modem.Discriminate(wave), 8, 4))
	// Output: [+0.05 -0.05 -0.05 +0.05]
}

// An echo within the cyclic prefix only multiplies each carrier, here by
// 1 + 0.9·exp(-2πi·k/4). One training symbol measures that.
func ExampleOFDM() {
	link := modem.OFDM{Size: 16, Prefix: 4, Carriers: []int{1, 2, 3, 4}}
	qpsk, training := modem.QAM(4), []complex128{1, 1, 1, 1}
	wave := link.Modulate(append(training, qpsk.Map(bits.Unpack([]byte("echo"), bits.HighFirst))...))

	points := link.Demodulate(channel.NewEcho(4, 0.9).Process(nil, wave))
	gains := link.EstimateChannel(points, training)
	fmt.Printf("%.2f\n", dsp.Abs(gains))
	fmt.Println(string(bits.Pack(qpsk.Demap(modem.Equalise(points[len(training):], gains)), bits.HighFirst)))
	// Output:
	// [1.35 0.10 1.35 1.90]
	// echo
}

// Despreading keeps the symbols, and leaves a seventh of a steady interferer.
func ExampleSpread() {
	barker := []float64{1, 1, 1, -1, -1, 1, -1}
	chips := modem.Spread([]float64{1, -1, 1}, barker)
	for i := range chips {
		chips[i] += 1.4
	}
	fmt.Printf("%.1f\n", modem.Despread(chips, barker, 1))
	// Output: [1.2 -0.8 1.2]
}

// 770 Hz and 1,336 Hz together are the key 5.
func ExampleDTMF() {
	const rate = 8000.0
	for _, press := range modem.DTMF(dsp.Add(dsp.Sine(800, 770/rate, 0), dsp.Sine(800, 1336/rate, 0)), rate) {
		fmt.Printf("%c\n", press.Key)
	}
	// Output: 5
}
