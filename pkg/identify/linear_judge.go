package identify

import (
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/internal/measure"
)

// Below this clustering or this fit, too many symbols are wrong for any message to vouch for them.
const faintestGroups, loosestFit = 0.08, 0.55

// fit is the share of the signal's power that r accounts for.
func (s *scene) fit(r reading) float64 {
	from := r.Start + max(0, int(r.First-r.Period/2))
	return s.shareOf(r.gathered, s.tuned[from:min(r.End, from+int(float64(r.Count)*r.Period))])
}

// shareOf compares a power with that of x, less its noise and any neighbours outside the band.
func (s *scene) shareOf(power float64, x []complex128) float64 {
	const (
		reach, widest = 1.2, 0.4 // the filter passes so many bands' widths, and is no use if that is nearly everything
		leastShare    = 0.005    // of all the power; the noise floor is known no better
		quieting      = 2        // the hiss of an FM detector falls by more than this under a signal
	)
	all := dsp.Power(x)
	signal := all - s.noise
	if cutoff := reach * s.band.Width * s.tuning.step(); cutoff < widest && s.noise > 0 {
		inside, noise := dsp.Power(measure.Smoothed(x, cutoff)), s.noise
		if hiss := max(0, all-inside) / (1 - 2*cutoff); s.tuning.Baseband && s.tuning.Up == 1 && quieting*hiss < noise {
			noise = hiss
		}
		signal = min(all-noise, (inside-2*cutoff*noise)/measure.HeldShare)
	}
	return power / max(signal, leastShare*all)
}

// believable drops the readings whose groups could be chance, and orders the
// rest. At any one rate the likeliest alphabet leads; between rates, a faster
// must gather plainly more, since short enough steps can follow any wave.
func (s *scene) believable(readings []reading) []reading {
	readings = slices.DeleteFunc(readings, func(r reading) bool {
		clustering := r.placing.clustering(r.received)
		if modulation, _, _ := r.named(); !s.known.allows(s.known.calls(modulation)) {
			return true
		}
		if s.known.Modulation != "" && s.known.SamplesPerSymbol > 0 {
			return !(r.gathered > 0) // the user insists
		}
		return !(clustering > faintestGroups && s.fit(r) > loosestFit && beyondChance(clustering, freshSymbols(r.placing.points, r.placing.steady(r.received)))) ||
			s.known.Modulation == "" && s.isMirage(r)
	})
	rankBy(readings, s.saved)
	return list.Distinct(readings, len(readings), func(k, r reading) bool {
		return k.placing.alphabet == r.placing.alphabet && math.Abs(k.Period/r.Period-1)*float64(r.Count) < 1
	})
}

// beyondChance reports whether so many symbols, each that well clustered, outweigh the many ways that were tried.
func beyondChance(clustering float64, symbols int) bool {
	const (
		mostPerSymbol = 1.5 // so that a few symbols cannot convince, however tight
		searchPrice   = 20  // the log odds that the best of all the trials might reach by luck
	)
	return min(clustering, mostPerSymbol)*float64(symbols) > searchPrice
}

// calls returns the name that two or more levels go by, given what is known. Two on one side of zero may be OOK or ASK.
func (k Known) calls(m Modulation) Modulation {
	if k.Modulation == ASK && (m == OOK || m == BPSK) || k.Modulation == OOK && m == ASK {
		return k.Modulation
	}
	return m
}

func (s *scene) saved(r reading) float64 { return s.grounds(r).saved() }

func (s *scene) grounds(r reading) grounds {
	// twinCost is the half of the power that lies in the other band, which the fit does not count.
	const twinCost = 30
	g := grounds{fit: s.fit(r), clustering: r.placing.clustering(r.received), period: r.Period * s.tuning.step(),
		cost: clockCost + pointsCost*math.Log2(float64(r.placing.size)/2)}
	if !s.tuning.Baseband {
		g.cost += carrierCost
	}
	if modulation, _, _ := r.named(); modulation == OOK && s.band.Twin != 0 {
		g.cost += twinCost
	}
	g.doubt = s.linearDoubt(r, g.fit, g.clustering)
	return g
}

// rankBy is list.Rank for a score that is slow to work out.
func rankBy[T any](items []T, score func(T) float64) {
	scores, order := list.Map(items, score), list.Range(0, len(items))
	list.Rank(order, func(i int) float64 { return scores[i] })
	copy(items, list.Map(order, func(i int) T { return items[i] }))
}
