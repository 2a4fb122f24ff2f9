//go:build kernel

package e2e

import (
	"encoding/json"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"testing/fstest"
	"time"

	"github.com/iqbook/iqbook/internal/cli"
	"github.com/iqbook/iqbook/internal/course/check"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/internal/testing/module"
)

// embeddedSource returns the files that main.go embeds.
func embeddedSource(t *testing.T) fs.FS {
	t.Helper()
	module.Uncached()
	list := finish(t, command(t.Context(), "go", "list", "-C", module.Root, "-f", `{{join .EmbedFiles "\n"}}`, ".")).expect(t, 0)
	source := fstest.MapFS{}
	for name := range strings.FieldsSeq(list.stdout) {
		data, err := os.ReadFile(filepath.Join(module.Root, name))
		if err != nil {
			t.Fatal(err)
		}
		source[name] = &fstest.MapFile{Data: data}
	}
	return source
}

// withCourse runs the command, on the real kernel, with other lessons than the binary has.
func withCourse(t *testing.T, course []lesson.Lesson, args ...string) outcome {
	t.Helper()
	var stdout, stderr strings.Builder
	app := cli.App{Course: course, Source: embeddedSource(t), Name: "iqbook", Stdout: &stdout, Stderr: &stderr}
	code := app.Run(t.Context(), args)
	return outcome{code, stdout.String(), stderr.String()}
}

// toyLesson has a title, a cell of imports, and then body, where NAME stands for its name.
func toyLesson(name, body string) lesson.Lesson {
	l := lessontest.New(name)
	l.Source = lessontest.Markdown(strings.ReplaceAll(`# Toy
'''go
import (
	"math/rand/v2"

	"github.com/iqbook/iqbook/pkg/exercise"
	"github.com/iqbook/iqbook/pkg/show"
)

func decode() string {
	return strings.Fields(string(exercise.Must(os.ReadFile("captures/NAME.txt"))))[0]
}
'''
`+body, "NAME", name))
	return l
}

func goCell(info, code string) string { return "'''go " + info + "\n" + code + "\n'''\n" }

var (
	decodingCell = goCell("", `%%`+"\n"+`exercise.Submit("NAME", decode())`)
	figureCell   = goCell("figure", "%%\nshow.Wave([]float64{0, 1, 0}, \"A bump\")")
)

func doublingExercise(blank, solution string) string {
	return goCell("exercise=double", "func double(x int) int { return "+blank+" }\n%%\n"+`exercise.Check[int, int]{
	Lesson: "NAME",
	Name:  "double",
	Input: func(r *rand.Rand) int { return 1 + r.IntN(99) },
	Want:  func(x int) int { return 2 * x },
}.Run(double)`) + "> Hint: Add.\n" + goCell("solution", "func double(x int) int { return "+solution+" }")
}

// failureOf returns what check said of one notebook.
func failureOf(o outcome, name string) string {
	for _, report := range strings.Split(o.stderr, "FAIL ") {
		if title, _, _ := strings.Cut(report, ".ipynb"); strings.HasSuffix(title, "-"+name) {
			return report
		}
	}
	return "no failure of " + name + " in " + o.String()
}

func TestCheckNamesEachKindOfFailure(t *testing.T) {
	failures := []struct {
		name, body string
		want       []string
	}{
		{"compile", goCell("", "%%\nfmt.Println(nowhere)"), []string{"cell 3 (fmt.Println(nowhere)): compile error", "undefined: nowhere"}},
		{"syntax", goCell("", "func f( {"), []string{"cell 3 (func f( {): compile error", "is never closed"}},
		{"panic", goCell("", "%%\npanic(\"out of \" + \"cheese\")"), []string{"cell 3", "): panic: out of cheese"}},
		{"exit", goCell("", "%%\nprintln(\"good\" + \"bye\")\nos.Exit(3)"), []string{"cell 3", "): exit status 3", "goodbye"}},
		{"must", goCell("", "%%\nexercise.Must(os.Open(\"gone\"))"), []string{"): exit status 1", "open gone: no such file"}},
		{"magic", goCell("", "%nope"), []string{"cell 3 (%nope): unknown magic %nope"}},
		{"shell", goCell("", "!exit 4"), []string{"a shell command ended with exit status 4"}},
		{"figure", goCell("figure", "%%\nshow.Text(\"only words\")"), []string{"cell 3", "missing figure"}},
		{"wrong", goCell("", "%%\nexercise.Submit(\"NAME\", \"guess\")"), []string{"cell 3", `wrong flag: got "guess" (5 bytes), want flag{wrong}`}},
		{"giveaway", doublingExercise("2 * x", "2 * x"), []string{"exercise double passes with its blank"}},
	}
	course := []lesson.Lesson{toyLesson("silent", "")}
	for _, f := range failures {
		course = append(course, toyLesson(f.name, f.body+decodingCell))
	}
	course = append(course, toyLesson("sound", figureCell+doublingExercise("0", "x + x")+decodingCell))
	o := withCourse(t, course, "check").expect(t, 1, "11 of 12 failed")
	if o.stdout != "sound: flag{sound}\n" {
		t.Error(o)
	}
	lessontest.Mentions(t, failureOf(o, "silent"), "01-silent.ipynb: no flag")
	for _, f := range failures {
		lessontest.Mentions(t, failureOf(o, f.name), f.want...)
	}
}

func TestCheckEndsAHang(t *testing.T) {
	l := lessontest.New("hang")
	l.Source = lessontest.Markdown("# Hang\n" + goCell("", "%%\ntime.Sleep(time.Hour)"))
	withCourse(t, []lesson.Lesson{l}, "check", "--timeout", "3s").expect(t, 1, "01-hang.ipynb, cell 2 (time.Sleep(time.Hour)): hang", "--timeout")
}

func TestAFreshRunFindsOutALiteralFlagAndAWrongSolution(t *testing.T) {
	course := []lesson.Lesson{
		toyLesson("sound", doublingExercise("0", "x + x")+decodingCell),
		toyLesson("literal", goCell("", "%%\nexercise.Submit(\"NAME\", \"flag{NAME}\")")),
		toyLesson("unsolved", doublingExercise("0", "x + 1")+decodingCell),
	}
	junit := filepath.Join(t.TempDir(), "report.xml")
	asJSON := withCourse(t, course, "check", "literal", "--json", "--junit", junit).expect(t, 1, "cell 3", "literal flag").stdout
	var report check.Report
	if err := json.Unmarshal([]byte(asJSON), &report); err != nil || report.Passed || !report.Notebooks[0].Fixed || *report.Notebooks[0].Cell != 3 {
		t.Errorf("got %s, %v", asJSON, err)
	}
	lessontest.Mentions(t, lessontest.Files(t, filepath.Dir(junit))["report.xml"], `failures="1"`, "literal flag")
	o := withCourse(t, course, "check", "--fresh", "--solutions").expect(t, 1, "2 of 3 failed")
	lessontest.Mentions(t, failureOf(o, "unsolved"), "the solution of exercise double does not pass")
	said := regexp.MustCompile(`(?s)got "flag\{literal\}" \(13 bytes\), want (flag\{\w+\}).*To repeat the run: iqbook ([^\n]*)`).FindStringSubmatch(failureOf(o, "literal"))
	if said == nil || !regexp.MustCompile(`^sound: flag\{\w{8,}\}\n$`).MatchString(o.stdout) {
		t.Fatal(o)
	}
	withCourse(t, course, strings.Fields(said[2])...).expect(t, 1, "want "+said[1])
}

func TestWrittenNotebooksAreExecutedAndRepeatable(t *testing.T) {
	noisy := goCell("", "%%\nfmt.Println(exercise.Must(os.Getwd()))\nshow.Text(\"between\")\nfmt.Println(\"after\")")
	course := []lesson.Lesson{toyLesson("sound", figureCell+noisy+decodingCell)}
	first, second := t.TempDir(), t.TempDir()
	withCourse(t, course, "write-notebooks", first).expect(t, 0)
	withCourse(t, course, "write-notebooks", second).expect(t, 0)
	if !maps.Equal(lessontest.Files(t, first), lessontest.Files(t, second)) {
		t.Error("two runs wrote different files")
	}
	nb, err := notebook.Read(filepath.Join(first, "01-sound.ipynb"))
	if err != nil || nb.Cells[2].FiguresDrawn() != 1 || nb.Cells[3].Printed("stdout") != ".\nafter\n" {
		t.Fatalf("got %+v, %v", nb, err)
	}

	withCourse(t, []lesson.Lesson{toyLesson("sound", "")}, "write-notebooks", second).expect(t, 1, "no flag")
	if !maps.Equal(lessontest.Files(t, first), lessontest.Files(t, second)) {
		t.Error("a lesson that failed was written")
	}
}

func TestCheckRunsAFileInItsOwnFolderAndLeavesItAlone(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "my notebook.ipynb")
	lessontest.Write(t, filepath.Join(dir, "beside"), "me")
	lessontest.Write(t, path, `{"nbformat": 4, "nbformat_minor": 2, "metadata": {"kernelspec": {"name": "gonb"}}, "cells": [
		{"cell_type": "code", "source": "%%\nif _, err := os.Stat(\"beside\"); err != nil { panic(err) }"}]}`)
	before := lessontest.Files(t, dir)
	if o := iqbook(t, "check", path).expect(t, 0); o.stdout != path+": ok\n" {
		t.Error(o)
	}
	if after := lessontest.Files(t, dir); !maps.Equal(before, after) {
		t.Errorf("%q became %q", before, after)
	}
}

func TestAnInterruptedCheckLeavesNoScratchWorkspace(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		scratch := t.TempDir()
		cmd := command(t.Context(), binary(t), "check", "yellow6")
		cmd.Env = append(os.Environ(), "TMPDIR="+scratch)
		var stderr strings.Builder
		cmd.Stderr = &stderr
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		ended := make(chan error, 1)
		go func() { ended <- cmd.Wait() }()
		for laidOut := []string(nil); laidOut == nil; {
			select {
			case err := <-ended:
				t.Fatalf("check ended before it was interrupted: %v\n%s", err, &stderr)
			case <-time.After(20 * time.Millisecond):
				laidOut, _ = filepath.Glob(filepath.Join(scratch, "iqbook-check-*", "captures", "answers.json"))
			}
		}
		if err := cmd.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		if err := <-ended; err == nil {
			t.Fatalf("check passed in spite of %v", signal)
		}
		outcome{code: cmd.ProcessState.ExitCode(), stderr: stderr.String()}.expect(t, 1, "iqbook: interrupted")
		if left, _ := os.ReadDir(scratch); len(left) > 0 {
			t.Errorf("%v left %v", signal, left)
		}
	}
}
