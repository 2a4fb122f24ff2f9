package estimate_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/iqbook/iqbook/pkg/channel"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/estimate"
	"github.com/iqbook/iqbook/pkg/modem"
)

// qpsk returns 1,000 random symbols of 10 samples each, on a carrier.
func qpsk(carrier float64) []complex128 {
	random, points := rand.New(rand.NewPCG(1, 2)), modem.PSK(4, math.Pi/4)
	symbols := make([]complex128, 1000)
	for k := range symbols {
		symbols[k] = points[random.IntN(4)]
	}
	wave := modem.Shape(symbols, dsp.RootRaisedCosine(0.35, 10, 6), 10)[60:][:10_000]
	return dsp.Mix(nil, wave, carrier)
}

// The blocks in their order, on a burst between silences.
func Example() {
	quiet := make([]complex128, 5000)
	x := channel.AddNoise(slices.Concat(quiet, qpsk(0.1234), quiet), 10, 1)

	band := estimate.OccupiedBand(x)
	burst := estimate.Bursts(x, band)[0]
	tuned := dsp.Mix(nil, x[burst.Start:burst.End], -band.Centre)
	rate := estimate.SymbolRates(tuned, band.Width/2, band.Width*2, 1)[0].Rate
	matched := dsp.Filter(tuned, dsp.RootRaisedCosine(0.35, 1/rate, 6))
	rest := estimate.Carriers(matched, 4, 1)[0].Freq

	fmt.Printf("%.1f samples a symbol, on a carrier of %.4f\n", 1/rate, band.Centre+rest)
	// Output: 10.0 samples a symbol, on a carrier of 0.1234
}

func ExampleOccupiedBand() {
	band := estimate.OccupiedBand(channel.AddNoise(qpsk(0.2), 10, 1))
	fmt.Printf("%.1f wide, round %.2f, over a floor of %.1f\n", band.Width, band.Centre, band.Floor)
	// Output: 0.1 wide, round 0.20, over a floor of 0.1
}

func ExampleOccupiedBandAt() {
	x := channel.AddNoise(dsp.Add(qpsk(0.2), dsp.Scale(qpsk(-0.25), 5)), 30, 1)
	fmt.Printf("the loudest is at %.2f\n", estimate.OccupiedBand(x).Centre)
	fmt.Printf("ours is %.1f wide\n", estimate.OccupiedBandAt(x, 0.2).Width)
	// Output:
	// the loudest is at -0.25
	// ours is 0.1 wide
}

func ExampleBursts() {
	quiet := make([]complex128, 5000)
	x := channel.AddNoise(slices.Concat(quiet, qpsk(0.2), quiet, qpsk(0.2)), 0, 1)
	for _, b := range estimate.Bursts(x, estimate.OccupiedBand(x)) {
		fmt.Printf("%.1f to %.1f thousand\n", float64(b.Start)/1000, float64(b.End)/1000)
	}
	// Output:
	// 5.0 to 15.0 thousand
	// 20.0 to 30.0 thousand
}

func ExampleBurstsAbove() {
	x := []float64{0, 0, 0, 1, -1, 1, -1, 0, 0, 0, 0, 1, 1, -1, 0, 0}
	fmt.Println(estimate.BurstsAbove(x, 3, 0.5))
	// Output: [{3 7} {11 14}]
}

func ExampleActiveSpan() {
	x := []float64{0.1, 0, -0.1, 1, -1, 0, 1, 1, 0.1, 0}
	start, end := estimate.ActiveSpan(x, 2, 1.0/3)
	fmt.Println(x[start:end])
	// Output: [1 -1 0 1 1]
}

func ExampleSymbolRates() {
	lines := estimate.SymbolRates(channel.AddNoise(qpsk(0), 10, 1), 0.01, 0.4, 1)
	fmt.Printf("%.2f samples a symbol\n", 1/lines[0].Rate)
	// Output: 10.00 samples a symbol
}

func ExampleCarriers() {
	symbols := slices.Repeat([]complex128{1, 1, -1, 1, -1, -1, -1}, 50)
	found := estimate.Carriers(channel.NewOffset(0.03, 0, 0.5).Process(nil, symbols), 2, 1)[0]
	fmt.Printf("%.4f cycles a symbol, from %.1f radians\n", found.Freq, found.Phase)
	// Output: 0.0300 cycles a symbol, from 0.5 radians
}
