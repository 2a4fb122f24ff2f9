//go:build full

package e2e

import (
	"context"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/course/work"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/internal/testing/livepage"
	"github.com/iqbook/iqbook/internal/testing/module"
	"github.com/iqbook/iqbook/lessons"
)

var buildWholeSite = sync.OnceValues(func() (string, error) {
	dir := filepath.Join(binaryDir, "site")
	return dir, livepage.Build(context.Background(), dir, lessons.All(), lessons.All(), os.Stderr)
})

// wholeSite returns the folder of the whole course's site, built once from notebooks/, which has been run already.
func wholeSite(t *testing.T) string {
	t.Helper()
	module.Uncached()
	dir, err := buildWholeSite()
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

// plainServer serves a folder under a path, with no compression and no headers but a file's own.
type plainServer struct {
	*httptest.Server
	home   string
	dir    atomic.Pointer[string]
	bytes  atomic.Int64 // of all its answers' bodies
	others atomic.Int64 // requests that did more than ask for a file
}

type countingWriter struct {
	http.ResponseWriter
	bytes *atomic.Int64
}

func (w countingWriter) Write(data []byte) (int, error) {
	w.bytes.Add(int64(len(data)))
	return w.ResponseWriter.Write(data)
}

func servePlainly(t *testing.T, dir string) *plainServer {
	const path = "/some one/course/"
	s := new(plainServer)
	s.dir.Store(&dir)
	s.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method != http.MethodGet && r.Method != http.MethodHead || r.ContentLength > 0 {
			s.others.Add(1)
		}
		http.StripPrefix(path, http.FileServer(http.Dir(*s.dir.Load()))).ServeHTTP(countingWriter{w, &s.bytes}, r)
	}))
	t.Cleanup(s.Close)
	s.home = s.URL + strings.ReplaceAll(path, " ", "%20")
	return s
}

func lessonNamed(name string) lesson.Lesson {
	return lessons.All()[slices.IndexFunc(lessons.All(), func(l lesson.Lesson) bool { return l.Name == name })]
}

func generated(t *testing.T, name string, fill notebook.Exercises) *notebook.Notebook {
	t.Helper()
	nb, err := notebook.Generate(lessons.All(), lessonNamed(name), fill)
	if err != nil {
		t.Fatal(err)
	}
	return nb
}

// indexOf returns which of the first lesson's code cells is the first to hold some text.
func indexOf(t *testing.T, text string) int {
	t.Helper()
	index := slices.IndexFunc(generated(t, "start", notebook.Blanks).CodeCells(), func(c work.Cell) bool { return strings.Contains(c.Original, text) })
	if index < 0 {
		t.Fatalf("no cell has %q", text)
	}
	return index
}

// openLive opens a lesson in a new browser that says yes to every question.
func openLive(t *testing.T, address string) browserPage {
	t.Helper()
	p := openPage(t, address)
	p.agree()
	return p
}

func (p browserPage) agree() {
	dialogs := chromedp.Events(p.ctx, page.JavascriptDialogOpening)
	go func() {
		for _, err := range dialogs {
			if err != nil {
				return
			}
			_, _ = chromedp.Call(p.ctx, page.HandleJavaScriptDialog, page.HandleJavaScriptDialogParams{Accept: true}) // the tab may have closed
		}
	}()
}

func (p browserPage) tab() livepage.Tab { return livepage.Chromium{Context: p.ctx} }

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// runLive presses a cell's Run button, and expects phrases in its result.
func (p browserPage) runLive(index int, phrases ...string) livepage.Result {
	p.t.Helper()
	r := must(livepage.Run(p.tab(), index))(p.t)
	lessontest.Mentions(p.t, r.Text(), phrases...)
	return r
}

// tap scrolls to an element, and clicks it with the mouse.
func (p browserPage) tap(element string) {
	p.t.Helper()
	p.await(element, element)
	p.perform(p.aimAlong(element, 0.5))
}

func button(id string) string { return `document.getElementById("iqbook-` + id + `")` }

// rewrite clicks in a cell, and types over all of it.
func (p browserPage) rewrite(index int, source string) {
	p.t.Helper()
	editor := livepage.Cell(index) + `.querySelector(".cm-content")`
	p.tap(livepage.Cell(index) + `.querySelector(".cm-content, .highlight-go")`)
	p.await("the editor to have the focus", editor+` && document.activeElement == `+editor)
	p.press("a", chromedp.KeyModifiers(chromedp.ModifierCtrl))
	must(chromedp.Call(p.ctx, input.InsertText, input.InsertTextParams{Text: source}))(p.t)
	p.awaitSource(index, source)
}

// try rewrites a cell, runs it with Shift+Enter, and expects phrases in its result.
func (p browserPage) try(index int, source string, phrases ...string) {
	p.t.Helper()
	p.rewrite(index, source)
	p.press(kb.Enter, shiftKey)
	lessontest.Mentions(p.t, must(livepage.Await(p.tab(), index))(p.t).Text(), phrases...)
}

func (p browserPage) awaitSource(index int, source string) {
	p.t.Helper()
	evaluate[bool](p, livepage.Cell(index)+`.scrollIntoView({block: "center", behavior: "instant"}), true`) // an editor draws only what is in sight
	p.await("a cell to hold "+source, `[...`+livepage.Cell(index)+`.querySelectorAll(".cm-line")].map(line => line.textContent).join("\n") == `+strconv.Quote(source))
}

// awaitText waits for an element to say something.
func (p browserPage) awaitText(element, text string) {
	p.t.Helper()
	p.await(text, element+`?.textContent.includes(`+strconv.Quote(text)+`)`)
}
