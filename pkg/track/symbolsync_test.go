package track_test

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/channel"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
	"github.com/iqbook/iqbook/pkg/track"
)

// rootCosine has four samples a symbol.
var rootCosine = dsp.RootRaisedCosine(0.35, 4, 6)

func TestSymbolSyncIsWithinHalfADecibelOfTheory(t *testing.T) {
	const ebN0, ppm = 5, -300
	points, sent := modem.PSK(4, math.Pi/4), testkit.Bits(100_000, 1)
	x := channel.NewClock(ppm).Process(nil, modem.Shape(points.Map(sent), rootCosine, 4))
	x = dsp.Filter(channel.AddNoise(x, ebN0+dsp.DB(2.0/4), 2), rootCosine)[14:] // half a symbol out
	loop := track.NewSymbolSync(4, 0.002)
	rate := leastErrorRate(points, sent, loop.Process(nil, x)[1:])
	testkit.Near(t, "Eb/N0, by the error rate", []float64{dsp.DB(math.Pow(math.Erfcinv(2*rate), 2))}, []float64{ebN0}, 0.5)
	testkit.Near(t, "the clock", []float64{loop.ClockError()}, []float64{ppm}, 200)
}

func TestSymbolSyncReadsBetweenSamplesHoweverCut(t *testing.T) {
	testkit.Near(t, "a tone", track.NewSymbolSync(4.3, 0).Process(nil, dsp.Tone(300, 0.02, 0)), dsp.Tone(70, 4.3*0.02, 0), 1e-5)
	for _, period := range []float64{2, 3.7, 25} {
		testkit.SameHoweverCut(t, testkit.Noise(600, 1), func() func(dst, x []complex128) []complex128 { return track.NewSymbolSync(period, 0.2).Process })
	}
}

// The bad sample comes before the clock is learnt, so a loop that stopped steering would slip by five symbols.
func TestTimingLoopsCarryOnAfterABadSample(t *testing.T) {
	x := channel.NewClock(1000).Process(nil, modem.Shape(randomQPSK(5000), rootCosine, 4))
	gardner := func(x []complex128) []complex128 { return track.NewGardner(rootCosine, 4, 0.005).Process(nil, x) }
	sync := func(x []complex128) []complex128 { return track.NewSymbolSync(4, 0.005).Process(nil, x) }
	for _, c := range []struct {
		loop func([]complex128) []complex128
		x    []complex128
	}{{gardner, x}, {sync, dsp.Filter(x, rootCosine)}} {
		for i, bad := range []complex128{cmplx.NaN(), cmplx.Inf(), complex(0, math.Inf(-1)), 1e200} {
			spoilt := slices.Clone(c.x)
			spoilt[8+i] = bad
			testkit.Near(t, "later symbols", c.loop(spoilt)[2000:4990], c.loop(c.x)[2000:4990], 0.05) // of 4: a Gardner reads to 1/256 of a symbol
		}
	}
}

func TestOerderMeyrFindsEachSymbol(t *testing.T) {
	for _, ppm := range []float64{0, 9000, -20_000} {
		clock := channel.NewClock(ppm)
		x := dsp.Convolve(modem.Shape(randomQPSK(1000), rootCosine, 4), rootCosine)
		times := track.OerderMeyr(dsp.Mix(nil, clock.Process(nil, x), 0.01), nil, 0.025, 160)[20:980]
		// Both filters and the channel delay the signal by whole symbols.
		want, first := make([]float64, len(times)), math.Round(times[0]*(1+ppm/1e6)/4)
		for k := range want {
			want[k] = 4 * (first + float64(k)) / (1 + ppm/1e6)
		}
		testkit.Near(t, "times", times, want, 0.12)
	}
}
