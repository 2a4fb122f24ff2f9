package start

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/plain"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
)

const (
	mostSamples = 10_000_000
	// slack is how far from a whole number, in codes, a step may lie.
	slack = 0.15
	// fewestToRescale is how many steps it takes before a fit at another volume is more than chance.
	fewestToRescale = 6
)

var errNoLetters = errors.New("found no flat steps whose heights are ASCII codes: this is noise, or another kind of capture")

func receive(_ context.Context, wave []float64) (lesson.Solution, error) {
	if dsp.Mean(wave) < 0 {
		wave = dsp.Scale(wave, -1)
	}
	// A blanked sample between two steps belongs to whichever leaves their lengths even.
	steps := findSteps(bridged(wave, -1))
	if other := findSteps(bridged(wave, 1)); letterLength(other) > letterLength(steps) {
		steps = other
	}
	if len(steps) < 2 {
		return lesson.Solution{}, errors.New("the level never changes, so it holds no message")
	}
	if text := spell(steps, fullScaleCode); text != nil {
		return found(text, steps), nil
	}
	text, scale := spellAtAnyVolume(steps)
	if text == nil {
		return lesson.Solution{}, errNoLetters
	}
	return found(text, steps, fmt.Sprintf("The heights are whole numbers when multiplied by %.4g, not by the usual %d.", plain.Number(scale), fullScaleCode)), nil
}

// found suspects a step that is not a whole number of letters.
func found(text []byte, steps []step, notes ...string) lesson.Solution {
	s, length := lesson.Found(text, 1, notes...), letterLength(steps)
	if steps[0].samples%length != 0 || steps[len(steps)-1].samples%length != 0 {
		s.SuspectCut()
	}
	// Lost samples leave a step of an odd length, and then every letter seems to come many times.
	// Text has more single letters than double.
	if single := slices.DeleteFunc(slices.Clone(steps), func(s step) bool { return s.samples > length }); 2*len(single) < len(steps) {
		s.Suspect("The steps are of uneven lengths, as when samples are lost.")
	}
	return s
}

// bridged fills each lone sample of 0, as a blanked spike leaves, from the one before (side -1) or after (1).
func bridged(wave []float64, side int) []float64 {
	wave = slices.Clone(wave)
	for n := 1; n < len(wave)-1; n++ {
		if wave[n] == 0 && wave[n-1] != 0 && wave[n+1] != 0 {
			wave[n] = wave[n+side]
		}
	}
	return wave
}

// step is a flat stretch: one letter, or the same one several times.
type step struct {
	height  float64
	samples int
}

// findSteps cuts wave wherever it jumps, and leaves out silence at either end.
func findSteps(wave []float64) []step {
	if len(wave) == 0 {
		return nil
	}
	halfACode := slices.Max(wave) / (2 * fullScaleCode)
	var steps []step
	from := 0
	for n := 1; n <= len(wave); n++ {
		if n < len(wave) && math.Abs(wave[n]-wave[n-1]) <= halfACode {
			continue
		}
		height := dsp.Mean(wave[from:n])
		if atEdge := from == 0 || n == len(wave); !atEdge || math.Abs(height) > halfACode {
			steps = append(steps, step{height, n - from})
		}
		from = n
	}
	return steps
}

// letterLength is the greatest length that divides the steps'. The first and
// last may be cut short, so they count only where there are few others.
func letterLength(steps []step) int {
	if len(steps) > 4 {
		steps = steps[1 : len(steps)-1]
	}
	length := 0
	for _, s := range steps {
		for rest := s.samples; rest > 0; {
			length, rest = rest, length%rest
		}
	}
	return length
}

// spell returns the text whose codes are the heights times scale, or nil if they are not text.
func spell(steps []step, scale float64) []byte {
	var text []byte
	length := letterLength(steps)
	for _, s := range steps {
		code := math.Round(s.height * scale)
		printable := code >= ' ' && code <= '~' || code == '\n' || code == '\r' || code == '\t'
		if !printable || math.Abs(s.height*scale-code) > slack {
			return nil
		}
		text = append(text, slices.Repeat([]byte{byte(code)}, (s.samples+length-1)/length)...)
	}
	return text
}

// spellAtAnyVolume tries each character as the tallest step, and keeps what reads best.
func spellAtAnyVolume(steps []step) (best []byte, scale float64) {
	if len(steps) < fewestToRescale {
		return nil, 0
	}
	tallest, bestScore := 0.0, 0.0
	for _, s := range steps {
		tallest = max(tallest, s.height)
	}
	for code := float64(' '); code <= '~'; code++ {
		if text := spell(steps, code/tallest); text != nil {
			if score := bits.TextScore(text); score > bestScore {
				best, scale, bestScore = text, code/tallest, score
			}
		}
	}
	return best, scale
}
