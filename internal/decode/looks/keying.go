package looks

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/base/plain"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// offShift is how far a measured shift may be from the standard's: filters and noise narrow it.
const offShift = 0.22

// keying is FSK of one rate and shift.
type keying struct {
	on          medium
	baud, shift float64
}

func (k keying) in(s *scene) *Likeness {
	const fewestRuns, offRate = 36, 0.01 // the shortest packet has about 40; a crystal sets the rate
	return first(k.on(s, k.baud), func(t trace) *Likeness {
		r, ok := rhythmOf(t.runs(), fewestRuns)
		if !ok || !r.clean || !near(r.speed, 1, offRate) || !near(r.swing, k.shift, offShift) {
			return nil
		}
		return &Likeness{Evidence: fmt.Sprintf("Its frequency changes %d times on a grid of %.3g Mbaud, between tones %.0f kHz apart; the standard has %g and %g.",
			r.runs, r.speed*k.baud/1e6, r.swing/1e3, k.baud/1e6, k.shift/1e3)}
	})
}

// Slow signals are timed by a few edges, and by a sound card's clock.
const slowRuns, slowOffRate = 14, 0.035

// teleprinter is slow FSK between tones that stand apart, with start and stop bits.
type teleprinter struct{ bauds, shifts []float64 }

func (p teleprinter) in(s *scene) *Likeness {
	const fine, standsOut, leastShare = 30, 2, 0.03 // hertz; over the median; of the strongest tone, since a signal may idle on one
	return first(s.sounds(), func(w wave) *Likeness {
		spectrum := w.spectrum(fine)
		power, bin := dsp.MovingAverage(spectrum.Power, 3, 1), spectrum.Freq[1]-spectrum.Freq[0]
		least := max(standsOut*list.Median(power), leastShare*floats.Max(power))
		return first(p.shifts, func(shift float64) *Likeness {
			apart, low, weaker := int(math.Round(shift/bin)), 0, 0.0
			for i := range len(power) - apart {
				if both := min(power[i], power[i+apart]); both > weaker {
					low, weaker = i, both
				}
			}
			if !(weaker > least) || power[low+apart/2] > weaker {
				return nil
			}
			return p.between(w.tuned(spectrum.Freq[low]+float64(apart)*bin/2, shift/2+slices.Max(p.bauds)), shift)
		})
	})
}

func (p teleprinter) between(w wave, shift float64) *Likeness {
	return first(p.bauds, func(baud float64) *Likeness {
		runs := w.frequency(baud).runs()
		return first(sides, func(space float64) *Likeness {
			// A stop bit may have any length, so only the spaces keep time.
			r, ok := rhythmOf(slices.DeleteFunc(slices.Clone(runs), func(r run) bool { return r.level*space < 0 }), slowRuns)
			if !ok || !r.clean || !near(r.speed, 1, slowOffRate) || !near(r.swing, shift, 2*offShift) {
				return nil
			}
			return &Likeness{Variant: fmt.Sprintf("%g baud, %g Hz shift", baud, shift),
				Evidence: fmt.Sprintf("Two tones lie about %g Hz apart round %.0f Hz, and %d stays on one of them last whole symbols of %.3g baud%s", shift, w.centre, r.runs, plain.Number(r.speed*baud), w.where())}
		})
	})
}

// reversals is slow BPSK.
type reversals struct{ baud float64 }

func (p reversals) in(s *scene) *Likeness {
	const steady, inLine = 16, 3 // symbols for which a carrier keeps its phase; its least power over that across it, where noise gives under 2
	return first(s.sounds(), func(w wave) *Likeness {
		spectrum := w.spectrum(p.baud / 2)
		w = w.tuned(spectrum.Freq[floats.MaxIdx(dsp.MovingAverage(spectrum.Power, 3, 1))], 2*p.baud)
		if w.empty() {
			return nil
		}
		// Squaring takes the reversals off, and leaves a line at twice the carrier.
		twice, _ := dsp.PowerSpectrum(dsp.Multiply(w.z, w.z), 1024).Peak()
		if math.IsNaN(twice) {
			return nil
		}
		z, period := smoothed(dsp.Mix(nil, w.z, -twice/2), w.rate/p.baud)
		carrier := complex(1, 0)
		for n, square := range dsp.MovingAverage(dsp.Multiply(z, z), int(steady*period), 1) {
			carrier *= cmplx.Rect(1, cmplx.Phase(square*cmplx.Conj(carrier*carrier))/2)
			z[n] *= cmplx.Conj(carrier)
		}
		r, ok := rhythmOf(trace{levels: dsp.Real(z), period: period}.runs(), slowRuns)
		if !ok || !r.clean || !near(r.speed, 1, slowOffRate) || dsp.Power(dsp.Real(z)) < inLine*dsp.Power(dsp.Imag(z)) {
			return nil
		}
		return &Likeness{Evidence: fmt.Sprintf("A carrier at %.0f Hz reverses its phase %d times on a grid of %.4g baud%s", w.centre+twice/2*w.rate, r.runs, plain.Number(r.speed*p.baud), w.where())}
	})
}
