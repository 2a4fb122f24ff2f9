package station

import (
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
)

// Voice is what was heard of someone speaking.
type Voice struct {
	Syllables int     // stretches of harmonics whose pitch glides
	Seconds   float64 // that they last in all
	Pitch     float64 // their median, in hertz
}

// A machine's harmonics keep their spacing or leap to another. Those of a voice glide.
const (
	leastSharp      = 2.6   // hiss gives about 2
	mostStep        = 0.1   // of the pitch, from one moment to the next
	leastStep       = 0.004 // at the median, above the error with which a steady pitch is read
	leastGlide      = 0.03  // over a syllable
	shortestVowel   = 4     // moments, or about 0.1 s
	fewestSyllables = 2
	leastVoiced     = 0.25 // seconds
	leastShare      = 0.04 // of the time, so that a long recording cannot gather enough by chance
)

// Speech reports whether z holds a voice, whose carrier may lie anywhere. Its rate is 4,000 to 16,000.
func Speech(z []complex128, rate float64) (Voice, bool) {
	var voice Voice
	var periods []float64
	heard := slices.DeleteFunc(vowelsIn(z, rate), func(v vowel) bool { return !(v.sharp > leastSharp) })
	for len(heard) > 0 {
		var steps []float64
		for i, v := range heard[1:] {
			step := math.Abs(math.Log(v.period / heard[i].period))
			if v.moment != heard[i].moment+1 || step > mostStep {
				break
			}
			steps = append(steps, step)
		}
		run := list.Map(heard[:len(steps)+1], func(v vowel) float64 { return v.period })
		heard = heard[len(run):]
		slices.Sort(steps)
		if len(run) >= shortestVowel && steps[len(steps)/2] > leastStep && slices.Max(run) > (1+leastGlide)*slices.Min(run) {
			voice.Syllables, periods = voice.Syllables+1, append(periods, run...)
		}
	}
	if voice.Syllables < fewestSyllables {
		return voice, false
	}
	slices.Sort(periods)
	voice.Seconds, voice.Pitch = float64(len(periods))*moment/2, 1/periods[len(periods)/2]
	return voice, voice.Seconds > max(leastVoiced, leastShare*float64(len(z))/rate)
}
