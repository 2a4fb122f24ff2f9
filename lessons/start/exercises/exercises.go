// Package exercises checks the exercises of the start lesson.
package exercises

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/exercise"
)

const lesson = "start"

var signalAxes = [2]string{"Time (samples)", "Height"}

type louderInput struct {
	x      []float64
	factor float64
}

// Louder checks a function that multiplies every sample by factor.
func Louder(answer func(x []float64, factor float64) []float64) exercise.Result {
	return exercise.Check[louderInput, []float64]{
		Lesson: lesson,
		Name:   "louder",
		Axes:   signalAxes,
		Input: func(r *rand.Rand) louderInput {
			return louderInput{dsp.Scale(dsp.Cosine(20+r.IntN(10), 0.06, r.Float64()), 0.2), 1.5 + 3*r.Float64()}
		},
		Describe: func(in louderInput) string { return fmt.Sprintf("%d samples and factor %.2f", len(in.x), in.factor) },
		Want:     func(in louderInput) []float64 { return dsp.Scale(in.x, in.factor) },
		Mistakes: []exercise.Mistake[louderInput, []float64]{
			{Say: "The samples come back unchanged. Multiply each by factor, and store the product in a slice. (The value in a range loop is a copy.)",
				Does: func(in louderInput) []float64 { return in.x }},
			{Say: "You add factor, which lifts the wave and leaves it the same size. Multiply by it.",
				Does: func(in louderInput) []float64 { return dsp.Add(in.x, slices.Repeat([]float64{in.factor}, len(in.x))) }},
			{Say: "You divide by factor, which makes the wave quieter. Multiply by it.",
				Does: func(in louderInput) []float64 { return dsp.Scale(in.x, 1/in.factor) }},
			{Say: "You multiply each sample's index, not the sample. range gives the index first and the sample second: for n, v := range x.",
				Does: func(in louderInput) []float64 {
					for n := range in.x {
						in.x[n] = float64(n) * in.factor
					}
					return in.x
				}},
		},
	}.Run(func(in louderInput) []float64 { return answer(in.x, in.factor) })
}

type holdInput struct {
	heights []float64
	count   int
}

func held(heights []float64, count int) (x []float64) {
	for _, height := range heights {
		x = append(x, slices.Repeat([]float64{height}, count)...)
	}
	return x
}

// randomHeights returns from four to six heights, all different.
func randomHeights(r *rand.Rand) (heights []float64) {
	for _, tenths := range r.Perm(9)[:4+r.IntN(3)] {
		heights = append(heights, float64(tenths+1)/10)
	}
	return heights
}

// Hold checks a function that repeats each height count times.
func Hold(answer func(heights []float64, count int) []float64) exercise.Result {
	return exercise.Check[holdInput, []float64]{
		Lesson:   lesson,
		Name:     "hold",
		Axes:     signalAxes,
		Input:    func(r *rand.Rand) holdInput { return holdInput{randomHeights(r), 3 + r.IntN(5)} },
		Describe: func(in holdInput) string { return fmt.Sprintf("%d heights and count %d", len(in.heights), in.count) },
		Want:     func(in holdInput) []float64 { return held(in.heights, in.count) },
		Mistakes: []exercise.Mistake[holdInput, []float64]{
			{Say: "You repeat the whole list. Finish with one height before you start the next: the loop over heights goes outside.",
				Does: func(in holdInput) []float64 { return slices.Repeat(in.heights, in.count) }},
			{Say: "Your steps are 20 samples wide, like the capture's. Use the count that your function is given.",
				Does: func(in holdInput) []float64 { return held(in.heights, 20) }},
			{Say: "Each step is one sample too wide. Does your inner loop test with <= where it needs <?",
				Does: func(in holdInput) []float64 { return held(in.heights, in.count+1) }},
			{Say: "Each step is one sample too narrow. Does your inner loop start at 1?",
				Does: func(in holdInput) []float64 { return held(in.heights, in.count-1) }},
			{Say: "Each height appears only once. It needs an inner loop that runs count times.",
				Does: func(in holdInput) []float64 { return in.heights }},
		},
	}.Run(func(in holdInput) []float64 { return answer(in.heights, in.count) })
}

// where returns each index n, from 1, at which x[n-1] and x[n] pass the test.
func where(x []float64, test func(before, now float64) bool) (found []int) {
	for n := 1; n < len(x); n++ {
		if test(x[n-1], x[n]) {
			found = append(found, n)
		}
	}
	return found
}

// Jumps checks a function that lists the index of each sample that differs from the one before.
func Jumps(answer func(x []float64) []int) exercise.Result {
	want := func(x []float64) []int { return where(x, func(before, now float64) bool { return now != before }) }
	return exercise.Check[[]float64, []int]{
		Lesson: lesson,
		Name:   "jumps",
		Axes:   [2]string{"Which jump", "Its index in x"},
		Input: func(r *rand.Rand) (x []float64) {
			for _, height := range randomHeights(r) {
				x = append(x, held([]float64{height}, 1+r.IntN(4))...)
			}
			return x
		},
		Describe: func(x []float64) string { return fmt.Sprint(x) },
		Want:     want,
		Mistakes: []exercise.Mistake[[]float64, []int]{
			{Say: "Each index is one too small: it is the last sample of the old step. Return the first of the new one.",
				Does: func(x []float64) []int {
					found := want(x)
					for i := range found {
						found[i]--
					}
					return found
				}},
			{Say: "You count x[0] as a jump. It has no sample before it, so start at 1.",
				Does: func(x []float64) []int { return append([]int{0}, want(x)...) }},
			{Say: "You find only the jumps upwards. Test with !=.",
				Does: func(x []float64) []int { return where(x, func(before, now float64) bool { return now > before }) }},
			{Say: "You list the samples that equal the one before. List those that differ.",
				Does: func(x []float64) []int { return where(x, func(before, now float64) bool { return now == before }) }},
		},
	}.Run(answer)
}

// Number checks a function that turns eight bits, the highest first, into the number that they stand for.
func Number(answer func(eight []byte) int) exercise.Result {
	want := func(eight []byte) int { return int(bits.Pack(eight, bits.HighFirst)[0]) }
	return exercise.Check[[]byte, int]{
		Lesson:   lesson,
		Name:     "number",
		Axes:     [2]string{"", "Number"},
		Input:    func(r *rand.Rand) []byte { return bits.Unpack([]byte{byte(1 + r.IntN(255))}, bits.HighFirst) },
		Describe: func(eight []byte) string { return fmt.Sprintf("the bits %d", eight) },
		Want:     want,
		Mistakes: []exercise.Mistake[[]byte, int]{
			{Say: "You read the bits backwards. The first is worth 128, and the last 1.",
				Does: func(eight []byte) int { return int(bits.Pack(eight, bits.LowFirst)[0]) }},
			{Say: "Your number is twice too big. The last bit is worth 1, not 2: shift by one less, or double before you add each bit.",
				Does: func(eight []byte) int { return 2 * want(eight) }},
			{Say: "You count the ones. Each bit is worth twice the next: 128, 64, 32 and so on.",
				Does: func(eight []byte) int { return bits.Errors(eight, make([]byte, 8)) }},
			{Say: "In Go, 2^n is an exclusive or, not a power. Two to the power n is 1<<n.",
				Does: func(eight []byte) (sum int) {
					for n, bit := range eight {
						sum += int(bit) * (2 ^ (7 - n))
					}
					return sum
				}},
		},
	}.Run(answer)
}
