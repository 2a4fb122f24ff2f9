package scratch

import (
	"context"
	"fmt"
	"hash/crc32"
	"math"
	"regexp"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
)

const (
	characterBits = 10 // a start bit, eight of data, and a stop bit
	// The receiver tries octaves of bit length, and in each averages over the shortest.
	shortestBit, longestBit = 8, 512 // samples
	valuesPerAverage        = 8      // enough to place a start bit's edge
	// lengthStep is between the bit lengths tried. Half of it, over a character, is under a fifth of a bit.
	lengthStep = 1.03
	// tonesTried leaves room for a spur or a DC offset, beside the mark and the space.
	tonesTried = 3
	// toneOverFloor is a ratio of powers that averaged noise does not reach, and that a readable tone far exceeds.
	toneOverFloor = 2
)

var linePattern = regexp.MustCompile(`\$([^$*\n]+)\*([0-9a-f]{8})`)

// line is a line of text whose CRC holds, and the teleprinter that it seems to be from.
type line struct {
	teleprinter
	text  string
	start float64 // in samples
}

// receive returns the lines in x, in order, and whether it has two tones at all. It overwrites x.
func receive(ctx context.Context, x []complex128) (best []line, tones bool, err error) {
	blankClicks(x)
	for width := longestBit / 2; width >= shortestBit && len(x) > 0; width /= 2 {
		freqs, step := strongestTones(x, width), width/valuesPerAverage
		if len(freqs) < 2 {
			continue
		}
		tones = true
		var strengths [][]float64
		for _, freq := range freqs {
			strengths = append(strengths, dsp.Abs(dsp.MovingAverage(dsp.Mix(nil, x, -freq), width, step)))
		}
		foundBefore := len(best) > 0
		for pair := range len(freqs) * len(freqs) {
			if err := ctx.Err(); err != nil {
				return nil, tones, err
			}
			if mark, space := pair/len(freqs), pair%len(freqs); mark != space {
				level := dsp.Subtract(strengths[mark], strengths[space])
				if lines := bestLines(level, step, teleprinter{mark: freqs[mark], space: freqs[space]}); len(lines) > len(best) {
					best = lines
				}
			}
		}
		if foundBefore { // a bit's length may lie between two octaves, but no further
			break
		}
	}
	return best, tones, ctx.Err()
}

// blankClicks silences each sample that is far stronger than most of those round it.
func blankClicks(x []complex128) {
	const (
		stretch = 128 // samples that share a threshold
		ratio   = 4   // times their median magnitude, which noise exceeds once in 65,536 samples
	)
	for part := range slices.Chunk(x, stretch) {
		sizes := dsp.Abs(part)
		limit := ratio * list.Median(sizes)
		for n, size := range sizes {
			if size > limit {
				part[n] = 0
			}
		}
	}
}

// strongestTones returns peaks of the spectrum that an average of width samples can tell apart.
func strongestTones(x []complex128, width int) (freqs []float64) {
	const binsPerLobe = 8 // so that a tone is placed well within the average's passband
	spectrum := dsp.PowerSpectrum(x, binsPerLobe*width)
	floor := list.Median(spectrum.Power)
	for len(freqs) < tonesTried {
		freq, power := spectrum.Peak()
		if !(power > toneOverFloor*floor) {
			break
		}
		freqs = append(freqs, freq)
		for k, other := range spectrum.Freq {
			if math.Abs(math.Remainder(other-freq, 1)) < 0.75/float64(width) {
				spectrum.Power[k] = 0
			}
		}
	}
	return freqs
}

// bestLines tries an octave of bit lengths on level, which is positive for a mark and has a value
// every step samples. Several neighbours read the most lines, and it takes the middle one.
func bestLines(level []float64, step int, t teleprinter) []line {
	var falls []int
	for n := 1; n < len(level); n++ {
		if level[n-1] > 0 && level[n] <= 0 {
			falls = append(falls, n)
		}
	}
	var best [][]line
	for perBit := 0.9 * valuesPerAverage; perBit < 2.2*valuesPerAverage; perBit *= lengthStep {
		t.samplesPerBit = perBit * float64(step)
		text, starts := characters(level, falls, perBit)
		var lines []line
		for _, at := range linePattern.FindAllSubmatchIndex(text, -1) {
			if message := text[at[2]:at[3]]; fmt.Sprintf("%08x", crc32.ChecksumIEEE(message)) == string(text[at[4]:at[5]]) {
				lines = append(lines, line{t, string(message), float64(starts[at[0]] * step)})
			}
		}
		if best == nil || len(lines) > len(best[0]) {
			best = [][]line{lines}
		} else if len(lines) == len(best[0]) {
			best = append(best, lines)
		}
	}
	return best[len(best)/2]
}

// characters reads a serial line, restarting its clock at each start bit. It returns where each began, too.
func characters(level []float64, falls []int, perBit float64) (text []byte, starts []int) {
	busyUntil := 0
	for _, fall := range falls {
		middle := func(bit int) int { return fall + int((float64(bit)+0.5)*perBit) }
		if middle(characterBits-1) >= len(level) {
			break
		}
		if fall <= busyUntil || level[middle(0)] > 0 {
			continue
		}
		var character byte
		for bit := range 8 {
			if level[middle(1+bit)] > 0 {
				character |= 1 << bit
			}
		}
		text, starts, busyUntil = append(text, character), append(starts, fall), middle(characterBits-1)-1
	}
	return text, starts
}
