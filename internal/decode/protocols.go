package decode

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/base/plain"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/identify"
	"github.com/iqbook/iqbook/pkg/protocol"
)

const (
	// demodulationBits is the most that a protocol's receiver is credited for the samples that it
	// explains on the way to its frames. It is more than a blind demodulation gets.
	demodulationBits = 64
	// baudTolerance allows for a cheap transmitter's clock, and still tells 45.45 baud from 50.
	baudTolerance = 0.05
)

// receiver proposes a protocol's own receiver, for samples that suit it.
type receiver struct {
	protocol.Standard
	known identify.Known
}

func receivers(known identify.Known) []chain.Proposer {
	return list.Map(standards, func(s protocol.Standard) chain.Proposer { return receiver{s, known} })
}

func (r receiver) String() string { return r.Read(nil).Name }

func (r receiver) Work(at *chain.Chain) int {
	if at.Data.Kind != chain.KindSamples || at.Data.Samples.Rate == 0 || !isKindOf(r.Read(nil).Modulation, r.known.Modulation) {
		return 0
	}
	return at.Data.Samples.Len / len(standards) // few suit any one signal
}

func (r receiver) Propose(ctx context.Context, at *chain.Chain) []chain.Offer {
	x, band := at.Data.Samples, identify.Survey(ctx, at, r.known)
	sight := protocol.Sight{Rate: x.Rate, Seconds: float64(x.Len) / x.Rate, Audio: x.Real, Centre: band.Carrier * x.Rate, Width: band.Bandwidth * x.Rate}
	if !r.Suits(sight) {
		return nil
	}
	o, reading, ok := offerFrames(ctx, at.Data, chain.Receive{Standard: r.Standard}, r.Standard)
	if !ok || !isKindOf(reading.Modulation, r.known.Modulation) {
		return nil
	}
	baud, baudAgrees := r.baudOf(reading, x)
	carrier, carrierAgrees := r.carrierOf(o.Data.Frames, x, max(2*reading.Baud, sight.Width))
	if !baudAgrees || !carrierAgrees {
		return nil
	}
	// Tones in I/Q may be only one sideband of FM, whose detector would hear them better.
	o.Settles = o.Settles && (x.Real || !reading.Subcarrier)
	o.Evidence += min(o.Evidence, demodulationBits)
	o.Findings[0].Rivals = r.alsoTried(sight, reading.Name)
	if baud > 0 {
		o.Claim.Modulation, o.Claim.SamplesPerSymbol, o.Claim.Carrier = cmp.Or(string(r.known.Modulation), reading.Modulation), x.Rate/baud, carrier/x.Rate
		o.Findings = slices.Concat(signalFindings(o.Claim, x.Rate), o.Findings)
	}
	return []chain.Offer{o}
}

// alsoTried words the other protocols that were tried on such a signal.
func (r receiver) alsoTried(sight protocol.Sight, chosen string) []string {
	var names []string
	for _, s := range standards {
		if other := s.Read(nil); other.Name != chosen && isKindOf(other.Modulation, r.known.Modulation) && s.Suits(sight) {
			names = append(names, other.Name)
		}
	}
	if names == nil {
		return nil
	}
	return []string{strings.Join(slices.Compact(names), ", ") + ": also tried, with no frames or less evidence"}
}

// isKindOf reports whether a protocol's modulation agrees with a hint. Either may be empty, and then says nothing.
func isKindOf(modulation string, hint identify.Modulation) bool {
	switch {
	case modulation == "" || hint == "":
		return true
	case modulation == "OOK" || modulation == "PPM":
		return hint == identify.OOK || hint == identify.ASK
	case strings.HasSuffix(modulation, "MSK"):
		return hint == identify.FSK
	}
	return strings.HasSuffix(modulation, string(hint)) // as of AFSK, GFSK and DBPSK
}

// baudOf returns a reading's symbol rate, counted as the hint counts it, and whether they agree.
func (r receiver) baudOf(reading protocol.Reading, x chain.Samples) (baud float64, agrees bool) {
	if r.known.SamplesPerSymbol == 0 {
		return reading.Baud, true
	}
	hint := x.Rate * x.Scale / r.known.SamplesPerSymbol
	for _, baud := range []float64{reading.Baud, reading.OtherBaud} {
		if math.Abs(baud/hint-1) <= baudTolerance {
			return baud, true
		}
	}
	return 0, false
}

// carrierOf returns the hertz of the first frame that was read within reach of the hint, and whether there is one.
// In a detector's audio the hint is of the outer signal, so any frame will do.
func (r receiver) carrierOf(frames []protocol.Frame, x chain.Samples, reach float64) (hertz float64, agrees bool) {
	for _, f := range frames {
		if f.Data != nil && (r.known.Carrier == nil || x.Detector != "" || math.Abs(f.Carrier-(*r.known.Carrier-x.Centre)*x.Scale*x.Rate) <= reach) {
			return f.Carrier, true
		}
	}
	return 0, false
}

func signalFindings(c chain.Claim, rate float64) []chain.Finding {
	return []chain.Finding{
		{What: "modulation", Value: c.Modulation, Evidence: fmt.Sprintf("The receiver for %s expects it, and found frames.", c.Protocol)},
		{What: "symbol rate", Value: symbolLength(c.SamplesPerSymbol, rate), Evidence: "The frames were read at this rate."},
		{What: "carrier", Value: frequency(c.Carrier, rate), Evidence: "The receiver was tuned there for the first frame."},
	}
}

// symbolLength words a number of samples a symbol, in baud too if the rate is known.
func symbolLength(samples, rate float64) string {
	if rate > 0 {
		return fmt.Sprintf("%.7g baud (%.5g samples per symbol)", plain.Number(rate/samples), plain.Number(samples))
	}
	return fmt.Sprintf("%.5g samples per symbol", plain.Number(samples))
}

// frequency words a number of cycles per sample, in hertz too if the rate is known.
func frequency(cycles, rate float64) string {
	if rate > 0 {
		return fmt.Sprintf("%.0f Hz (%.5g cycles per sample)", cycles*rate, cycles)
	}
	return fmt.Sprintf("%.5g cycles per sample", cycles)
}

// deframer proposes a protocol's frames, among bits that came in any way.
type deframer struct{ protocol.Deframer }

func deframers() (all []chain.Proposer) {
	for _, s := range standards {
		if d, ok := s.(protocol.Deframer); ok {
			all = append(all, deframer{d})
		}
	}
	return all
}

func (d deframer) String() string { return d.Read(nil).Name }

func (deframer) Work(at *chain.Chain) (count int) {
	if at.Data.Kind != chain.KindBits || len(at.Data.Points) != 2 {
		return 0
	}
	for _, burst := range at.Data.Bits {
		count += len(burst)
	}
	return count
}

func (d deframer) Propose(ctx context.Context, at *chain.Chain) []chain.Offer {
	if o, _, ok := offerFrames(ctx, at.Data, chain.Deframe{Standard: d.Deframer}, d.Deframer); ok {
		return []chain.Offer{o}
	}
	return nil
}

// offerFrames offers a step if its frames are beyond chance. An error means only that the samples do not suit it.
func offerFrames(ctx context.Context, in chain.Data, step chain.Step, standard protocol.Standard) (o chain.Offer, reading protocol.Reading, ok bool) {
	out, err := step.Run(ctx, in)
	if reading = standard.Read(out.Frames); err != nil || reading.Evidence <= 0 || len(reading.Packets) == 0 {
		return o, reading, false
	}
	_, copies := list.Commonest(reading.Packets)
	return chain.Offer{Steps: []chain.Step{step}, Data: out, Evidence: reading.Evidence, Settles: reading.Checked || reading.Sure,
		Claim:    chain.Claim{Protocol: reading.Name, Lesson: reading.Lesson, Copies: copies, Checked: reading.Checked},
		Findings: []chain.Finding{{What: "protocol", Value: fmt.Sprintf("%s; frames: %d", reading.Name, len(reading.Packets)), Evidence: reading.Why}}}, reading, true
}
