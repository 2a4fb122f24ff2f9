package workspace

import (
	"maps"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/base/stored"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/course/work"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
)

// browserWork has an edit of the lesson's last cell, a flag, and a lesson that the course lacks.
func (l learner) browserWork(of lesson.Lesson, source string) work.Records {
	nb, err := notebook.Generate([]lesson.Lesson{of}, of, notebook.Blanks)
	l.must(err)
	cells := nb.CodeCells()
	edit, err := stored.Work.Encode(work.Edit{Cell: cells[len(cells)-1], Source: source, Time: 1})
	l.must(err)
	records := work.Records{"cells/toy/a.json": string(edit), "progress/toy/flag.json": "the browser's", "progress/gone/flag.json": "{}"}
	maps.Copy(records, work.KeyRecord("toy", "key"))
	return records
}

func (l learner) load(of lesson.Lesson, records work.Records) (said string, notebooks []string) {
	said = l.do([]lesson.Lesson{of}, func(w *Workspace) (err error) {
		notebooks, err = w.Load(l.Context(), records)
		return err
	})
	return said, notebooks
}

func TestABrowsersWorkGoesInPlaceOrElseBeside(t *testing.T) {
	l, toy := newLearner(t), lessontest.New("toy")
	said, _ := l.load(toy, l.browserWork(toy, "// first"))
	lessontest.Mentions(t, said, "no lesson named gone")
	l.lab(toy)
	first := l.files()[toyNotebook]
	lessontest.Mentions(t, first, "// first")
	l.has(".iqbook/progress/toy/flag.json", "the browser's")

	l.write(".iqbook/progress/toy/flag.json", "mine")
	for _, step := range [][2]string{{"// first", toyNotebook}, {"// second", "01-toy.browser.ipynb"}, {"// third", "01-toy.browser-2.ipynb"}, {"// second", "01-toy.browser.ipynb"}} {
		if _, notebooks := l.load(toy, l.browserWork(toy, step[0])); len(notebooks) != 1 || notebooks[0] != step[1] || !strings.Contains(l.files()[step[1]], step[0]) {
			t.Errorf("%s went to %v, want %s", step[0], notebooks, step[1])
		}
	}
	l.has(toyNotebook, first)
	l.has(".iqbook/progress/toy/flag.json", "mine")
}

func TestABrowsersTurnBringsItsCapture(t *testing.T) {
	l, toy := newLearner(t), withYourTurn(lessontest.New("toy"))
	toy.Source += lessontest.Markdown("\n'''go your-turn\n%%\n'''\n\n> Hint: Look.\n\n'''go solution\n%%\nsolve()\n'''\n")
	l.lab(toy)
	own := l.files()[personalCapture]
	l.load(toy, l.browserWork(toy, "// my numbers"))
	if flag := l.personalFlag(); flag != lesson.PersonalSignal("key").Message {
		t.Errorf("the capture carries %s", flag)
	}
	l.has("captures/your-turn/toy.mine.txt", own)
}
