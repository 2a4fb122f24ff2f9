package identify

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/track"
)

const mostTones = 16

// comb is a row of evenly spaced frequencies, from the lowest that is used to the highest.
type comb struct {
	lowest, spacing float64
	teeth           int
	sharpness       float64 // 1 if every symbol is on a tooth
}

// fitComb returns the widest comb on whose teeth the frequencies lie. It has no teeth if there is none.
func fitComb(freqs []float64) (best comb) {
	const (
		leastSharpness = 0.85
		mostGaps       = mostTones - 0.5 // one fewer than the tones, and half a gap for noise
	)
	const fewestGaps, gapStep = 0.8, 0.04 // noise widens the span of two tones to more than their one gap
	span := slices.Max(freqs) - slices.Min(freqs)
	// Each frequency is a phasor that makes one turn for each tooth. It is turned on a little for each comb.
	phasors := func(size, gaps float64) []complex128 {
		return list.Map(freqs, func(f float64) complex128 { return cmplx.Rect(size, 2*math.Pi*f*gaps/span) })
	}
	at, turns := phasors(1/float64(len(freqs)), fewestGaps), phasors(1, gapStep)
	for gaps := fewestGaps; gaps < mostGaps && span > 0; gaps += gapStep {
		var sum complex128
		for k, v := range at {
			sum, at[k] = sum+v, v*turns[k]
		}
		c := comb{spacing: span / gaps, sharpness: cmplx.Abs(sum)}
		if c.sharpness < max(leastSharpness, best.sharpness) {
			if best.teeth > 0 {
				break
			}
			continue
		}
		shift := cmplx.Phase(sum) / (2 * math.Pi)
		first, last := math.Round(slices.Min(freqs)/c.spacing-shift), math.Round(slices.Max(freqs)/c.spacing-shift)
		if c.lowest, c.teeth = (first+shift)*c.spacing, int(last-first)+1; c.teeth > 1 && c.teeth <= mostTones {
			best = c
		}
	}
	return best
}

// combTones counts the tones of a clear signal, and finds its true rate from any
// multiple. Text may leave the outer tones unused, so it returns each way to add them.
func (s *scene) combTones(stretch track.Burst, lines []clockLine, turns []complex128) (readings []toneReading) {
	const leastUsed = 2.0 / 3 // of the tones; text leaves only a few outer ones out
	for _, line := range lines {
		r, c := s.combAt(stretch, line, turns)
		if c.teeth == 0 {
			continue
		}
		if held := heldFor(evenLevels(c.lowest, c.spacing, c.teeth), dsp.Complex(s.meanFrequencies(r.Lock, turns))); held > 1 && s.known.SamplesPerSymbol == 0 {
			if r, c = s.combAt(stretch, clockLine{rate: line.rate / float64(held)}, turns); c.teeth == 0 {
				continue
			}
		}
		for r.tones = 2; r.tones < c.teeth; {
			r.tones *= 2
		}
		if float64(c.teeth) < leastUsed*float64(r.tones) {
			continue
		}
		r.Freq, r.deviation = c.lowest+c.spacing*float64(r.tones-1)/2, c.spacing/2
		if r = r.read(s.tuned).refined(s.tuned, 0.1, 0.04, 0.02); !s.believableTones(r) {
			continue
		}
		for range r.tones - c.teeth + 1 {
			readings = append(readings, r.read(s.tuned))
			r.Freq -= 2 * r.deviation
		}
		break
	}
	return readings
}

// combAt tries several instants at one rate, and keeps that with the sharpest comb.
func (s *scene) combAt(stretch track.Burst, line clockLine, turns []complex128) (r toneReading, best comb) {
	const instants = 16
	l := trialLock(stretch, 1/line.rate)
	if l.Count < 2*fewestSymbols || l.Period < 2 || s.ctx.Err() != nil {
		return r, best
	}
	for instant := range instants {
		trial := l
		trial.First = max(0, l.First+l.Period*(float64(instant)/instants-0.5))
		if c := fitComb(s.meanFrequencies(trial, turns)); c.sharpness > best.sharpness {
			r, best = toneReading{Lock: trial, line: line, combed: true}, c
		}
	}
	return r, best
}
