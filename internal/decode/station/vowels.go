package station

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/pkg/dsp"
)

// vowel is a moment of a voice in a sideband. Its harmonics lie at whole multiples of its pitch
// from the carrier, so after one period it repeats, turned by as much as the carrier has turned.
type vowel struct {
	period  float64 // seconds
	turn    float64 // radians
	clarity float64 // its weight among the others
	sharp   float64 // how far its period stands above the others that a voice may have, as a ratio
	moment  int     // its place in time, counting moments that overlap by half
	power   float64
	peak    int // its strongest bin
}

type vowels []vowel

// moment is the seconds for which a pitch holds, and three periods of the lowest.
const moment = 0.045

// vowelsIn also reports whether z is steady tones, whose spacing says nothing of a carrier, or mostly steady noise.
func vowelsIn(z []complex128, rate float64) (found vowels, steady bool) {
	const mostSteady = 0.9 // the share of the spectrum that is the same in every moment
	length := int(moment * rate)
	size := 2 << int(math.Ceil(math.Log2(float64(length))))
	sum, squares, count := make([]float64, size), 0.0, 0.0
	for ; len(z) >= length; z = z[length/2:] {
		sizes := dsp.PowerSpectrum(z[:length], size).Power
		power, peak := floats.Sum(sizes), floats.MaxIdx(sizes)
		for i, power := range sizes {
			sizes[i] = math.Sqrt(power)
		}
		floats.Add(sum, sizes)
		squares, count = squares+floats.Dot(sizes, sizes), count+1
		if v, ok := vowelOf(sizes, rate); ok {
			v.moment, v.power, v.peak = int(count), power, peak
			found = append(found, v)
		}
	}
	return found, floats.Dot(sum, sum) > mostSteady*squares*count
}

// vowelOf reads the ripple that harmonics make in a spectrum of sizes, which it overwrites.
func vowelOf(sizes []float64, rate float64) (vowel, bool) {
	for i, v := range sizes {
		sizes[i] = math.Sqrt(v) // so that the faint harmonics count, as they fix the period best
	}
	n := len(sizes)
	ripple := dsp.Subtract(sizes, dsp.MovingAverage(sizes, int(highestPitch/rate*float64(n))|1, 1))
	repeats := dsp.IFFT(dsp.Complex(slices.Concat(ripple[n/2:], ripple[:n/2])))
	shortest := int(rate / highestPitch)
	heights := dsp.Abs(repeats[shortest:int(rate/lowestPitch)])
	at := floats.MaxIdx(heights)
	if at == 0 || at == len(heights)-1 {
		return vowel{}, false
	}
	before, top, after := heights[at-1], heights[at], heights[at+1]
	lag := float64(shortest+at) + (after-before)/(4*top-2*before-2*after) // the top of a parabola
	return vowel{period: lag / rate, turn: cmplx.Phase(dsp.Interpolate(repeats, lag)), clarity: math.Pow(top, 4),
		sharp: top / math.Sqrt(dsp.Power(heights))}, true
}

// fit says, from -1 to 1, how well the vowels agree with a carrier at this frequency.
func (vs vowels) fit(carrier float64) float64 {
	sum, total := 0.0, math.SmallestNonzeroFloat64
	for _, v := range vs {
		sum, total = sum+v.clarity*math.Cos(v.turn-2*math.Pi*carrier*v.period), total+v.clarity
	}
	return sum / total
}
