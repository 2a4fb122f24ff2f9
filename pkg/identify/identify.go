package identify

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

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

// Finding is one estimate. Its texts are for people, and may be reworded.
type Finding = chain.Finding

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
	Fit      float64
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

	merit float64 // orders the signals that were fitted
}

// Analyse examines all of x, which takes a few seconds for a million samples.
// It fails only when ctx ends. A sample that is not finite leaves no signal to
// find, and a known Carrier that is not finite panics.
func Analyse[T dsp.Sample](ctx context.Context, x []T, known Known) (Report, error) {
	return analyse(newScene(ctx, x, known)), ctx.Err()
}

func (s *scene) report() Report {
	report := Report{Carrier: s.band.Centre, Bursts: s.bursts, Findings: s.findings()}
	if s.band.StandsOut {
		report.Bandwidth = s.band.Width
	}
	return report
}

func analyse(s *scene) Report {
	report := s.report()
	if s.silent {
		return report
	}
	found := report.search(s, finder{"ASK, PSK and QAM", findLinear}, finder{"FSK", findTones}, finder{"DTMF", findKeypad}, finder{"pulses", findKeying})
	fitted, timed := slices.Concat(found[0], found[1]), slices.Concat(found[2], found[3])
	list.Rank(fitted, func(s Signal) float64 { return s.merit })
	subcarriers := finder{"OFDM", findSubcarriers}
	if len(timed) > 0 || len(fitted) > 0 && fitted[0].Fit > 0.95 && fitted[0].SamplesPerSymbol > 1 {
		subcarriers.find = func(*scene) []Signal { return nil } // it is slow, and one carrier explains all
	}
	found = report.search(s, subcarriers, finder{"faint chips", findFaintChips})
	report.Signals = ranked(timed, found[0], fitted)
	if spread := report.search(s, finder{"chip codes", func(*scene) []Signal { return withChipCodes(report.Signals, found[1]) }})[0]; spread != nil {
		report.Signals = spread
	}
	return report
}

// ranked puts the likeliest signal first. Timing the pulses answers only when
// they are clean, so it usually leads. OFDM is so flexible that it comes after
// any one carrier which accounts for nearly everything.
func ranked(timed, subcarriers, fitted []Signal) []Signal {
	if len(fitted) == 0 || fitted[0].Fit < 0.9 {
		return slices.Concat(timed, subcarriers, fitted)
	}
	// On the same steady FSK, a matched filter makes fewer mistakes than a discriminator.
	if best := fitted[0]; len(timed) > 0 && best.Modulation == FSK && timed[0].Modulation == FSK && timed[0].Text == "" &&
		math.Abs(timed[0].SamplesPerSymbol/best.SamplesPerSymbol-1) < 0.005 && !timed[0].Receiver.(*Keying).FinalBits {
		return slices.Concat(fitted[:1], timed, subcarriers, fitted[1:])
	}
	return slices.Concat(timed, fitted[:1], subcarriers, fitted[1:])
}

// finder looks for one kind of signal.
type finder struct {
	sought string
	find   func(*scene) []Signal
}

// search runs the finders side by side. A capture can be anything, so a fault in
// one is reported, and does not cost the user what the others find.
func (r *Report) search(s *scene, finders ...finder) [][]Signal {
	found, faults := make([][]Signal, len(finders)), make([]any, len(finders))
	var running sync.WaitGroup
	for i, f := range finders {
		running.Go(func() {
			defer func() { faults[i] = recover() }()
			found[i] = f.find(s)
		})
	}
	running.Wait()
	for i, fault := range faults {
		if fault != nil {
			r.Findings = append(r.Findings, Finding{What: "fault", Value: "the search for " + finders[i].sought + " broke down",
				Evidence: fmt.Sprintf("This is a bug in iqbook, and the other searches went on: %v.", fault)})
		}
	}
	return found
}
