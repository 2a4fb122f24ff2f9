// Package exercises checks the exercises of the samples lesson.
package exercises

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/iqbook/iqbook/internal/base/plain"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/exercise"
)

const lesson = "samples"

var signalAxes = [2]string{"Time (samples)", "Amplitude"}

type toneInput struct {
	amplitude, hertz, rate float64
	count                  int
}

func (in toneInput) at(freq, phase float64) []float64 {
	return dsp.Scale(dsp.Cosine(in.count, freq, phase), in.amplitude)
}

// Tone checks a function that returns count samples of a cosine of so many hertz.
func Tone(answer func(amplitude, hertz, rate float64, count int) []float64) exercise.Result {
	return exercise.Check[toneInput, []float64]{
		Lesson: lesson,
		Name:   "tone",
		Axes:   signalAxes,
		Input: func(r *rand.Rand) toneInput {
			rate := []float64{8000, 44100, 48000}[r.IntN(3)]
			return toneInput{0.2 + 0.7*r.Float64(), math.Round(rate * (0.04 + 0.04*r.Float64())), rate, 30 + r.IntN(20)}
		},
		Describe: func(in toneInput) string {
			return fmt.Sprintf("amplitude %.2f, %g Hz, a rate of %g and count %d", in.amplitude, in.hertz, in.rate, in.count)
		},
		Want: func(in toneInput) []float64 { return in.at(in.hertz/in.rate, 0) },
		Mistakes: []exercise.Mistake[toneInput, []float64]{
			{Say: "Every sample is the same, because you move on by a whole number of cycles each time. Divide hertz by rate to get cycles per sample.",
				Does: func(in toneInput) []float64 { return in.at(0, 0) }},
			{Say: "Your tone is far too slow. You count cycles, and math.Cos wants radians: multiply by 2π.",
				Does: func(in toneInput) []float64 { return in.at(in.hertz/in.rate/(2*math.Pi), 0) }},
			{Say: "Your tone has half the frequency. A whole cycle is 2π radians, not π.",
				Does: func(in toneInput) []float64 { return in.at(in.hertz/in.rate/2, 0) }},
			{Say: "That is a sine, which starts at zero. Use a cosine, which starts at its crest.",
				Does: func(in toneInput) []float64 { return in.at(in.hertz/in.rate, -math.Pi/2) }},
			{Say: "You divide the wrong way round: rate/hertz is the period. The frequency is hertz/rate.",
				Does: func(in toneInput) []float64 { return in.at(in.rate/in.hertz, 0) }},
			{Say: "Your tone always swings between -1 and 1. Multiply it by amplitude.",
				Does: func(in toneInput) []float64 { return dsp.Cosine(in.count, in.hertz/in.rate, 0) }},
			{Say: "You always divide by 8000. Use the rate that your function is given.",
				Does: func(in toneInput) []float64 { return in.at(in.hertz/8000, 0) }},
		},
	}.Run(func(in toneInput) []float64 { return answer(in.amplitude, in.hertz, in.rate, in.count) })
}

type aliasInput struct{ hertz, rate float64 }

// Alias checks a function that gives the frequency, from 0 to half the rate, that a sampled tone seems to have.
func Alias(answer func(hertz, rate float64) float64) exercise.Result {
	return exercise.Check[aliasInput, float64]{
		Lesson: lesson,
		Name:   "alias",
		Axes:   [2]string{"", "Seems to be (Hz)"},
		Input: func(r *rand.Rand) aliasInput {
			rate := float64(1000 * (4 + r.IntN(7)))
			return aliasInput{100 * float64(1+r.IntN(int(rate)*3/100)), rate}
		},
		Describe: func(in aliasInput) string { return fmt.Sprintf("%g Hz and a rate of %g", in.hertz, in.rate) },
		Want:     func(in aliasInput) float64 { return math.Abs(math.Remainder(in.hertz, in.rate)) },
		Mistakes: []exercise.Mistake[aliasInput, float64]{
			{Say: "You take away whole multiples of the rate, which is half the job. What is left may still be above rate/2, and then it folds back down.",
				Does: func(in aliasInput) float64 { return math.Mod(in.hertz, in.rate) }},
			{Say: "At rate/2 your answer drops to zero and rises again. The real one turns round there, and falls: a zigzag, not a saw.",
				Does: func(in aliasInput) float64 { return math.Mod(in.hertz, in.rate/2) }},
			{Say: "Some of your answers are below zero. A cosine looks the same run backwards, so drop the sign.",
				Does: func(in aliasInput) float64 { return in.hertz - in.rate*math.Round(in.hertz/in.rate) }},
			{Say: "You fold once, which is right up to the rate itself. For faster tones, first take away whole multiples of the rate.",
				Does: func(in aliasInput) float64 { return min(in.hertz, in.rate-in.hertz) }},
			{Say: "You fold once, which is right up to 1.5 times the rate. For faster tones, first take away whole multiples of the rate.",
				Does: func(in aliasInput) float64 { return min(in.hertz, math.Abs(in.rate-in.hertz)) }},
		},
	}.Run(func(in aliasInput) float64 { return answer(in.hertz, in.rate) })
}

const fullScale = 32768

// stored returns the 16-bit integer at the start of data.
func stored(data []byte) float64 { return float64(int16(binary.LittleEndian.Uint16(data))) }

// Load checks a function that turns the bytes of a 16-bit WAV file into samples.
func Load(answer func(data []byte) []float64) exercise.Result {
	by := func(sample func(pair []byte) float64) func([]byte) []float64 {
		return func(data []byte) (x []float64) {
			for pair := range slices.Chunk(data, 2) {
				x = append(x, sample(pair))
			}
			return x
		}
	}
	return exercise.Check[[]byte, []float64]{
		Lesson: lesson,
		Name:   "load",
		Axes:   signalAxes,
		Input: func(r *rand.Rand) (data []byte) {
			for _, v := range dsp.Scale(dsp.Cosine(40+r.IntN(20), 0.03+0.01*r.Float64(), r.Float64()), 0.5+0.4*r.Float64()) {
				data = binary.LittleEndian.AppendUint16(data, uint16(int16(v*fullScale)))
			}
			return data
		},
		Describe: func(data []byte) string { return fmt.Sprintf("%d bytes that start % #x", len(data), data[:4]) },
		Want:     by(func(pair []byte) float64 { return stored(pair) / fullScale }),
		Mistakes: []exercise.Mistake[[]byte, []float64]{
			{Say: "Your negative samples come out above 1, because you read the number as unsigned. Convert it to an int16 first.",
				Does: by(func(pair []byte) float64 { return float64(binary.LittleEndian.Uint16(pair)) / fullScale })},
			{Say: "The tone has turned to a jumble, because the two bytes have changed places. The low byte comes first.",
				Does: by(func(pair []byte) float64 { return stored([]byte{pair[1], pair[0]}) / fullScale })},
			{Say: "Those are the integers. Divide each by 32768, so that full scale is 1.", Does: by(stored)},
			{Say: "Very nearly: you divide by 32767. Full scale is 32768, so that the lowest integer is exactly -1.",
				Does: by(func(pair []byte) float64 { return stored(pair) / (fullScale - 1) })},
			{Say: "The high byte is lost: a byte shifted left by 8 is 0. Convert it to an int16 before you shift.",
				Does: by(func(pair []byte) float64 { return float64(pair[0]) / fullScale })},
		},
	}.Run(answer)
}

// Level checks a function that gives the power of a signal in dBFS.
func Level(answer func(x []float64) float64) exercise.Result {
	want := func(x []float64) float64 { return dsp.DB(dsp.Power(x)) }
	const skips = "You leave out the sample at one end. Check where your loop starts and stops."
	return exercise.Check[[]float64, float64]{
		Lesson: lesson,
		Name:   "level",
		Axes:   [2]string{"", "Power (dBFS)"},
		// The signal is short and off centre, so that a wrong formula misses by more than the tolerance.
		Input: func(r *rand.Rand) []float64 {
			x, offset := dsp.Cosine(20+r.IntN(20), 0.07, r.Float64()), 0.3+0.4*r.Float64()
			for n := range x {
				x[n] = (x[n] + offset) / (1 + offset)
			}
			return dsp.Scale(x, math.Pow(10, -2*r.Float64()))
		},
		Describe: func(x []float64) string {
			return fmt.Sprintf("%d samples with a power of %.3g", len(x), plain.Number(dsp.Power(x)))
		},
		Want: want,
		// It allows for float32, a rounded constant, and a tiny power added to keep the logarithm finite.
		Tolerance: 0.01,
		Mistakes: []exercise.Mistake[[]float64, float64]{
			{Say: "math.Log is the natural logarithm. Decibels use math.Log10.",
				Does: func(x []float64) float64 { return want(x) * math.Ln10 }},
			{Say: "You get twice the decibels. 20 is the factor for an amplitude; you have squared already, so use 10.",
				Does: func(x []float64) float64 { return 2 * want(x) }},
			{Say: "You get half the decibels. Power is the mean of the squares, with no square root.",
				Does: func(x []float64) float64 { return want(x) / 2 }},
			{Say: "Your level grows with the length of x, because you use the sum of the squares. Divide it by len(x).",
				Does: func(x []float64) float64 { return want(x) + dsp.DB(float64(len(x))) }},
			{Say: "That is the power itself. Now take 10 times its logarithm.", Does: dsp.Power[float64]},
			{Say: "Those are bels. A decibel is a tenth of one, so multiply by 10.",
				Does: func(x []float64) float64 { return want(x) / 10 }},
			{Say: "You take the average away first, which gives the variance. Power counts all of the signal: square the samples as they are.",
				Does: func(x []float64) float64 { return dsp.DB(dsp.Power(x) - math.Pow(dsp.Mean(x), 2)) }},
			{Say: "You divide by one less than the number of samples. Power is a plain average: divide by len(x).",
				Does: func(x []float64) float64 { return want(x) + dsp.DB(float64(len(x))/float64(len(x)-1)) }},
			{Say: skips, Does: func(x []float64) float64 { return want(append(x[1:], 0)) }},
			{Say: skips, Does: func(x []float64) float64 { return want(append(x[:len(x)-1], 0)) }},
			{Say: "You average first, and square afterwards. Square each sample, and then average.",
				Does: func(x []float64) float64 { return dsp.DB(math.Pow(dsp.Mean(x), 2)) }},
			{Say: "You go by the tallest sample, which gives the power only of a pure tone. Average the squares of them all.",
				Does: func(x []float64) float64 { return dsp.DB(math.Pow(slices.Max(x), 2) / 2) }},
			{Say: "You are 3 dB too high, as an audio meter is. Here a power of 1 is 0 dBFS, so a full-scale tone reads -3.",
				Does: func(x []float64) float64 { return want(x) + dsp.DB(2) }},
		},
	}.Run(answer)
}

// levels returns the averages of the samples up to split, and of those above it.
func levels(x []float64, split float64) (low, high float64) {
	above := func(v float64) bool { return v > split }
	below := func(v float64) bool { return !above(v) }
	return dsp.Mean(slices.DeleteFunc(slices.Clone(x), above)), dsp.Mean(slices.DeleteFunc(slices.Clone(x), below))
}

func halfway(low, high float64) float64 { return (low + high) / 2 }

func midpointOf(x []float64) float64 { return halfway(levels(x, dsp.Mean(x))) }

// Midpoint checks a function that returns the threshold halfway between the
// averages of the samples on each side of the mean.
func Midpoint(answer func(x []float64) float64) exercise.Result {
	fromLevels := func(join func(low, high float64) float64) func([]float64) float64 {
		return func(x []float64) float64 { return join(levels(x, dsp.Mean(x))) }
	}
	return exercise.Check[[]float64, float64]{
		Lesson: lesson,
		Name:   "midpoint",
		Axes:   [2]string{"", "Threshold"},
		// One level is twice as common as the other, and zero cuts through one of the humps.
		Input: func(r *rand.Rand) (x []float64) {
			size := (0.1 + 0.3*r.Float64()) * float64(1-2*r.IntN(2))
			for _, n := range r.Perm(60 + r.IntN(30)) {
				x = append(x, size*(2*float64(min(n%3, 1))+0.2*r.NormFloat64()))
			}
			return x
		},
		Describe: func(x []float64) string {
			low, high := levels(x, dsp.Mean(x))
			return fmt.Sprintf("levels of %.3f and %.3f", low, high)
		},
		Want: midpointOf,
		Mistakes: []exercise.Mistake[[]float64, float64]{
			{Say: "That is the average of all the samples, which leans towards the commoner level. Average each side of it, and go halfway between the two.",
				Does: dsp.Mean[float64]},
			{Say: "That is halfway between the lowest and highest samples, which are the two that noise has moved most. Use the average of each side.",
				Does: func(x []float64) float64 { return halfway(slices.Min(x), slices.Max(x)) }},
			{Say: "You split the samples at zero, but a DC offset can put both levels on one side of it. Split them at their average.",
				Does: func(x []float64) float64 { return halfway(levels(x, 0)) }},
			{Say: "That is half the gap between the levels. The point halfway between them is half their sum.",
				Does: fromLevels(func(low, high float64) float64 { return (high - low) / 2 })},
			{Say: "You halve only the high level. Go divides before it adds, so put brackets round the sum.",
				Does: fromLevels(func(low, high float64) float64 { return low + high/2 })},
			{Say: "You divide each side's sum by the length of all of x. Divide it by the number of samples on that side.",
				Does: func(x []float64) float64 { return dsp.Mean(x) / 2 }},
		},
	}.Run(answer)
}

type stackInput struct {
	x      []float64
	period int
}

// each sums up, for every place in the period, the samples that fall there.
func (in stackInput) each(summarise func(column []float64) float64) []float64 {
	y := make([]float64, in.period)
	for n := range y {
		y[n] = summarise(dsp.Every(in.x, in.period, n))
	}
	return y
}

// Stack checks a function that averages the copies in x, of which the last is cut short.
func Stack(answer func(x []float64, period int) []float64) exercise.Result {
	sum := func(column []float64) float64 { return dsp.Mean(column) * float64(len(column)) }
	over := func(divisor func(in stackInput) float64) func(stackInput) []float64 {
		return func(in stackInput) []float64 { return dsp.Scale(in.each(sum), 1/divisor(in)) }
	}
	const unequal = "The last copy is cut short, so the early places have one sample more than the late ones. Keep a count for each place, and divide by that."
	return exercise.Check[stackInput, []float64]{
		Lesson: lesson,
		Name:   "stack",
		Axes:   signalAxes,
		Input: func(r *rand.Rand) stackInput {
			in := stackInput{period: 16 + r.IntN(9)}
			pattern := r.Perm(in.period)
			for n := range in.period*(6+r.IntN(5)) + 3 + r.IntN(10) {
				in.x = append(in.x, float64(pattern[n%in.period]%2*2-1)+0.3*r.NormFloat64())
			}
			return in
		},
		Describe: func(in stackInput) string { return fmt.Sprintf("%d samples and period %d", len(in.x), in.period) },
		Want:     func(in stackInput) []float64 { return in.each(dsp.Mean) },
		Mistakes: []exercise.Mistake[stackInput, []float64]{
			{Say: unequal, Does: over(func(in stackInput) float64 { return float64(len(in.x) / in.period) })},
			{Say: unequal, Does: over(func(in stackInput) float64 { return float64(len(in.x)) / float64(in.period) })},
			{Say: "You return the sums. Divide each by how many samples went into it.", Does: over(func(stackInput) float64 { return 1 })},
			{Say: "You divide by the period. Divide each sum by how many samples went into it.",
				Does: over(func(in stackInput) float64 { return float64(in.period) })},
			{Say: "You leave out the last copy, because it is cut short. Its samples are evidence too.",
				Does: func(in stackInput) []float64 {
					in.x = in.x[:len(in.x)-len(in.x)%in.period]
					return in.each(dsp.Mean)
				}},
		},
	}.Run(func(in stackInput) []float64 { return answer(in.x, in.period) })
}
