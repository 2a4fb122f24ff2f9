package decode

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/chain"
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
	data := s.demodulation().Data
	symbols := slices.Concat(data.Symbols...)
	if s.Copies > 2 || s.File != "" || s.Checked || len(symbols) == 0 || len(data.Points) == 0 {
		return nil
	}
	errors := lesson.ExpectedErrors(data.Points, symbols)
	if errors < 0.02 {
		return nil
	}
	return []chain.Finding{{What: "doubt", Value: fmt.Sprintf("a %.0f%% chance that some symbol is wrong", min(99, 100*(1-math.Exp(-errors)))),
		Evidence: fmt.Sprintf("Noise leaves some of the %d symbols near a decision boundary, and there are too few copies for a safe vote.", len(symbols))}}
}
