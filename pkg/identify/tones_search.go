package identify

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/internal/measure"
	"github.com/iqbook/iqbook/pkg/track"
)

// findTones looks for the symbol rate in a discriminator's output, and for
// tones of which each symbol holds just one.
func findTones(s *scene) (signals []Signal) {
	if !s.known.allows(FSK) || !s.band.StandsOut {
		return nil
	}
	if s.band.Twin != 0 {
		signals = s.withTwin().searchTones()
	}
	return append(signals, s.searchTones()...)
}

func (s *scene) searchTones() (signals []Signal) {
	stretch, width := s.pastPreamble(s.inTuned(longest(s.bursts))), s.band.Width*s.tuning.step()
	turns := discriminated(s.tuned, width, s.band.Contrast)
	var rough []toneReading
	// Tones may lie many symbol rates apart.
	lines := s.symbolRates(middle(turns[stretch.Start:stretch.End], int(4*clockSymbols/width)), width/60, width*3, 4)
	for _, line := range lines {
		l := trialLock(stretch, 1/line.rate)
		for _, tones := range []int{2, 4} {
			if l.Count >= fewestSymbols && l.Period >= 2 && s.ctx.Err() == nil {
				rough = append(rough, s.roughTones(toneReading{Lock: l, tones: tones, line: line}, turns))
			}
		}
	}
	rankBy(rough, s.toneSaved)
	var believable []toneReading
	for _, r := range rough[:min(len(rough), 4)] {
		if r = r.refined(s.tuned, 0.1, 0.04, 0.02); s.believableTones(r) {
			believable = append(believable, r)
		}
	}
	combed := s.combTones(stretch, lines, turns)
	if all, line, ok := s.beeps(); ok && len(believable)+len(combed) == 0 {
		combed = s.combTones(all, []clockLine{line}, turns)
	}
	for _, r := range combed {
		if !slices.ContainsFunc(believable, r.sameAs) {
			believable = append(believable, r)
		}
	}
	rankBy(believable, s.toneSaved)
	for _, r := range believable[:min(len(believable), max(2, len(combed)))] {
		if signal := s.followTones(r, believable); len(signal.Symbols) > 0 {
			signals = append(signals, signal)
		}
	}
	return signals
}

// discriminated returns each sample times the conjugate of an earlier one, whose
// angle is the frequency. Summing these bears more noise than summing their angles.
func discriminated(x []complex128, width, contrast float64) []complex128 {
	const clean = 100 // 20 dB; with so little noise, the filter's blur matters more
	cutoff := 0.8 * width
	if contrast > clean {
		cutoff *= 2
	}
	x, lag := measure.Smoothed(x, cutoff), discriminatorLag(width)
	turns := make([]complex128, len(x))
	for n := lag; n < len(x); n++ {
		turns[n-lag/2] = x[n] * cmplx.Conj(x[n-lag])
	}
	return turns
}

// discriminatorLag turns the band's edges about 45° each way.
func discriminatorLag(width float64) int { return max(1, int(0.3/width)) }

// meanFrequencies returns that of each symbol, from what discriminated gave.
func (s *scene) meanFrequencies(l Lock, turns []complex128) []float64 {
	lag, freqs := float64(discriminatorLag(s.band.Width*s.tuning.step())), make([]float64, l.Count)
	for k, turn := range (Lock{Burst: l.Burst, Period: l.Period, First: l.First + l.Period/2, Count: l.Count}).matched(turns, 0) {
		freqs[k] = cmplx.Phase(turn) / (2 * math.Pi * lag)
	}
	return freqs
}

// roughTones tries several instants, with tones where the symbols' mean frequencies gather.
func (s *scene) roughTones(r toneReading, turns []complex128) toneReading {
	const instants = 6
	start := r.First
	var trials []toneReading
	for instant := range instants {
		r.First = start + r.Period*(float64(instant)/instants-0.4)
		freqs := dsp.Complex(s.meanFrequencies(r.Lock, turns))
		levels := placing{alphabet: alphabet{ASK, r.tones, 2}, gain: 1, points: spanningLevels(dsp.Real(freqs), r.tones)}.settled(freqs, 3).points
		r.Freq, r.deviation = real(dsp.Mean(levels)), real(levels[1]-levels[0])/2
		trials = append(trials, r.read(s.tuned))
	}
	r = list.Best(trials, toneReading.score)
	// Noise draws those means together, by more than narrow tones can bear.
	if apart := 2 * r.deviation * r.Period * float64(r.tones-1); apart > 1 {
		r = s.onSpectralPeaks(r)
	}
	return r.refined(s.tuned, 0.15)
}

// onSpectralPeaks also tries the outermost tones at the peaks on each side of the carrier.
func (s *scene) onSpectralPeaks(r toneReading) toneReading {
	spectrum := dsp.PowerSpectrum(s.tuned[r.Start:r.End], int(6*r.Period))
	inner := r.deviation * float64(r.tones-2)
	low, _ := spectrum.Between(-0.5, r.Freq-1.1*inner).Peak()
	high, _ := spectrum.Between(r.Freq+1.1*inner, 0.5).Peak()
	trial := r
	trial.Freq, trial.deviation = (low+high)/2, math.Abs(high-low)/2/float64(r.tones-1)
	return list.Best([]toneReading{r, trial.read(s.tuned)}, toneReading.score)
}

func (s *scene) toneFit(r toneReading) float64 {
	from := r.Start + int(r.First)
	return max(1e-9, s.shareOf((r.gathered-s.noise/r.Period)/s.duty(r), s.tuned[from:min(r.End, from+int(float64(r.Count)*r.Period))]))
}

// toneClustering is how much likelier each symbol's frequency is for lying near
// one of the tones than anywhere between, as a log.
func (s *scene) toneClustering(r toneReading) float64 {
	points, x := r.points(), s.tuned[r.Start:r.End]
	mixed := list.Map(points, func(point complex128) []complex128 { return dsp.Mix(nil, x, -r.Freq-real(point)*r.deviation) })
	var freqs, misses []float64
	for k, symbol := range r.symbols() {
		// What the phase gains from the first half of the symbol to the second.
		t, from := points.Nearest(symbol), r.First+float64(k)*r.Period
		edge := func(share float64) int { return min(len(x), int(math.Round(from+share*r.Period))) }
		miss := cmplx.Phase(dsp.Mean(mixed[t][edge(0.5):edge(1)])*cmplx.Conj(dsp.Mean(mixed[t][edge(0):edge(0.5)]))) / math.Pi
		freqs, misses = append(freqs, real(points[t])*r.deviation*r.Period+miss), append(misses, miss)
	}
	const floor = 0.001
	return 0.5*math.Log((stat.PopVariance(freqs, nil)+floor)/(dsp.Power(misses)+floor)) - math.Log(float64(r.tones))
}

func (s *scene) toneSaved(r toneReading) float64 { return s.toneGrounds(r).saved() }

func (s *scene) toneGrounds(r toneReading) grounds {
	const mostClustering = 1 // far-apart tones cluster whatever they hold
	g := grounds{fit: s.toneFit(r), clustering: min(mostClustering, s.toneClustering(r)), period: r.Period * s.tuning.step(),
		cost: clockCost + carrierCost + tonesCost*math.Log2(float64(r.tones)/2)}
	g.doubt = looseGroups(g.fit, g.clustering)
	return g
}

func (s *scene) believableTones(r toneReading) bool {
	const (
		rarest          = 8    // a tone may be so many times rarer than its fair share
		leastClustering = 0.15 // clearly above frequencies that are spread smoothly
		leastFit        = 0.65 // of the power, in one tone a symbol; two at once would give a half
		leastTurn       = 0.12 // cycles a symbol: half of what MSK has
		steadyLevel     = 0.33 // the spread of the tones' sizes, over their mean; noise in one filter has 0.52, and OOK 1
	)
	const mostOnOne = 2.0 / 3 // of the symbols, that one tooth of a comb may take
	if s.known.Modulation != "" && s.known.SamplesPerSymbol > 0 {
		return r.gathered > 0 // the user insists
	}
	if s.tonesAreLevels(s.cycles(r.Freq, r.Period)) {
		return false
	}
	// Every symbol must hold a tone, and every tone be used: OOK leaves gaps.
	strongest, used := make([]float64, r.Count), make([]int, r.tones)
	for k, powers := range r.powers {
		strongest[k] = math.Sqrt(slices.Max(powers))
		used[slices.Index(powers, slices.Max(powers))]++
	}
	level, spread := stat.PopMeanStdDev(strongest, nil)
	varied := slices.Min(used) > r.Count/(rarest*r.tones) || r.combed && r.tones > 2 && float64(slices.Max(used)) < mostOnOne*float64(r.Count)
	clustering := s.toneClustering(r)
	return clustering > leastClustering && s.toneFit(r) > leastFit && r.deviation*r.Period > leastTurn &&
		spread < steadyLevel*level && varied && r.outshinesNoise() && beyondChance(clustering, freshSymbols(r.points(), r.symbols()))
}

// outshinesNoise reports whether each symbol's tone beats the others by more than the
// luckiest would in noise. Tones that overlap share their power, and are not judged.
func (r toneReading) outshinesNoise() bool {
	const (
		orthogonal = 0.9 // a spacing of about one symbol rate, at which tones share no power
		beyondLuck = 1.4 // times the lead that the luckiest has on average
	)
	if 2*r.deviation*r.Period < orthogonal {
		return true
	}
	var all, luckiest float64 // the greatest of n exponential powers averages 1 + 1/2 + … + 1/n
	for _, powers := range r.powers {
		all += floats.Sum(powers) / float64(r.Count)
	}
	for n := range r.tones {
		luckiest += 1 / float64(n+1)
	}
	return r.gathered/(all-r.gathered) > beyondLuck*luckiest/(float64(r.tones)-luckiest) || all <= r.gathered
}

func (s *scene) followTones(model toneReading, all []toneReading) Signal {
	step := s.tuning.step()
	receiver := &Tones{Tuning: s.tuning, Count: model.tones, Deviation: model.deviation}
	signal := Signal{Modulation: FSK, Points: model.points(), Receiver: receiver, Fit: min(1, s.toneFit(model)), grounds: s.toneGrounds(model),
		Carrier: math.Remainder(s.tuning.Freq+model.Freq/step, 1), SamplesPerSymbol: model.Period * step}
	for _, b := range s.burstsToRead(model.Period, 3) {
		r := s.lockOntoTones(b, model)
		receiver.Bursts, signal.Symbols = append(receiver.Bursts, r.Lock), append(signal.Symbols, r.symbols())
	}
	rate := s.rateFinding(signal.SamplesPerSymbol, model.line)
	kind := Finding{What: "modulation", Value: fmt.Sprintf("FSK with %d tones, %s apart", model.tones, s.frequency(2*model.deviation/step)),
		Evidence: fmt.Sprintf("One tone in each symbol accounts for %.0f%% of the signal's power.", 100*signal.Fit)}
	for _, other := range all {
		rival := fmt.Sprintf("%d tones at %s: %.0f%% of the power", other.tones, s.symbolLength(other.Period*step), 100*min(1, s.toneFit(other)))
		if math.Abs(other.Period/model.Period-1) > samePeriod {
			rate.Rivals = append(rate.Rivals, rival)
		} else if other.tones != model.tones {
			kind.Rivals = append(kind.Rivals, rival)
		}
	}
	signal.Findings = []Finding{rate, {What: "carrier", Value: s.frequency(signal.Carrier), Evidence: "It is the middle of the tones."}, kind}
	return signal
}

// lockOntoTones times the start of a burst, and then ever more of it.
func (s *scene) lockOntoTones(b track.Burst, r toneReading) toneReading {
	const silence = 0.25 // of a tone's usual power: half its size
	x, margin := s.tuned, int(2*r.Period)
	whole := track.Burst{Start: max(0, b.Start-margin), End: min(len(x), b.End+margin)}
	total := int(float64(b.End-b.Start) / r.Period)
	cover := func(count int) {
		r.Burst, r.Count = track.Burst{Start: whole.Start, End: min(whole.End, whole.Start+int(float64(count+4)*r.Period))}, count
	}
	cover(min(total, trialSymbols))
	var trials []toneReading
	for instant := 0.0; instant < 1; instant += 0.2 {
		r.First = float64(b.Start-whole.Start) + instant*r.Period
		trials = append(trials, r.read(x))
	}
	r = list.Best(trials, toneReading.score).retimed(x, 0.08, 0.03)
	for r.Count < total && s.ctx.Err() == nil {
		cover(min(total, 3*r.Count))
		r = r.read(x).retimed(x, 0.06)
	}

	// Read from edge to edge, and drop the symbols at each end that hold no tone.
	usual := r.gathered
	r.Burst, r.First = whole, math.Mod(r.First, r.Period)
	if r.First > r.Period/2 {
		r.First -= r.Period
	}
	r.Count = int((float64(whole.End-whole.Start)-r.First)/r.Period + 0.5)
	r = r.read(x)
	first, last := 0, r.Count-1
	for first < last && slices.Max(r.powers[first]) < silence*usual {
		first++
	}
	for last > first && slices.Max(r.powers[last]) < silence*usual {
		last--
	}
	r.First, r.Count = r.First+float64(first)*r.Period, last-first+1
	return r.read(x)
}
