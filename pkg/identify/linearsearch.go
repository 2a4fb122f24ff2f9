package identify

import (
	"cmp"
	"math"
	"slices"

	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/track"
)

const (
	// trialSymbols are enough to show 16-QAM, and few enough that a drifting carrier holds still.
	trialSymbols = 320
	// clockSymbols is about how many the symbol rate is measured on.
	clockSymbols = 3000
	// fewestSymbols could fall on a constellation by chance.
	fewestSymbols = 16
)

var usualRolloffs = []float64{0, 0.15, 0.25, 0.35, 0.5, 0.7, 1}

// findLinear tries each likely symbol rate with each alphabet. The right pair
// gathers the symbols into tight groups, and accounts for nearly all the power.
func findLinear(s *scene) (signals []Signal) {
	if !s.known.allows(OOK, ASK, BPSK, QPSK, PSK8, QAM16) {
		return nil
	}
	var scenes []*scene
	if s.band.standsOut || s.known.SamplesPerSymbol >= 2 {
		if s.known.Carrier == nil || *s.known.Carrier != 0 || s.real == nil {
			scenes = append(scenes, s)
		}
		if s.mayBeBaseband() {
			scenes = append(scenes, s.baseband())
		}
	}
	for _, s := range scenes {
		signals = append(signals, s.describeLinear(s.searchLinear())...)
	}
	// With no silence to show it, a DC offset looks like a carrier at zero. It is one only if the carrier is elsewhere.
	if len(scenes) > 0 && math.Abs(s.band.centre) < 2*s.band.width && energy(dsp.Mean(s.x)) > 0.01*variance(s.x) {
		rest := s.withoutMean()
		signals = append(signals, rest.describeLinear(slices.DeleteFunc(rest.searchLinear(), func(r reading) bool {
			return math.Abs(rest.tuning.Freq*rest.tuning.step()+r.Freq)*r.Period*float64(r.Count) < 1
		}))...)
	}
	if plain := s.untuned(); plain != nil {
		signals = append(signals, plain.describeLinear(plain.searchSamples())...)
	}
	return signals
}

// mayBeBaseband reports whether a real capture's band reaches down to zero.
func (s *scene) mayBeBaseband() bool {
	if s.known.Carrier != nil {
		return s.real != nil && *s.known.Carrier == 0
	}
	return s.real != nil && s.band.centre < 1.2*s.band.width
}

// untuned returns the scene in which each sample is a symbol, if that can be.
func (s *scene) untuned() *scene {
	if s.known.SamplesPerSymbol >= 2 || s.known.SamplesPerSymbol == 0 && s.band.width < 0.2 {
		return nil
	}
	u := *s
	u.tuning, u.tuned = Tuning{Baseband: s.real != nil, Offset: s.offset, Up: 1, Down: 1}, s.x
	if s.real != nil {
		u.tuned = dsp.Complex(s.real)
	}
	u.noise = 0 // a flat spectrum does not show it
	return &u
}

// stretches returns where in the tuned capture to look: the longest burst, and
// all of them together in case the gaps are the zeros of OOK.
func (s *scene) stretches() []track.Burst {
	one, all := longest(s.bursts), track.Burst{Start: s.bursts[0].Start, End: s.bursts[len(s.bursts)-1].End}
	switch {
	case len(s.bursts) == 1:
		return []track.Burst{s.inTuned(all)}
	case float64(one.End-one.Start)*s.band.width < fewestSymbols/2:
		return []track.Burst{s.inTuned(all)}
	}
	return []track.Burst{s.inTuned(one), s.inTuned(all)}
}

func (s *scene) inTuned(b track.Burst) track.Burst {
	step := s.tuning.step()
	return track.Burst{Start: int(float64(b.Start) / step), End: min(len(s.tuned), int(math.Ceil(float64(b.End)/step)))}
}

// trialLock covers the middle of a stretch.
func trialLock(in track.Burst, period float64) Lock {
	count := min(trialSymbols, int(float64(in.End-in.Start)/period)-1)
	length := min(in.End-in.Start, int(float64(count+2*PulseReach)*period))
	in.Start += (in.End - in.Start - length) / 2
	in.End = in.Start + length
	return Lock{Burst: in, Period: period, Count: count, First: (float64(length) - float64(count)*period) / 2}
}

// searchLinear returns the readings that hold up, best first.
func (s *scene) searchLinear() []reading {
	var rough []reading
	width := s.band.width * s.tuning.step()
	for i, stretch := range s.stretches() {
		x := middle(s.tuned[stretch.Start:stretch.End], int(clockSymbols/width))
		// A band is seldom much wider than its symbol rate, and patterns in the data make many slower lines.
		lines := slices.Concat(s.symbolRates(x, 0.7*width, 3*width, 4), s.symbolRates(x, width/3, 0.7*width, 1))
		for _, line := range distinct(lines, 0.3/float64(len(x)), len(lines)) {
			if l := trialLock(stretch, 1/line.rate); l.Count >= fewestSymbols && l.Period >= 2 && s.ctx.Err() == nil {
				rough = append(rough, s.roughReadings(reading{Lock: l, line: line}, i > 0)...)
			}
		}
	}
	// Rough readings are compared by how tight they are, since their filters are off tune.
	slices.SortStableFunc(rough, func(a, b reading) int { return cmp.Compare(b.promise(), a.promise()) })
	var refined []reading
	for _, r := range rough[:min(len(rough), 8)] {
		if s.ctx.Err() == nil {
			refined = append(refined, s.refine(r))
		}
	}
	return s.believable(refined)
}

// promise is how much likelier a symbol is for its alphabet than as noise, as a log.
func (r reading) promise() float64 {
	return r.placing.clustering(r.received) + 0.5*math.Log(max(r.gathered, math.SmallestNonzeroFloat64))
}

// roughReadings tries several instants in the symbol and two pulses, and returns the best reading for each alphabet.
func (s *scene) roughReadings(r reading, levelsOnly bool) (best []reading) {
	const instants = 6
	for _, a := range alphabets {
		if a.allowed(s.known) && (a.modulation == ASK || !levelsOnly && !s.tuning.Baseband) {
			best = append(best, reading{placing: placing{alphabet: a}, gathered: math.Inf(-1)})
		}
	}
	start := r.First
	for _, r.rolloff = range []float64{0, 0.35} {
		// The matched filter's output is strongest at the right instant, so only the strongest few are tried.
		var trials []reading
		for instant := range instants {
			r.First = start + r.Period*float64(instant)/instants
			r.received = r.matched(s.tuned, r.rolloff)
			trials = append(trials, r)
		}
		slices.SortStableFunc(trials, func(a, b reading) int { return cmp.Compare(dsp.Power(b.received), dsp.Power(a.received)) })
		for _, trial := range trials[:2] {
			for i, b := range best {
				if trial := trial.afresh(s.tuned, b.placing.alphabet); trial.gathered > b.gathered {
					best[i] = trial
				}
			}
		}
	}
	return slices.DeleteFunc(best, func(r reading) bool { return !(r.gathered > 0) })
}

func mostGathered(readings ...reading) reading {
	return bestOf(readings, func(r reading) float64 { return r.gathered })
}

// refine adjusts the carrier, the timing and the pulse in turn.
func (s *scene) refine(r reading) reading {
	x, a := s.tuned, r.placing.alphabet
	r = s.centred(r)
	r = r.retimed(x, 0.08, 0.04)
	r = mostGathered(r, r.afresh(x, a)).retuned().again(x)
	if r.Period > 1 {
		var pulses []reading
		for _, rolloff := range usualRolloffs {
			trial := r
			trial.rolloff = rolloff
			pulses = append(pulses, trial.again(x))
		}
		r = mostGathered(pulses...)
	}
	return s.centred(r.retimed(x, 0.04, 0.02, 0.01))
}

// centred settles which of the carriers that put the symbols on the same points is the true one.
func (s *scene) centred(r reading) reading {
	r = r.retuned().again(s.tuned)
	if s.known.Carrier != nil && math.Abs(r.Freq*r.Period) < 0.5/float64(r.placing.symmetry) || r.Period == 1 {
		return r
	}
	for _, direction := range []float64{1, -1} {
		for range r.placing.symmetry / 2 {
			trial := r
			trial.placing.freq += direction / float64(r.placing.symmetry)
			trial = trial.retuned().again(s.tuned)
			if r.placing.modulation == ASK { // its levels need not be symmetric
				trial = trial.afresh(s.tuned, r.placing.alphabet).retuned().again(s.tuned)
			}
			if !(trial.gathered > r.gathered) {
				break
			}
			r = trial
		}
	}
	return r
}

// retimed moves all the symbols, and stretches them, by each step for as long as that helps.
func (r reading) retimed(x []complex128, steps ...float64) reading {
	if r.Period == 1 {
		return r
	}
	return climb(r, steps, func(r reading, first, last float64) reading {
		r.Lock = r.shifted(first, last)
		return r.again(x)
	}, func(r reading) float64 { return r.gathered })
}

// climb tries moving two numbers together and apart, by each step in turn, and keeps whatever raises the score.
func climb[T any](at T, steps []float64, move func(from T, a, b float64) T, score func(T) float64) T {
	const mostMoves = 4
	for _, step := range steps {
		for _, way := range [][2]float64{{1, 1}, {-1.5, 1.5}} {
			for _, sign := range []float64{step, -step} {
				moves := 0
				for ; moves < mostMoves; moves++ {
					next := move(at, sign*way[0], sign*way[1])
					if !(score(next) > score(at)) {
						break
					}
					at = next
				}
				if moves > 0 {
					break
				}
			}
		}
	}
	return at
}

// searchSamples takes each sample for a symbol.
func (s *scene) searchSamples() []reading {
	in := longest(s.bursts)
	length := min(in.End-in.Start, 4*trialSymbols)
	in.Start += (in.End - in.Start - length) / 2
	in.End = in.Start + length
	var readings []reading
	for _, a := range alphabets {
		if a.allowed(s.known) && (a.modulation == ASK || !s.tuning.Baseband) && length >= fewestSymbols {
			if r := (reading{Lock: Lock{Burst: in, Period: 1, Count: length}}).afresh(s.tuned, a); r.gathered > 0 {
				readings = append(readings, s.refine(r))
			}
		}
	}
	return s.believable(readings)
}

// fit is the share of the signal's power that r accounts for.
func (s *scene) fit(r reading) float64 {
	from := r.Start + max(0, int(r.First-r.Period/2))
	return s.shareOf(r.gathered, s.tuned[from:min(r.End, from+int(float64(r.Count)*r.Period))])
}

// shareOf compares a power with that of x, less its noise and any neighbours outside the band.
func (s *scene) shareOf(power float64, x []complex128) float64 {
	all := dsp.Power(x)
	signal := all - s.noise
	if cutoff := 1.2 * s.band.width * s.tuning.step(); cutoff < 0.4 && s.noise > 0 {
		signal = min(signal, (dsp.Power(smoothed(x, cutoff))-2*cutoff*s.noise)/heldShare)
	}
	return power / max(signal, all/200)
}

// believable drops the readings whose groups could be chance, and orders the
// rest. At any one rate the likeliest alphabet leads; between rates, a faster
// must gather plainly more, since short enough steps can follow any wave.
func (s *scene) believable(readings []reading) []reading {
	readings = slices.DeleteFunc(readings, func(r reading) bool {
		clustering := r.placing.clustering(r.received)
		if s.known.Modulation != "" && s.known.SamplesPerSymbol > 0 {
			return !(r.gathered > 0) // the user insists
		}
		return !(clustering > 0.08 && s.fit(r) > 0.55 && beyondChance(clustering, freshSymbols(r.placing.points, r.placing.steady(r.received))))
	})
	slices.SortStableFunc(readings, func(a, b reading) int { return cmp.Compare(s.merit(b), s.merit(a)) })
	var kept []reading
	for _, r := range readings {
		if !slices.ContainsFunc(kept, func(k reading) bool {
			return k.placing.alphabet == r.placing.alphabet && math.Abs(k.Period/r.Period-1)*float64(r.Count) < 1
		}) {
			kept = append(kept, r)
		}
	}
	return kept
}

// beyondChance reports whether so many symbols, each that well clustered, outweigh the many ways that were tried.
func beyondChance(clustering float64, symbols int) bool {
	return min(clustering, 1.5)*float64(symbols) > 20
}

func (s *scene) merit(r reading) float64 {
	return merit(s.fit(r), r.placing.clustering(r.received), r.Period*s.tuning.step())
}

// merit ranks explanations of any kind.
func merit(fit, clustering, samplesPerSymbol float64) float64 {
	return math.Log(fit) + 0.25*min(clustering, 0.6) + 0.02*clustering + 0.08*math.Log(samplesPerSymbol)
}
