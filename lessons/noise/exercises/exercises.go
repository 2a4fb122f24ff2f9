// Package exercises checks the exercises of the noise lesson.
package exercises

import (
	"fmt"
	"math"
	mathbits "math/bits"
	"math/rand/v2"
	"slices"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/exercise"
	"github.com/iqbook/iqbook/pkg/modem"
)

type sigmaInput struct{ power, snr float64 }

func (in sigmaInput) noisePower() float64 { return in.power / dsp.FromDB(in.snr) }

// SigmaFor checks a function that returns the standard deviation, in I and in
// Q, of noise that is snr decibels below a signal's power.
func SigmaFor(answer func(power, snr float64) float64) exercise.Result {
	// scaled is the right answer, were the SNR multiplied by factor.
	scaled := func(factor float64) func(sigmaInput) float64 {
		return func(in sigmaInput) float64 { return math.Sqrt(sigmaInput{in.power, factor * in.snr}.noisePower() / 2) }
	}
	return exercise.Check[sigmaInput, float64]{
		Lesson:   "noise",
		Name:     "sigmaFor",
		Axes:     [2]string{"", "Standard deviation"},
		Input:    func(r *rand.Rand) sigmaInput { return sigmaInput{0.5 + 3*r.Float64(), 1 + 19*r.Float64()} },
		Describe: func(in sigmaInput) string { return fmt.Sprintf("a power of %.3f and %.2f dB", in.power, in.snr) },
		Want:     scaled(1),
		Mistakes: []exercise.Mistake[sigmaInput, float64]{
			{Say: "That puts all of the noise's power in I, and as much again in Q. Each gets half.",
				Does: func(in sigmaInput) float64 { return math.Sqrt(in.noisePower()) }},
			{Say: "That is the power in I, which is σ². Take the square root.",
				Does: func(in sigmaInput) float64 { return in.noisePower() / 2 }},
			{Say: "That is the noise's whole power. I has half of it, and that half is σ².", Does: sigmaInput.noisePower},
			{Say: "You halve after the square root. It is the power that I and Q share, so halve first.",
				Does: func(in sigmaInput) float64 { return math.Sqrt(in.noisePower()) / 2 }},
			{Say: "Your noise grows with the SNR. A higher SNR means less noise: divide.", Does: scaled(-1)},
			{Say: "You divide the decibels by 20, which is for heights. These are powers: divide by 10.", Does: scaled(0.5)},
			{Say: "You divide by the decibels themselves. Turn them into a ratio first, with dsp.FromDB.",
				Does: func(in sigmaInput) float64 { return math.Sqrt(in.power / in.snr / 2) }},
		},
	}.Run(func(in sigmaInput) float64 { return answer(in.power, in.snr) })
}

type groupInput struct {
	stream []byte
	width  int
}

// numbers reads a group at every step bits, giving its k-th bit this weight.
func (in groupInput) numbers(step int, weight func(k int) int) (numbers []int) {
	for at := 0; at+in.width <= len(in.stream); at += step {
		number := 0
		for k, bit := range in.stream[at : at+in.width] {
			number += int(bit) * weight(k)
		}
		numbers = append(numbers, number)
	}
	return numbers
}

func (in groupInput) highFirst(k int) int { return 1 << (in.width - 1 - k) }

// Group checks a function that reads each width bits as a number, high bit first.
func Group(answer func(stream []byte, width int) []int) exercise.Result {
	want := func(in groupInput) []int { return in.numbers(in.width, in.highFirst) }
	return exercise.Check[groupInput, []int]{
		Lesson: "noise",
		Name:   "group",
		Axes:   [2]string{"Symbol", "Number"},
		Input: func(r *rand.Rand) groupInput {
			width := 2 + r.IntN(4)
			return groupInput{randomBytes(r, width*(10+r.IntN(6)), 2), width}
		},
		Describe: func(in groupInput) string { return fmt.Sprintf("%d bits and width %d", len(in.stream), in.width) },
		Want:     want,
		Mistakes: []exercise.Mistake[groupInput, []int]{
			{Say: "You take the first bit of each group as the lowest. It is the highest: 1, 0, 0 is 4.",
				Does: func(in groupInput) []int { return in.numbers(in.width, func(k int) int { return 1 << k }) }},
			{Say: "You count the ones in each group. Each bit is worth twice the next.",
				Does: func(in groupInput) []int { return in.numbers(in.width, func(int) int { return 1 }) }},
			{Say: "Your groups overlap. Move on by width bits each time.",
				Does: func(in groupInput) []int { return in.numbers(1, in.highFirst) }},
			{Say: "Every number is doubled. Shift first, and then add the new bit.",
				Does: func(in groupInput) []int { return in.numbers(in.width, func(k int) int { return 2 * in.highFirst(k) }) }},
			{Say: "Each number still holds the bits of those before it. Start again from 0 for every group.",
				Does: func(in groupInput) []int {
					numbers := want(in)
					for i := 1; i < len(numbers); i++ {
						numbers[i] |= numbers[i-1] << in.width
					}
					return numbers
				}},
		},
	}.Run(func(in groupInput) []int { return answer(in.stream, in.width) })
}

// Majority checks a function that returns, for each place, the bit that most of an odd number of copies have.
func Majority(answer func(copies [][]byte) []byte) exercise.Result {
	// tallied decides each place from how many of the copies have a 1 there.
	tallied := func(decide func(ones, copies int) int) func([][]byte) []byte {
		return func(copies [][]byte) []byte {
			voted := make([]byte, len(copies[0]))
			for at := range voted {
				ones := 0
				for _, one := range copies {
					ones += int(one[at])
				}
				voted[at] = byte(decide(ones, len(copies)))
			}
			return voted
		}
	}
	atLeast := func(needed func(copies int) int) func([][]byte) []byte {
		return tallied(func(ones, copies int) int { return min(1, ones/needed(copies)) })
	}
	return exercise.Check[[][]byte, []byte]{
		Lesson: "noise",
		Name:   "majority",
		Axes:   [2]string{"Bit number", "Bit"},
		Input: func(r *rand.Rand) [][]byte {
			const length = 24
			return slices.Collect(slices.Chunk(randomBytes(r, length*(3+2*r.IntN(4)), 2), length))
		},
		Describe: func(copies [][]byte) string { return fmt.Sprintf("%d copies", len(copies)) },
		Want:     atLeast(func(copies int) int { return copies/2 + 1 }),
		Mistakes: []exercise.Mistake[[][]byte, []byte]{
			{Say: "You let 2 ones out of 5 win. In Go, 5/2 is 2: a majority is more than that.",
				Does: atLeast(func(copies int) int { return copies / 2 })},
			{Say: "You answer 1 only when every copy does. Is an integer division rounding your average down?",
				Does: atLeast(func(copies int) int { return copies })},
			{Say: "You answer 1 when any copy does. It takes more than half of them.", Does: atLeast(func(int) int { return 1 })},
			{Say: "You return the number of ones. Return 1 if that is over half of the copies, and 0 if not.",
				Does: tallied(func(ones, _ int) int { return ones })},
		},
	}.Run(answer)
}

type errorInput struct{ sent, got []byte }

// per adds up a count for each pair of bytes, and divides by this much for each byte.
func per(size float64, count func(sent, got byte) int) func(errorInput) float64 {
	return func(in errorInput) float64 {
		total := 0
		for i := range in.sent {
			total += count(in.sent[i], in.got[i])
		}
		return float64(total) / (size * float64(len(in.sent)))
	}
}

// ErrorRate checks a function that returns the share of bits in which two runs of bytes differ.
func ErrorRate(answer func(sent, got []byte) float64) exercise.Result {
	wrongBits := func(sent, got byte) int { return mathbits.OnesCount8(sent ^ got) }
	wrongByte := func(sent, got byte) int { return min(1, wrongBits(sent, got)) }
	return exercise.Check[errorInput, float64]{
		Lesson: "noise",
		Name:   "errorRate",
		Axes:   [2]string{"", "Bit error rate"},
		Input: func(r *rand.Rand) errorInput {
			sent := randomBytes(r, 10+r.IntN(20), 256)
			got := slices.Clone(sent)
			for range 4 + r.IntN(20) {
				got[r.IntN(len(got))] ^= 1 << r.IntN(8)
			}
			return errorInput{sent, got}
		},
		Describe: func(in errorInput) string {
			return fmt.Sprintf("%d bytes with %d wrong bits", len(in.sent), bits.Errors(in.sent, in.got))
		},
		Want: per(8, wrongBits),
		Mistakes: []exercise.Mistake[errorInput, float64]{
			{Does: per(1, wrongByte), Say: "That is the share of wrong bytes. Look inside each byte, and count its wrong bits."},
			{Does: per(8, wrongByte), Say: "You count a wrong byte as one wrong bit. It may have several."},
			{Does: per(1, wrongBits), Say: "You divide by the number of bytes. There are eight bits in each."},
			{Does: per(8, func(sent, got byte) int { return 8 - wrongBits(sent, got) }), Say: "That is the share of bits that are right."},
			{Does: per(8, func(sent, got byte) int { return wrongBits(sent&127, got&127) }), Say: "You miss the highest bit of each byte. There are eight, from 0 to 7."},
			{Say: "That is the number of wrong bits. Divide it by the number that were sent.",
				Does: func(in errorInput) float64 { return float64(bits.Errors(in.sent, in.got)) }},
		},
	}.Run(func(in errorInput) float64 { return answer(in.sent, in.got) })
}

// GrayCode checks a function that lists the reflected Gray code of width bits.
func GrayCode(answer func(width int) []int) exercise.Result {
	listed := func(code func(n, half int) int) func(int) []int {
		return func(width int) (codes []int) {
			for n := range 1 << width {
				codes = append(codes, code(n, 1<<(width-1)))
			}
			return codes
		}
	}
	return exercise.Check[int, []int]{
		Lesson:   "noise",
		Name:     "grayCode",
		Axes:     [2]string{"Place in the list", "Label, as a number"},
		Input:    func(r *rand.Rand) int { return 2 + r.IntN(5) },
		Describe: func(width int) string { return fmt.Sprintf("width %d", width) },
		Want:     listed(func(n, _ int) int { return modem.Gray(n) }),
		Mistakes: []exercise.Mistake[int, []int]{
			{Say: "That is plain counting, in which 01 is followed by 10. Go through the old list backwards.",
				Does: listed(func(n, _ int) int { return n })},
			{Say: "Your second half mirrors the first, but lacks the new 1 in front.",
				Does: listed(func(int, int) int { return 0 })},
			{Say: "Your new bit is one place too high, so every label is doubled. The first that you add is worth 1.",
				Does: listed(func(n, _ int) int { return 2 * modem.Gray(n) })},
			{Say: "That is a Gray code, but with the new bit at the back. Put it in front, as the highest bit.",
				Does: listed(func(n, half int) int {
					return int(mathbits.Reverse8(uint8(modem.Gray(n)))) * 2 * half >> 8
				})},
		},
	}.Run(answer)
}

// randomBytes returns n values below limit.
func randomBytes(r *rand.Rand, n, limit int) []byte {
	data := make([]byte, n)
	for i := range data {
		data[i] = byte(r.IntN(limit))
	}
	return data
}
