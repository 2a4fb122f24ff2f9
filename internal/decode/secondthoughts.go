package decode

import (
	"math"
	"slices"
	"unicode"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/identify"
)

// A receiver is judged on a short trial. If no message bears it out, all of its symbols must look like data.

const (
	// fewestChanges of level, for each bit of a symbol, are more than a few notes or beeps make.
	fewestChanges = 14
	// longestPattern is in symbols. It spans a few of a small OFDM's, and less than any message.
	longestPattern = 24
	// mostForetold is halfway from independent symbols to a fixed pattern.
	mostForetold = 0.5
	// mostAskew is the share of the error that may be the same whenever a point is sent. Noise gives next to none.
	mostAskew = 0.4
	// slightError is a share of the power, 20 dB down, that an amplifier's bend may account for.
	slightError = 0.01
	// fewestEach symbols at a point show where its middle is.
	fewestEach = 10
	// samePeriod is the share by which two readings of one clock may differ.
	samePeriod = 0.01
)

// secondThoughts returns a doubt about a modulation that was to be stated as a fact with no message, or else nothing.
func (s Signal) secondThoughts() []chain.Finding {
	data, m := s.demodulation().Data, identify.Modulation(s.Modulation)
	if s.Protocol != "" && !s.Checked && isMostlyMarks(s.Text()) {
		return []chain.Finding{{What: "doubt", Value: "the text is only a guess",
			Evidence: "It has no checksum, and more punctuation than anyone types. A shift to letters may have been lost, or the recording may run backwards."}}
	}
	if s.Guess || s.HasMessage() || s.LooksLike != nil || data.Kind != chain.KindSymbols || data.Final || len(data.Points) < 2 {
		return nil
	}
	symbols := slices.Concat(data.Symbols...)
	decided := list.Map(symbols, data.Points.Nearest)
	var why string
	isLinear := m == identify.ASK || m == identify.OFDM || isEqualisable(m)
	switch {
	case float64(len(slices.Compact(slices.Clone(decided)))) < fewestChanges*math.Log2(float64(len(data.Points))):
		why = "The symbols change so seldom that a few notes or beeps would fit as well."
	case m == identify.QPSK && isEightPhases(s.demodulation().Before, s.demodulation().Claim.SamplesPerSymbol, missIn(data)/2):
		why = "With the carrier an eighth of the symbol rate away, 8-PSK fits better. So it may be π/4-QPSK, whose points turn by 45° at each symbol."
	case m == identify.FSK && isQuarterTurns(s.demodulation()):
		why = "Shaped pulses on four phases fit much better. So it may be π/2-BPSK, whose points turn by 90° at each symbol; the bits would then say which way."
	case isLinear && foretold(decided, len(data.Points)) > mostForetold:
		why = "Most symbols only repeat an earlier one, as when a slow or a periodic wave is cut up."
	case isLinear && len(symbols) >= fewestEach*len(data.Points) && isAskew(data, symbols, decided):
		why = "The symbols gather beside its points and not on them, so the true constellation may be another."
	default:
		return nil
	}
	return []chain.Finding{{What: "doubt", Value: "the modulation is only a guess", Evidence: why}}
}

// isMostlyMarks reports whether a text is as full of punctuation as words are when printed in the figures' case.
func isMostlyMarks(text string) bool {
	const mostMarks = 0.25                                                                         // of the characters; that case gives about 0.4
	isMark := func(r rune) bool { return r != '/' && (unicode.IsPunct(r) || unicode.IsSymbol(r)) } // weather reports fill gaps with strokes
	return float64(list.Count(list.Map([]rune(text), isMark), true)) > mostMarks*float64(len(text))
}

// isQuarterTurns reports whether QPSK at the same rate explains much of the power that some FSK leaves over.
func isQuarterTurns(fsk *chain.Chain) bool {
	const leastLeft, mostStill = 0.02, 0.3 // of the power, which is more than a filter's blur leaves; and of that
	left := 1 - fsk.Claim.Fit
	return left > leastLeft && slices.ContainsFunc(fsk.Before.Next, func(c *chain.Chain) bool {
		return c.Claim.Modulation == string(identify.QPSK) && math.Abs(c.Claim.SamplesPerSymbol/fsk.Claim.SamplesPerSymbol-1) < samePeriod && 1-c.Claim.Fit < mostStill*left
	})
}

// isEightPhases reports whether some samples were read as 8-PSK of a period, with no more error than this and on all of its points.
func isEightPhases(at *chain.Chain, period, miss float64) bool {
	return slices.ContainsFunc(at.Next, func(c *chain.Chain) bool {
		if c.Claim.Modulation != string(identify.PSK8) || !(math.Abs(c.Claim.SamplesPerSymbol/period-1) < samePeriod) || !(missIn(c.Data) < miss) {
			return false
		}
		decided := list.Map(slices.Concat(c.Data.Symbols...), c.Data.Points.Nearest)
		for point := range c.Data.Points {
			if 2*len(c.Data.Points)*list.Count(decided, point) < len(decided) {
				return false
			}
		}
		return true
	})
}

// foretold says how often symbols are the same as those some way before: 0 by chance, and 1 for always.
func foretold(decided []int, points int) (most float64) {
	chance := 1 / float64(points)
	for lag := 1; lag <= min(longestPattern, len(decided)/2); lag++ {
		same := 0.0
		for k, point := range decided[lag:] {
			if point == decided[k] {
				same++
			}
		}
		most = max(most, (same/float64(len(decided)-lag)-chance)/(1-chance))
	}
	return most
}

// isAskew reports whether much of the symbols' error is that their groups are in other places than the points.
func isAskew(d chain.Data, symbols []complex128, decided []int) bool {
	sums, counts, askew := make([]complex128, len(d.Points)), make([]float64, len(d.Points)), 0.0
	for k, point := range decided {
		sums[point] += symbols[k] - d.Points[point]
		counts[point]++
	}
	for point, sum := range sums {
		askew += dsp.AbsSquared(sum) / max(1, counts[point]) / float64(len(symbols)) / dsp.Power(d.Points)
	}
	return askew > slightError && askew > mostAskew*missIn(d)
}
