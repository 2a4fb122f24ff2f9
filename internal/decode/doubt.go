package decode

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/identify"
	"github.com/iqbook/iqbook/pkg/modem"
)

// doubts warns of the ways in which a result may be wrong.
func (s Signal) doubts() []chain.Finding {
	doubts := s.noiseDoubts()
	if text := s.Text(); strings.Count(text, "{") != strings.Count(text, "}") {
		doubts = append(doubts, chain.Finding{What: "doubt", Value: "the text may be cut short", Evidence: "It has a brace without its partner."})
	}
	return doubts
}

// noiseDoubts warns of noise that may have changed a result which no vote or checksum protects.
func (s Signal) noiseDoubts() []chain.Finding {
	const worthAWarning = 0.02 // wrong symbols expected: about one result in fifty has one
	data := s.demodulation().Data
	symbols := slices.Concat(data.Symbols...)
	if s.Copies > 2 || s.File != "" || s.Checked || len(symbols) == 0 || len(data.Points) == 0 {
		return nil
	}
	errors := expectedErrors(data.Points, symbols)
	if errors < worthAWarning {
		return nil
	}
	return []chain.Finding{{What: "doubt", Value: fmt.Sprintf("a %.0f%% chance that some symbol is wrong", min(99, 100*(1-math.Exp(-errors)))),
		Evidence: fmt.Sprintf("Noise leaves some of the %d symbols near a decision boundary, and there are too few copies for a safe vote.", len(symbols))}}
}

// expectedErrors adds up each symbol's chance of belonging to a point other than the nearest, in Gaussian noise.
func expectedErrors(points modem.Constellation, symbols []complex128) (errors float64) {
	onLine := !slices.ContainsFunc(points, func(p complex128) bool { return imag(p) != 0 })
	distance := func(v, point complex128) float64 {
		d := v - point
		if onLine {
			return real(d) * real(d)
		}
		return dsp.AbsSquared(d)
	}
	noise := 0.0 // twice the variance along one axis
	for _, v := range symbols {
		noise += distance(v, points[points.Nearest(v)]) / float64(len(symbols))
	}
	if onLine {
		noise *= 2
	}
	if !(noise > 0) {
		return 0
	}
	for _, v := range symbols {
		nearest, odds := distance(v, points[points.Nearest(v)]), 0.0
		for _, point := range points {
			odds += math.Exp((nearest - distance(v, point)) / noise)
		}
		errors += 1 - 1/odds
	}
	return errors
}

// refusal says so if the symbols were found far from a carrier that was given.
func (s Signal) refusal(known identify.Known) []chain.Finding {
	if known.Carrier == nil || s.Modulation == "" || s.Band.Bandwidth == 0 {
		return nil
	}
	reach := max(s.Band.Bandwidth/s.Chain.Signal().Data.Samples.Scale, 1/s.SamplesPerSymbol)
	if math.Abs(math.Remainder(s.Carrier-*known.Carrier, 1)) <= reach {
		return nil
	}
	return []chain.Finding{{What: "doubt", Value: "the carrier that you gave was not used",
		Evidence: fmt.Sprintf("Nothing was read at %s. This signal is at %s.", frequency(*known.Carrier, known.Rate), frequency(s.Carrier, known.Rate))}}
}
