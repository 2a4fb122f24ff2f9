package identify

import (
	"context"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
	"github.com/iqbook/iqbook/pkg/track"
)

// Modulation is a way of sending symbols.
type Modulation string

// The modulations that are looked for.
const (
	OOK   Modulation = "OOK"
	ASK   Modulation = "ASK" // two or more levels; one of two is not zero
	FSK   Modulation = "FSK"
	BPSK  Modulation = "BPSK"
	QPSK  Modulation = "QPSK"
	PSK8  Modulation = "8-PSK"
	QAM16 Modulation = "16-QAM"
	OFDM  Modulation = "OFDM"
	DTMF  Modulation = "DTMF"
)

// Known is what need not be worked out. A zero field says nothing.
type Known struct {
	Rate             float64 // samples a second
	Modulation       Modulation
	SamplesPerSymbol float64
	Carrier          *float64
}

func (k Known) allows(m ...Modulation) bool {
	return k.Modulation == "" || slices.Contains(m, k.Modulation)
}

// within returns what k says of the capture, for samples that were made from it.
func (k Known) within(samples chain.Samples) Known {
	k.Rate, k.SamplesPerSymbol = samples.Rate, k.SamplesPerSymbol/samples.Scale
	if samples.Detector != "" {
		k.Carrier = nil
	} else if k.Carrier != nil {
		k.Carrier = new((*k.Carrier - samples.Centre) * samples.Scale)
	}
	return k
}

// Finding is one estimate. Its texts are for people, and may be reworded.
type Finding struct {
	What     string   `json:"what"`     // such as "symbol rate"
	Value    string   `json:"value"`    // with its units
	Evidence string   `json:"evidence"` // a sentence, with the measurements behind it
	Rivals   []string `json:"rivals,omitempty"`
}

// A chain's findings are the same but for their type, and this one's was released first.
func toChain(findings []Finding) []chain.Finding {
	return list.Map(findings, func(f Finding) chain.Finding { return chain.Finding(f) })
}

func fromChain(findings []chain.Finding) []Finding {
	return list.Map(findings, func(f chain.Finding) Finding { return Finding(f) })
}

// Report is what a capture was found to hold.
type Report struct {
	// Carrier and Bandwidth are those of the strongest band. If none stands out
	// from the noise, Bandwidth is 0.
	Carrier, Bandwidth float64
	Bursts             []track.Burst
	Findings           []Finding
	// Signals are the rival explanations, the likeliest first. Noise, a steady
	// tone and a sweep have none.
	Signals []Signal
}

// Signal is one explanation of a capture, and the symbols that follow from it.
type Signal struct {
	Modulation       Modulation
	Carrier          float64 // for FSK, the middle of the tones
	SamplesPerSymbol float64 // of a chip, if it is spread
	// Fit is the share of the signal's power, noise apart, that this explains.
	Fit float64
	// Guess says that Modulation explains the signal no better than something simpler would.
	Guess    bool
	Findings []Finding

	// Points are the symbols that can be sent. Levels and tones lie on the real
	// axis, and ascend; the points of PSK go anticlockwise; those of QAM are
	// modem.QAM's. Which bits each stands for is not known.
	Points modem.Constellation
	// Symbols are those of each burst, at the scale of Points. Each burst may
	// be turned in any way that leaves Points looking the same.
	Symbols [][]complex128
	// Text is what a code that spells characters outright, such as Morse, says.
	Text string

	// Receiver is a *Linear, *Tones, *Keying, *Keypad or *Subcarriers: the numbers that gave Symbols.
	Receiver any
	// Code, unless nil, then turned each run of chips into one of Symbols.
	Code *ChipCode

	grounds grounds
}

// Analyse examines all of x, which takes a few seconds for a million samples.
// It fails only when ctx ends. A sample that is not finite leaves no signal to
// find, and a known Carrier that is not finite panics.
func Analyse[T dsp.Sample](ctx context.Context, x []T, known Known) (Report, error) {
	root, err := chain.Search{Rounds: Proposers(known)}.Run(ctx, chain.FromSamples(x, known.Rate))
	report := Survey(ctx, root, known)
	report.Findings = slices.Concat(report.Findings, fromChain(root.Findings))
	var chains []*chain.Chain
	for _, next := range root.Next {
		chains = append(append(chains, next), next.Next...)
	}
	list.Rank(chains, func(c *chain.Chain) float64 { return c.Total })
	for _, c := range chains {
		report.Signals = append(report.Signals, signalAt(c))
	}
	return report, err
}

// Survey returns what can be said of a chain's samples before any modulation is tried:
// a [Report] with no Signals. It measures each chain once.
func Survey(ctx context.Context, at *chain.Chain, known Known) Report {
	return chain.Shared(at, func() Report {
		s := sceneAt(ctx, at, known)
		report := Report{Carrier: s.band.Centre, Bursts: s.bursts, Findings: slices.Clip(s.findings())}
		if s.band.StandsOut {
			report.Bandwidth = s.band.Width
		}
		return report
	})
}
