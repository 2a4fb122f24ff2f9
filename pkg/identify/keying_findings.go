package identify

import (
	"fmt"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/base/plain"
	"github.com/iqbook/iqbook/pkg/modem"
)

// signals returns one for each timing.
func (c *slicing) signals(s *scene) (signals []Signal) {
	const lettersPerUnknown = 25 // Morse in which more groups are no character is something else
	runs := list.Map(c.waves(c.samples()), c.Slicer.Runs)
	for i, r := range c.timings {
		k := c.Keying
		k.Clock, k.Pulses, k.Morse, k.Inverted = r.clock, r.pulses, r.morse, r.inverted
		k.Fewest, k.FinalBits = shortestRow, r.pulses != nil
		rows, text := k.read(runs)
		if unknown := strings.Count(text, "#"); len(rows) == 0 && text == "" || unknown > 1+len(text)/lettersPerUnknown {
			continue
		}
		signal := Signal{SamplesPerSymbol: r.unit * c.scale(), Text: text, Receiver: &k, Fit: (1 - r.strays) / (1 + 4*c.unevenness*c.unevenness)}
		for _, row := range rows {
			signal.Points = modem.Constellation{0, 1}
			signal.Symbols = append(signal.Symbols, signal.Points.Map(row))
		}
		timing := c.timingFinding(s, r)
		for _, rival := range slices.Delete(slices.Clone(c.timings), i, i+1) {
			timing.Rivals = append(timing.Rivals, c.timingFinding(s, rival).Value)
		}
		signal.Findings = []Finding{c.describeLevels(s, &signal), c.slicerFinding(totalLength(runs) - 2*len(runs)), timing}
		signals = append(signals, signal)
	}
	return signals
}

// describeLevels sets the signal's modulation and carrier, and says why.
func (c *slicing) describeLevels(s *scene, signal *Signal) Finding {
	low, high := c.levels.low.mean(), c.levels.high.mean()
	signal.Modulation, signal.Carrier = OOK, keyedCarrier(s)
	const aboveNoise = 4 // spreads; noise alone has an envelope of about 2
	if c.hasLowLevel() && low > aboveNoise*c.levels.low.spread() && (c.Detector != Envelope || c.gapsHoldCarrier()) || c.isBipolar() {
		signal.Modulation = ASK
	}
	if s.known.Modulation != "" {
		signal.Modulation = s.known.Modulation
	}
	f := Finding{What: "modulation", Value: fmt.Sprintf("%s, on a carrier at %s", signal.Modulation, s.frequency(signal.Carrier)),
		Evidence: fmt.Sprintf("The envelope keeps to two levels, %.3g and %.3g", plain.Number(low), plain.Number(high))}
	switch c.Detector {
	case Level:
		signal.Carrier = 0
		f.Value = fmt.Sprintf("%s of two levels, with no carrier", signal.Modulation)
		f.Evidence = fmt.Sprintf("The samples keep to two levels, %.3g and %.3g", plain.Number(low), plain.Number(high))
	case Frequency:
		tone := func(level float64) float64 { return c.Tuning.Freq + level/c.Tuning.step() }
		signal.Modulation, signal.Carrier = FSK, tone(c.levels.middle())
		f.Value = "FSK, round " + s.frequency(signal.Carrier)
		f.Evidence = fmt.Sprintf("The instantaneous frequency keeps to two tones, %s and %s", s.frequency(tone(low)), s.frequency(tone(high)))
	}
	f.Evidence += fmt.Sprintf(", within %.0f%% of the step between them.", 100*c.ripple)
	return f
}

func (c *slicing) slicerFinding(runs int) Finding {
	f := Finding{What: "threshold", Value: fmt.Sprintf("%.3g", plain.Number(c.Slicer.Threshold)),
		Evidence: fmt.Sprintf("It lies midway between the levels, and cuts out %d pulses and gaps. Of the averages tried, this one times them best.", runs)}
	if averaged := float64(c.Smooth) * c.Tuning.step(); averaged >= 2 {
		f.Value += fmt.Sprintf(", after averaging %.0f samples of the capture", averaged)
	} else {
		f.Value += ", with no need to average"
	}
	if c.Droop > 0 {
		f.Evidence += fmt.Sprintf(" A steady level sags with a time constant of %.0f samples, as it does through a capacitor, so that was first undone.", 1/c.Droop)
	}
	if c.Reach > 0 {
		f.Evidence += " The pulses vary in strength, so each was first divided by the peak nearby."
	}
	return f
}

func (c *slicing) timingFinding(s *scene, r timing) Finding {
	length := func(samples float64) string {
		if samples *= c.scale(); s.known.Rate > 0 {
			return fmt.Sprintf("%.4g ms (%.5g samples)", plain.Number(1000*samples/s.known.Rate), plain.Number(samples))
		}
		return fmt.Sprintf("%.5g samples", plain.Number(samples))
	}
	switch {
	case r.clock != nil && r.clock.Frame > 0:
		return Finding{What: "symbol rate", Value: s.symbolLength(r.unit * c.scale()),
			Evidence: fmt.Sprintf("The line is asynchronous: it rests for any time, and then sends %d symbols from a start bit to a stop bit. Timed from the start bit, %.0f%% of the edges fall on a symbol's, give or take %.2f of one.",
				r.clock.Frame, 100*(1-r.strays), r.jitter)}
	case r.clock != nil:
		return Finding{What: "symbol rate", Value: s.symbolLength(r.unit * c.scale()),
			Evidence: fmt.Sprintf("%.0f%% of the pulses and gaps last a whole number of symbols, give or take %.2f of one; by chance it would be 0.29. A pulse of one symbol lasts %.2f.",
				100*(1-r.strays), r.jitter, 1+r.clock.Bias/r.unit)}
	case r.morse != nil:
		f := Finding{What: "line code", Value: "Morse",
			Evidence: fmt.Sprintf("Pulses are dots of %s or dashes %.1f times as long. Gaps of over %.1f dots cut them into groups that are characters.",
				length(r.dot), r.dash/r.dot, r.morse.LetterGap/r.dot)}
		if s.known.Rate > 0 {
			f.Value += fmt.Sprintf(", at about %.0f words a minute", 1.2*s.known.Rate/(r.unit*c.scale()))
		}
		return f
	}
	return pulseFinding(r, length)
}

// pulseFinding describes a pulse code. length words a number of samples of the wave.
func pulseFinding(r timing, length func(float64) string) Finding {
	code := r.pulses
	f := Finding{What: "line code", Value: "pulse-width: a short pulse is 1, a long one 0"}
	either := fmt.Sprintf("either %s or %s.", length(code.Short), length(code.Long))
	switch {
	case code.Distance:
		f.Value = "pulse-distance: a short gap is 0, a long one 1"
		f.Evidence = fmt.Sprintf("The pulses all last about %s, and the gaps %s", length(code.Between), either)
	case r.partner == fillsPeriod:
		f.Evidence = fmt.Sprintf("A pulse and its gap always add up to about %s, and the pulses last %s", length(r.unit), either)
	case r.partner == mirrors:
		f.Value = "cycle lengths, as on a computer's tape: a short cycle is 1, a long one 0"
		f.Evidence = "Each gap lasts as long as its pulse, which is " + either
	default:
		f.Evidence = fmt.Sprintf("The gaps all last about %s, and the pulses last %s", length(code.Between), either)
	}
	if r.marker > 0 {
		f.Evidence += fmt.Sprintf(" A third length, %s, marks the rows.", length(r.marker))
	}
	if code.Pairs {
		f.Value = "pairs of cycles, as on a computer's tape: long then short is 1, short then long 0"
	}
	if code.Spare && r.partner == mirrors {
		f.Evidence += " Each row has one bit more than whole bytes. It keeps the parity, and is left out."
	} else if code.Spare {
		f.Evidence += " After whole bytes, each row has one short pulse more. It is taken for a sync pulse, and left out."
	}
	return f
}
