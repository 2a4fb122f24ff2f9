package looks

import (
	"math"
	"math/bits"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/decode/station"
	"github.com/iqbook/iqbook/pkg/analogue"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// wave is a signal, or a band of it. Every method gives an empty wave for an empty one.
type wave struct {
	z            []complex128
	rate, centre float64       // centre is where it was tuned to
	audio        bool          // it is sound, or a band of sound, so a frequency in it is a pitch
	inside       analogue.Mode // the detector that it came through, if any
}

// fewestSamples is less than any sign needs.
const fewestSamples = 64

func (w wave) empty() bool { return len(w.z) < fewestSamples }

func (w wave) seconds() float64 { return float64(len(w.z)) / w.rate }

// where ends a sentence of evidence.
func (w wave) where() string {
	return map[analogue.Mode]string{"": ".", analogue.AM: ", inside AM.", analogue.FM: ", inside FM."}[w.inside]
}

// tuned keeps what lies within reach of a frequency, at four to eight times that rate.
func (w wave) tuned(centre, reach float64) wave {
	if w.empty() {
		return wave{}
	}
	var offset complex128
	if w.audio && w.centre == 0 {
		offset = dsp.Mean(w.z)
	}
	w.z, w.rate = station.Channel(w.z, w.rate, offset, math.Remainder(centre-w.centre, w.rate), reach, 4*reach)
	w.centre = centre
	return w
}

// spectrum has bins no wider than fine, and its frequencies in hertz.
func (w wave) spectrum(fine float64) dsp.Spectrum {
	s := dsp.PowerSpectrum(w.z, max(fewestSamples, 1<<bits.Len(uint(w.rate/fine))))
	floats.Scale(w.rate, s.Freq)
	floats.AddConst(w.centre, s.Freq)
	return s
}

// balanced tunes to where the power near the middle balances.
func (w wave) balanced(reach float64) wave {
	const bins, look = 16, 1.5 // it looks further than it keeps, since the middle may be at one edge of the signal
	if w.empty() {
		return wave{}
	}
	s := w.spectrum(reach / bins)
	floor, sum, moment := list.Median(s.Power), math.SmallestNonzeroFloat64, 0.0
	for i, power := range s.Power {
		if offset := s.Freq[i] - w.centre; math.Abs(offset) < look*reach && power > floor {
			sum, moment = sum+power-floor, moment+(power-floor)*offset
		}
	}
	return w.tuned(w.centre+moment/sum, reach)
}

// about tunes sound to a pitch. A sideband has no carrier to count a pitch from, so it is balanced.
func (w wave) about(pitch, reach float64) wave {
	if w.audio {
		return w.tuned(pitch, reach)
	}
	return w.balanced(reach)
}

// detected is the audio that a detector made of w.
func (w wave) detected(mode analogue.Mode, audio []float64) wave {
	return wave{z: dsp.Complex(audio), rate: w.rate, audio: true, inside: mode}
}

// loudest returns the strongest part of w that lasts so long.
func (w wave) loudest(seconds float64) wave {
	const steps = 8
	block := int(seconds*w.rate)/steps + 1
	if len(w.z) <= steps*block {
		return w
	}
	powers := make([]float64, len(w.z)/block)
	for i := range powers {
		powers[i] = dsp.Power(w.z[i*block:][:block])
	}
	best := 0
	for i := range len(powers) - steps + 1 {
		if floats.Sum(powers[i:][:steps]) > floats.Sum(powers[best:][:steps]) {
			best = i
		}
	}
	w.z = w.z[best*block:][:steps*block]
	return w
}

// at returns the samples at exactly this rate. It does not filter them.
func (w wave) at(rate float64) []complex128 {
	if rate == w.rate || w.empty() {
		return w.z
	}
	z := make([]complex128, int(w.seconds()*rate))
	for n := range z {
		z[n] = dsp.Interpolate(w.z, float64(n)*w.rate/rate)
	}
	return z
}

// turns returns how far each sample has turned since the last, weighted by its power. Their
// sum's angle is a mean frequency in which the clicks of a weak signal count for little.
func (w wave) turns() []complex128 {
	turns := make([]complex128, len(w.z))
	for n := 1; n < len(turns); n++ {
		turns[n] = w.z[n] * cmplx.Conj(w.z[n-1])
	}
	return turns
}

// hertz is the frequency, from w's centre, of a sum of turns.
func (w wave) hertz(turn complex128) float64 { return cmplx.Phase(turn) / (2 * math.Pi) * w.rate }
