package identify

import "math"

// Every explanation is judged on a trial of one size, so that a message, which is
// judged on all of its bits, can outweigh it. The weights are bits for each value of the trial.
const (
	trialValues = 16
	// powerWeight is for each doubling of the power explained. What is left over has to be described
	// as noise, and -log2(1-fit) rises at this rate where the noise floor can no longer be told from it.
	powerWeight = 4
	// rateWeight is for each halving of the symbol rate. Short enough steps can follow any wave.
	rateWeight = 1.0 / 3

	// leastFit is the share of the power that must be explained, if no message vouches for it.
	leastFit = 0.8
	// clearGroups is the clustering, as a log, at which symbols are plainly in groups. Beyond it
	// the groups are tighter only because the noise is less, and tightness counts for tightShare.
	clearGroups, tightShare = 0.6, 0.08
)

// The costs, in bits, of finding a model's numbers and of stating them.
const (
	clockCost   = 6 // a steady clock and a pulse, beyond what timing the edges needs
	carrierCost = 2
	pointsCost  = 2  // for each doubling of a constellation
	tonesCost   = 7  // for each doubling of the tones, since more of them always gather more power
	layoutCost  = 16 // OFDM's size, prefix and carriers, which can be bent to fit one carrier too
	guessCost   = 6  // that a simpler model would do as well
	// nextCost is what sets each of a finder's answers behind the one before, if nothing else does.
	nextCost = 0.5
)

// grounds are what an explanation rests on.
type grounds struct {
	fit        float64 // as Signal.Fit, but above 1 if the noise floor was put too high
	clustering float64 // how much likelier a symbol is in its group than in a shapeless cloud, as a log
	period     float64 // samples of the capture for each symbol
	cost       float64 // in bits
	doubt      string  // why the modulation is only a guess, if it is
	fluke      bool    // the rest of the signal does not bear the trial out
}

// power is the bits that explaining the power saves: below 0 if it explains too little.
func (g grounds) power() float64 {
	return trialValues * powerWeight * math.Log2(max(g.fit, math.SmallestNonzeroFloat32)/leastFit)
}

// saved is the bits that the explanation saves, less its costs. It compares those of one capture.
func (g grounds) saved() float64 {
	groups := (min(g.clustering, clearGroups) + tightShare*g.clustering) / math.Ln2
	saved := g.power() + trialValues*(groups+rateWeight*math.Log2(g.period)) - g.cost
	if g.doubt != "" {
		saved -= guessCost
	}
	return saved
}

// evidence is saved, counted from one symbol for each value of a band this wide.
// It is above 0 only if the explanation can stand with no message.
func (g grounds) evidence(width float64, given bool) float64 {
	if (g.fit < leastFit || g.fluke) && !given { // then nothing else speaks for it
		return min(g.power(), -nextCost) - g.cost
	}
	saved := g.saved() + trialValues*rateWeight*math.Log2(width)
	if saved < 1 {
		return 1 / (2 - saved) // it stands, and keeps its place among its rivals
	}
	return saved
}

// inOrder makes each of a finder's signals, which come best first, save less than the one before.
func inOrder(signals []Signal) []Signal {
	for i := 1; i < len(signals); i++ {
		signals[i].grounds.cost += max(0, signals[i].grounds.saved()-signals[i-1].grounds.saved()+nextCost)
	}
	return signals
}

// withinAllThePower charges a finder's signals alike, so that none gains by explaining more power than there is.
func withinAllThePower(signals []Signal) []Signal {
	excess := 0.0
	for _, s := range signals {
		excess = max(excess, s.grounds.power()-grounds{fit: 1}.power())
	}
	for i := range signals {
		signals[i].grounds.cost += excess
	}
	return signals
}

// timed gives grounds to signals that were found by timing their pulses or tones, best first.
// Those finders answer only when the levels are clean, and need no clock or phase to hold still.
func timed(signals []Signal) []Signal {
	const (
		cleanLevels = 1 // as clustering
		// cleanTiming is the least Fit of a fact. The half cycles of two tones come near some grid, and reach 0.95.
		cleanTiming = 0.97
	)
	for i, s := range signals {
		signals[i].grounds = grounds{fit: s.Fit, clustering: cleanLevels, period: s.SamplesPerSymbol}
		if s.Text == "" && s.Fit < cleanTiming {
			signals[i].grounds.doubt = "some pulses do not keep to that timing, and a smooth wave would fit nearly as well"
		}
	}
	return inOrder(signals)
}

// codeEvidence is what a despread signal's chip code saves. Of two that give the same bits, the
// clearer has more; and it grows a little with the bits, since a wrong lock loses some.
func (s Signal) codeEvidence() float64 {
	const (
		clarityWeight, lengthWeight = 8, 3 // bits for each doubling
		clearest                    = 30   // no bit is ever wrong beyond this
		// luck is above the energy, over the noise's, of the few dim bits that a long code can be fitted to.
		luck = 600
	)
	count := 0
	for _, burst := range s.Symbols {
		count += len(burst)
	}
	clarity := min(s.clarity(), clearest)
	if !(float64(count)*clarity*clarity > luck) {
		return -nextCost
	}
	return clarityWeight*math.Log2(1+clarity) + lengthWeight*math.Log2(float64(count))
}
