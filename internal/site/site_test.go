package site

import (
	"encoding/json"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/iqbook/iqbook/internal/base/report"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
)

var offered = []lesson.Lesson{{Name: "iq"}, {Name: "yellow6"}}

func page(cell notebook.Cell) string {
	l := Lesson{Lesson: lesson.Lesson{Message: "flag{Doppler_Shift_9}"}, Notebook: &notebook.Notebook{Cells: []notebook.Cell{cell}}}
	return l.markdown(offered)
}

// displaying returns a cell with one output, given as media types and their contents in turn.
func displaying(contents ...string) notebook.Cell {
	output := notebook.Output{Type: notebook.Display, Data: map[string]json.RawMessage{}}
	for pair := range slices.Chunk(contents, 2) {
		output.Data[pair[0]], _ = json.Marshal(pair[1])
	}
	return notebook.Cell{Type: notebook.Code, Source: "%%", Outputs: []notebook.Output{output}}
}

func showing(text string) notebook.Cell { return displaying("text/plain", text) }

func TestWhatGivesTheFlagAwayIsFolded(t *testing.T) {
	marked, submits := showing("a picture"), showing("900 bytes")
	marked.Spoiler, submits.Outputs[0].Metadata = true, map[string]any{report.Digest: "00"}
	for name, cell := range map[string]notebook.Cell{
		"a piece":               showing("··ppler_shif·"),
		"its start":             showing("····flag{Dop"),
		"its end":               showing("Shift_9} and"),
		"a damaged copy":        showing("fl·g{Do·pler·Shi·t_9·"),
		"its words":             showing("Doppler shift: 9"),
		"its bytes":             showing("1a666c61677b446f7070"),
		"its bytes, spaced":     showing("66 6C 61 67 7B 44 6F 70"),
		"another slider frame":  displaying("text/plain", "ci^dw", "text/html", `<img alt="ci^dw"><img alt="flag{Doppler_Shift_9}">`),
		"a letter to each cell": displaying("text/html", "<td>"+strings.Join(strings.Split("Doppler_Shift", ""), "</td><td>")+"</td>"),
		"a submission":          submits,
		"a marked cell":         marked,
	} {
		if got := page(cell); !strings.Contains(got, "<details") || strings.Index(got, "<details") < strings.Index(got, "```go") {
			t.Errorf("%s is not folded, or its code is:\n%s", name, got)
		}
	}
	for _, text := range []string{"The Doppler shift, in a flag{…}", "flag{some_words}", ""} {
		if got := page(showing(text)); strings.Contains(got, "<details") {
			t.Errorf("plain words are folded:\n%s", got)
		}
	}
}

func TestCodeThatSpellsTheFlagIsFolded(t *testing.T) {
	got := page(notebook.Cell{Type: notebook.Code, Source: `send("Doppler, shift 9")`})
	if !strings.HasPrefix(got, "<details") || !strings.HasSuffix(got, "</details>\n") {
		t.Errorf("the page is:\n%s", got)
	}
}

func TestAPictureWithNoHTMLIsShown(t *testing.T) {
	lessontest.Mentions(t, page(displaying("text/plain", `A "wave"`, "image/png", "AAAA")), `alt="A &#34;wave&#34;"`, "base64,AAAA")
}

func TestOutputStaysText(t *testing.T) {
	lessontest.Mentions(t, page(showing("<b>\n```\n")), "````{raw} html\n", "&lt;b&gt;")
}

func TestLinksLeadToPages(t *testing.T) {
	lessontest.Mentions(t, page(notebook.Cell{Type: notebook.Markdown, Source: "[next](02-iq.ipynb#am), [absent](13-gps.ipynb)"}), "[next](02-iq.md#am), absent")
	lessontest.Mentions(t, page(displaying("text/html", `<a href="02-iq.ipynb">iq</a> <a href="13-gps.ipynb">gps</a>`)), `<a href="02-iq.html">iq</a> <a >gps</a>`)
}

func TestAReferencePagesLinksLeadToPages(t *testing.T) {
	dir := t.TempDir()
	pages := fstest.MapFS{"glossary.md": {Data: []byte("[iq](../notebooks/03-iq.ipynb), [yellow6](../notebooks/07-yellow6.ipynb#top), [more](what-to-try.md)")}}
	if err := copyPages(dir, pages, offered); err != nil {
		t.Fatal(err)
	}
	want := "[iq](03-iq.md), [yellow6](07-yellow6.md#top), [more](what-to-try.md)"
	if got := lessontest.Files(t, dir)["glossary.md"]; got != want {
		t.Errorf("the page is %q, want %q", got, want)
	}
}

func TestOnlyAnEarlierSiteIsReplaced(t *testing.T) {
	first, second, dir := t.TempDir(), t.TempDir(), filepath.Join(t.TempDir(), "site")
	lessontest.Write(t, filepath.Join(first, "index.html"), "1")
	lessontest.Write(t, filepath.Join(first, "old/page.html"), "1")
	lessontest.Write(t, filepath.Join(second, "index.html"), "2")
	if err := install(first, dir); err != nil {
		t.Fatal(err)
	}
	lessontest.Write(t, filepath.Join(dir, "CNAME"), "mine")
	if err := install(second, dir); err != nil {
		t.Fatal(err)
	}
	if got := lessontest.Files(t, dir); !maps.Equal(got, map[string]string{"index.html": "2", "CNAME": "mine", manifest: "index.html\n"}) {
		t.Errorf("the folder holds %v", got)
	}
	_, err := NewBuilder(t.Context(), first, Source{}, io.Discard)
	lessontest.Fails(t, err, "not an iqbook site")
}
