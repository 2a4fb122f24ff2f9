package lesson

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/pkg/capture"
)

// Receive runs the reference receiver, with any spikes blanked, and judges its message.
// One that is damaged is no error: see [Solution.Integrity].
func (l Lesson) Receive(ctx context.Context, f *capture.File, progress Progress) (Solution, error) {
	var s Solution
	var err error
	// Whole numbers cannot overflow, so a message that proves itself is spared the survey.
	tried := !strings.Contains(f.Format, "f")
	if tried {
		if s, err = l.Solve(ctx, f, progress); err == nil && s.isCertain() {
			s.judge()
			return s, nil
		}
	}
	faults := surveyOf(ctx, f)
	if mended := faults.mended(f); !tried || mended != f {
		s, err = l.Solve(ctx, mended, progress)
	}
	switch {
	case ctx.Err() != nil && err == nil:
		return Solution{}, ctx.Err()
	case ctx.Err() == nil && err != nil && faults.isOutOfRange():
		return Solution{}, fmt.Errorf("%w; its values reach %.0e, so its --format may not be %s", err, faults.peak(), f.Format)
	case err != nil:
		return Solution{}, err
	}
	s.suspectFaults(faults, f)
	s.judge()
	return s, nil
}

// ReceiveLog is [Lesson.Receive] for a lesson that has a SolveLog.
func (l Lesson) ReceiveLog(ctx context.Context, log io.Reader) (Solution, error) {
	s, err := l.SolveLog(ctx, log)
	if err == nil {
		s.judge()
	}
	return s, err
}

// suspectFaults records the capture's faults that lie within the message.
func (s *Solution) suspectFaults(faults *survey, f *capture.File) {
	within := func(fault Span) bool { return s.Span == Span{} || fault.Start < s.Span.End && fault.End > s.Span.Start }
	for _, dropout := range faults.dropouts() {
		if within(dropout) {
			s.Suspect("The capture drops out for %d samples, from sample %d.", dropout.End-dropout.Start, dropout.Start)
		}
	}
	spikes := faults.spikes()
	if len(spikes) > 0 {
		s.Notes = append(s.Notes, fmt.Sprintf("Spikes blanked: %d, the largest at sample %d.", len(spikes), spikes[0]))
	}
	if faults.isOutOfRange() {
		s.Notes = append(s.Notes, fmt.Sprintf("The samples were divided by %.3g, which is their peak.", faults.peak()))
	}
	if s.Pieced { // a piece that a spike spoils fails its own check
		return
	}
	if slices.ContainsFunc(spikes, func(at int) bool { return within(Span{at, at + 1}) }) {
		s.Suspect("A spike lies within it, and blanking that may have changed a symbol.")
	}
	if slices.ContainsFunc(f.Report().Warnings, func(w string) bool { return strings.Contains(w, "NaN") }) {
		s.Suspect("Some samples are not finite numbers, and blanking those may have changed a symbol.")
	}
}
