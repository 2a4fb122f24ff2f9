//go:build full

package e2e

import (
	"cmp"
	"encoding/base64"
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/internal/testing/proctest"
	"github.com/iqbook/iqbook/lessons"
)

// sitePage is what a page holds once a browser has loaded it.
type sitePage struct {
	Links, Anchors, Loaded   []string
	Unfolded                 string   // the text that shows, with titles and alt text, in lower case
	Pictures                 []string // how each that is not folded ends, in base64
	Formulas, Figures, Blank int
}

const readSitePage = `({
	Links: [...document.querySelectorAll("a[href]")].map(a => a.href),
	Anchors: [...document.querySelectorAll("[id]")].map(e => e.id),
	Loaded: [...performance.getEntriesByType("resource").map(r => r.name),
		...[...document.querySelectorAll("[src], link[href]")].map(e => e.src || e.href).filter(url => !url.startsWith("data:"))],
	Unfolded: [document.title, document.body.innerText,
		...[...document.querySelectorAll(":is([alt], [title], [aria-label]):not(details *)")].flatMap(e => [e.alt, e.title, e.ariaLabel])].join("\n").toLowerCase(),
	Pictures: [...document.querySelectorAll("img:not(details *)")].map(img => img.src.slice(-64)),
	Formulas: document.querySelectorAll("math").length,
	Figures: document.querySelectorAll("img.iqbook-figure").length,
	Blank: [...document.images].filter(img => !img.naturalWidth || !img.alt).length,
})`

func (p browserPage) visit(address string) {
	p.t.Helper()
	p.perform(chromedp.Navigate(address))
}

func (p browserPage) perform(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	if err := chromedp.Do(p.ctx, steps...); err != nil {
		p.t.Fatal(err)
	}
}

// step runs a subtest in the same tab.
func (p browserPage) step(name string, test func(browserPage)) {
	p.t.Run(name, func(t *testing.T) {
		p := p
		p.t = t
		test(p)
	})
}

// serveFolder serves a folder on loopback, and fails the test if anything is asked for that it lacks.
func serveFolder(t *testing.T, dir string, files map[string]string) string {
	var missing sync.Map
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if _, found := files[strings.TrimPrefix(r.URL.Path, "/")]; !found && r.URL.Path != "/" && r.URL.Path != "/favicon.ico" {
			missing.Store(r.URL.Path, true)
		}
		http.FileServer(http.Dir(dir)).ServeHTTP(w, r)
	}))
	t.Cleanup(func() {
		server.Close()
		for path := range missing.Range {
			t.Errorf("a page asks for %s, which the site lacks", path)
		}
	})
	return server.URL + "/"
}

// builtSite is a site on the disk, and on a web server.
type builtSite struct {
	dir, home string
	files     map[string]string
	pages     map[string]sitePage
}

// openSite serves a site, and reads each of its pages in a new browser.
func openSite(t *testing.T, dir string) (builtSite, browserPage) {
	s := builtSite{dir: dir, files: lessontest.Files(t, dir), pages: map[string]sitePage{}}
	s.home = serveFolder(t, dir, s.files)
	browser := openPage(t, s.home)
	browser.perform(chromedp.EmulateViewport(phoneWidth, 800))
	for _, name := range slices.Sorted(maps.Keys(s.files)) {
		if strings.HasSuffix(name, ".html") && !strings.Contains(name, "/") {
			browser.visit(s.home + name)
			s.pages[name] = evaluate[sitePage](browser, readSitePage)
			browser.screenshot(name)
			browser.checkNothingIsCutOff(name)
		}
	}
	return s, browser
}

func (s builtSite) onDisk() string { return "file://" + s.dir + "/" }

func pageOf(lesson string) string {
	return strings.TrimSuffix(notebook.FileNames(lessons.All())[lesson], ".ipynb") + ".html"
}

// The command runs one lesson, which has a slider, a sound and links to the others.
func TestTheSiteCommand(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(t.TempDir(), "site")
	if o := iqbook(t, "site", dir, "--lesson", "start").expect(t, 0); o.stdout != filepath.Join(dir, "index.html")+"\n" {
		t.Error(o)
	}
	s, browser := openSite(t, dir)
	s.checkPages(t, lessons.All()[:1])
	s.checkNoFlagShows(t)
	browser.visit(s.onDisk() + pageOf("start"))
	browser.await("a sound to load", `document.querySelector("audio").duration > 0`)
	browser.await("a word on making it live", `document.querySelector("article").innerText.includes("site --serve") && !document.querySelector("article button:not(.iqbook-zoom)").checkVisibility()`)

	// Chromium keeps a page from a server in its back-forward cache, and none from the disk.
	browser.step("a slider, served", func(p browserPage) { p.checkSliderAfterSearchAndBack(s.home, true) })
	browser.step("a slider, from the disk", func(p browserPage) { p.checkSliderAfterSearchAndBack(s.onDisk(), false) })
	browser.step("zoom", browserPage.checkZoom)

	browser.step("served by the command", func(p browserPage) {
		var stdout, stderr liveOutput
		cmd := command(p.t.Context(), binary(p.t), "site", dir, "--lesson", "start", "--serve", "--port", "0")
		cmd.Stdout, cmd.Stderr = &stdout, &stderr
		must(true, cmd.Start())(p.t)
		p.t.Cleanup(func() { _ = cmd.Wait() })
		proctest.Await(p.t, "its address", func() bool { return strings.HasSuffix(stdout.String(), "/\n") })
		home := strings.TrimSpace(stdout.String())
		if !strings.HasPrefix(home, "http://127.0.0.1:") || strings.Contains(stderr.String(), "Ran start") {
			p.t.Errorf("it serves at %s, after saying %s", home, &stderr)
		}
		p.visit(home + pageOf("start"))
		p.runLive(indexOf(p.t, "exercise.Submit"), "Flag captured")
		iqbook(p.t, "site", "--serve", "--port", strings.Trim(home[len("http://127.0.0.1"):], ":/")).expect(p.t, 1, "--port")
	})
}

func TestTheSiteOfTheWholeCourse(t *testing.T) {
	t.Parallel()
	s, browser := openSite(t, wholeSite(t))
	s.checkPages(t, lessons.All())
	s.checkNoFlagShows(t)
	if s.pages[pageOf("yellow6")].Formulas == 0 {
		t.Error("yellow6 has no mathematics")
	}
	browser.step("search", func(p browserPage) { p.checkSearch(s.onDisk()) })
}

// checkPages checks the site's links and images, and that it has these lessons.
func (s builtSite) checkPages(t *testing.T, course []lesson.Lesson) {
	for name, page := range s.pages {
		for _, address := range page.Loaded {
			if !strings.HasPrefix(address, s.home) {
				t.Errorf("%s loads %s", name, address)
			}
		}
		for _, link := range page.Links {
			target, anchor, _ := strings.Cut(strings.TrimPrefix(link, s.home), "#")
			to, found := s.pages[cmp.Or(target, "index.html")]
			if strings.HasPrefix(link, s.home) && (!found || anchor != "" && !slices.Contains(to.Anchors, anchor)) {
				t.Errorf("%s links to %s, which is not there", name, link)
			}
		}
		if page.Blank > 0 || strings.Contains(page.Unfolded, "$$") {
			t.Errorf("%s has %d images that are broken or lack alt text, or a formula left as it was typed", name, page.Blank)
		}
	}
	for _, l := range course {
		if figures := s.pages[pageOf(l.Name)].Figures; figures < 8 {
			t.Errorf("%s has %d figures", l.Name, figures)
		}
		if !slices.Contains(s.pages["index.html"].Links, s.home+pageOf(l.Name)) {
			t.Errorf("the contents lack %s", l.Name)
		}
	}
}

// checkNoFlagShows looks for each lesson's flag on each page, and in the search index, which gives the excerpts.
func (s builtSite) checkNoFlagShows(t *testing.T) {
	texts := map[string]string{"the search index": strings.ToLower(s.files["searchindex.js"])}
	for name, page := range s.pages {
		texts[name] = page.Unfolded
	}
	for _, l := range lessons.All() {
		for _, sign := range signsOf(l.Message) {
			for name, text := range texts {
				if found := sign.FindString(text); found != "" {
					t.Errorf("%s shows %q, from the flag of %s", name, found, l.Name)
				}
			}
		}
		answer := base64.StdEncoding.EncodeToString(l.Answer(l.Message))
		if slices.ContainsFunc(s.pages[pageOf(l.Name)].Pictures, func(end string) bool { return strings.HasSuffix(answer, end) }) {
			t.Errorf("%s shows the picture that is its answer", l.Name)
		}
	}
}

// signsOf matches all of a flag's words in a row, and any eight of its
// characters in hex, or as they are if they are more than a plain word.
func signsOf(flag string) (signs []*regexp.Regexp) {
	add := func(pattern string) { signs = append(signs, regexp.MustCompile(pattern)) }
	inner := strings.TrimSuffix(flag[strings.Index(flag, "{")+1:], "}")
	add(strings.ReplaceAll(strings.ToLower(inner), "_", `[\W_]*`))
	for from := range len(flag) - 7 {
		piece := flag[from : from+8]
		add(strings.ReplaceAll(fmt.Sprintf("% x", piece), " ", " ?"))
		if strings.ContainsAny(piece, "{_}0123456789") {
			add(regexp.QuoteMeta(strings.ToLower(piece)))
		}
	}
	return signs
}
