package looks

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/base/plain"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// training is OFDM's preamble: copies of a short symbol, and then two and a half of a long one. Lengths are in samples at rate.
type training struct {
	rate                float64
	short, copies, long int
}

func (t training) in(s *scene) *Likeness {
	const alike, unlike = 0.6, 0.4 // correlations: a repeat gives the first from 2 dB above the noise, and noise seldom the second
	w := s.whole
	if w.audio || w.rate < t.rate {
		return nil
	}
	if w.rate >= 2*t.rate {
		w = w.tuned(s.centre, t.rate/2)
	}
	z, span := dsp.RemoveDC(w.at(t.rate)), t.short*t.copies
	match := func(start, length, lag int) float64 {
		a, b, sum := z[start:][:length], z[start+lag:][:length], 0i
		for n, v := range a {
			sum += v * cmplx.Conj(b[n])
		}
		return cmplx.Abs(sum) / float64(length) / math.Sqrt(dsp.Power(a)*dsp.Power(b))
	}
	for n := 0; n+2*span+t.long < len(z); n += t.short {
		if !(match(n+span/2, 2*t.short, t.short) > alike) { // a cheap first look
			continue
		}
		short := match(n, span-2*t.short, t.short)
		isWide := match(n, span-2*t.short, 2) < alike // a narrow band has too few values for the other matches to mean much
		if short > alike && isWide && match(n, span-2*t.short, t.short/2) < unlike && match(n+span, 2*t.long, t.short) < unlike && match(n+span, t.long, t.long) > alike {
			return &Likeness{Evidence: fmt.Sprintf("At %.4g ms it repeats every %g µs for %g µs (correlation %.2f), and then after %g µs, as OFDM's short and long training fields do.",
				plain.Number(1e3*float64(n)/t.rate), 1e6*float64(t.short)/t.rate, 1e6*float64(span)/t.rate, short, 1e6*float64(t.long)/t.rate)}
		}
	}
	return nil
}

// pulses is a pattern in the envelope, and then bits that each have a pulse in one of their two chips.
type pulses struct {
	chipRate float64
	preamble string
	bits     int
}

func (p pulses) in(s *scene) *Likeness {
	w := s.whole
	if w.audio || w.rate < p.chipRate {
		return nil
	}
	period := w.rate / p.chipRate
	power := make([]float64, len(w.z))
	for n, v := range w.z {
		power[n] = dsp.AbsSquared(v)
	}
	step := max(1, int(period/2))
	power, period = dsp.MovingAverage(power, int(period), step), period/float64(step)
	const phases = 4 // of the chips between samples, which decide which sample lies in each
	var grids [][]int
	for phase := range phases {
		grids = append(grids, list.Map(list.Range(0, len(p.preamble)+2*p.bits), func(i int) int { return int(float64(i)*period + (float64(phase)+0.5)/phases) }))
	}
	grids = slices.CompactFunc(grids, slices.Equal)
	mean := dsp.Mean(power)
	for n := range len(power) - slices.Max(grids[len(grids)-1]) {
		for i := 0; i < len(grids) && power[n] > mean; i++ {
			contrast, ok := p.startsAt(power[n:], grids[i])
			if !ok || !risesAt(power, n, slices.Max(grids[i])) {
				continue
			}
			return &Likeness{Evidence: fmt.Sprintf("At %.4g ms its envelope has the pulses %s in chips of %g µs, %.0f dB above the gaps, and then %d bits of one pulse each.",
				plain.Number(1e3*float64(n)/period/p.chipRate), strings.TrimRight(p.preamble, "0"), 1e6/p.chipRate, contrast, p.bits)}
		}
	}
	return nil
}

// risesAt reports whether a frame this long is louder than what comes before it, as the beat of two steady tones is not.
func risesAt(power []float64, start, length int) bool {
	const leastRise, lookBack = 2, 4 // a ratio of powers; and the part of a frame, one in so many
	before := power[max(0, start-length/lookBack):start]
	return len(before) == 0 || dsp.Mean(power[start:start+length]) > leastRise*dsp.Mean(before)
}

func (p pulses) startsAt(power []float64, places []int) (decibels float64, ok bool) {
	const (
		contrast  = 1.5  // the least ratio of a pulse's power to a gap's
		faded     = 0.25 // of the preamble's power, below which a chip holds no pulse
		mostWrong = 0.1  // of the bits; random keying gets half wrong, and noise more
		deepest   = 1e-6 // a gap's power over a pulse's, at the least
	)
	weakest, loudestGap, pulse := math.Inf(1), 0.0, 0.0
	for i, chip := range []byte(p.preamble) {
		if v := power[places[i]]; chip == '1' {
			weakest, pulse = min(weakest, v), max(pulse, v)
		} else {
			loudestGap = max(loudestGap, v)
		}
		if !(weakest > contrast*loudestGap) {
			return 0, false
		}
	}
	wrong := 0.0
	for chips := places[len(p.preamble):]; len(chips) > 0; chips = chips[2:] {
		if a, b := power[chips[0]], power[chips[1]]; max(a, b) < faded*pulse || max(a, b) < contrast*min(a, b) {
			wrong++
		}
	}
	return -dsp.DB(max(deepest, loudestGap/weakest)), wrong < mostWrong*float64(p.bits)
}
