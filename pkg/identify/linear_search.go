package identify

import (
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/internal/measure"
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
	const leastOffset = 0.01 // of the signal's power; a smaller DC offset hardly moves the symbols
	if !s.known.allows(OOK, ASK, BPSK, QPSK, PSK8, QAM16) {
		return nil
	}
	if s.mayHavePulses() && (s.known.Carrier == nil || *s.known.Carrier != 0 || s.real == nil) {
		signals = s.describeLinear(s.searchLinear())
	}
	// With no silence to show it, a DC offset looks like a carrier at zero. It is one only if the carrier is elsewhere.
	if s.mayHavePulses() && s.real == nil && math.Abs(s.band.Centre) < 2*s.band.Width && dsp.AbsSquared(dsp.Mean(s.x)) > leastOffset*measure.Variance(s.x) {
		rest := s.withoutMean()
		signals = append(signals, rest.describeLinear(slices.DeleteFunc(rest.searchLinear(), func(r reading) bool {
			return math.Abs(rest.tuning.Freq*rest.tuning.step()+r.Freq)*r.Period*float64(r.Count) < 1
		}))...)
	}
	if s.real == nil {
		signals = append(signals, s.eachSample()...)
	}
	return signals
}

// findLevels is findLinear for a real signal with no carrier.
func findLevels(s *scene) (signals []Signal) {
	if s.real == nil || !s.known.allows(OOK, ASK, BPSK) {
		return nil
	}
	if s.mayHavePulses() && s.mayBeBaseband() {
		b := s.baseband()
		signals = b.describeLinear(b.searchLinear())
	}
	return append(signals, s.eachSample()...)
}

// mayHavePulses reports whether a symbol may last several samples.
func (s *scene) mayHavePulses() bool { return s.band.StandsOut || s.known.SamplesPerSymbol >= 2 }

func (s *scene) eachSample() []Signal {
	if plain := s.untuned(); plain != nil {
		return plain.describeLinear(plain.searchSamples())
	}
	return nil
}

// mayBeBaseband reports whether a real capture's band reaches down to zero.
func (s *scene) mayBeBaseband() bool {
	const reachesZero = 1.2 // in widths: a half, and room for a band whose low end is weak
	if s.known.Carrier != nil {
		return s.real != nil && *s.known.Carrier == 0
	}
	return s.real != nil && s.band.Centre < reachesZero*s.band.Width
}

// untuned returns the scene in which each sample is a symbol, if that can be.
func (s *scene) untuned() *scene {
	const narrowest = 0.2 // cycles a sample; one sample a symbol fills far more, even if the data is patterned
	if s.known.SamplesPerSymbol >= 2 || s.known.SamplesPerSymbol == 0 && s.band.Width < narrowest {
		return nil
	}
	u := *s
	u.tuning, u.tuned = Tuning{Baseband: s.real != nil, Offset: s.offset, Up: 1, Down: 1}, s.x
	if s.real != nil {
		u.tuned = s.flat
	}
	u.noise = 0 // a flat spectrum does not show it
	return &u
}

// stretches returns where in the tuned capture to look: the longest burst, and
// all of them together in case the gaps are the zeros of OOK.
func (s *scene) stretches() []track.Burst {
	one, all := longest(s.bursts), track.Burst{Start: s.bursts[0].Start, End: s.bursts[len(s.bursts)-1].End}
	if len(s.bursts) == 1 || float64(one.End-one.Start)*s.band.Width < fewestSymbols/2 {
		return []track.Burst{s.pastPreamble(s.inTuned(all))}
	}
	return []track.Burst{s.pastPreamble(s.inTuned(one)), s.inTuned(all)}
}

func (s *scene) inTuned(b track.Burst) track.Burst {
	step := s.tuning.step()
	return track.Burst{Start: int(float64(b.Start) / step), End: min(len(s.tuned), int(math.Ceil(float64(b.End)/step)))}
}

// trialLock covers the middle of a stretch.
func trialLock(in track.Burst, period float64) Lock {
	count := min(trialSymbols, int(float64(in.End-in.Start)/period)-1)
	in, length := middleOf(in, int(float64(count+2*PulseReach)*period))
	return Lock{Burst: in, Period: period, Count: count, First: (float64(length) - float64(count)*period) / 2}
}

// searchLinear returns the readings that hold up, best first.
func (s *scene) searchLinear() []reading {
	var rough []reading
	width := s.band.Width * s.tuning.step()
	for i, stretch := range s.stretches() {
		x := middle(s.tuned[stretch.Start:stretch.End], int(clockSymbols/width))
		// A band is seldom much wider than its symbol rate, and patterns in the data make many slower lines.
		lines := slices.Concat(s.symbolRates(x, 0.7*width, 3*width, 4), s.symbolRates(x, width/3, 0.7*width, 1))
		for _, line := range distinct(lines, 0.3/float64(len(x))) {
			if l := trialLock(stretch, 1/line.rate); l.Count >= fewestSymbols && l.Period >= 2 && s.ctx.Err() == nil {
				rough = append(rough, s.roughReadings(reading{Lock: l, line: line}, i > 0)...)
			}
		}
	}
	// Rough readings are compared by how tight they are, since their filters are off tune.
	list.Rank(rough, reading.promise)
	var refined []reading
	for _, r := range rough[:min(len(rough), 8)] {
		if s.ctx.Err() == nil {
			refined = append(refined, s.refine(r))
		}
	}
	readings := s.believable(refined)
	if slower := s.slowerReadings(readings); len(slower) > 0 {
		return s.believable(append(readings, slower...))
	}
	return readings
}

// slowerReadings returns those at the true rate, if the best readings take each symbol several times.
func (s *scene) slowerReadings(readings []reading) (slower []reading) {
	for _, r := range readings[:min(len(readings), mostSignals)] {
		held := heldFor(r.placing.points, r.placing.steady(r.received))
		if held == 1 || s.known.SamplesPerSymbol > 0 {
			continue
		}
		period, stretches := r.Period*float64(held), s.stretches()
		if slices.ContainsFunc(readings, func(other reading) bool {
			return other.placing.alphabet == r.placing.alphabet && math.Abs(other.Period/period-1) < samePeriod
		}) {
			return nil
		}
		in := stretches[0]
		if r.Start < in.Start || r.End > in.End {
			in = stretches[len(stretches)-1]
		}
		if l := trialLock(in, period); l.Count >= fewestSymbols {
			for _, rough := range s.roughReadings(reading{Lock: l}, r.placing.modulation == ASK) {
				if rough.placing.alphabet == r.placing.alphabet {
					slower = append(slower, s.refine(rough))
				}
			}
		}
		break
	}
	return slower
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
		list.Rank(trials, func(r reading) float64 { return dsp.Power(r.received) })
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
	return list.Best(readings, func(r reading) float64 { return r.gathered })
}

// searchSamples takes each sample for a symbol.
func (s *scene) searchSamples() []reading {
	in, length := middleOf(longest(s.bursts), 4*trialSymbols)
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
