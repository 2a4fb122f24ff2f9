package track

import (
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/pkg/dsp"
)

// Band finds the stretch of spectrum, width cycles per sample wide, that holds
// the most power, and returns the frequency at which that power balances. Data
// that favours some symbols pulls it off the carrier, so it is only a first guess.
//
// The contrast is the band's mean power over that of the rest of the spectrum:
// near 1 for white noise, and 0 for silence.
func Band(x []complex128, width float64) (centre, contrast float64) {
	if !(width > 0 && width < 0.9) {
		panic("track: a band's width lies between 0 and 0.9 cycles per sample")
	}
	const binsInBand = 12 // at least
	s := dsp.PowerSpectrum(x, 1<<bits.Len(uint(binsInBand/width)))
	size := len(s.Power)
	span := int(math.Round(width * float64(size)))
	power := slices.Concat(s.Power, s.Power[:span]) // the band may lie across ±0.5
	first, inside := 0, 0.0
	for k := range size {
		if sum := floats.Sum(power[k : k+span]); sum > inside {
			first, inside = k, sum
		}
	}
	if inside == 0 {
		return 0, 0
	}
	balance := 0.0
	for k, p := range power[first : first+span] {
		balance += float64(k) * p / inside
	}
	outside := max(0, floats.Sum(power[:size])-inside)
	return math.Remainder(s.Freq[first]+balance/float64(size), 1), inside / float64(span) / (outside / float64(size-span))
}

// FourthPower measures the carrier of QPSK. Four times any of its phases is the
// same angle, so the fourth power of x holds a tone at four times the carrier's
// frequency. The answer lies within ±1/8 cycle per sample, and a carrier beyond
// that is out by a multiple of 1/4: find the [Band] first, and filter.
//
// The phase, within ±π/4, is by how much x[0] is turned from a diagonal. The
// coherence is near 1 for clean symbols, and about 3/√len(x) for noise.
func FourthPower(x []complex128) (freq, phase, coherence float64) {
	// Dividing by the energy keeps a few large, noisy samples from drowning the rest.
	tone := make([]complex128, 2<<bits.Len(uint(len(x))))
	for i, v := range x {
		if energy := squaredAbs(v); energy > 0 {
			tone[i] = -v * v * v * v * complex(1/energy, 0)
		}
	}
	power := dsp.Power(tone[:len(x)])
	if power == 0 {
		return 0, 0, 0
	}
	bins, top := dsp.FFT(tone), 0
	for k, v := range bins {
		if squaredAbs(v) > squaredAbs(bins[top]) {
			top = k
		}
	}
	size := len(bins)
	around := dsp.Spectrum{Freq: []float64{-1, 0, 1}, Power: []float64{squaredAbs(bins[(top+size-1)%size]), squaredAbs(bins[top]), squaredAbs(bins[(top+1)%size])}}
	shift, _ := around.Peak()
	line := math.Remainder((float64(top)+shift)/float64(size), 1)

	mean := dsp.Mean(dsp.Mix(tone, tone[:len(x)], -line))
	return line / 4, cmplx.Phase(mean) / 4, cmplx.Abs(mean) / math.Sqrt(power)
}
