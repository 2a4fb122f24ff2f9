package identify

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// A modulation is a fact only if nothing simpler explains the signal as well. These are the tests.

const (
	// factFit is the least that a fact explains. Wrong models of a constant envelope reach 0.85 or so.
	factFit = 0.9
	// closeFit leaves no more unexplained than an imperfect filter does.
	closeFit = 0.95
	// factClustering is well above what the peaks of a smooth wave give, as of FM by a tone.
	factClustering = 0.45
)

// looseFit returns the doubt about a fit, if there is any.
func looseFit(fit float64) string {
	if fit >= factFit {
		return ""
	}
	return fmt.Sprintf("%.0f%% of the power is left unexplained", 100*(1-fit))
}

// looseGroups is looseFit, for symbols that have been measured too.
func looseGroups(fit, clustering float64) string {
	if fit >= factFit && clustering < factClustering {
		return "a smooth wave, with no symbols in it, would fit nearly as well"
	}
	return looseFit(fit)
}

// linearDoubt says why r is only a guess, or nothing if it is not.
func (s *scene) linearDoubt(r reading, fit, clustering float64) string {
	// Taken from one of its tones, MSK is BPSK, but then its band lies to one side.
	const offCentre = 0.2 // symbol rates
	switch modulation, _, _ := r.named(); {
	case modulation == OOK && s.band.Twin != 0:
		return "a second band lies beside it, and each tone of FSK is OOK by itself"
	case r.needsFewerPoints():
		return "half as many points or tones would say as much"
	case r.holdsEverySymbol():
		return "hardly any symbol stands alone, so the true ones are longer, or are pulses"
	case modulation != OOK && modulation != ASK && r.Period > 1 && fit < closeFit && math.Abs(r.Freq*r.Period) > offCentre:
		return "its carrier is not in the middle of the band, as with a tone of FSK"
	}
	return looseGroups(fit, clustering)
}

// borneOut checks the grounds that a trial gave against all the symbols that were then
// read, out of so many in the bursts. Some stretch of speech or of a picture will pass for anything.
func (g grounds) borneOut(r reading, signal Signal, offered float64) grounds {
	const (
		leastRead = 0.25 // of the bursts' symbols; other transmitters may have sent the rest
		mostTried = 20_000
		silence   = 0.3 // of the smallest point's size
	)
	count := 0
	for _, burst := range signal.Symbols {
		count += len(burst)
	}
	var symbols []complex128
	least, every := silence*slices.Min(dsp.Abs(signal.Points)), 1+count/mostTried
	for _, burst := range signal.Symbols {
		for k := PulseReach; k < len(burst)-PulseReach; k += every {
			if cmplx.Abs(burst[k]) >= least || r.placing.modulation != ASK || signal.Modulation == BPSK {
				symbols = append(symbols, burst[k])
			}
		}
	}
	if g.fluke = float64(count) < leastRead*offered; !g.fluke && len(symbols) > 2*trialSymbols {
		clustering := placing{alphabet: r.placing.alphabet, points: signal.Points, gain: 1}.settled(symbols, 0).clustering(symbols)
		g.fluke, g.doubt = !(clustering > faintestGroups), cmp.Or(g.doubt, looseGroups(g.fit, clustering))
	}
	if g.fluke {
		g.doubt = "only a part of the signal fits it"
	}
	return g
}

// decisions returns the index of the point nearest to each symbol.
func (r reading) decisions() []int {
	return list.Map(r.placing.steady(r.received), r.placing.points.Nearest)
}

// needsFewerPoints reports whether the symbols, or the steps between them, fit in an alphabet of half
// the size. So it is with levels that go unused, and with FSK, whose phase steps in only a few ways.
func (r reading) needsFewerPoints() bool {
	const strays = 0.15 // bits a symbol that wrong decisions add
	size, decided := r.placing.size, r.decisions()
	points, steps := make([]float64, size), make([]float64, size)
	for k := 1; k < len(decided); k++ {
		points[decided[k]]++
		steps[(decided[k]-decided[k-1]+size)%size]++
	}
	return size > 2 && min(entropy(points), entropy(steps)) < math.Log2(float64(size)/2)+strays
}

// holdsEverySymbol reports whether a point is nearly always kept for a second symbol.
func (r reading) holdsEverySymbol() bool {
	const fewestAlone = 0.15 // of the runs; in random data, half or more are one symbol long
	decided, runs, alone := r.decisions(), 0.0, 0.0
	for k := 1; k+1 < len(decided); k++ {
		if decided[k] != decided[k-1] {
			if runs++; decided[k] != decided[k+1] {
				alone++
			}
		}
	}
	return alone < fewestAlone*runs
}

// entropy is the bits that it takes to name one of the things that were counted.
func entropy(counts []float64) (bits float64) {
	total := dsp.Mean(counts) * float64(len(counts))
	for _, count := range counts {
		if count > 0 {
			bits -= count / total * math.Log2(count/total)
		}
	}
	return bits
}

// isMirage reports whether r's points were made by the receiver's own filter, and not sent.
func (s *scene) isMirage(r reading) bool {
	// fewestCycles a symbol keep a real carrier's band clear of its mirror image.
	const fewestCycles = 0.6
	// spotless groups are beyond what filtering a clipped wave leaves.
	const spotless = 1.5
	p := r.placing
	if s.real != nil && !s.tuning.Baseband && s.cycles(r.Freq, r.Period) < fewestCycles && (p.modulation != ASK || s.fit(r) < closeFit) {
		return true
	}
	switch {
	case p.modulation == ASK && p.size > 2:
		return r.innerLevelsAreEdges() || s.isTwoValued(r.Lock)
	case p.modulation == QAM16:
		return p.clustering(r.received) < spotless && s.isTwoValued(r.Lock)
	}
	return false
}

// cycles is how many the capture makes in one period, at a frequency of the tuned samples.
func (s *scene) cycles(freq, period float64) float64 {
	return math.Abs(s.tuning.Freq*s.tuning.step()+freq) * period
}

// innerLevelsAreEdges reports whether the levels between the outer two are only passed through.
func (r reading) innerLevelsAreEdges() bool {
	const mostPassing = 0.7 // random levels lie between their neighbours less than a third of the time
	decided, inner, passing := r.decisions(), 0.0, 0.0
	for k := 1; k+1 < len(decided); k++ {
		if level := decided[k]; level > 0 && level < r.placing.size-1 {
			if inner++; (level-decided[k-1])*(decided[k+1]-level) > 0 {
				passing++
			}
		}
	}
	return passing > mostPassing*inner
}

// isTwoValued reports whether the samples under a lock are either off or at full
// scale, as those of a square wave or a clipped carrier are. They can hold no third size.
func (s *scene) isTwoValued(l Lock) bool {
	const (
		off, full   = 0.1, 0.9 // of the greatest size
		mostBetween = 0.1      // of those that are not off; with four levels or more, a quarter or more lie between
	)
	step := s.tuning.step()
	to := min(len(s.x), int(float64(l.End)*step))
	from := min(to-1, int(float64(l.Start)*step))
	var sizes []float64
	if s.real != nil {
		centre := (slices.Max(s.real[from:to]) + slices.Min(s.real[from:to])) / 2
		sizes = list.Map(s.real[from:to], func(v float64) float64 { return math.Abs(v - centre) })
	} else {
		sizes = list.Map(s.x[from:to], func(v complex128) float64 { return max(math.Abs(real(v+s.offset)), math.Abs(imag(v+s.offset))) })
	}
	top, on, between := slices.Max(sizes), 0.0, 0.0
	for _, size := range sizes {
		if size > off*top {
			if on++; size < full*top {
				between++
			}
		}
	}
	return between < mostBetween*on
}

// tonesAreLevels reports whether the two tones of a real signal, whose middle makes so many cycles in a
// symbol, are only the long and the short runs of a wave with no carrier.
func (s *scene) tonesAreLevels(cycles float64) bool {
	// Sent tones make at least 1 and 1.5 cycles. Manchester code makes 0.5 and 1.
	const fewestCycles = 1.15
	return s.real != nil && s.known.Modulation == "" && cycles < fewestCycles
}
