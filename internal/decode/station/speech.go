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

// A machine's harmonics keep their spacing or leap to another, and keep their loudness. Those of a voice glide, and come and go.
const (
	leastSharp    = 2.6   // hiss gives about 2
	mostStep      = 0.1   // of the pitch, from one moment to the next
	leastStep     = 0.004 // at the median, above the error with which a steady pitch is read
	leastGlide    = 0.03  // over a syllable
	shortestVowel = 4     // moments, or about 0.1 s
	pauseWithin   = 8     // moments of a vowel, before it and after, there is a consonant or a pause,
	overPause     = 2     // with so many times less power

	fewestSyllables = 2
	usualVowel      = 5    // moments, on average; chance gives only the shortest
	leastShare      = 0.03 // of the time, so that a long recording cannot gather enough by chance
	leastTune       = 0.06 // from the lowest tenth of the pitches to the highest; a buzz that is read badly has less
	fewestPeaks     = 8    // places of the strongest harmonic; a few steady tones have no more than one each
)

// Speech reports whether z holds a voice, whose carrier may lie anywhere. Its rate is 4,000 to 16,000.
func Speech(z []complex128, rate float64) (voice Voice, ok bool) {
	const strays = 10 // one period in so many, at each end, may be a wrong measurement
	var voiced []vowel
	all, _ := vowelsIn(z, rate)
	for start, end := 0, 1; start < len(all); start, end = end, end+1 {
		for end < len(all) && all[end].follows(all[end-1]) {
			end++
		}
		if all.isSyllable(start, end) {
			voice.Syllables, voiced = voice.Syllables+1, append(voiced, all[start:end]...)
		}
	}
	if voice.Syllables < fewestSyllables {
		return Voice{}, false
	}
	periods := slices.Sorted(slices.Values(list.Map(voiced, func(v vowel) float64 { return v.period })))
	n := len(periods)
	voice.Seconds, voice.Pitch = float64(n)*moment/2, 1/periods[n/2]
	return voice, n >= usualVowel*voice.Syllables && voice.Seconds > leastShare*float64(len(z))/rate &&
		periods[n-1-n/strays] > (1+leastTune)*periods[n/strays] &&
		list.Kinds(list.Map(voiced, func(v vowel) int { return v.peak })) >= fewestPeaks
}

func (v vowel) step(from vowel) float64 { return math.Abs(math.Log(v.period / from.period)) }

func (v vowel) follows(last vowel) bool {
	return v.moment == last.moment+1 && min(v.sharp, last.sharp) > leastSharp && v.step(last) < mostStep
}

func (vs vowels) isSyllable(start, end int) bool {
	if end-start < shortestVowel {
		return false
	}
	var steps []float64
	glide, loudest := 0.0, 0.0
	for i := start + 1; i < end; i++ {
		steps, glide, loudest = append(steps, vs[i].step(vs[i-1])), max(glide, vs[i].step(vs[start]), vs[i-1].step(vs[end-1])), max(loudest, vs[i].power)
	}
	slices.Sort(steps)
	quiet := func(v vowel) bool { return overPause*v.power < loudest }
	return steps[len(steps)/2] > leastStep && glide > leastGlide &&
		slices.ContainsFunc(vs[max(0, start-pauseWithin):start+1], quiet) && slices.ContainsFunc(vs[end-1:min(len(vs), end+pauseWithin)], quiet)
}
