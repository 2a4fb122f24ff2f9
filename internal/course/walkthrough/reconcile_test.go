package walkthrough

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/internal/testing/proctest"
	"github.com/iqbook/iqbook/internal/testing/testkit"
)

// desk is an author's folder, and the notebook that their JupyterLab has open.
type desk struct {
	*testing.T
	dir  string
	open *notebook.Notebook
}

func newDesk(t *testing.T) *desk {
	d := &desk{T: t, dir: lessontest.Walkthrough(t, "toy", toyFlag)}
	d.put(exercisesFile, "// Mine.\npackage toy\n\nfunc check() {}\n")
	d.must(Open(d.dir))
	d.reload()
	return d
}

func (d *desk) must(err error) {
	if d.Helper(); err != nil {
		d.Fatal(err)
	}
}

func (d *desk) text(name string) string { return lessontest.Files(d.T, d.dir)[name] }
func (d *desk) put(name, text string)   { lessontest.Write(d.T, filepath.Join(d.dir, name), text) }
func (d *desk) add(name, text string)   { d.put(name, d.text(name)+"\n"+text+"\n") }
func (d *desk) remove(name string)      { d.must(os.RemoveAll(filepath.Join(d.dir, name))) }

func (d *desk) reload() {
	var err error
	d.open, err = notebook.Read(filepath.Join(d.dir, NotebookFile))
	d.must(err)
}

func (d *desk) save(cells ...notebook.Cell) {
	d.open.Cells = append(d.open.Cells, cells...)
	data, err := d.open.Encode()
	d.must(err)
	d.put(NotebookFile, string(data))
}

func prose(text string) notebook.Cell { return notebook.Cell{Type: notebook.Markdown, Source: text} }

func TestEditsGoBothWays(t *testing.T) {
	d := newDesk(t)
	d.open.Cells[1].Source += "\n\nfunc another() {}"
	d.save(notebook.Cell{Type: notebook.Code, Source: "//iqbook:exercise=a\nfunc a() {}\n%%\ncheck()"}, prose("> Hint: Think.\n\n```go solution\nfunc a() { return }\n```"))
	nb, err := notebook.Generate(nil, load(t, d.dir, nil), notebook.Solutions)
	if err != nil || nb.Cells[3].Exercise != "a" || !strings.Contains(nb.Cells[3].Source, "return") {
		t.Fatalf("got %+v, %v", nb, err)
	}
	if got := d.text(exercisesFile); got != "// Mine.\npackage toy\n\nfunc check() {}\n\nfunc another() {}\n" {
		t.Errorf("got %q", got)
	}
	d.add(SourceFile, "\n\nBy hand.")
	byHand := d.text(SourceFile)
	load(t, d.dir, nil)
	if lessontest.Mentions(t, d.text(NotebookFile), "By hand.", "Think.", "another"); d.text(SourceFile) != byHand {
		t.Error("lesson.md was rewritten, though only it had changed")
	}
}

func TestWhenBothChangeEitherMayBeMovedAway(t *testing.T) {
	for moved, kept := range map[string]string{SourceFile: "In Jupyter.", NotebookFile: "By hand."} {
		d := newDesk(t)
		d.save(prose("In Jupyter."))
		d.add(SourceFile, "By hand.")
		before := lessontest.Files(t, d.dir)
		_, err := Load(d.dir, nil)
		lessontest.Fails(t, err, "both changed", "Move one of the two away", ".iqbook/lesson.md")
		after := lessontest.Files(t, d.dir)
		lessontest.Mentions(t, after[".iqbook/lesson.md"], "In Jupyter.")
		if delete(after, ".iqbook/lesson.md"); !maps.Equal(before, after) {
			t.Error("something was overwritten")
		}
		d.remove(moved)
		d.must(Open(d.dir))
		lessontest.Mentions(t, d.text(moved), kept)
	}
}

func TestADamagedNotebookIsKept(t *testing.T) {
	d := newDesk(t)
	d.put(NotebookFile, "{")
	if lessontest.Fails(t, Open(d.dir), NotebookFile, "move it away"); d.text(NotebookFile) != "{" {
		t.Error("it was overwritten")
	}
}

// JupyterLab may save a stale notebook at any time, and the record of the last agreement may be lost.
func TestNoOrderOfEditsLosesOne(t *testing.T) {
	testkit.Property(t, func(r *rapid.T) {
		d := newDesk(t)
		var written []string
		for i, step := range rapid.SliceOfN(rapid.SampledFrom([]string{"notebook", "lesson", "checks", "save", "reload", "load", "load", "forget"}), 1, 10).Draw(r, "steps") {
			word := fmt.Sprintf("// word %d.", i)
			switch step {
			case "notebook":
				d.save(prose(word))
			case "lesson":
				d.add(SourceFile, word)
			case "checks":
				d.add(exercisesFile, word)
			case "save":
				d.save()
			case "reload":
				d.reload()
			case "forget":
				d.remove(privateFolder)
			case "load":
				err := Open(d.dir)
				files, book := d.text(SourceFile)+d.text(exercisesFile), d.text(NotebookFile)
				for _, word := range written {
					inFiles, inBook := strings.Contains(files, word), strings.Contains(book, word)
					if !inFiles && !inBook || err == nil && inFiles != inBook {
						r.Fatalf("%q: in the files %t, in the notebook %t; %v", word, inFiles, inBook, err)
					}
				}
			}
			if slices.Contains([]string{"notebook", "lesson", "checks"}, step) {
				written = append(written, word)
			}
		}
	})
}

func TestFollowTakesWhatIsSaved(t *testing.T) {
	d := newDesk(t)
	stop := Follow(d.dir, func(error) {})
	d.save(prose("While it runs."))
	proctest.Await(t, "lesson.md", func() bool {
		text, _ := readFile(d.dir, SourceFile)
		return strings.Contains(text, "While it runs.")
	})
	d.save(prose("At the last moment."))
	d.must(stop())
	lessontest.Mentions(t, d.text(SourceFile), "At the last moment.")
}
