package check

import (
	"cmp"
	"context"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/base/report"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
)

const authorsFlag = "CTF{the_authors}"

// walkthrough is toy as someone's own folder, with more at the end of its source.
func walkthrough(t *testing.T, fixed bool, more string, opts Options) Job {
	t.Helper()
	l := toy(lessontest.New("toy"))
	l.Source += lessontest.Markdown("\n" + more)
	l.Folder, l.Message, l.FlagDigest, l.Fixed = "toy", "", answers.Digest([]byte(authorsFlag)), fixed
	transmit := l.Captures[0].Transmit
	l.Captures[0].Transmit = func(ctx context.Context, w io.WriteSeeker, message string, seed uint64, progress lesson.Progress) error {
		return transmit(ctx, w, cmp.Or(message, authorsFlag), seed, progress)
	}
	j, err := Lesson([]lesson.Lesson{l}, l, opts)
	if err != nil {
		t.Fatal(err)
	}
	return j
}

func TestAWalkthroughSaysWhenItsFlagIsOnlyFixed(t *testing.T) {
	fresh := Options{Fresh: true, Seed: 7}
	for _, c := range []struct {
		fixed      bool
		opts       Options
		flag, note string
	}{
		{true, Options{}, authorsFlag, "no transmitter"},
		{true, fresh, authorsFlag, "--fresh changed nothing"},
		{false, Options{}, authorsFlag, "Add --fresh"},
		{false, fresh, FreshSignal(7, "toy").Message, ""},
	} {
		e := NewReport(run(t.Context(), honest, walkthrough(t, c.fixed, "", c.opts)), c.opts).Notebooks[0]
		notes := strings.Join(e.Notes, " ")
		if !e.Passed || *e.Flag != c.flag || e.Fixed != (c.note != "") || e.Fixed != strings.Contains(notes, "only fixed") || !strings.Contains(notes, c.note) {
			t.Errorf("%+v: got %+v", c, e)
		}
	}
}

func TestAWalkthroughMustDecodeItsFlag(t *testing.T) {
	copiedHash := submit("toy", authorsFlag)
	copiedHash.Metadata[report.Submitted] = "no idea"
	for _, wrong := range []notebook.Output{submit("toy", "guess"), submit("toy", ""), copiedHash} {
		lessontest.Fails(t, run(t.Context(), except(submitCell, wrong), walkthrough(t, true, "", Options{}))[0].Err, "wrong flag", "has the hash of")
	}
	literal := "'''go\n// It gives " + authorsFlag + ".\n'''"
	for _, opts := range []Options{{}, {Fresh: true}} {
		lessontest.Fails(t, run(t.Context(), honest, walkthrough(t, false, literal, opts))[0].Err, "cell 6", "literal flag")
	}
	r := run(t.Context(), honest, walkthrough(t, true, "So it is `"+authorsFlag+"`.", Options{}))[0]
	if r.Err != nil || !strings.Contains(r.Notes[0], "prose of cell 6 gives the flag away") {
		t.Errorf("got %q, %v", r.Notes, r.Err)
	}
}

func TestAFileSaysWhatItsFlagProves(t *testing.T) {
	nb := &notebook.Notebook{Cells: []notebook.Cell{{Type: notebook.Code, Outputs: outputs(submit("toy", authorsFlag))}}}
	path := filepath.Join(t.TempDir(), "mine.ipynb")
	_, notes, err := judgeFile(path, nb, filepath.Dir(path))
	if err != nil {
		t.Fatal(err)
	}
	lessontest.Mentions(t, strings.Join(notes, " "), "only fixed", "Nor was the flag confirmed")
	nb.Cells[0].Source = "// " + authorsFlag
	_, _, err = judgeFile(path, nb, filepath.Dir(path))
	lessontest.Fails(t, err, "cell 1", "literal flag")
}
