// Package exercises checks the exercises of the wavebird lesson.
package exercises

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/exercise"
)

const lesson = "wavebird"

type squelchInput struct {
	power     []float64
	low, high float64
}

// gate is 1 from a sample above opens until one below closes, starting from state.
func (in squelchInput) gate(opens, closes float64, state byte) []byte {
	open := make([]byte, len(in.power))
	for n, p := range in.power {
		if state == 0 && p > opens || state == 1 && p < closes {
			state ^= 1
		}
		open[n] = state
	}
	return open
}

// Squelch checks a function that gives 1 from when the power rises above high until it falls below low.
func Squelch(answer func(power []float64, low, high float64) []byte) exercise.Result {
	const noMemory = " Between low and high, keep whatever you had at the sample before."
	return exercise.Check[squelchInput, []byte]{
		Lesson: lesson,
		Name:   "squelch",
		Axes:   [2]string{"Time (samples)", "Open"},
		Input: func(r *rand.Rand) squelchInput {
			in := squelchInput{low: 0.3 + 0.05*r.Float64(), high: 0.65 + 0.05*r.Float64()}
			for _, swell := range dsp.Sine(100+r.IntN(30), 0.02+0.01*r.Float64(), math.Pi) {
				in.power = append(in.power, 0.5+0.35*swell+0.3*(r.Float64()-0.5))
			}
			return in
		},
		Describe: func(in squelchInput) string {
			return fmt.Sprintf("%d samples, low %.2f and high %.2f", len(in.power), in.low, in.high)
		},
		Want: func(in squelchInput) []byte { return in.gate(in.high, in.low, 0) },
		Mistakes: []exercise.Mistake[squelchInput, []byte]{
			{Say: "You close as soon as the power is below high." + noMemory,
				Does: func(in squelchInput) []byte { return in.gate(in.high, in.high, 0) }},
			{Say: "You open as soon as the power is above low." + noMemory,
				Does: func(in squelchInput) []byte { return in.gate(in.low, in.low, 0) }},
			{Say: "You start open. Stay closed until the power first rises above high.",
				Does: func(in squelchInput) []byte { return in.gate(in.high, in.low, 1) }},
			{Say: "You open, and never close again. Close when the power falls below low.",
				Does: func(in squelchInput) []byte { return in.gate(in.high, -1, 0) }},
			{Say: "You are one sample late. Look at power[n] first, and then store the state.",
				Does: func(in squelchInput) []byte {
					return slices.Insert(in.gate(in.high, in.low, 0), 0, 0)[:len(in.power)]
				}},
		},
	}.Run(func(in squelchInput) []byte { return answer(in.power, in.low, in.high) })
}

// FromNRZI checks a function that gives 1 for each level on the same side of
// zero as the one before it, and 0 for each that has crossed.
func FromNRZI(answer func(levels []float64) []byte) exercise.Result {
	want := func(levels []float64) []byte { return bits.FromNRZI(levels)[1:] }
	return exercise.Check[[]float64, []byte]{
		Lesson: lesson,
		Name:   "fromNRZI",
		Axes:   [2]string{"Bit number", "Bit"},
		Input: func(r *rand.Rand) []float64 {
			levels := randomSigns(r, 20+r.IntN(10))
			for i := range levels {
				levels[i] *= 0.4 + r.Float64()
			}
			return levels
		},
		Describe: func(levels []float64) string { return fmt.Sprintf("%d levels", len(levels)) },
		Want:     want,
		Mistakes: []exercise.Mistake[[]float64, []byte]{
			{Say: "Every bit is upside down. Here a change means 0, and no change means 1.",
				Does: func(levels []float64) []byte { return inverse(want(levels)) }},
			{Say: "You find a change everywhere. Noisy levels are never exactly equal: compare only their signs.",
				Does: func(levels []float64) []byte { return make([]byte, len(levels)-1) }},
			{Say: "You read each level by itself, which is NRZ. Compare it with the level before.",
				Does: func(levels []float64) []byte { return bits.FromNRZ(levels[1:]) }},
			{Say: "You compare every level with the first. Compare it with the one just before it.",
				Does: func(levels []float64) []byte { return bits.FromNRZ(dsp.Scale(levels[1:], levels[0])) }},
		},
	}.Run(answer)
}

// Autocorrelation checks a function that multiplies a code by each rotation of itself, and adds up.
func Autocorrelation(answer func(code []float64) []float64) exercise.Result {
	want := func(code []float64) []float64 { return dsp.CyclicCorrelate(code, code) }
	return exercise.Check[[]float64, []float64]{
		Lesson:   lesson,
		Name:     "autocorrelation",
		Axes:     [2]string{"Shift (chips)", "Sum"},
		Input:    func(r *rand.Rand) []float64 { return randomSigns(r, 11+r.IntN(10)) },
		Describe: func(code []float64) string { return fmt.Sprintf("a code of %d chips", len(code)) },
		Want:     want,
		Mistakes: []exercise.Mistake[[]float64, []float64]{
			{Say: "You drop the chips that slide off the end. Bring them round to the front, with % len(code).",
				Does: func(code []float64) []float64 {
					return dsp.Correlate(slices.Concat(code, make([]float64, len(code)-1)), code)
				}},
			{Say: "You return the average of the products. Return their sum.",
				Does: func(code []float64) []float64 { return dsp.Scale(want(code), 1/float64(len(code))) }},
			{Say: "You start at a shift of 1. The first result is for no shift at all.",
				Does: func(code []float64) []float64 { return append(want(code)[1:], float64(len(code))) }},
			{Say: "Each result includes all those before it. Start the sum from zero for every shift.",
				Does: func(code []float64) []float64 {
					return dsp.Filter(want(code), slices.Repeat([]float64{1}, len(code)))
				}},
		},
	}.Run(answer)
}

type syncInput struct {
	stream, word []byte
	maxErrors    int
}

// after returns the index that follows the first match with at most allowed errors, or -1.
func (in syncInput) after(allowed int) int {
	for end := len(in.word); end <= len(in.stream); end++ {
		if bits.Errors(in.stream[end-len(in.word):], in.word) <= allowed {
			return end
		}
	}
	return -1
}

func randomSyncInput(r *rand.Rand) syncInput {
	in := syncInput{bits.FromNRZ(randomSigns(r, 90+r.IntN(30))), bits.FromNRZ(randomSigns(r, 16+r.IntN(9))), 1 + r.IntN(2)}
	// The word comes twice, or at the very start, or at the very end, or not at all.
	twice := []int{5 + r.IntN(20), 55 + r.IntN(10)}
	for _, start := range [][]int{twice, twice, twice, {0}, {len(in.stream) - len(in.word)}, nil}[r.IntN(6)] {
		copy(in.stream[start:], in.word)
		for _, i := range r.Perm(len(in.word))[:r.IntN(in.maxErrors+1)] {
			in.stream[start+i] ^= 1
		}
	}
	return in
}

// AfterSync checks a function that returns the index of the bit after the first
// place where stream has word with at most maxErrors wrong bits, or -1.
func AfterSync(answer func(stream, word []byte, maxErrors int) int) exercise.Result {
	return exercise.Check[syncInput, int]{
		Lesson: lesson,
		Name:   "afterSync",
		Axes:   [2]string{"", "Index"},
		Input:  randomSyncInput,
		Describe: func(in syncInput) string {
			return fmt.Sprintf("%d bits, a word of %d and maxErrors %d", len(in.stream), len(in.word), in.maxErrors)
		},
		Want: func(in syncInput) int { return in.after(in.maxErrors) },
		Mistakes: []exercise.Mistake[syncInput, int]{
			{Say: "You return where the word starts. The data starts len(word) bits later.",
				Does: func(in syncInput) int { return max(-1, in.after(in.maxErrors)-len(in.word)) }},
			{Say: "You accept only a perfect match. Count the bits that differ, and allow up to maxErrors.",
				Does: func(in syncInput) int { return in.after(0) }},
			{Say: "You forgive one error too few. Exactly maxErrors wrong bits is still a match.",
				Does: func(in syncInput) int { return in.after(in.maxErrors - 1) }},
			{Say: "You miss a word that ends with the stream. Your loop stops one place early.",
				Does: func(in syncInput) int {
					in.stream = in.stream[:len(in.stream)-1]
					return in.after(in.maxErrors)
				}},
			{Say: "You return 0 when the word is not there. Return -1.",
				Does: func(in syncInput) int { return max(0, in.after(in.maxErrors)) }},
		},
	}.Run(func(in syncInput) int { return answer(in.stream, in.word, in.maxErrors) })
}

// Oscillate checks a function that undoes the discriminator: sample n has a
// magnitude of 1, and has turned freq[n] cycles further than the one before.
func Oscillate(answer func(freq []float64) []complex128) exercise.Result {
	// wave turns by radiansPerCycle times what cycles gives for each sample.
	wave := func(radiansPerCycle float64, cycles func(freq []float64, n int) float64) func([]float64) []complex128 {
		return func(freq []float64) []complex128 {
			x := make([]complex128, len(freq))
			for n := range x {
				x[n] = cmplx.Rect(1, radiansPerCycle*cycles(freq, n))
			}
			return x
		}
	}
	const jumps = "Your wave jumps wherever the frequency changes. freq·n is the phase only of a tone that never changed: keep a running sum."
	soFar := func(freq []float64, n int) float64 { return dsp.Mean(freq[:n+1]) * float64(n+1) }
	return exercise.Check[[]float64, []complex128]{
		Lesson: lesson,
		Name:   "oscillate",
		Axes:   [2]string{"Time (samples)", "Amplitude"},
		Input: func(r *rand.Rand) (freq []float64) {
			for _, sign := range append([]float64{1, -1}, randomSigns(r, 3)...) {
				freq = append(freq, slices.Repeat([]float64{sign * (0.03 + 0.03*r.Float64())}, 20+r.IntN(10))...)
			}
			return freq
		},
		Describe: func(freq []float64) string { return fmt.Sprintf("%d frequencies", len(freq)) },
		Want:     wave(2*math.Pi, soFar),
		Mistakes: []exercise.Mistake[[]float64, []complex128]{
			{Say: jumps, Does: wave(2*math.Pi, func(freq []float64, n int) float64 { return freq[n] * float64(n) })},
			{Say: jumps, Does: wave(2*math.Pi, func(freq []float64, n int) float64 { return freq[n] * float64(n+1) })},
			{Say: "You use the frequency as the phase. It is the step from one sample to the next: add the steps up.",
				Does: wave(2*math.Pi, func(freq []float64, n int) float64 { return freq[n] })},
			{Say: "Your wave turns far too slowly. freq counts cycles, and an angle is in radians: multiply by 2π.",
				Does: wave(1, soFar)},
			{Say: "You are one sample late. Add freq[n] to the phase first, and then make sample n.",
				Does: wave(2*math.Pi, func(freq []float64, n int) float64 { return soFar(freq, n) - freq[n] })},
		},
	}.Run(answer)
}

func randomSigns(r *rand.Rand, n int) []float64 {
	signs := make([]float64, n)
	for i := range signs {
		signs[i] = float64(2*r.IntN(2) - 1)
	}
	return signs
}

func inverse(unpacked []byte) []byte { return bits.FromNRZ(dsp.Scale(bits.NRZ(unpacked), -1)) }
