package identify

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"
)

// keyer is a transmitter for tests. It uses nothing from the library.
type keyer struct {
	*rand.Rand
	unit         float64 // samples
	jitter       float64 // of each run, as a share of the unit
	hand         float64 // of each run, as a share of itself
	bias         float64 // units added to each pulse
	drift        float64 // of the unit, from first to last
	rise         float64 // time constant of an edge, in units
	carrier      float64
	wander       float64 // of the carrier, from first to last
	shift        float64 // between the tones of FSK; 0 for keying the level
	low          float64 // the lower level
	fade         float64 // the share of the level that fading takes at worst
	noise        float64 // rms, beside a level of 1
	clicks       int
	clip         bool
	offset       complex128
	quiet        float64 // units of silence before and after
	audio, plain bool    // real, with a carrier or with none
}

// send takes lengths in units: a pulse, a gap, a pulse and so on.
func (k keyer) send(lengths []float64) []complex128 {
	var levels []float64
	end := 0.0
	for i, length := range lengths {
		on := float64(1 - i%2)
		length = length*math.Exp(k.hand*k.NormFloat64()) + k.jitter*k.NormFloat64() + k.bias*(2*on-1)
		for end += length * k.unit * (1 + k.drift*float64(i)/float64(len(lengths))); float64(len(levels)) < end-0.5; {
			levels = append(levels, on)
		}
	}
	before := int(k.quiet * k.unit)
	x := make([]complex128, len(levels)+2*before)
	level, phase, gain := 0.0, 6*k.Float64(), math.Pow(10, 5*k.Float64()-3)
	for i := range x {
		if at := i - before; at >= 0 && at < len(levels) {
			along := float64(at) / float64(len(levels))
			level += (levels[at] - level) / max(1, k.rise*k.unit)
			phase += 2 * math.Pi * (k.carrier + k.wander*along + k.shift*(level-0.5))
			size := k.low + (1-k.low)*level
			if k.shift != 0 {
				size = 1
			}
			size *= 1 - k.fade*math.Pow(math.Sin(5*along), 2)
			if x[i] = cmplx.Rect(size, phase); k.plain {
				x[i] = complex(size, 0)
			}
		}
		x[i] += complex(k.NormFloat64(), k.NormFloat64())*complex(k.noise/math.Sqrt2, 0) + k.offset
		if k.IntN(len(x)) < k.clicks {
			x[i] += 5
		}
		if k.clip {
			x[i] = complex(max(-0.3, min(0.3, real(x[i]))), max(-0.3, min(0.3, imag(x[i]))))
		}
		if x[i] *= complex(gain, 0); k.audio || k.plain {
			x[i] = complex(real(x[i]), 0)
		}
	}
	return x
}

// digits returns n random bits, of which the first and last are 1.
func (k keyer) digits(n int) string {
	digits := "1"
	for range n - 2 {
		digits += string(rune('0' + k.IntN(2)))
	}
	return digits + "1"
}

// heldLengths returns the runs of digits that begin with 1.
func heldLengths(digits string) (lengths []float64) {
	for i := range digits {
		if i == 0 || digits[i] != digits[i-1] {
			lengths = append(lengths, 0)
		}
		lengths[len(lengths)-1]++
	}
	return lengths
}

// codedLengths returns copies of sync, a pulse and a gap for each digit, and tail.
func codedLengths(digits string, zero, one, sync, tail []float64, copies int) (lengths []float64) {
	for range copies {
		lengths = append(lengths, sync...)
		for _, digit := range digits {
			lengths = append(lengths, map[rune][]float64{'0': zero, '1': one}[digit]...)
		}
		lengths = append(lengths, tail...)
	}
	return lengths
}

// morseLengths finds each letter in the code's tree, where a dot goes left and a dash right.
func morseLengths(text string, dash, letterGap, wordGap float64) (lengths []float64) {
	const tree = "  ETIANMSURWDKGOHVF L PJBXCYZQ  54 3   2       16       7   8 90"
	for _, letter := range text {
		if letter == ' ' {
			lengths[len(lengths)-1] = wordGap
			continue
		}
		var marks []float64
		for node := strings.IndexRune(tree, letter); node > 1; node /= 2 {
			marks = append([]float64{1 + (dash-1)*float64(node%2), 1}, marks...)
		}
		lengths = append(lengths, marks...)
		lengths[len(lengths)-1] = letterGap
	}
	return lengths[:len(lengths)-1]
}
