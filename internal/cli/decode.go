package cli

import (
	"context"
	"fmt"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/iqbook/iqbook/internal/atomicfile"
	"github.com/iqbook/iqbook/internal/decode"
	"github.com/iqbook/iqbook/internal/terminal"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/identify"
)

func (a *App) decodeCommand() *cobra.Command {
	var (
		forced        capture.Options
		hints         decodeHints
		out           string
		asJSON, force bool
	)
	cmd := &cobra.Command{
		Use:   "decode FILE",
		Short: "Work out an unknown signal, with the evidence for each step",
		Args:  takes("FILE"),
	}
	flags := cmd.Flags()
	addInputFlags(cmd, &forced)
	hints.addFlags(cmd)
	flags.StringVar(&out, "out", "", "write the payload's bytes to `FILE`")
	flags.BoolVar(&force, "force", false, "let --out and --notebook replace existing files")
	flags.BoolVar(&asJSON, "json", false, "print the result as one JSON object")
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if err := hints.check(); err != nil {
			return err
		}
		var payload *atomicfile.Draft
		if flags.Changed("out") {
			if payload, err = startOutput("--out", out, args[0], force); err != nil {
				return err
			}
			defer payload.Discard()
		}
		var result decode.Result
		err = a.withCapture(cmd.Context(), args[0], forced, capture.Options{}, func(ctx context.Context, file *capture.File) error {
			if err := checkOutput(out, force, file.Report().Files...); err != nil {
				return err
			}
			result, err = hints.decode(ctx, file, inputName(args[0]))
			return err
		})
		if err != nil {
			return err
		}
		if asJSON {
			err = a.printJSON(newDecoded(result))
		} else {
			a.printDecoded(result)
		}
		if err == nil && payload != nil && result.Signal != nil {
			err = a.writePayload(payload, out, result.Payload())
		}
		if err == nil && result.Signal == nil {
			err = fmt.Errorf("%s: no message: %s", inputName(args[0]), result.Advice().Stuck)
		}
		return err
	}
	return cmd
}

func (h decodeHints) decode(ctx context.Context, file *capture.File, name string) (decode.Result, error) {
	known, start, end, err := h.resolve(file.Info, name)
	if err != nil {
		return decode.Result{}, err
	}
	// The search makes much short-lived garbage, and collecting it at every few megabytes takes half its time.
	defer debug.SetGCPercent(debug.SetGCPercent(1000))
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(400 << 20))
	return decode.File(ctx, file, start, end, known, h.flag)
}

// decoded is what decode --json prints. What was not found is null or empty.
type decoded struct {
	Modulation       *identify.Modulation `json:"modulation"`
	SamplesPerSymbol *float64             `json:"samples_per_symbol"`
	Carrier          *float64             `json:"carrier"`
	Text             string               `json:"text"`
	Bits             []string             `json:"bits"`

	Packets  []string           `json:"packets,omitempty"`
	File     string             `json:"file,omitempty"`
	Start    int                `json:"start"`
	End      int                `json:"end"`
	Findings []identify.Finding `json:"findings"`
	Advice   *decode.Advice     `json:"advice,omitempty"`
}

func newDecoded(r decode.Result) decoded {
	d := decoded{Text: r.Reading.Text, Bits: append([]string{}, r.Reading.Bits...), Packets: r.Reading.Packets, File: r.Reading.File,
		Start: r.Part.Start, End: r.Part.End, Findings: r.Findings, Advice: r.Advice()}
	if r.Signal != nil {
		d.Modulation, d.SamplesPerSymbol, d.Carrier = &r.Signal.Modulation, &r.Signal.SamplesPerSymbol, &r.Signal.Carrier
	}
	return d
}

func (a *App) printDecoded(r decode.Result) {
	for _, f := range r.Findings {
		a.result("%s: %s", f.What, f.Value)
		a.result("    %s", f.Evidence)
		for _, rival := range f.Rivals {
			a.result("    Rival: %s", rival)
		}
	}
	a.printSome("bits", r.Reading.Bits)
	a.printSome("packet", r.Reading.Packets)
	if r.Reading.File != "" {
		a.result("file: %s, %d bytes; save it with --out", r.Reading.File, len(r.Reading.Payload))
	}
	if r.Reading.Text != "" {
		a.result("text: %s", r.Reading.Text)
	}
	if advice := r.Advice(); advice != nil {
		a.say("Stuck: %s. To go on:", advice.Stuck)
		for _, tip := range advice.Try {
			a.say("  - %s (lesson: %s)", tip.Text, tip.Lesson)
		}
		a.say("  - --notebook FILE.ipynb writes these steps with their pictures, ready to edit.")
	}
}

// printSome prints the start of the first few lines.
func (a *App) printSome(what string, lines []string) {
	const mostLines, mostCharacters = 12, 256
	for i, line := range lines[:min(len(lines), mostLines)] {
		if len(line) > mostCharacters {
			line = fmt.Sprintf("%s… (--json gives all %d)", line[:mostCharacters], len(line))
		}
		a.result("%s %d: %s", what, i+1, line)
	}
	if len(lines) > mostLines {
		a.result("%s: … (--json gives all %d)", what, len(lines))
	}
}

func (a *App) writePayload(draft *atomicfile.Draft, path string, payload []byte) error {
	if _, err := draft.Write(payload); err != nil {
		return err
	}
	if err := draft.Commit(); err != nil {
		return err
	}
	a.say("Wrote %d bytes to %s", len(payload), terminal.Line(path))
	return nil
}
