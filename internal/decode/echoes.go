package decode

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/estimate"
	"github.com/iqbook/iqbook/pkg/identify"
	"github.com/iqbook/iqbook/pkg/track"
)

const (
	// mostCarrierShare is above the bias of text in BPSK. On-off keying has half its power in the carrier, which taps could remove.
	mostCarrierShare = 0.3
	// leastFlatness is below that of the spectrum of text's symbols. Those of a few tones have nearly 0.
	leastFlatness = 0.2
	// mostHeld is halfway from independent symbols to those that are each read twice.
	mostHeld = 0.25

	// trialSymbols are a few more than an equaliser learns on.
	trialSymbols = 1100
	// Taps at a wrong symbol rate can just lock, but leave more than doubtfulErrorRate of the symbols in doubt.
	// Below sureErrorRate, no other rate need be tried.
	sureErrorRate, doubtfulErrorRate = 1e-4, 1e-3

	// sureErrors is how many wrong symbols may be expected of a reading that needs no equaliser.
	sureErrors = 0.02
	// soundFit is the share of the power above which FSK, keying or OFDM is taken to be the whole story.
	soundFit = 0.9
	// equalisedBits is the evidence of symbols that gather round their points, as for any sound demodulation.
	equalisedBits = 24
)

var equalisable = map[int]identify.Modulation{2: identify.BPSK, 4: identify.QPSK, 8: identify.PSK8, 16: identify.QAM16}

func isEqualisable(m identify.Modulation) bool {
	return slices.Contains(slices.Collect(maps.Values(equalisable)), m)
}

// echoes proposes an equaliser, for PSK or QAM that the plain receivers read badly or not at all.
type echoes struct{ known identify.Known }

func (echoes) String() string { return "symbols behind echoes" }

func (e echoes) Work(at *chain.Chain) int {
	if at.Data.Kind != chain.KindSamples || at.Data.Samples.Detector != "" || e.known.Modulation != "" && !isEqualisable(e.known.Modulation) {
		return 0
	}
	best := at.Best()
	claim, found := best.Claims(), Signal{Chain: best}
	switch m := identify.Modulation(claim.Modulation); {
	case claim.Protocol != "" || at.Outdone():
		return 0
	case m != "" && m != identify.ASK && !isEqualisable(m) && !claim.Guess && (claim.Fit >= soundFit || found.HasMessage()):
		return 0
	case (found.HasMessage() || claim.Checked || m == identify.BPSK) && errorsIn(found.demodulation().Data) < sureErrors:
		return 0
	}
	return at.Data.Samples.Len
}

// errorsIn returns how many of the symbols are expected to be wrong.
func errorsIn(d chain.Data) float64 {
	if len(d.Symbols) == 0 || len(d.Points) == 0 {
		return 0
	}
	return lesson.ExpectedErrors(d.Points, slices.Concat(d.Symbols...))
}

func (e echoes) Propose(ctx context.Context, at *chain.Chain) []chain.Offer {
	sight := sightLinear(at.Data.Samples, identify.Survey(ctx, at, e.known), e.known)
	var step chain.Equalise
	var line estimate.SymbolRate
	least := math.Inf(1)
	for _, l := range sight.lines {
		// The middle of the longest burst says whether to go on, and with which points.
		trial := sight.step(l)
		if len(trial.Bursts) == 0 || least < sureErrorRate {
			continue
		}
		trial.Bursts = []track.Burst{middleOf(longestOf(trial.Bursts), trialSymbols*trial.Period)}
		out, err := trial.Run(ctx, at.Data)
		if err != nil || !carriesData(out) || len(out.Points) == 2 && sight.carrierShare > mostCarrierShare {
			continue
		}
		if rate := errorsIn(out) / float64(len(out.Symbols[0])); rate < least {
			step, line, least = sight.step(l), l, rate
			step.Points = out.Points
		}
	}
	if step.Points == nil {
		return nil
	}
	var offers []chain.Offer
	for i, freq := range rivalCarriers(step) {
		step.Freq = freq
		if out, err := step.Run(ctx, at.Data); err == nil {
			offers = append(offers, e.offer(at, step, out, line, least > doubtfulErrorRate)...)
		}
		if len(offers) <= i {
			break
		}
		offers[i].Evidence -= float64(i)
	}
	return offers
}

// rivalCarriers allows for an echo that tilts the band so far that 8-PSK locks a point a symbol out. Only a message can tell.
func rivalCarriers(step chain.Equalise) []float64 {
	if equalisable[len(step.Points)] != identify.PSK8 {
		return []float64{step.Freq}
	}
	apart := 1 / (float64(len(step.Points)) * step.Period)
	return []float64{step.Freq, step.Freq - apart, step.Freq + apart}
}

// carriesData is false of what tones give, and of symbols that were read at a multiple of their rate.
func carriesData(d chain.Data) bool {
	const bins = 16
	symbols, same := d.Symbols[0], 0.0
	for k := 1; k < len(symbols); k++ {
		if d.Points.Nearest(symbols[k]) == d.Points.Nearest(symbols[k-1]) {
			same++
		}
	}
	chance, power := 1/float64(len(d.Points)), dsp.PowerSpectrum(symbols, bins).Power
	flatness := math.Exp(dsp.Mean(list.Map(power, math.Log))) / dsp.Mean(power)
	return flatness >= leastFlatness && (same/float64(len(symbols))-chance)/(1-chance) <= mostHeld
}

// offer is empty if the modulation is not the one that was given, or if a plain receiver did as well.
func (e echoes) offer(at *chain.Chain, step chain.Equalise, out chain.Data, line estimate.SymbolRate, guess bool) []chain.Offer {
	modulation := equalisable[len(out.Points)]
	if e.known.Modulation != "" && modulation != e.known.Modulation {
		return nil
	}
	evidence, miss := float64(equalisedBits), missIn(out)
	if modulation == identify.QPSK && isEightPhases(at, step.Period, 2*miss) {
		return nil // no echo makes that of QPSK
	}
	if rival := (Signal{Chain: at.Best()}).demodulation(); rival.Data.Kind == chain.KindSymbols && rival.Before == at {
		// An echo can make a larger constellation of a small one, exactly.
		if m := identify.Modulation(rival.Claim.Modulation); m == identify.ASK || isEqualisable(m) {
			if len(rival.Data.Points) <= len(out.Points) && missIn(rival.Data) < 2*miss {
				return nil
			}
			evidence = max(evidence, rival.Evidence+1)
		} else if !rival.Claim.Guess {
			evidence = min(evidence, rival.Evidence-1) // some FSK is PSK through a filter, so only a message can show it
		}
	}
	return []chain.Offer{{Steps: []chain.Step{step}, Data: out, Evidence: evidence,
		Claim: chain.Claim{Modulation: string(modulation), Carrier: step.Freq, SamplesPerSymbol: step.Period, Fit: 1 - miss, Guess: guess, Lesson: "echoes"},
		Findings: []chain.Finding{
			{What: "modulation", Value: string(modulation), Evidence: fmt.Sprintf("Once equalised, the symbols lie round its points with an error (EVM) of %.0f%%.", 100*math.Sqrt(miss))},
			{What: "symbol rate", Value: symbolLength(step.Period, at.Data.Samples.Rate),
				Evidence: fmt.Sprintf("The spectrum of the signal's changes has a line there (the baud line), %.0f dB above its neighbours.", dsp.DB(line.Height))},
			{What: "carrier", Value: frequency(step.Freq, at.Data.Samples.Rate), Evidence: "It lies about midway between the band's edges."},
			{What: "equaliser", Value: fmt.Sprintf("blind, over up to %d symbols", step.Reach),
				Evidence: "Without it the symbols run into each other (intersymbol interference), as behind echoes or a narrow filter."},
		}}}
}

// missIn returns the symbols' mean square error, as a share of the points' power.
func missIn(d chain.Data) float64 {
	return dsp.Power(list.Map(slices.Concat(d.Symbols...), func(v complex128) complex128 { return v - d.Points[d.Points.Nearest(v)] })) / dsp.Power(d.Points)
}
