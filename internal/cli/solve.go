package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/spf13/cobra"

	"github.com/iqbook/iqbook/internal/atomicfile"
	"github.com/iqbook/iqbook/internal/lesson"
	"github.com/iqbook/iqbook/internal/terminal"
	"github.com/iqbook/iqbook/pkg/capture"
)

func (a *App) solveCommand() *cobra.Command {
	var (
		forced        capture.Options
		out           string
		asJSON, force bool
	)
	cmd := &cobra.Command{
		Use:   "solve LESSON FILE",
		Short: "Run a lesson's reference receiver on any capture of its kind",
		Args:  takes("LESSON", "FILE"),
	}
	flags := cmd.Flags()
	flags.Var((*rateFlag)(&forced.Rate), "rate", "samples a second, such as 48000, 48k or 2.4M")
	flags.StringVar(&forced.Format, "format", "", "the samples' `FORMAT`: an extension (cs16) or a SigMF datatype (ri16_be)")
	flags.StringVar(&out, "out", "", "write the payload's bytes to `FILE`")
	flags.BoolVar(&force, "force", false, "let --out replace an existing file")
	flags.BoolVar(&asJSON, "json", false, "print the solution as one JSON object")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		l, err := a.lesson(args[0])
		if err != nil {
			return err
		}
		if err := forced.Validate(); err != nil {
			return wrongCall{err}
		}
		var payload *atomicfile.Draft
		if flags.Changed("out") {
			// A bad --out is refused before the receiver spends any time.
			if payload, err = startOutput("--out", out, args[1], "the capture", force); err != nil {
				return err
			}
			defer payload.Discard()
		}
		solution, err := a.solve(cmd.Context(), l, args[1], forced)
		if err != nil {
			return err
		}
		if payload != nil {
			if _, err := payload.Write(solution.Payload); err != nil {
				return err
			}
			if err := payload.Commit(); err != nil {
				return err
			}
			a.say("Wrote %d bytes to %s", len(solution.Payload), out)
		}
		if asJSON {
			return a.printJSON(solution)
		}
		a.printSolution(solution)
		return nil
	}
	return cmd
}

func (a *App) solve(ctx context.Context, l lesson.Lesson, path string, forced capture.Options) (lesson.Solution, error) {
	file, err := capture.OpenAs(path, forced, l.Assumed)
	if err != nil {
		return lesson.Solution{}, err
	}
	defer func() { _ = file.Close() }()
	progress := terminal.Bar(a.Stderr)
	defer progress.Done()
	solution, err := l.Solve(ctx, file, progress.Set)
	// An error from reading the file names it already.
	if err != nil && !strings.HasPrefix(err.Error(), path+": ") {
		err = fmt.Errorf("%s: %w", path, err)
	}
	return solution, err
}

func (a *App) printSolution(s lesson.Solution) {
	a.result("%s", s.Message)
	for i, packet := range s.Packets {
		a.result("packet %d: %s", i+1, packet)
	}
	if s.Text != "" {
		a.result("text: %s", s.Text)
	}
	a.say("Copies received with no error: %d", s.Copies)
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
