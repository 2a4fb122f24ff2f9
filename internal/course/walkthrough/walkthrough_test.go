package walkthrough

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
)

const toyFlag = "flag{toy_one}"

func load(t *testing.T, dir string, build Builder) lesson.Lesson {
	t.Helper()
	l, err := Load(dir, build)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func send(t *testing.T, l lesson.Lesson, message string) (string, error) {
	dir := t.TempDir()
	file, err := os.Create(filepath.Join(dir, "out"))
	if err != nil {
		t.Fatal(err)
	}
	err = errors.Join(l.Captures[0].Transmit(t.Context(), file, message, 7, func(float64) {}), file.Close())
	return lessontest.Files(t, dir)["out"], err
}

func TestAFolderIsALesson(t *testing.T) {
	dir := lessontest.Walkthrough(t, "toy", toyFlag)
	lessontest.Write(t, filepath.Join(dir, exercisesFile), "\ufeff// Package toy.\r\npackage toy\r\rfunc check() {}\r\n")
	l := load(t, dir, nil)
	if got, err := send(t, l, ""); err != nil || got != toyFlag+"\n" || !l.Fixed || l.AnswerTo("").SHA256 != answers.Digest([]byte(toyFlag)) {
		t.Errorf("got %q, %v from %+v", got, err, l)
	}
	_, err := send(t, l, "flag{other}")
	lessontest.Fails(t, err, "is fixed")
	nb, err := notebook.Generate(nil, l, notebook.Blanks)
	if err != nil || !nb.Cells[1].Folded || !strings.HasSuffix(nb.Cells[1].Source, "\n\nfunc check() {}") {
		t.Errorf("got %+v, %v", nb, err)
	}
	if files := lessontest.Files(t, dir); len(files) != 4 {
		t.Errorf("loading wrote to the folder: %v", files)
	}
}

func TestAFaultyFolderNamesItsFault(t *testing.T) {
	with := func(name, captures string) string {
		return `{"version": 1, "name": "` + name + `", "captures": [` + captures + `], "flag_sha256": "` + answers.Digest(nil) + `"}`
	}
	for _, c := range [][3]string{
		{ManifestFile, `{"version": 2}`, "update iqbook"},
		{ManifestFile, `{"version": 1, "name": "toy", "flag_sha256": "flag{x}"}`, "64 hex digits"},
		{ManifestFile, with("../toy", `"toy.txt"`), "small letters"},
		{ManifestFile, with("toy", ``), "no captures"},
		{ManifestFile, with("toy", `"../lesson.md"`), "plain name"},
		{ManifestFile, with("toy", `"answers.json"`), "is taken"},
		{ManifestFile, with("toy", `"toy.txt", "TOY.txt"`), "is taken"},
		{ManifestFile, with("toy", `"gone.wav"`), "gone.wav: no such file"},
		{ManifestFile, with("toy", `"link"`), "must hold the file itself"},
		{exercisesFile, "package toy\nfunc (", "exercises.go:2"},
		{exercisesFile, "package toy\nimport _ \"" + module + "lessons/start/exercises\"", "is not public"},
		{transmitterFile, "package toy\nimport _ \"" + module + "internal/base/answers\"", "is not public"},
		{transmitterFile, "package toy\nimport _ \"" + module + "pkg/internal/guard\"", "is not public"},
		{transmitterFile, "package toy\nfunc Transmit() {}", signature},
	} {
		dir, outside := lessontest.Walkthrough(t, "toy", toyFlag), filepath.Join(t.TempDir(), "outside")
		lessontest.Write(t, outside, "not the walkthrough's")
		if err := os.Symlink(outside, filepath.Join(dir, capturesFolder, "link")); err != nil {
			t.Fatal(err)
		}
		lessontest.Write(t, filepath.Join(dir, c[0]), c[1])
		_, err := Load(dir, nil)
		lessontest.Fails(t, err, c[2])
	}
}

func TestATransmitterIsBuiltOnceAndItsFaultsAreNamed(t *testing.T) {
	defer func(was time.Duration) { patience = was }(patience)
	for script, want := range map[string]string{
		`echo "$2 $3" > "$1"`:          "flag{new} 7\n",
		`echo no carrier; exit 1`:      "no carrier",
		`: > "$1"`:                     "transmit.go wrote nothing",
		`echo a > "$1"; exec sleep 60`: "transmit.go was stopped after",
	} {
		if patience = time.Minute; strings.Contains(script, "sleep") {
			patience = 100 * time.Millisecond
		}
		dir, builds := lessontest.Walkthrough(t, "toy", toyFlag), 0
		lessontest.Write(t, filepath.Join(dir, transmitterFile), lessontest.Transmitter)
		l := load(t, dir, func(context.Context, map[string]string) (string, error) {
			builds++
			program := filepath.Join(t.TempDir(), "program")
			return program, os.WriteFile(program, []byte("#!/bin/sh\n"+script), 0o700)
		})
		if got, _ := send(t, l, ""); got != toyFlag+"\n" || builds != 0 || l.Fixed {
			t.Errorf("its own capture is %q, after %d builds", got, builds)
		}
		for range 2 {
			got, err := send(t, l, "flag{new}")
			if err != nil {
				got = err.Error()
			}
			if lessontest.Mentions(t, got, want); builds != 1 {
				t.Errorf("built %d times", builds)
			}
		}
	}
}

func TestAShelfKeepsItsOrderAndTakesChanges(t *testing.T) {
	shelf := Shelf(filepath.Join(t.TempDir(), "lessons"))
	zulu, alpha := lessontest.Walkthrough(t, "zulu", toyFlag), lessontest.Walkthrough(t, "alpha", toyFlag)
	keep := func(dir string) {
		if err := shelf.Keep(load(t, dir, nil)); err != nil {
			t.Fatal(err)
		}
	}
	lessontest.Write(t, filepath.Join(zulu, transmitterFile), lessontest.Transmitter)
	keep(zulu)
	keep(alpha)
	lessontest.Write(t, filepath.Join(zulu, SourceFile), "# Changed\n")
	if err := os.Remove(filepath.Join(zulu, transmitterFile)); err != nil {
		t.Fatal(err)
	}
	keep(zulu)
	keep(filepath.Join(string(shelf), "001-zulu")) // the copy itself may be named
	if all, err := shelf.Load(nil); err != nil || len(all) != 2 || all[0].Source != "# Changed\n" || !all[0].Fixed || all[1].Name != "alpha" {
		t.Errorf("got %+v, %v", all, err)
	}
}

func TestTheWorkflowSaysWhatToSet(t *testing.T) {
	_, script, _ := strings.Cut(workflow, "run: |\n")
	script, _, _ = strings.Cut(script, "      - uses")
	cmd := exec.CommandContext(t.Context(), "bash", "-e", "-c", script)
	cmd.Env = append(cmd.Environ(), "IQBOOK_SOURCE=", "RUNNER_TEMP="+t.TempDir())
	said, err := cmd.CombinedOutput()
	if lessontest.Mentions(t, string(said), "::error::Set IQBOOK_SOURCE in "+WorkflowFile); err == nil || !strings.Contains(workflow, `IQBOOK_SOURCE: ""`) {
		t.Error("the workflow does not fail until it is set")
	}
}
