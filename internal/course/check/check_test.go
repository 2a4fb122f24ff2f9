package check

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/base/report"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/jupyter/toolchain"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
)

// These tests script the kernel, to reach every verdict quickly. Those in e2e use the real one.

// The cells of toy, by index.
const (
	figureCell   = 1
	exerciseCell = 2
	submitCell   = 4
)

func toy(l lesson.Lesson) lesson.Lesson {
	l.Source = lessontest.Markdown(`# Toy
'''go figure
import (
	"fmt"
)

%%
// Look first.
draw()
'''
'''go exercise=twice
func twice() {}
%%
check(twice)
'''
> Hint: Add.
'''go solution
func twice() { solved() }
'''
'''go
%%
submit()
'''`)
	return l
}

// kernel plays the part of Jupyter.
type kernel func(cells []notebook.Cell, dir string) *toolchain.Stop

func (k kernel) Execute(_ context.Context, data []byte, dir string, _ time.Duration) (toolchain.Run, error) {
	nb, err := notebook.Decode(data)
	if err != nil {
		return toolchain.Run{}, err
	}
	stop := k(nb.Cells, dir)
	data, err = nb.Encode()
	return toolchain.Run{Notebook: data, Stop: stop}, err
}

func figure() notebook.Output {
	return notebook.Output{Type: notebook.Display, Metadata: map[string]any{report.Figure: "alt"},
		Data: map[string]json.RawMessage{"image/png": []byte(`"iVBOR"`)}}
}

func verdict(name, verdict string) notebook.Output {
	return notebook.Output{Type: notebook.Display, Metadata: map[string]any{report.Lesson: "toy", report.Exercise: name, report.Verdict: verdict}}
}

func submit(lesson, flag string) notebook.Output {
	return notebook.Output{Type: notebook.Display, Metadata: map[string]any{
		report.Lesson: lesson, report.Digest: answers.Digest([]byte(flag)), report.Submitted: answers.Describe([]byte(flag))}}
}

func outputs(o ...notebook.Output) []notebook.Output { return o }

// honest does what toy's cells declare, and submits what its capture carries.
func honest(cells []notebook.Cell, dir string) *toolchain.Stop {
	result := report.Blank
	if strings.Contains(cells[exerciseCell].Source, "solved()") {
		result = report.Passed
	}
	capture, _ := os.ReadFile(filepath.Join(dir, "captures", "toy.txt"))
	flag, _, _ := strings.Cut(string(capture), "\n")
	cells[figureCell].Outputs = outputs(figure())
	cells[exerciseCell].Outputs = outputs(verdict("twice", result), figure())
	cells[submitCell].Outputs = outputs(submit("toy", flag))
	return nil
}

// except is honest but for one cell.
func except(cell int, o ...notebook.Output) kernel {
	return func(cells []notebook.Cell, dir string) *toolchain.Stop {
		honest(cells, dir)
		cells[cell].Outputs = o
		return nil
	}
}

func job(t *testing.T, l lesson.Lesson, opts Options) Job {
	t.Helper()
	j, err := Lesson([]lesson.Lesson{toy(l)}, toy(l), opts)
	if err != nil {
		t.Fatal(err)
	}
	return j
}

func run(ctx context.Context, k kernel, jobs ...Job) (results []Result) {
	Run(ctx, k, jobs, time.Minute, func(r Result) { results = append(results, r) })
	return results
}

func TestAnHonestNotebookPasses(t *testing.T) {
	plain, contest := lessontest.New("toy"), lessontest.WithOriginals("toy", "")
	folder := lessontest.OriginalsFolder(t, contest)
	for _, c := range []struct {
		lesson     lesson.Lesson
		opts       Options
		flag, note string
	}{
		{plain, Options{}, "flag{toy}", ""},
		{plain, Options{Fresh: true, Seed: 7, Solutions: true}, FreshSignal(7, "toy").Message, ""},
		{contest, Options{Originals: folder}, lessontest.OriginalFlag, ""},
		{plain, Options{Originals: folder}, "flag{toy}", "toy has no original captures, so it runs on ours."},
	} {
		if r := run(t.Context(), honest, job(t, c.lesson, c.opts))[0]; r.Err != nil || r.Flag != c.flag || r.Job.Note != c.note {
			t.Errorf("%+v: got %q, %q, %v", c.opts, r.Flag, r.Job.Note, r.Err)
		}
	}
}

func TestAnAnswerOfBytesIsShownByItsMessage(t *testing.T) {
	l := lessontest.New("toy")
	l.Answer = func(message string) []byte { return []byte("\x89PNG" + message) }
	if r := run(t.Context(), except(submitCell, submit("toy", "\x89PNGflag{toy}")), job(t, l, Options{}))[0]; r.Err != nil || r.Flag != "flag{toy}" {
		t.Errorf("got %q, %v", r.Flag, r.Err)
	}
}

func TestOnlyALearnersOwnNotebookMayTypeAPicturesFlag(t *testing.T) {
	l := lessontest.New("toy")
	l.Answer, l.Pictured = func(message string) []byte { return []byte("\x89PNG" + message) }, true
	fresh := FreshSignal(7, "toy").Message
	lessontest.Fails(t, run(t.Context(), except(submitCell, submit("toy", fresh)), job(t, l, Options{Fresh: true, Seed: 7}))[0].Err, "wrong flag")

	dir := t.TempDir()
	data, _ := answers.Set{"toy": {SHA256: answers.Digest(l.Answer(fresh)), Pictured: answers.Digest([]byte(fresh))}}.Encode()
	lessontest.Write(t, filepath.Join(dir, answers.Path), string(data))
	typed := &notebook.Notebook{Cells: []notebook.Cell{{Type: notebook.Code, Source: `submit("` + fresh + `")`, Outputs: outputs(submit("toy", fresh))}}}
	if flag, _, err := judgeFile("mine.ipynb", typed, dir); flag != fresh || err != nil {
		t.Errorf("got %q, %v", flag, err)
	}
}

func TestEachFaultIsNamed(t *testing.T) {
	right, unmarked, copiedHash := submit("toy", "flag{toy}"), figure(), submit("toy", "flag{toy}")
	unmarked.Metadata = nil
	copiedHash.Metadata[report.Submitted] = "no idea"
	died := func([]notebook.Cell, string) *toolchain.Stop {
		return &toolchain.Stop{Cell: figureCell, Reason: toolchain.KernelDied}
	}
	rewritesAnswers := func(cells []notebook.Cell, dir string) *toolchain.Stop {
		data, _ := answers.Set{"toy": {SHA256: answers.Digest([]byte("mine"))}}.Encode()
		lessontest.Write(t, filepath.Join(dir, answers.Path), string(data))
		return except(submitCell, submit("toy", "mine"))(cells, dir)
	}
	for _, c := range []struct {
		kernel kernel
		opts   Options
		want   string
	}{
		{except(figureCell), Options{}, "01-toy.ipynb, cell 2 (draw()): missing figure: it declares 1 and drew 0"},
		{except(figureCell, unmarked), Options{}, "missing figure"},
		{except(figureCell, figure(), figure()), Options{}, "undeclared figure: it declares 1 and drew 2"},
		{except(submitCell, right, figure()), Options{}, "undeclared figure: it declares 0 and drew 1"},
		{died, Options{}, "cell 2 (draw()): the kernel died"},
		{except(submitCell), Options{}, "01-toy.ipynb: no flag"},
		{except(submitCell, submit("toy", "guess")), Options{}, "cell 5 (submit()): wrong flag: got guess, want flag{toy}"},
		{except(submitCell, submit("toy", "guess"), right), Options{}, "got guess"},
		{except(submitCell, right, submit("toy", "guess")), Options{}, "got guess"},
		{except(submitCell, submit("other", "flag{toy}")), Options{}, `for the lesson "other"`},
		{except(submitCell, copiedHash), Options{}, "got no idea"},
		{rewritesAnswers, Options{}, "got mine"},
		{except(submitCell, right), Options{Fresh: true, Seed: 7}, "got flag{toy}, want " + FreshSignal(7, "toy").Message},
		{except(exerciseCell, verdict("twice", report.Passed), figure()), Options{}, "exercise twice passes with its blank"},
		{except(exerciseCell, verdict("twice", report.Failed), figure()), Options{Solutions: true}, "solution of exercise twice does not pass"},
		{except(exerciseCell, verdict("other", report.Passed), figure()), Options{Solutions: true}, "exercise twice was not checked"},
	} {
		t.Run(c.want, func(t *testing.T) {
			lessontest.Fails(t, run(t.Context(), c.kernel, job(t, lessontest.New("toy"), c.opts))[0].Err, c.want)
		})
	}
}

func TestJobsOverlapOutliveAFailureAndLeaveNothing(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	scratch := t.TempDir()
	t.Setenv("TMPDIR", scratch)
	var meeting sync.WaitGroup // which neither job leaves until both have come
	meeting.Add(2)
	results := run(t.Context(), func(cells []notebook.Cell, dir string) *toolchain.Stop {
		meeting.Done()
		meeting.Wait()
		return honest(cells, dir)
	}, job(t, lessontest.New("other"), Options{}), job(t, lessontest.New("toy"), Options{}))
	if results[0].Job.Name != "other" || results[0].Err == nil || results[1].Err != nil {
		t.Errorf("got %+v", results)
	}
	if left, _ := os.ReadDir(scratch); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func TestNoJobStartsAfterAnInterrupt(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := run(ctx, honest, job(t, lessontest.New("toy"), Options{}))[0].Err; !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestAFileNeedsNoFlagButMayNotSubmitARejectedOne(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "mine.ipynb")
	lessontest.Write(t, path, `{"nbformat": 4, "cells": [{"cell_type": "code", "source": "x",
		"outputs": [{"output_type": "error", "evalue": "from an earlier run"}]}]}`)
	j, err := File(path)
	if err != nil {
		t.Fatal(err)
	}
	check := func(o ...notebook.Output) Result {
		return run(t.Context(), func(cells []notebook.Cell, in string) *toolchain.Stop {
			if in != dir {
				t.Errorf("it ran in %s", in)
			}
			cells[0].Outputs = append(cells[0].Outputs, o...)
			return nil
		}, j)[0]
	}
	if err := errors.Join(check(figure()).Err, check(submit("toy", "guess")).Err); err != nil {
		t.Errorf("with no answers file: %v", err)
	}
	data, _ := answers.Set{"toy": {SHA256: answers.Digest([]byte("right"))}}.Encode()
	lessontest.Write(t, filepath.Join(dir, answers.Path), string(data))
	if r := check(submit("toy", "right")); r.Err != nil || r.Flag != "right" {
		t.Errorf("got %q, %v", r.Flag, r.Err)
	}
	lessontest.Fails(t, check(submit("toy", "guess")).Err, path+", cell 1 (x): wrong flag: got guess")
}

func TestFreshFlagsVary(t *testing.T) {
	form := regexp.MustCompile(`^flag\{[a-z0-9_]{8,22}\}$`)
	var lengths []int
	messages, seeds := map[string]bool{}, map[uint64]bool{}
	for seed := range uint64(200) {
		for _, name := range []string{"one", "two"} {
			signal := FreshSignal(seed, name)
			if !form.MatchString(signal.Message) || messages[signal.Message] || seeds[signal.Seed] || signal != FreshSignal(seed, name) {
				t.Fatalf("seed %d gave %+v", seed, signal)
			}
			messages[signal.Message], seeds[signal.Seed] = true, true
			lengths = append(lengths, len(signal.Message))
		}
	}
	if slices.Min(lengths) != 14 || slices.Max(lengths) != 28 {
		t.Errorf("lengths run from %d to %d", slices.Min(lengths), slices.Max(lengths))
	}
	if first, second := NewSeed(), NewSeed(); first == second {
		t.Errorf("two new seeds are both %d", first)
	}
}

func TestLongDetailKeepsItsStartAndEnd(t *testing.T) {
	got := withDetail("cause", "first\n"+strings.Repeat(strings.Repeat("x", 1000)+"\n", 1000)+"last\n")
	if !strings.HasPrefix(got, "cause\n    first\n") || !strings.HasSuffix(got, "\n    last") || len(got) > 6000 {
		t.Errorf("got %d bytes:\n%s", len(got), got)
	}
}
