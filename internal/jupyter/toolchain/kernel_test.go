//go:build kernel

package toolchain

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/iqbook/iqbook/internal/testing/module"
	"github.com/iqbook/iqbook/internal/testing/proctest"
)

// spin is a cell that never ends, and writes its process id to the file pid.
const spin = "%%\nos.WriteFile(\"pid\", fmt.Append(nil, os.Getpid()), 0o600)\nfor {\n}"

// ensure sets up a kernel whose library is one package, pkg/tiny, with what the kernel itself is built from.
func ensure(t *testing.T, log io.Writer, tiny string) *Toolchain {
	t.Helper()
	module.Uncached()
	source, err := module.Files(module.ForCells...)
	if err != nil {
		t.Fatal(err)
	}
	source["pkg/tiny/tiny.go"] = &fstest.MapFile{Data: []byte("package tiny\nimport (_ \"runtime/debug\"; _ \"github.com/iqbook/iqbook/internal/base/figure\")\n" + tiny)}
	tools, err := Ensure(t.Context(), source, log)
	if err != nil {
		t.Fatal(err)
	}
	return tools
}

// notebookOf returns a notebook made for another kernel: a title, and then
// the given cells, each with an old output.
func notebookOf(sources ...string) []byte {
	cells := []object{{"cell_type": "markdown", "metadata": object{}, "source": "# Title"}}
	for _, source := range sources {
		cells = append(cells, object{
			"cell_type": "code", "metadata": object{}, "source": source, "execution_count": 1,
			"outputs": []object{{"output_type": "stream", "name": "stdout", "text": "old output"}},
		})
	}
	data, _ := json.Marshal(object{
		"nbformat": 4, "nbformat_minor": 4, "cells": cells,
		"metadata": object{"kernelspec": object{"name": "python3", "display_name": "Python"}},
	})
	return data
}

// printed returns the plain text of all of a run's outputs.
func printed(t *testing.T, run Run) string {
	t.Helper()
	var notebook struct {
		Cells []struct {
			Outputs []struct{ Text, Traceback []string }
		}
	}
	if err := json.Unmarshal(run.Notebook, &notebook); err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	for _, cell := range notebook.Cells {
		for _, output := range cell.Outputs {
			text.WriteString(strings.Join(output.Text, "") + strings.Join(output.Traceback, "\n"))
		}
	}
	return text.String()
}

func TestCellsRunWhateverTheUsersSettings(t *testing.T) {
	tools := ensure(t, t.Output(), "const Answer = 42")
	dir, temp := filepath.Join(t.TempDir(), "my lessons"), filepath.Join(t.TempDir(), "my temp")
	if err := errors.Join(writeFile(filepath.Join(dir, "here"), []byte("né"), 0o644), os.Mkdir(temp, 0o755)); err != nil {
		t.Fatal(err)
	}
	for name, value := range map[string]string{
		"TMPDIR": temp, "GOWORK": "off", "GOFLAGS": "-mod=vendor", "GOOS": "plan9", "JPY_SESSION_NAME": "mine",
	} {
		t.Setenv(name, value)
	}

	run, err := tools.Execute(t.Context(), notebookOf(
		"import \"gonum.org/v1/gonum/stat\"\n%%\nfmt.Println(stat.Mean([]float64{1, 2}, nil))",
		"import \"github.com/iqbook/iqbook/pkg/tiny\"\n%%\nfmt.Println(tiny.Answer)",
		"%%\ntext, _ := os.ReadFile(\"here\")\n_, live := os.LookupEnv(\"JPY_SESSION_NAME\")\nfmt.Println(string(text), live, os.Getenv(\"GOPROXY\"))",
	), dir, 0)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := printed(t, run), "1.5\n42\nné false off\n"; run.Stop != nil || got != want {
		t.Errorf("printed %q and stopped at %v, want %q", got, run.Stop, want)
	}
	if left, _ := os.ReadDir(temp); len(left) > 0 {
		t.Errorf("left %v in TMPDIR", left)
	}
}

// janpfeifer/gonb#130: a value set in one cell was nil in the next. Each cell is
// a new program, so lessons keep what they need in the declaration itself.
func TestADeclaredValueReachesTheNextCellAndAnAssignedOneDoesNot(t *testing.T) {
	run, err := ensure(t, t.Output(), "const Answer = 42").Execute(t.Context(), notebookOf(
		"var declared = []int{1}\nvar assigned []int\n%%\nassigned = []int{2}\nfmt.Println(declared, assigned)",
		"%%\nfmt.Println(declared, assigned)",
	), t.TempDir(), 0)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := printed(t, run), "[1] [2]\n[1] []\n"; got != want {
		t.Errorf("printed %q, want %q", got, want)
	}
}

func TestExecuteTimesEachCell(t *testing.T) {
	run, err := ensure(t, t.Output(), "const Answer = 42").Execute(t.Context(), notebookOf("%%\ntime.Sleep(time.Second)"), t.TempDir(), 0)
	if err != nil {
		t.Fatal(err)
	}
	if len(run.Seconds) != 2 || run.Seconds[0] != 0 || run.Seconds[1] < 1 {
		t.Errorf("a title and a second's sleep took %v seconds", run.Seconds)
	}
}

func TestExecuteStopsAtTheFirstFailure(t *testing.T) {
	tools := ensure(t, t.Output(), "const Answer = 42")
	for name, test := range map[string]struct {
		cell   string
		reason StopReason
		says   string
	}{
		"compile error": {"%%\nfmt.Println(nothing)", CellError, "undefined: nothing"},
		"panic":         {"%%\n\npanic(1)", CellError, "cell 2 (this one), line 3: panic: 1"},
		"exit":          {"%%\nos.Exit(3)", CellError, "exit status 3"},
		"dead kernel":   {"%%\nsyscall.Kill(os.Getppid(), syscall.SIGKILL)", KernelDied, ""},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			run, err := tools.Execute(t.Context(), notebookOf(test.cell, "%%\nfmt.Println(\"late output\")"), t.TempDir(), 0)
			if err != nil {
				t.Fatal(err)
			}
			if want := (Stop{1, test.reason}); run.Stop == nil || *run.Stop != want {
				t.Errorf("stopped at %v, want %v", run.Stop, want)
			}
			if got := printed(t, run); !strings.Contains(got, test.says) || strings.Contains(got, "old output") || strings.Contains(got, "late output") {
				t.Errorf("printed %q, want %q and nothing of the next cell", got, test.says)
			}
		})
	}
}

func TestAHungCellIsKilled(t *testing.T) {
	tools := ensure(t, t.Output(), "const Answer = 42")
	dir := t.TempDir()
	// On a busy machine the limit may pass before the program has started.
	for limit := 3 * time.Second; ; limit *= 2 {
		run, err := tools.Execute(t.Context(), notebookOf(spin), dir, limit)
		if err != nil || run.Stop == nil || *run.Stop != (Stop{1, Timeout}) {
			t.Fatalf("got %v, %v; want a timeout in cell 1", run.Stop, err)
		}
		if text, _ := os.ReadFile(filepath.Join(dir, "pid")); len(text) > 0 {
			break
		}
	}
	if proctest.Alive(t, proctest.AwaitPID(t, filepath.Join(dir, "pid"))) {
		t.Error("the cell's program is still running")
	}
}

func TestCancellingExecuteKillsTheCell(t *testing.T) {
	tools := ensure(t, t.Output(), "const Answer = 42")
	dir := t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	stopped := make(chan error)
	go func() {
		_, err := tools.Execute(ctx, notebookOf(spin), dir, 0)
		stopped <- err
	}()
	pid := proctest.AwaitPID(t, filepath.Join(dir, "pid"))
	cancel()
	if err := <-stopped; !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if proctest.Alive(t, pid) {
		t.Error("the cell's program is still running")
	}
}

func TestSetUpCompilesAllThatACellImports(t *testing.T) {
	// Source that no build cache has seen.
	library := fmt.Sprintf("func Stamp() int64 { return %d }", time.Now().UnixNano())
	var first, second strings.Builder
	ensure(t, &first, library)
	tools := ensure(t, &second, library)
	if !strings.Contains(first.String(), "Compiling") || second.Len() > 0 {
		t.Errorf("the first set-up printed %q and the second %q; want only the first to compile", &first, &second)
	}

	run, err := tools.Execute(t.Context(), notebookOf(
		"!*go list -deps -f '{{if .Stale}}stale: {{.ImportPath}}{{end}}' github.com/iqbook/iqbook/pkg/tiny gonum.org/v1/plot/plotter && echo listed",
	), t.TempDir(), 0)
	if err != nil {
		t.Fatal(err)
	}
	if got := printed(t, run); got != "listed\n" {
		t.Errorf("in the kernel, go list printed %q", got)
	}
}

func TestTheQuickBuildGivesWayToGo(t *testing.T) {
	// Only go records how it built a program.
	const builder = "\n%%\n_, byGo := debug.ReadBuildInfo()\nfmt.Println(byGo)"
	run, err := ensure(t, t.Output(), "const Answer = 42").Execute(t.Context(), notebookOf(
		"import \"runtime/debug\""+builder,
		"import \"container/ring\"\nvar notCompiledAhead ring.Ring"+builder,
		"!*echo 'package main' > second.go"+builder,
		"!*rm second.go"+builder,
		"!*go mod edit -replace example.com/a=./a"+builder,
		"import _ \"github.com/iqbook/iqbook/internal/base/figure\"\n!*go mod edit -dropreplace example.com/a\n%%",
	), t.TempDir(), 0)
	if err != nil {
		t.Fatal(err)
	}
	want := fmt.Sprintf("%[1]t\ntrue\ntrue\n%[1]t\ntrue\n", runtime.GOOS != "linux")
	if got := printed(t, run); !strings.HasPrefix(got, want) || !strings.Contains(got, "use of internal package") {
		t.Errorf("printed %q, want %q and a refusal", got, want)
	}
}

func TestProbeWantsARecentAndWholeJupyter(t *testing.T) {
	users := python{path: ensure(t, t.Output(), "const Answer = 42").python.path}
	if !users.usable(t.Context()) {
		t.Fatal("a good Jupyter was refused")
	}
	for name, damage := range map[string]string{
		"old JupyterLab": "import jupyterlab; jupyterlab.__version__ = '3.6.0'",
		"old nbclient":   "import nbclient; nbclient.__version__ = '0.5.0'",
		"no nbclient":    "import sys; sys.modules['nbclient'] = None",
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			if err := writeFile(filepath.Join(dir, "sitecustomize.py"), []byte(damage), 0o644); err != nil {
				t.Fatal(err)
			}
			t.Setenv("PYTHONPATH", dir)
			if users.usable(t.Context()) {
				t.Error("it was accepted")
			}
		})
	}
}
