package cli

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/pkg/capture"
)

// run runs a command line that must exit with code. It has no Source, and so cannot set up.
func run(t *testing.T, course []lesson.Lesson, code int, args ...string) (stdout, stderr string) {
	t.Helper()
	var out, errOut strings.Builder
	app := App{Course: course, Name: "go run .", Stdout: &out, Stderr: &errOut}
	if got := app.Run(t.Context(), args); got != code {
		t.Fatalf("%q: exit %d, want %d\n%s%s", args, got, code, &out, &errOut)
	}
	return out.String(), errOut.String()
}

// atHome moves the test to a new folder that is also the user's home.
func atHome(t *testing.T) string {
	home := t.TempDir()
	t.Setenv("HOME", home)
	t.Chdir(home)
	return home
}

var toys = []lesson.Lesson{lessontest.New("one"), lessontest.New("two")}

func TestAWrongCallExits2AndDoesNothing(t *testing.T) {
	home := atHome(t)
	for call, phrase := range map[string]string{
		"chek":                                  `unknown command "chek"`,
		"help nothing":                          `unknown command "nothing"`,
		"--nope":                                "unknown flag: --nope",
		"lab extra":                             `no use for the argument "extra"`,
		"lab --port 70000":                      "is not a port",
		"lab --port x":                          "--port",
		"lab --ip 1.2.3":                        "is not an IP address",
		"lab --dir=":                            "name a folder",
		"reset":                                 "reset needs LESSON",
		"reset three":                           `unknown lesson "three"; the lessons are: one, two`,
		"fetch three":                           "unknown lesson",
		"fetch --from=":                         "--from needs a folder",
		"check one three":                       "unknown lesson",
		"check --fresh --originals x":           "cannot go with",
		"check --seed 1 --originals x":          "cannot go with",
		"check --originals=":                    "--originals needs a folder",
		"check --seed -1":                       "--seed",
		"check --timeout 0s":                    "more than zero",
		"check --timeout soon":                  "--timeout",
		"check a.ipynb --fresh":                 "are for lessons",
		"workshop":                              "workshop needs a command",
		"workshop old":                          `unknown command "old"`,
		"workshop new --dir d":                  "new needs ROSTER",
		"workshop new r":                        "with --dir",
		"workshop new r --dir d --lesson three": "unknown lesson",
		"workshop new r --dir d --lesson=":      "--lesson needs",
		"workshop grade":                        "with --dir",
		"site --lesson three":                   "unknown lesson",
		"site --lesson=":                        "--lesson needs",
		"solve one":                             "solve needs LESSON and FILE",
		"solve one a b":                         `no use for the argument "b"`,
		"solve three a":                         "unknown lesson",
		"solve one a --format mp3":              `unknown sample format "mp3"`,
		"solve one a --rate fast":               "48k",
		"solve one a --out=":                    "--out needs a file name",
		"solve one a --\x1b]0;title\x07x":       `\x1b]0;title\a`,
		"info":                                  "info needs FILE",
		"info a --channel 0":                    "count from 1",
		"air extra":                             "no use for",
		"air --ip example.org":                  "--ip needs an address",
		"air --port 70000":                      "--port must be",
		"air --clients 0":                       "--clients must be",
		"info a --tune 98.5M":                   "--tune is for a radio",
		"info rtl_tcp://a --tune 98.5":          "such as 98.5M",
		"info rtl_tcp://a --gain 496":           "give decibels",
		"info rtl_tcp://a --gain loud":          "give decibels",
		"info rtl_tcp://a --ppm 1.5":            "whole number",
		"info rtl_tcp://a --ppm 5000":           "no crystal",
		"info rtl_tcp://a --duration -1":        "above zero",
		"info rtl_tcp://a --duration NaN":       "above zero",
		"convert a":                             "convert needs IN and OUT",
		"convert a b.mp3":                       `cannot write "b.mp3"`,
		"convert a b.cf32.gz":                   "cannot write",
		"convert a b.wav --to x":                "unknown sample format",
		"convert a b.cu8 --to cs8":              "make them agree",
	} {
		stdout, stderr := run(t, toys, exitWrongCall, strings.Fields(call)...)
		lessontest.Mentions(t, stderr, phrase, "Run `go run . ", "--help`")
		if stdout != "" {
			t.Errorf("%s printed %q", call, stdout)
		}
	}
	if left, _ := os.ReadDir(home); len(left) > 0 {
		t.Errorf("created %v", left)
	}
}

func TestHelpListsTheCommands(t *testing.T) {
	for _, args := range [][]string{nil, {"help"}, {"--help"}} {
		stdout, _ := run(t, toys, exitSuccess, args...)
		lessontest.Mentions(t, stdout, "go run . [command]", "  lab ", "  check ", "  fetch ", "  reset ", "  solve ", "  info ", "  convert ")
	}
	stdout, _ := run(t, toys, exitSuccess, "help", "lab")
	lessontest.Mentions(t, stdout, "--dir DIR", "--ip ADDR", "--port N", "--no-browser")
}

func TestVersionNamesTheBuildAndTheFormats(t *testing.T) {
	stdout, _ := run(t, toys, 0, "--version")
	lessontest.Mentions(t, stdout, "iqbook (devel)", "\nstate.json     format 1\n", "\nhub.json       format 1\n")
}

func TestCheckRefusesBadFilesBeforeAnySetUp(t *testing.T) {
	atHome(t)
	lessontest.Write(t, "notes.txt", "hello")
	lessontest.Write(t, "python.ipynb", `{"nbformat": 4, "cells": [], "metadata": {"kernelspec": {"name": "python3", "language": "python"}}}`)
	course := []lesson.Lesson{lessontest.WithOriginals("toy", "")}
	_, stderr := run(t, course, exitFailure, "check", "notes.txt", "python.ipynb", "gone.ipynb", "toy", "--originals", ".")
	lessontest.Mentions(t, stderr, "notes.txt: is not a Jupyter notebook", `python.ipynb: is a notebook for "python"`,
		"gone.ipynb: no such file", "holds neither contest/original-toy.txt")
}

func TestResetUsesTheWorkspaceAtHomeUnlessTold(t *testing.T) {
	home := atHome(t)
	run(t, toys, exitSuccess, "reset", "two")
	run(t, toys, exitSuccess, "reset", "two", "--dir=~/other")
	for _, name := range []string{"iqbook-workspace/02-two.ipynb", "other/02-two.ipynb", "other/captures/two.txt"} {
		if lessontest.Files(t, home)[name] == "" {
			t.Errorf("there is no %s", name)
		}
	}
}

func TestAdviceRepeatsHowTheCommandWasRun(t *testing.T) {
	for arg0, want := range map[string]string{
		"iqbook":                           "iqbook",
		"./bin/iqbook":                     "./bin/iqbook",
		"/my tools/iqbook":                 "'/my tools/iqbook'",
		"/tmp/go-build123/b001/exe/iqbook": "go run .",
		"/home/a/.cache/go-build/0f/" + strings.Repeat("0f", 32) + "-d/iqbook": "go run .",
	} {
		if got := Invocation(arg0); got != want {
			t.Errorf("%s: got %q, want %q", arg0, got, want)
		}
	}
	for dir, want := range map[dirFlag]string{defaultDir: "iqbook reset one", "Jo's": `iqbook reset one --dir 'Jo'\''s'`} {
		if got := (&App{Name: "iqbook"}).command(&dir, "reset one"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestFetchTakesAllOfALessonsFilesOrNone(t *testing.T) {
	home := atHome(t)
	folder := lessontest.OriginalsFolder(t, lessontest.WithOriginals("toy", ""))
	server := httptest.NewServer(http.FileServer(http.Dir(folder)))
	defer server.Close()
	course := []lesson.Lesson{lessontest.New("plain"), lessontest.WithOriginals("toy", server.URL)}
	run(t, course, exitSuccess, "reset", "toy")
	before := lessontest.Files(t, home)

	second := filepath.Join(folder, "contest", "original-toy-2.txt")
	lessontest.Write(t, second, "something else")
	for _, args := range [][]string{{"fetch"}, {"fetch", "--from", folder}, {"fetch", "--dir", "new"}} {
		_, stderr := run(t, course, exitFailure, args...)
		lessontest.Mentions(t, stderr, "original-toy-2.txt", "it has 14 bytes")
		if !maps.Equal(before, lessontest.Files(t, home)) {
			t.Fatalf("%q changed the files to %q", args, lessontest.Files(t, home))
		}
	}

	lessontest.Write(t, second, lessontest.OriginalContent("toy-2.txt"))
	for range 2 {
		run(t, course, exitSuccess, "reset", "toy")
		stdout, _ := run(t, course, exitSuccess, "fetch")
		got := lessontest.Files(t, home)["iqbook-workspace/captures/toy-2.txt"]
		if got != lessontest.OriginalContent("toy-2.txt") || strings.Contains(stdout, "plain") {
			t.Errorf("the capture holds %q after:\n%s", got, stdout)
		}
		server.Close() // the second time needs no network
	}

	_, stderr := run(t, course, exitFailure, "fetch", "plain")
	lessontest.Mentions(t, stderr, "plain: this lesson has no original captures")
}

func TestRateTakesPrefixes(t *testing.T) {
	for text, want := range map[string]rateFlag{"48000": 48000, "48k": 48000, "44.1K": 44100, "2.4M": 2400000, "2.4e6": 2400000, "1.001M": 1001000} {
		var got rateFlag
		if err := got.Set(text); err != nil || got != want {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "k", "0", "-48k", "NaN", "Inf", "1e999", "2.4m", "48kk", "48,000"} {
		if new(rateFlag).Set(text) == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

// solving returns a course whose receiver is solve, with its capture in.raw in the current folder.
func solving(t *testing.T, solve func(*capture.File) (lesson.Solution, error)) []lesson.Lesson {
	lessontest.Write(t, "in.raw", "12345678")
	l := lessontest.New("toy")
	l.Assumed = capture.Options{Format: "cs8", Rate: 1000}
	l.Solve = func(_ context.Context, f *capture.File, progress lesson.Progress) (lesson.Solution, error) {
		progress(0.5)
		return solve(f)
	}
	return []lesson.Lesson{l}
}

func TestSolvePrintsTextAsText(t *testing.T) {
	atHome(t)
	course := solving(t, func(*capture.File) (lesson.Solution, error) {
		return lesson.Solution{Message: "a<\x1b[2J\n\u009b\xff", Copies: 3, Packets: []string{"0a", "0b"}, Text: "t\r", Notes: []string{"A note."}}, nil
	})
	stdout, stderr := run(t, course, exitSuccess, "solve", "toy", "in.raw")
	if want := `a<\x1b[2J\n\u009b\xff` + "\npacket 1: 0a\npacket 2: 0b\n" + `text: t\r` + "\n"; stdout != want {
		t.Errorf("got %q, want %q", stdout, want)
	}
	lessontest.Mentions(t, stderr, "no error: 3\n", "A note.\n")

	stdout, _ = run(t, course, exitSuccess, "solve", "toy", "in.raw", "--json")
	var got lesson.Solution
	err := json.Unmarshal([]byte(stdout), &got)
	if err != nil || got.Message != "a<\x1b[2J\n\u009b\ufffd" || got.Copies != 3 || len(got.Packets) != 2 || strings.ContainsAny(stdout, "\x1b\u009b") {
		t.Errorf("got %q, %v", stdout, err)
	}
}

func TestSolveSaysHowFarToTrustAMessage(t *testing.T) {
	atHome(t)
	for _, c := range []struct {
		found      lesson.Solution
		code       int
		said, json string
	}{
		{lesson.Found([]byte("flag{hell"), 1), exitFailure, "no error: 0\nDamaged: It has a brace", `"copies":0,"integrity":"damaged","damage":["It has`},
		{lesson.Found([]byte("hello"), 1), exitSuccess, "no error: 0\nUnconfirmed", `"copies":0,"integrity":"unconfirmed"}`},
		{lesson.Found([]byte("sad :-{"), 2), exitSuccess, "no error: 2\nConfirmed by copies", `"copies":2,"integrity":"whole","confirmed_by":"copies`},
		{lesson.Solution{Message: "{", Copies: 1, ConfirmedBy: lesson.ByCRC}, exitSuccess, "no error: 1\nConfirmed by a CRC", `"integrity":"whole"`},
	} {
		course := solving(t, func(*capture.File) (lesson.Solution, error) { return c.found, nil })
		stdout, stderr := run(t, course, c.code, "solve", "toy", "in.raw")
		lessontest.Mentions(t, stdout+stderr, c.found.Message+"\n", c.said)
		stdout, _ = run(t, course, c.code, "solve", "toy", "in.raw", "--json")
		lessontest.Mentions(t, stdout, c.json)
	}
}

func TestSolveFlagsBeatWhatTheLessonAssumes(t *testing.T) {
	atHome(t)
	var seen []capture.Info
	course := solving(t, func(f *capture.File) (lesson.Solution, error) {
		seen = append(seen, f.Info)
		return lesson.Solution{}, nil
	})
	run(t, course, exitSuccess, "solve", "toy", "in.raw")
	run(t, course, exitSuccess, "solve", "toy", "in.raw", "--rate", "2.4M", "--format", "ri16_be")
	want := []capture.Info{{Format: "ci8", Rate: 1000, Samples: 4, Channels: 1, Complex: true}, {Format: "ri16_be", Rate: 2.4e6, Samples: 4, Channels: 1}}
	if !slices.Equal(seen, want) {
		t.Errorf("got %+v", seen)
	}
}

func TestSolveNamesTheFileOnceAndWritesNothingOnFailure(t *testing.T) {
	home := atHome(t)
	for want, solve := range map[string]func(*capture.File) error{
		"iqbook: in.raw: only noise":        func(*capture.File) error { return errors.New("only noise") },
		"iqbook: in.raw: holds I/Q samples": func(f *capture.File) error { _, err := f.Real(0, 1); return err },
	} {
		course := solving(t, func(f *capture.File) (lesson.Solution, error) { return lesson.Solution{}, solve(f) })
		stdout, stderr := run(t, course, exitFailure, "solve", "toy", "in.raw", "--out", "payload", "--json")
		if !strings.HasPrefix(stderr, want) || stdout != "" || len(lessontest.Files(t, home)) != 1 {
			t.Errorf("got %q, %q and the files %q", stdout, stderr, lessontest.Files(t, home))
		}
	}
}

func TestSolveOutReplacesNothingUnasked(t *testing.T) {
	home := atHome(t)
	payload := "\x00first"
	course := solving(t, func(*capture.File) (lesson.Solution, error) { return lesson.Solution{Payload: []byte(payload)}, nil })
	solve := func(code int, args ...string) string {
		_, stderr := run(t, course, code, append([]string{"solve", "toy", "in.raw", "--out"}, args...)...)
		return stderr
	}
	holds := func(want string) {
		if got := lessontest.Files(t, home); !maps.Equal(got, map[string]string{"in.raw": "12345678", "out": want}) {
			t.Errorf("got %q", got)
		}
	}
	solve(exitSuccess, "out")
	payload = "second"
	if err := os.Symlink("in.raw", "link"); err != nil {
		t.Fatal(err)
	}
	lessontest.Mentions(t, solve(exitFailure, "out"), "out exists", "--force")
	lessontest.Mentions(t, solve(exitWrongCall, "./in.raw", "--force"), "the input itself")
	lessontest.Mentions(t, solve(exitWrongCall, "link", "--force"), "the input itself")
	lessontest.Mentions(t, solve(exitFailure, ".", "--force"), "not a regular file")
	lessontest.Mentions(t, solve(exitFailure, "no/folder"), "cannot write no/folder")
	holds("\x00first")
	solve(exitSuccess, "out", "--force")
	holds("second")
}

func TestOnlyOurOwnStaleNotebooksAreRemoved(t *testing.T) {
	home := atHome(t)
	const ours = `{"nbformat": 4, "cells": [], "metadata": {"iqbook": {"lesson": "two"}}}`
	kept := map[string]string{"02-two.ipynb": ours, "03-mine.ipynb": `{"nbformat": 4, "cells": []}`, "README.md": "hi"}
	for name, content := range kept {
		lessontest.Write(t, name, content)
	}
	lessontest.Write(t, "01-two.ipynb", ours)
	err := (&App{Stdout: t.Output()}).removeStale(home, []string{"02-two.ipynb"})
	if got := lessontest.Files(t, home); err != nil || !maps.Equal(got, kept) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestAResultThatCannotBePrintedIsAFailure(t *testing.T) {
	atHome(t)
	course := solving(t, func(*capture.File) (lesson.Solution, error) { return lesson.Solution{Message: "found"}, nil })
	readOnly, err := os.Open("in.raw")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = readOnly.Close() }()
	var stderr strings.Builder
	app := App{Course: course, Stdout: readOnly, Stderr: &stderr}
	if code := app.Run(t.Context(), []string{"solve", "toy", "in.raw"}); code != exitFailure {
		t.Errorf("exit %d", code)
	}
	lessontest.Mentions(t, stderr.String(), "cannot print the result")
}
