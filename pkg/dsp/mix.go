package dsp

import "math"

// Cosine returns n samples of cos(2π·freq·i + phase). The phase is in radians.
func Cosine(n int, freq, phase float64) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = math.Cos(2*math.Pi*freq*float64(i) + phase)
	}
	return x
}

// Sine returns n samples of sin(2π·freq·i + phase). The phase is in radians.
func Sine(n int, freq, phase float64) []float64 {
	return Cosine(n, freq, phase-math.Pi/2)
}

// Mix shifts x up by freq cycles per sample; a negative freq shifts it down.
// The oscillator starts at phase zero. dst may be x, or nil to allocate.
func Mix(dst, x []complex128, freq float64) []complex128 {
	return NewMixer(freq).Process(dst, x)
}

// mixerSpan is how many samples share one evaluation of sine and cosine.
const mixerSpan = 256

// Mixer is [Mix] for a stream: an oscillator whose phase runs on between calls.
type Mixer struct {
	// Phases are fractions of a cycle in 64-bit fixed point, which wraps by
	// itself and never loses precision.
	step, spanPhase uint64
	used            int // samples of the current span
	turns           [mixerSpan]complex128
}

// NewMixer returns a mixer that shifts up by freq, starting at phase zero.
func NewMixer(freq float64) *Mixer {
	m := new(Mixer)
	m.SetFreq(freq)
	return m
}

// SetFreq retunes the oscillator with no jump in its phase.
func (m *Mixer) SetFreq(freq float64) {
	require(freq-freq == 0, "a mixer needs a finite frequency")
	m.spanPhase += m.step * uint64(m.used)
	m.used = 0
	m.step = uint64(int64(math.Remainder(freq, 1)*0x1p63)) << 1
	for i := range m.turns {
		m.turns[i] = fixedTurn(m.step * uint64(i))
	}
}

// Process returns x multiplied by the oscillator. dst may be x.
func (m *Mixer) Process(dst, x []complex128) []complex128 {
	dst = sized(dst, len(x))
	for done := 0; done < len(x); {
		turns := m.turns[m.used:min(mixerSpan, m.used+len(x)-done)]
		start, in, out := fixedTurn(m.spanPhase), x[done:], dst[done:]
		for i, t := range turns {
			out[i] = in[i] * (start * t)
		}
		done += len(turns)
		if m.used += len(turns); m.used == mixerSpan {
			m.spanPhase += m.step * mixerSpan
			m.used = 0
		}
	}
	return dst
}

func fixedTurn(phase uint64) complex128 { return turn(float64(int64(phase)) / 0x1p64) }
