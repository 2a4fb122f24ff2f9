package identify

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/base/plain"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
	"github.com/iqbook/iqbook/pkg/track"
)

const (
	// mostSignals bounds the rivals of one kind that are followed to the end.
	mostSignals = 3
	// outOfReach is how many bits behind the best of its kind a rival is no longer followed.
	outOfReach = 30
	// mostGuessed is how many symbols are worth reading by a guess that has a likelier rival.
	mostGuessed = 50_000
	// mostBursts bounds those that are read.
	mostBursts = 500
	// shortestGap is how many silent symbols end a burst. Fewer may be the zeros of OOK.
	shortestGap = 24
)

// describeLinear reads every burst in each of the best few ways.
func (s *scene) describeLinear(readings []reading) (signals []Signal) {
	for i, r := range readings[:min(len(readings), mostSignals)] {
		if s.saved(r) < s.saved(readings[0])-outOfReach {
			break
		}
		if i > 0 && float64(len(s.tuned))/r.Period > mostGuessed && s.grounds(r).doubt != "" {
			continue
		}
		if signal := s.followLinear(r); len(signal.Symbols) > 0 {
			signal.Findings = s.linearFindings(signal, r, readings)
			signals = append(signals, signal)
		}
	}
	return signals
}

// named returns the alphabet's usual name and points, and what to multiply r's symbols by to suit them.
func (r reading) named() (Modulation, modem.Constellation, float64) {
	const antipodal, nearZero = -0.3, 0.15 // bounds on the lower level, in steps: BPSK has -0.5, and OOK 0
	p := r.placing
	if p.modulation != ASK {
		return p.modulation, p.points, 1
	}
	lowest, highest := real(p.points[0]), real(p.points[p.size-1])
	if lowest+highest < 0 {
		lowest, highest = highest, lowest
	}
	scale := float64(p.size-1) / (highest - lowest)
	switch first := lowest * scale; {
	case p.size == 2 && first < antipodal:
		return BPSK, evenLevels(2*first, 2, 2), 2 * scale
	case p.size == 2 && first < nearZero:
		return OOK, evenLevels(first, 1, 2), scale
	default:
		return ASK, evenLevels(first, 1, p.size), scale
	}
}

func (s *scene) followLinear(r reading) Signal {
	modulation, points, _ := r.named()
	receiver := &Linear{Tuning: s.tuning, Rolloff: r.rolloff, Points: points}
	signal := Signal{Modulation: s.known.calls(modulation), Points: points, Receiver: receiver, Fit: min(1, s.fit(r)), grounds: s.grounds(r),
		Carrier: math.Remainder(s.tuning.Freq+r.Freq/s.tuning.step(), 1), SamplesPerSymbol: r.Period * s.tuning.step()}
	gap := 3.0
	if modulation == OOK || modulation == ASK {
		gap = shortestGap * math.Log2(float64(len(points)))
	}
	offered := 0.0
	for _, b := range s.burstsToRead(r.Period, gap) {
		offered += float64(b.End-b.Start) / r.Period
		if l, ok := s.lockOnto(b, r, points); ok {
			receiver.Bursts, signal.Symbols = append(receiver.Bursts, l), append(signal.Symbols, l.symbols(s.tuned, r.rolloff, points))
		}
	}
	signal.grounds = signal.grounds.borneOut(r, signal, offered)
	return signal
}

// burstsToRead returns the bursts in tuned samples, joined across gaps of fewer symbols than gap.
func (s *scene) burstsToRead(period, gap float64) (bursts []track.Burst) {
	for _, b := range list.JoinSpans(s.bursts, gap*period*s.tuning.step()) {
		if b = s.inTuned(b); float64(b.End-b.Start) >= fewestSymbols/2*period && len(bursts) < mostBursts && s.ctx.Err() == nil {
			bursts = append(bursts, b)
		}
	}
	return bursts
}

// lockOnto finds the timing and the phase at the start of a burst whose kind is
// that of model, and then what it takes to keep them to its end.
func (s *scene) lockOnto(b track.Burst, model reading, points modem.Constellation) (Lock, bool) {
	const (
		asGood      = 1.2               // times the model's miss: a timing that fits so well needs no rivals
		longestFit  = 32 * trialSymbols // symbols; the loops follow the rest
		holdsStill  = 1.25              // the growth of the miss, beyond which the rates have wandered
		otherLevels = 0.35              // a shift of the lowest level, that noise does not explain
	)
	x, margin := s.tuned, int(PulseReach*model.Period)
	r := model
	r.Burst = track.Burst{Start: max(0, b.Start-margin), End: min(len(x), b.End+margin)}
	if r.Period == 1 {
		r.Burst = b
	}
	whole, from, length := r.Burst, float64(b.Start-r.Start), float64(b.End-b.Start)
	r = r.covering(whole, min(trialSymbols, int(length/r.Period)))

	// The trial's own lock, carried back, is exact if the carrier and clock are steady.
	carried := r
	ahead := float64(model.Start-r.Start) + model.First
	carried.First = ahead - model.Period*math.Floor((ahead-from)/model.Period)
	carried.placing.gain *= cmplx.Rect(1, 2*math.Pi*model.Freq*float64(model.Start-r.Start))
	lay := func(symbols []complex128) placing { return carried.placing.settled(symbols, 3) }
	trials := []reading{carried.read(x, lay)}
	// A bare carrier before the data does not show the levels.
	for total := min(int(length/r.Period), 16*trialSymbols); r.Count < total && trials[0].isBare(); {
		r, carried = r.covering(whole, min(total, 2*r.Count)), carried.covering(whole, min(total, 2*r.Count))
		trials[0] = carried.read(x, lay)
	}
	for instant := 0.0; instant < 1 && !(trials[0].placing.miss < asGood*model.placing.miss); instant += 1.0 / 6 {
		r.First = from + instant*r.Period
		trials = append(trials, r.afresh(x, model.placing.alphabet))
	}
	if r = mostGathered(trials...); !(r.gathered > 0) {
		return Lock{}, false
	}
	r = s.centred(r).retimed(x, 0.05, 0.02)

	// Longer and longer stretches measure the rates better, for as long as they hold still.
	for total := int(length / r.Period); r.Count < min(total, longestFit); {
		longer := r.covering(whole, min(total, 3*r.Count)).again(x).retimed(x, 0.05, 0.02)
		if !(longer.placing.miss < holdsStill*r.placing.miss+leastNoise*dsp.Power(r.received)) {
			break
		}
		r = longer
	}
	r = r.retuned().again(x).retuned()
	_, own, scale := r.named()
	l := r.Lock
	l.Gain = r.placing.gain * complex(scale, 0)
	if r.placing.modulation == ASK && math.Abs(real(own[0]-points[0])) > otherLevels {
		return Lock{}, false // another kind of burst
	}
	return s.withLoops(l.filling(whole), r.rolloff, points, b), true
}

// isBare says whether nearly all the symbols are the same.
func (r reading) isBare() bool {
	const oneIn = 8 // fewer than one symbol in so many differ
	return oneIn*unusual(r.placing.points, r.placing.steady(r.received)) < r.Count
}

// covering returns r for the first count symbols of a burst.
func (r reading) covering(whole track.Burst, count int) reading {
	r.Count, r.Burst = count, whole
	r.End = min(whole.End, whole.Start+int(float64(count+2*PulseReach+1)*r.Period))
	return r
}

// filling returns l for every symbol that has its middle within b.
func (l Lock) filling(b track.Burst) Lock {
	if l.Burst = b; l.Period > 1 {
		l.First = math.Mod(l.First, l.Period)
	}
	l.Count = int(math.Ceil((float64(b.End-b.Start) - l.First) / l.Period))
	return l
}

// withLoops turns on whichever loops tighten the symbols, and drops the silence at each end.
func (s *scene) withLoops(l Lock, rolloff float64, points modem.Constellation, burst track.Burst) Lock {
	const carrierPrice, clockPrice = 3, 10 // a wider loop also follows the noise, so it must earn its place
	l = l.trimmed(s.tuned, rolloff, points, burst)
	var choices []Lock
	for _, clock := range []float64{0, 0.0005, 0.003} {
		for _, carrier := range []float64{0, 0.003, 0.02} {
			if clock == 0 || l.Period > 1 && l.Count > trialSymbols && carrier > 0 {
				l.ClockBandwidth, l.CarrierBandwidth = clock, carrier
				choices = append(choices, l)
			}
		}
	}
	matched := map[float64][]complex128{}
	return list.Best(choices, func(l Lock) float64 {
		if matched[l.ClockBandwidth] == nil {
			matched[l.ClockBandwidth] = dsp.Scale(l.matched(s.tuned, rolloff), l.Gain)
		}
		miss := leastNoise * dsp.Power(points) * float64(l.Count)
		for _, v := range track.NewPointLoop(points, l.CarrierBandwidth).Process(nil, matched[l.ClockBandwidth]) {
			miss += dsp.AbsSquared(v - points[points.Nearest(v)])
		}
		return -miss * (1 + carrierPrice*l.CarrierBandwidth + clockPrice*l.ClockBandwidth)
	})
}

// trimmed drops the symbols at each end that are too faint to be any point.
// Where zero is a point, it keeps a few beyond the burst, which may be data.
func (l Lock) trimmed(x []complex128, rolloff float64, points modem.Constellation, burst track.Burst) Lock {
	const (
		nearZero    = 0.3            // of the largest point's size: a smaller one cannot be told from silence
		silence     = 0.3            // of the least point's power: about half its size
		mostTrimmed = 3 * PulseReach // symbols at each end: a pulse's tail, and a vague edge
	)
	least := slices.Min(dsp.Abs(points))
	if least < nearZero*slices.Max(dsp.Abs(points)) && len(points) != 16 || l.Period == 1 {
		return l
	}
	symbols := dsp.Scale(l.matched(x, rolloff), l.Gain)
	silent := func(k int) bool {
		at := float64(l.Start) + l.First + float64(k)*l.Period
		return dsp.AbsSquared(symbols[k]) < silence*least*least || at < float64(burst.Start)-2*l.Period || at > float64(burst.End)+2*l.Period
	}
	first, last := 0, len(symbols)-1
	for first < min(last, mostTrimmed) && silent(first) {
		first++
	}
	for last > max(first, len(symbols)-mostTrimmed) && silent(last) {
		last--
	}
	l.First, l.Count = l.First+float64(first)*l.Period, last-first+1
	return l
}

func (s *scene) linearFindings(signal Signal, r reading, all []reading) []Finding {
	const mostRivals = 3 // that are worth a reader's time
	rate := s.rateFinding(signal.SamplesPerSymbol, r.line)
	kind := Finding{What: "modulation", Value: string(signal.Modulation), Evidence: fmt.Sprintf(
		"The symbols gather round a constellation of %d points, %.0f dB above their errors (the MER), and account for %.0f%% of the signal's power.",
		len(signal.Points), dsp.DB(r.placing.mer(r.received)), 100*signal.Fit)}
	if signal.Modulation == ASK {
		kind.Value = fmt.Sprintf("ASK with %d levels", len(signal.Points))
	}
	for _, other := range all {
		modulation, points, _ := other.named()
		if sameRate := math.Abs(other.Period/r.Period-1) < samePeriod; !sameRate && len(rate.Rivals) < mostRivals {
			rival := fmt.Sprintf("%s as %s: %.0f%% of the power", s.symbolLength(other.Period*s.tuning.step()), modulation, 100*min(1, s.fit(other)))
			if !slices.Contains(rate.Rivals, rival) {
				rate.Rivals = append(rate.Rivals, rival)
			}
		} else if sameRate && other.placing.alphabet != r.placing.alphabet {
			kind.Rivals = append(kind.Rivals, fmt.Sprintf("%s with %d points: each symbol is %.2g times as likely", modulation, len(points),
				plain.Number(math.Exp(other.placing.clustering(other.received)-r.placing.clustering(r.received)))))
		}
	}
	carrier := Finding{What: "carrier", Value: s.frequency(signal.Carrier), Evidence: fmt.Sprintf(
		"Raised to the power %d, the symbols lose their data and leave a tone. Several carriers would give that tone, and this %s gets most through the matched filter.", r.placing.symmetry, s.carrierTerm())}
	if s.tuning.Baseband {
		carrier.Value, carrier.Evidence = "none", "The wave itself moves between the levels."
	} else if r.Period > 1 {
		carrier.Rivals = []string{fmt.Sprintf("%s to either side: less gets through", s.frequency(1/signal.SamplesPerSymbol/float64(r.placing.symmetry)))}
	}
	if r.Period == 1 {
		rate.Evidence = "The samples themselves gather round the points."
		return []Finding{rate, carrier, kind}
	}
	return []Finding{rate, carrier, {What: "pulse", Value: pulseName(r.rolloff),
		Evidence: fmt.Sprintf("Of %d matched filters, this gathers the most power.", len(usualRolloffs))}, kind}
}

func (s *scene) rateFinding(samplesPerSymbol float64, line clockLine) Finding {
	f := Finding{What: "symbol rate", Value: s.symbolLength(samplesPerSymbol)}
	switch {
	case line.counted:
		f.Evidence = "The bursts come at that rate, and each holds one tone."
	case s.known.SamplesPerSymbol > 0 && line.height > 0:
		f.Evidence = "Near the rate that was given, the spectrum of the signal's changes has a line (the baud line)."
	case s.known.SamplesPerSymbol > 0:
		f.Evidence = "It was given."
	case line.height > 0:
		f.Evidence = fmt.Sprintf("The spectrum of the signal's changes has a line there (the baud line), %.0f dB above its neighbours.", dsp.DB(line.height))
	default:
		f.Evidence = "The spectrum of the signal's changes has a line at a multiple of it: a harmonic of the baud line."
	}
	return f
}
