//go:build full

package e2e

import (
	"flag"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/base/report"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/testing/livepage"
	"github.com/iqbook/iqbook/lessons"
)

var everyCell = flag.Bool("every-cell", false, "run every lesson whole in the browser, and not only three")

// wholeLessons are the first, a write-up, and the one whose check runs a program twice.
var wholeLessons = []string{"start", "yellow6", "scratch"}

func TestLessonsInChromiumGiveWhatGoNBDoes(t *testing.T) {
	t.Parallel()
	server := servePlainly(t, wholeSite(t))
	browser := openLive(t, server.home)
	for _, l := range lessons.All() {
		browser.step(l.Name, func(p browserPage) {
			checkLesson(p.t, p.tab(), server.home, l.Name, *everyCell || slices.Contains(wholeLessons, l.Name))
		})
	}
}

func TestTheFirstLessonInFirefox(t *testing.T) {
	t.Parallel()
	server := servePlainly(t, wholeSite(t))
	tab, stop, err := livepage.StartFirefox(t.Context(), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	defer stop()
	checkLesson(t, tab, server.home, "start", true)
}

var number = regexp.MustCompile(`-?\d[\d.e-]*`)

// checkLesson runs a lesson's flag cells as shipped; or else all its cells, and then its exercises solved.
func checkLesson(t *testing.T, tab livepage.Tab, home, name string, whole bool) {
	do := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	do(tab.Visit(home))
	must(tab.Evaluate(`localStorage.clear() ?? ""`))(t) // as each lesson in notebooks/ had a workspace of its own
	do(tab.Visit(home + pageOf(name)))
	published := must(livepage.Published(lessons.All(), lessonNamed(name)))(t)
	code := slices.DeleteFunc(slices.Clone(published.Cells), func(c notebook.Cell) bool { return c.Type != notebook.Code })
	captured := false
	for index, cell := range code {
		want := livepage.InGoNB(cell)
		if !whole && !strings.Contains(want.Shown, "Flag captured") {
			continue
		}
		got := must(livepage.Run(tab, index))(t)
		captured = captured || strings.Contains(got.Shown, "Flag captured")
		expected := strings.ReplaceAll(want.Text(), ".ipynb", ".html")
		same := got.Text() == expected || strings.Contains(cell.Source, "your-turn/") // whose capture is personal
		// A cell that draws random numbers differs from itself, and is held to all but those.
		if !same && must(livepage.Run(tab, index))(t).Text() != got.Text() {
			same = number.ReplaceAllString(got.Text(), "") == number.ReplaceAllString(expected, "")
		}
		if got.Failed || !same {
			t.Errorf("code cell %d gives\n%s\nand in notebooks/, from GoNB,\n%s", index+1, got.Text(), want.Text())
		}
	}
	if !captured {
		t.Error("no cell captured the flag")
	}
	if !whole {
		return
	}

	do(livepage.Store(tab, livepage.Edits(published, generated(t, name, notebook.Solutions))))
	do(tab.Visit(home + pageOf(name)))
	for index, cell := range code {
		if cell.Exercise == "" {
			continue
		}
		got := must(livepage.Run(tab, index))(t)
		label := must(tab.Evaluate(livepage.Cell(index) + `.querySelector(".iqbook-label").textContent`))(t)
		if got.Failed || !strings.Contains(label, "solved") || cell.Exercise == report.YourTurn && !strings.Contains(got.Shown, "Your own flag, captured") {
			t.Errorf("the solution of %s is labelled %q, and gives\n%s", cell.Exercise, label, got.Text())
		}
	}
}
