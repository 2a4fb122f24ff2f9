package identify

import "github.com/iqbook/iqbook/pkg/chain"

// receiver is what a Signal's Receiver can do. In a chain its tuning is
// a step of its own, so that a notebook can show what that leaves.
type receiver interface {
	// fill gives an offer the receiver's steps.
	fill(o *chain.Offer)
	// tuned returns the Receiver that has this tuning within it.
	tuned(t Tuning) any
}

func (r Linear) fill(o *chain.Offer) {
	tuning := r.Tuning
	r.Tuning = Tuning{}
	o.Steps = []chain.Step{tuning, r}
}

func (r Tones) fill(o *chain.Offer) {
	tuning := r.Tuning
	r.Tuning = Tuning{}
	o.Steps = []chain.Step{tuning, r}
}

func (k Keying) fill(o *chain.Offer) {
	tuning := k.Tuning
	k.Tuning = Tuning{}
	o.Steps, o.Data.Final = []chain.Step{tuning, k}, k.FinalBits
}

func (r Keypad) fill(o *chain.Offer)      { o.Steps = []chain.Step{r} }
func (r Subcarriers) fill(o *chain.Offer) { o.Steps = []chain.Step{r} }

func (r Linear) tuned(t Tuning) any    { r.Tuning = t; return &r }
func (r Tones) tuned(t Tuning) any     { r.Tuning = t; return &r }
func (k Keying) tuned(t Tuning) any    { k.Tuning = t; return &k }
func (r Keypad) tuned(Tuning) any      { return &r }
func (r Subcarriers) tuned(Tuning) any { return &r }

// signalAt returns the Signal that a chain of this package's steps has reached.
func signalAt(c *chain.Chain) Signal {
	claim := c.Claims()
	s := Signal{Modulation: Modulation(claim.Modulation), Carrier: claim.Carrier, SamplesPerSymbol: claim.SamplesPerSymbol, Fit: claim.Fit, Guess: claim.Guess,
		Points: c.Data.Points, Symbols: c.Data.Symbols, Text: string(c.Data.Message)}
	var tuning Tuning
	for _, link := range c.Links()[1:] {
		s.Findings = append(s.Findings, fromChain(link.Findings)...)
		for _, step := range link.Steps {
			switch step := step.(type) {
			case Tuning:
				tuning = step
			case ChipCode:
				s.Code = &step
			case receiver:
				s.Receiver = step.tuned(tuning)
			}
		}
	}
	return s
}
