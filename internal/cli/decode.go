package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/iqbook/iqbook/internal/base/atomicfile"
	"github.com/iqbook/iqbook/internal/base/input"
	"github.com/iqbook/iqbook/internal/decode"
	"github.com/iqbook/iqbook/internal/decode/casebook"
	"github.com/iqbook/iqbook/internal/system/terminal"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/identify"
)

func (a *App) decodeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "decode FILE",
		Short: "Work out an unknown signal, with the evidence for each step",
		Args:  takes("FILE"),
	}
	flags := cmd.Flags()
	forced := addInputFlags(cmd)
	hints := addDecodeHints(cmd)
	out := flags.String("out", "", "write the payload's bytes to `FILE`")
	notebook := flags.String("notebook", "", "write a notebook, `FILE.ipynb`, that repeats each step with its pictures")
	force := flags.Bool("force", false, "let --out and --notebook replace existing files")
	asJSON := flags.Bool("json", false, "print the result as one JSON object")
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if err := hints.check(); err != nil {
			return err
		}
		var payload *atomicfile.Draft
		if flags.Changed("out") {
			if payload, err = startOutput("--out", *out, args[0], *force); err != nil {
				return err
			}
			defer payload.Discard()
		}
		var book *notebookDraft
		if flags.Changed("notebook") {
			if book, err = startNotebook(*notebook, args[0], *out, *force); err != nil {
				return err
			}
			defer book.discard()
		}
		var result decode.Result
		err = a.withCapture(cmd.Context(), args[0], *forced, capture.Options{}, func(ctx context.Context, file *capture.File) error {
			for _, path := range []string{*out, *notebook} {
				if err := checkOutput(path, *force, file.Report().Files...); err != nil {
					return err
				}
			}
			known, start, end, err := hints.resolve(file.Info, input.Name(args[0]))
			if err != nil {
				return err
			}
			if result, err = decodeFile(ctx, file, start, end, known, hints.flag); err == nil && book != nil {
				book.write(ctx, casebook.Input{Path: args[0], Forced: *forced, File: file, Start: start, End: end, Lessons: a.lessonsNear(*notebook)}, result)
			}
			return cmp.Or(err, ctx.Err())
		})
		if err != nil {
			return err
		}
		if *asJSON {
			err = a.printJSON(newDecoded(result))
		} else {
			a.printDecoded(result, book != nil)
		}
		if err == nil && payload != nil && result.HasSymbols() {
			err = a.writePayload(payload, terminal.Line(*out), result.Payload())
		}
		if book != nil {
			err = errors.Join(err, a.commitNotebook(book))
		}
		if err == nil && !result.HasSymbols() {
			err = fmt.Errorf("%s: no message: %s", input.Name(args[0]), result.Advice().Stuck)
		}
		return err
	}
	return cmd
}

func decodeFile(ctx context.Context, file *capture.File, start, end int, known identify.Known, flagPrefix string) (decode.Result, error) {
	// The search makes much short-lived garbage. Collecting it at every few megabytes takes half its time, but
	// so does touching fresh memory. The limit is about what the search keeps of so many samples.
	const gcPercent, leastMemory, bytesPerSample = 1000, 128 << 20, 56
	defer debug.SetGCPercent(debug.SetGCPercent(gcPercent))
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(leastMemory + bytesPerSample*int64(min(end-start, decode.MostSamples))))
	return decode.File(ctx, file, start, end, known, flagPrefix)
}

func (a *App) writePayload(draft *atomicfile.Draft, name string, payload []byte) error {
	if _, err := draft.Write(payload); err != nil {
		return err
	}
	if err := draft.Commit(); err != nil {
		return err
	}
	a.say("Wrote %d bytes to %s", len(payload), name)
	return nil
}
