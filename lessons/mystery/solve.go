package mystery

import (
	"context"
	"fmt"
	"math"
	"regexp"
	"strings"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/decode"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/identify"
)

var flagShape = regexp.MustCompile(`\w+\{[^{}]*\}`)

// solve is `iqbook decode` with no hints.
func solve(ctx context.Context, f *capture.File, progress lesson.Progress) (lesson.Solution, error) {
	result, err := decode.File(ctx, f, 0, f.Samples, identify.Known{Rate: f.Rate}, "")
	if err != nil {
		return lesson.Solution{}, err
	}
	progress(1)
	if !result.HasMessage() {
		return lesson.Solution{}, fmt.Errorf("no message: %s; `iqbook decode` shows how far it got, and what to try", result.Advice().Stuck)
	}
	return solutionOf(result), nil
}

// suspect takes one of decode's doubts for a sign of damage, unless it is slight.
func suspect(s *lesson.Solution, doubt string) {
	var percent float64
	if _, err := fmt.Sscanf(doubt, "a %f%% chance", &percent); err == nil {
		s.SuspectNoise(-math.Log(1 - percent/100))
	} else if !strings.Contains(doubt, "may start") {
		s.Suspect("There is a doubt: %s.", doubt)
	}
}

func solutionOf(result decode.Result) lesson.Solution {
	s := lesson.Solution{Message: result.Text(), Copies: result.Copies, Packets: result.Packets(), Payload: result.Payload()}
	switch flag := flagShape.FindString(result.Text()); {
	case flag != "" && flag != result.Text():
		s.Message, s.Text = flag, result.Text()
	case result.File != "":
		s.Message = fmt.Sprintf("a %s file of %d bytes", result.File, len(result.Payload()))
	case result.Text() == "":
		s.Message = fmt.Sprintf("%x", result.Payload())
	}
	for _, f := range result.Findings {
		s.Notes = append(s.Notes, fmt.Sprintf("%s: %s.", f.What, f.Value))
		if f.What == "doubt" && !result.Checked && result.File == "" {
			s.Copies = min(s.Copies, 1) // they are counted whether or not they agree
			suspect(&s, f.Value)
		}
	}
	if result.Checked {
		s.ConfirmedBy = lesson.ByCRC
	} else if result.File != "" {
		s.ConfirmedBy = lesson.ByStructure
	}
	s.Notes = append(s.Notes, "The count of copies includes any that were damaged.")
	return s
}
