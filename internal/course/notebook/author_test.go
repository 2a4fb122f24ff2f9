package notebook_test

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/iqbook/iqbook/internal/base/report"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/lessons"
)

// throughJupyter returns what comes back of a lesson.md from its saved notebook.
func throughJupyter(t testkit.Fataler, source, checks string) (string, string) {
	t.Helper()
	data, err := notebook.ForAuthor(source, checks).Encode()
	if err != nil {
		t.Fatalf("%v", err)
	}
	nb, err := notebook.Decode(data)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return nb.Authored("")
}

func TestEveryLessonComesBackFromItsAuthorsNotebook(t *testing.T) {
	course := lessons.All()
	for _, l := range course {
		back := l
		back.Source, _ = throughJupyter(t, l.Source, "")
		if !reflect.DeepEqual(strings.Fields(back.Source), strings.Fields(l.Source)) {
			t.Errorf("%s came back with other words", l.Name)
		}
		want, _ := notebook.Generate(course, l, notebook.Blanks)
		if got, err := notebook.Generate(course, back, notebook.Blanks); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s came back as another notebook: %v", l.Name, err)
		}
	}
}

// awkward lines make lessons with every kind of mistake.
var awkward = []string{"# Title", "## Step", "", "", "prose é", "  indented", "> Hint: look", "%%", "x := 1", "```", "```", "```", "````", "~~~", "```go", "```go",
	"```go figure", "```go figures=3", "```go figure spoiler", "```go exercise=a", "```go solution", "```go nonsense", "```golang", "````markdown", "//iqbook:figure",
	"// The checks of the exercises, from exercises.go."}

func keepsEveryLine(t testkit.Fataler, source string) {
	once, _ := throughJupyter(t, source, "")
	rest := once
	for line := range strings.Lines(source) {
		if line = strings.TrimSpace(line); !strings.Contains(line, "```") && !strings.Contains(line, "~~~") {
			var found bool
			if _, rest, found = strings.Cut(rest, line); !found {
				t.Fatalf("%q is lost from %q in %q", line, source, once)
			}
		}
	}
}

func TestNoTextIsLostOnTheWayThroughANotebook(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		source := strings.Join(rapid.SliceOfN(rapid.SampledFrom(awkward), 0, 40).Draw(t, "lines"), "\n")
		keepsEveryLine(t, source)
		once, _ := throughJupyter(t, source, "")
		if twice, _ := throughJupyter(t, once, ""); twice != once {
			t.Fatalf("%q went on changing, to %q", once, twice)
		}
		if _, checks := throughJupyter(t, source, "func check() {}"); checks != "func check() {}" {
			t.Fatalf("the checks came back as %q", checks)
		}
	})
}

func FuzzForAuthor(f *testing.F) {
	f.Add(strings.Join(awkward, "\n"))
	f.Fuzz(func(t *testing.T, source string) {
		if utf8.ValidString(source) {
			keepsEveryLine(t, source)
		}
	})
}

func TestCodeWrittenInJupyterComesBackAsItWas(t *testing.T) {
	testkit.Property(t, func(t *rapid.T) {
		nb := &notebook.Notebook{}
		for range rapid.IntRange(1, 5).Draw(t, "cells") {
			code := "// a\n" + strings.Join(rapid.SliceOfN(rapid.SampledFrom(awkward), 0, 8).Draw(t, "lines"), "\n") + "\n// z"
			nb.Cells = append(nb.Cells, notebook.Cell{Type: notebook.Markdown, Source: "Look."},
				notebook.Cell{Type: notebook.Code, Source: code, Figures: new(rapid.IntRange(0, 3).Draw(t, "figures"))})
		}
		source, _ := nb.Authored("")
		if got := notebook.ForAuthor(source, "").Cells; !reflect.DeepEqual(got, nb.Cells) {
			t.Fatalf("got %+v from %q", got, source)
		}
	})
}

func TestWhatOnlyANotebookHasIsPutInWords(t *testing.T) {
	png := map[string]json.RawMessage{"image/png": json.RawMessage(`"AAAA\n"`)}
	figure := notebook.Output{Type: notebook.Display, Data: png, Metadata: map[string]any{report.Figure: "A wave"}}
	nb := &notebook.Notebook{Cells: []notebook.Cell{
		{Type: notebook.Markdown, Source: "# T\n![a](attachment:my%20wave.png)\n```go\nshown()\n```", Attachments: map[string]map[string]json.RawMessage{"my wave.png": png}},
		{Type: "raw", Source: "raw"},
		{Type: notebook.Code, Source: "ran()", Count: new(1), Outputs: []notebook.Output{figure, figure}},
		{Type: notebook.Code, Source: "failed()", Count: new(2), Figures: new(1), Outputs: []notebook.Output{{Type: notebook.Error}}},
		{Type: notebook.Code, Source: "cleared()"},
		{Type: notebook.Code, Source: "// iqbook: exercise=a\nblank()"},
		{Type: notebook.Code},
	}}
	want := lessontest.Markdown("# T\n![a](data:image/png;base64,AAAA)\n'''golang\nshown()\n'''\n\n'''text\nraw\n'''\n\n'''go figures=2\nran()\n'''\n\n" +
		"'''go figure\nfailed()\n'''\n\n'''go figure\ncleared()\n'''\n\n'''go exercise=a\nblank()\n'''\n")
	if got, _ := nb.Authored(lessontest.Markdown("'''go figure\ncleared()\n'''")); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
