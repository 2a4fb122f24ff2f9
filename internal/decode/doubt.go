package decode

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/identify"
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
	errors := lesson.ExpectedErrors(data.Points, symbols)
	if errors < worthAWarning {
		return nil
	}
	return []chain.Finding{{What: "doubt", Value: fmt.Sprintf("a %.0f%% chance that some symbol is wrong", min(99, 100*(1-math.Exp(-errors)))),
		Evidence: fmt.Sprintf("Noise leaves some of the %d symbols near a decision boundary, and there are too few copies for a safe vote.", len(symbols))}}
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
