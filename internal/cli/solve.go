package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/spf13/cobra"

	"github.com/iqbook/iqbook/internal/base/atomicfile"
	"github.com/iqbook/iqbook/internal/base/input"
	"github.com/iqbook/iqbook/internal/base/rtltcp"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/system/terminal"
	"github.com/iqbook/iqbook/pkg/capture"
)

var errDamaged = errors.New("the message is damaged or cut, so do not rely on it; record all of it again, or more copies")

func (a *App) solveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "solve LESSON FILE",
		Short: "Run a lesson's reference receiver on any capture of its kind",
		Args:  takes("LESSON", "FILE"),
	}
	flags := cmd.Flags()
	forced := addInputFlags(cmd)
	out := flags.String("out", "", "write the payload's bytes to `FILE`")
	force := flags.Bool("force", false, "let --out replace an existing file")
	asJSON := flags.Bool("json", false, "print the solution as one JSON object")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if namesFolder(args[0]) {
			return wrongCallf("solve takes a lesson's name first, not %q; a walkthrough has no reference receiver", args[0])
		}
		l, err := a.lesson(args[0])
		if err != nil {
			return err
		}
		var payload *atomicfile.Draft
		if flags.Changed("out") {
			// A bad --out is refused before the receiver spends any time.
			if payload, err = startOutput("--out", *out, args[1], *force); err != nil {
				return err
			}
			defer payload.Discard()
		}
		var solution lesson.Solution
		if l.SolveLog != nil && *forced == (capture.Options{}) && !rtltcp.IsAddress(args[1]) {
			solution, err = a.solveLog(cmd.Context(), l, args[1])
		} else {
			err = a.withCapture(cmd.Context(), args[1], *forced, l.Assumed, func(ctx context.Context, file *capture.File) error {
				if err := checkOutput(*out, *force, file.Report().Files...); err != nil { // a SigMF pair has two
					return err
				}
				solution, err = a.solve(ctx, l, file, input.Name(args[1]))
				return err
			})
		}
		if err != nil {
			return err
		}
		if payload != nil {
			if err := a.writePayload(payload, *out, solution.Payload); err != nil {
				return err
			}
		}
		if *asJSON {
			err = a.printJSON(solution)
		} else {
			a.printSolution(solution)
		}
		if err == nil && solution.Integrity == lesson.Damaged {
			return naming(input.Name(args[1]), errDamaged)
		}
		return err
	}
	return cmd
}

func (a *App) solve(ctx context.Context, l lesson.Lesson, file *capture.File, name string) (lesson.Solution, error) {
	progress := terminal.Bar(a.Stderr)
	defer progress.Done()
	solution, err := l.Receive(ctx, file, progress.Set)
	return solution, naming(name, err)
}

func (a *App) solveLog(ctx context.Context, l lesson.Lesson, path string) (solution lesson.Solution, err error) {
	err = a.withBytes(ctx, path, func(log io.Reader) error {
		solution, err = l.ReceiveLog(ctx, log)
		return err
	})
	return solution, naming(input.Name(path), err)
}

// naming puts the input's name before an error, unless it is there already.
func naming(name string, err error) error {
	if err != nil && !strings.HasPrefix(err.Error(), name+": ") {
		return fmt.Errorf("%s: %w", name, err)
	}
	return err
}

// mostRejectedShown keeps a bad log from flooding the terminal.
const mostRejectedShown = 100

func (a *App) printSolution(s lesson.Solution) {
	a.result("%s", s.Message)
	for i, packet := range s.Packets {
		a.result("packet %d: %s", i+1, packet)
	}
	for _, state := range s.Controller {
		a.result("%v", state)
	}
	for _, satellite := range s.Satellites {
		a.result("%v", satellite)
	}
	if s.Text != "" {
		a.result("text: %s", s.Text)
	}
	for i, rejected := range s.Rejected {
		if i == mostRejectedShown {
			a.say("Lines left out besides: %d; --json lists them all.", len(s.Rejected)-i)
			break
		}
		a.say("line %d left out: %s", rejected.Line, terminal.Line(rejected.Cause))
	}
	if len(s.Satellites) == 0 { // a search finds no copies
		a.say("Copies received with no error: %d", s.Copies)
	}
	switch s.Integrity {
	case lesson.Whole:
		a.say("Confirmed by %s.", s.ConfirmedBy)
	case lesson.Unconfirmed:
		a.say("Unconfirmed: it shows no damage, but no check or second copy proves that all of it came, and came right.")
	case lesson.Damaged:
		for _, sign := range s.Damage {
			a.say("Damaged: %s", sign)
		}
	}
	for _, note := range s.Notes {
		a.say("%s", note)
	}
}

// printJSON also escapes the control characters that JSON allows to stand.
func (a *App) printJSON(v any) error {
	var encoded, safe strings.Builder
	encoder := json.NewEncoder(&encoded)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(v); err != nil {
		return err
	}
	for _, r := range encoded.String() {
		if r == '\n' || unicode.IsGraphic(r) {
			safe.WriteRune(r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(&safe, `\u%04x`, unit)
		}
	}
	_, err := fmt.Fprint(a.Stdout, safe.String())
	return err
}
