package mystery

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"regexp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
	"github.com/iqbook/iqbook/pkg/track"
)

// width is a global of the notebook's.
var width float64

// The rest is from lesson.md, word for word.

func powerOf(x []complex128) []float64 { return dsp.Multiply(dsp.Abs(x), dsp.Abs(x)) }

func findBursts(x []complex128) []track.Burst {
	smooth := dsp.MovingAverage(powerOf(x), 200, 50)
	return track.Bursts(x, 200, (floats.Min(smooth)+floats.Max(smooth))/2)
}

func bandOf(x []complex128, b track.Burst) (centre, width float64) {
	on, off := dsp.PowerSpectrum(x[b.Start:b.End], 256), dsp.PowerSpectrum(x[:b.Start], 256)
	var risen []float64
	for k, freq := range on.Freq {
		if on.Power[k] > 4*off.Power[k] {
			risen = append(risen, freq)
		}
	}
	return (floats.Min(risen) + floats.Max(risen)) / 2, floats.Max(risen) - floats.Min(risen)
}

func tuned(x []complex128, b track.Burst, centre, width float64) []complex128 {
	y := dsp.Filter(dsp.Mix(nil, x[b.Start:b.End+50], -centre), dsp.LowPass(101, 0.6*width))[50:] // less the delay
	return dsp.Scale(y, complex(1/math.Sqrt(dsp.Power(y)), 0))
}

func baudLine(wave []float64, width float64) float64 {
	freq, _ := dsp.PowerSpectrum(wave, 1<<15).Between(width/2, width).Peak()
	return freq
}

func readEvery[T any](x []T, wave []float64, period float64) (readings []T) {
	line := dsp.Mean(dsp.Mix(nil, dsp.Complex(wave), -1/period))
	first := math.Mod(1-cmplx.Phase(line)/(2*math.Pi), 1) * period
	for t := first + 0.5; int(t) < len(x); t += period { // the half rounds to the nearest sample
		readings = append(readings, x[int(t)])
	}
	return readings
}

func readings(x []complex128, period float64) []complex128 {
	pulse := dsp.RootRaisedCosine(width*period-1, period, 6)
	matched := dsp.Convolve(x, modem.MatchedFilter(pulse))[len(pulse)/2:][:len(x)]
	return readEvery(matched, powerOf(matched), period)
}

func steadied(symbols []complex128) []complex128 {
	freq, phase, _ := track.FourthPower(symbols)
	return dsp.Scale(dsp.Mix(nil, symbols, -freq), cmplx.Rect(1, -phase))
}

type reading struct {
	score float64
	how   string
	text  []byte
}

func everyReading(symbols []complex128, points modem.Constellation) (all []reading) {
	for m, mapping := range points.Mappings() {
		stream := mapping.Demap(symbols)
		for order, name := range map[bits.Order]string{bits.HighFirst: "high", bits.LowFirst: "low"} {
			for skip := range 8 {
				text := bits.Pack(stream[skip:], order)
				all = append(all, reading{bits.TextScore(text), fmt.Sprintf("mapping %d, %s bit first, skip %d", m, name, skip), text})
			}
		}
	}
	slices.SortFunc(all, func(a, b reading) int { return cmp.Compare(b.score, a.score) })
	return all
}

func flagIn(r reading) []byte { return regexp.MustCompile(`flag\{.*?\}`).Find(r.text) }
