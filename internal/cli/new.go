package cli

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/course/walkthrough"
	"github.com/iqbook/iqbook/internal/decode"
	"github.com/iqbook/iqbook/internal/decode/casebook"
	"github.com/iqbook/iqbook/pkg/capture"
)

func (a *App) newCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "new FOLDER --capture FILE --flag TEXT",
		Short: "Start a walkthrough of your own, from what decode makes of a capture",
		Args:  takes("FOLDER"),
	}
	path := cmd.Flags().String("capture", "", "the capture, `FILE`, which is copied into the folder (required)")
	forced, hints := addInputFlags(cmd), addDecodeHints(cmd)
	cmd.Flags().Lookup("flag").Usage = "the whole flag, `TEXT`, of which only a hash is kept (required)"
	checkInput := cmd.PreRunE
	cmd.PreRunE = func(cmd *cobra.Command, _ []string) error { return checkInput(cmd, []string{*path}) }
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch flag := hints.flag; {
		case args[0] == "" || *path == "" || flag == "":
			return wrongCallf("new needs a FOLDER, --capture FILE and --flag TEXT")
		case flag != strings.TrimSpace(flag) || answers.Describe([]byte(flag)) != flag:
			return wrongCallf("--flag takes one short line of printable text, with no space at either end")
		}
		if err := hints.check(); err != nil {
			return err
		}
		dir := filepath.Clean(args[0])
		draft, err := walkthrough.Start(dir, hints.flag, a.Course)
		if err != nil {
			return err
		}
		defer draft.Discard()
		return a.withCapture(cmd.Context(), *path, *forced, capture.Options{}, func(ctx context.Context, original *capture.File) error {
			in, err := copyCapture(ctx, draft, casebook.Input{Path: *path, Forced: *forced, File: original})
			if err != nil {
				return err
			}
			defer func() { _ = in.File.Close() }()
			return a.finishDraft(ctx, draft, dir, in, *hints)
		})
	}
	return cmd
}

// copyCapture puts the capture in the draft, and opens the copy, since that is what the notebook will read.
func copyCapture(ctx context.Context, draft *walkthrough.Draft, original casebook.Input) (in casebook.Input, err error) {
	in.Forced = original.Forced
	if saved := casebook.SamplesPath(original.Path, draft.Name); saved != "" {
		in.Forced = capture.Options{}
		in.Path, err = draft.AddCapture(saved, func(w io.Writer) error {
			return casebook.WriteSamples(w, original.File, decode.Part{End: original.File.Samples})
		})
	} else {
		in.Path, err = copyFiles(draft, original.File.Report().Files)
	}
	if err != nil {
		return in, err
	}
	if filepath.Base(in.Path) != filepath.Base(original.Path) {
		in.Forced.Rate = original.File.Rate // which only its name may have told
	}
	in.File, err = capture.OpenContext(ctx, in.Path, in.Forced, capture.Options{}, nil)
	return in, err
}

// copyFiles puts samples before their metadata, and returns the path of the last.
func copyFiles(draft *walkthrough.Draft, files []string) (last string, err error) {
	if strings.EqualFold(filepath.Ext(files[0]), ".sigmf-meta") {
		slices.Reverse(files)
	}
	for _, path := range files {
		last, err = draft.AddCapture(filepath.Base(path), func(w io.Writer) error {
			file, err := os.Open(path)
			if err != nil {
				return err
			}
			defer func() { _ = file.Close() }()
			_, err = io.Copy(w, file)
			return err
		})
		if err != nil {
			return "", err
		}
	}
	return last, nil
}

func (a *App) finishDraft(ctx context.Context, draft *walkthrough.Draft, dir string, in casebook.Input, hints decodeHints) error {
	known, start, end, err := hints.resolve(in.File.Info, "the capture")
	if err != nil {
		return err
	}
	in.Start, in.End = start, end
	prefix, _, braced := strings.Cut(hints.flag, "{")
	if !braced {
		prefix = ""
	}
	result, err := decodeFile(ctx, in.File, start, end, known, prefix)
	if err != nil {
		return err
	}
	source, reads, err := casebook.Walkthrough(ctx, in, result, dir, draft.Name, hints.flag)
	if err == nil {
		err = draft.Finish(source)
	}
	if err != nil {
		return err
	}
	if !filepath.IsAbs(dir) && !strings.HasPrefix(dir+"/", "../") && dir != "." {
		dir = "./" + dir
	}
	a.result("Wrote the walkthrough %s in %s", draft.Name, dir)
	switch {
	case reads:
		a.say("The draft reads the flag. To prove it: %s check %s", a.Name, shellWord(dir))
	case result.HasMessage():
		a.say("Left to do: decode read %s, which does not hold your flag. If --flag was mistyped, delete the folder and start again; if not, add the last steps to the draft.",
			answers.Quote(result.Payload()))
	default:
		a.say("Left to do: decode got stuck: %s. The draft goes as far as it did, and says what to try.", result.Advice().Stuck)
	}
	a.say("To write, edit %s, or run: %s lab %s", filepath.Join(dir, walkthrough.SourceFile), a.Name, shellWord(dir))
	a.say("For GitHub to check it, set IQBOOK_SOURCE in %s.", filepath.Join(dir, walkthrough.WorkflowFile))
	return nil
}
