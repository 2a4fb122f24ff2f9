//go:build full

package casebook

import (
	"cmp"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/decode"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/internal/testing/testsignal"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/identify"
)

var (
	sweepRandom = flag.Int("random", len(testsignal.Kinds), "sweep so many random signals")
	sweepFirst  = flag.Int("first", 0, "the seed of the first of those")
	sweepOnly   = flag.String("only", "", "sweep only the captures whose paths match this")
	sweepKeep   = flag.String("keep", "", "leave the notebooks and their figures in this folder")
)

// swept is a capture, with its hints, and perhaps an edit to its notebook.
type swept struct {
	path  string
	given capture.Options
	known identify.Known
	edit  [2]string // a pattern in the code, and what replaces it
}

func TestEachNotebookGivesWhatDecodeGave(t *testing.T) {
	var all []swept
	for _, s := range samples(t) {
		all = append(all, swept{path: save(t, s.name, s.signal)})
	}
	for n := *sweepFirst; n < *sweepFirst+*sweepRandom; n++ {
		kind := testsignal.Kinds[n%len(testsignal.Kinds)]
		all = append(all, swept{path: save(t, fmt.Sprint(kind, " ", n), testsignal.Random(kind, 0, uint64(n)))})
	}
	for _, wrong := range []identify.Known{{Modulation: identify.FSK, SamplesPerSymbol: 2}, {Modulation: identify.QAM16, SamplesPerSymbol: 7.5}, {Modulation: identify.OOK, SamplesPerSymbol: 1}} {
		all = append(all, swept{path: all[0].path, known: wrong})
	}
	manchester, copies := save(t, "edited", keyed(coded(unpacked(sentence), " #", "# "))), all[1].path
	all = append(all,
		swept{path: manchester, edit: [2]string{`Threshold: [\d.]+`, "Threshold: 99"}},
		swept{path: manchester, edit: [2]string{`First: \d+`, "First: 9999"}},
		swept{path: copies, edit: [2]string{`Down: \d+`, "Down: 50"}},
		swept{path: copies, edit: [2]string{`Count: \d+`, "Count: 20"}})
	sweep(t, all)
}

func TestEachRealCapturesNotebookGivesWhatDecodeGave(t *testing.T) {
	var all []swept
	for _, r := range testsignal.Recordings {
		all = append(all, swept{path: r.In(testkit.Original(t, "")), given: r.Options})
	}
	sweep(t, all)
}

// sweep runs notebooks as one plain Go program, which is far cheaper than the kernel. Each cell is a run of its
// own if the notebook was edited: it may then end with an error, as in the kernel, but not with a panic.
func sweep(t *testing.T, all []swept) {
	dir := filepath.Join(cmp.Or(*sweepKeep, t.TempDir()), t.Name())
	var imports, cases string
	checks := map[string]func(t *testing.T, program string){}
	for i, s := range all {
		if !regexp.MustCompile(*sweepOnly).MatchString(s.path) {
			continue
		}
		book := fmt.Sprint("book", i)
		folder := filepath.Join(dir, book)
		lessontest.Write(t, filepath.Join(folder, "name"), s.path)
		nb, r := writeAs(t, s.path, s.given, s.known, filepath.Join(folder, "book.ipynb"))
		source, cells := joined(t, nb, s.edit)
		lessontest.Write(t, filepath.Join(folder, "book.go"), source)
		imports += fmt.Sprintf("import %s \"sweep/%[1]s\"\n", book)
		cases += fmt.Sprintf("case %q: %[1]s.Run(os.Args[2])\n", book)
		// Only what is compared is kept, since a result holds its samples.
		want := outcomeOf(r)
		checks[book+" "+filepath.Base(s.path)] = func(t *testing.T, program string) {
			if s.edit[0] == "" {
				judge(t, nb, want, folder, runBook(t, program, folder, "", true))
				return
			}
			for cell := range cells {
				runBook(t, program, folder, fmt.Sprint(cell), false)
			}
		}
	}
	program := build(t, dir, "package main\nimport \"os\"\n"+imports+"func main() { switch os.Args[1] {\n"+cases+"} }\n")
	t.Run("run", func(t *testing.T) {
		for name, check := range checks {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				check(t, program)
			})
		}
	})
}

func runBook(t *testing.T, program, folder, cell string, mustPass bool) string {
	cmd := exec.CommandContext(t.Context(), program, filepath.Base(folder), cell)
	cmd.Dir = folder
	cmd.Env = append(cmd.Environ(), "IQBOOK_FIGURES=.")
	output, err := cmd.CombinedOutput()
	lessontest.Write(t, filepath.Join(folder, "output"+cell), string(output))
	if mustPass && err != nil || strings.Contains(string(output), "goroutine ") {
		t.Fatalf("cell %q: %v\n%s", cell, err, output[max(0, len(output)-1200):])
	}
	return string(output)
}

// outcome is the message, the packets and the bits, as JSON.
type outcome struct{ data, shown string }

func outcomeOf(r decode.Result) outcome {
	d := r.Chain.Data
	data, _ := json.Marshal(d.Message)
	rest, _ := json.Marshal([]any{d.Packets, d.Bits})
	return outcome{string(data) + string(rest), cmp.Or(r.Text(), strings.Join(r.Packets(), "\n"))}
}

var (
	importLines = regexp.MustCompile(`(?m)^import (\([^)]*\)|".*")`)
	lastData    = regexp.MustCompile(`(?m)^var (\w+) = after\(`)
)

// joined is a package that runs one cell, or else every cell and then saves the outcome.
func joined(t *testing.T, nb *notebook.Notebook, edit [2]string) (source string, cells int) {
	var imports, declarations, run string
	last, ours := "raw", true
	for _, cell := range nb.Cells {
		if ours = ours && !strings.Contains(cell.Source, "the other signals"); cell.Type != notebook.Code {
			continue
		}
		before, after, _ := strings.Cut("\n"+cell.Source, "\n%%\n")
		if name := lastData.FindStringSubmatch(before); name != nil && ours {
			last = name[1]
		}
		imports += strings.Join(importLines.FindAllString(before, -1), "\n") + "\n"
		declarations += importLines.ReplaceAllString(before, "") + "\n"
		run += fmt.Sprintf("if cell == \"\" || cell == \"%d\" {\n%s\n}\n", cells, after)
		cells++
	}
	if pattern := regexp.MustCompile(edit[0]); edit[0] != "" {
		if !pattern.MatchString(declarations) {
			t.Errorf("the notebook has no %s to edit", pattern)
		}
		declarations = pattern.ReplaceAllString(declarations, edit[1])
	}
	run += fmt.Sprintf(`if cell == "" {
		message, _ := json.Marshal(%[1]s().Message)
		rest, _ := json.Marshal([]any{%[1]s().Packets, %[1]s().Bits})
		os.WriteFile("outcome", append(message, rest...), 0o644)
	}`, last)
	return "package book\nimport \"encoding/json\"\n" + imports + declarations + "func Run(cell string) {\n" + run + "\n}\n", cells
}

// build tidies the imports as the kernel does, and returns the program's path.
func build(t *testing.T, dir, main string) string {
	root, err := filepath.Abs("../../..")
	if err != nil {
		t.Fatal(err)
	}
	lessontest.Write(t, filepath.Join(dir, "main.go"), main)
	lessontest.Write(t, filepath.Join(dir, "go.mod"), "module sweep\ngo 1.26\n")
	for _, args := range [][]string{{"work", "init", ".", root}, {"tool", "goimports", "-w", "."}, {"build", "-o", "program", "."}} {
		cmd := exec.CommandContext(t.Context(), "go", args...)
		cmd.Dir = dir
		if output, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("go %s: %v\n%s", args[0], err, output)
		}
	}
	return filepath.Join(dir, "program")
}

func judge(t *testing.T, nb *notebook.Notebook, want outcome, dir, output string) {
	declared := 0
	for _, cell := range nb.Cells {
		if cell.Figures != nil {
			declared += *cell.Figures
		}
	}
	if figures, _ := filepath.Glob(filepath.Join(dir, "figure-*.png")); len(figures) != declared {
		t.Errorf("it declares %d figures and drew %d", declared, len(figures))
	}
	if got, err := os.ReadFile(filepath.Join(dir, "outcome")); string(got) != want.data {
		t.Errorf("it gives %.300s, %v; and decode %.300s", got, err, want.data)
	}
	if !strings.Contains(output, want.shown) && !strings.Contains(output, fmt.Sprintf("%q", want.shown)) {
		t.Errorf("it does not show %.200q", want.shown)
	}
}
