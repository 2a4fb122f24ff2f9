//go:build full

package e2e

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/internal/testing/livepage"
	"github.com/iqbook/iqbook/internal/testing/proctest"
	"github.com/iqbook/iqbook/lessons"
)

const (
	wrongLouder = "func louder(x []float64, factor float64) []float64 { return x }\n%%\nexercises.Louder(louder)"
	rightLouder = "func louder(x []float64, factor float64) []float64 { return dsp.Scale(x, factor) }\n%%\nexercises.Louder(louder)"
	endless     = "%%\nfmt.Println(\"so far\")\nfor {\n}"
)

func (p browserPage) saveWork(press string) string { return p.download(press, "iqbook-work.json") }

// download presses one of the toolbar's buttons, and returns the path of the file that it gives.
func (p browserPage) download(press, name string) string {
	p.t.Helper()
	dir := p.t.TempDir()
	must(chromedp.CallBrowser(p.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: dir}))(p.t)
	p.tap(button(press))
	path := filepath.Join(dir, name)
	proctest.Await(p.t, "the saved file", func() bool { _, err := os.Stat(path); return err == nil })
	return path
}

// give hands a file to one of the toolbar's buttons.
func (p browserPage) give(name, path string) {
	p.t.Helper()
	p.perform(chromedp.SetUploadFiles("#iqbook-"+name+"-file", []string{path}))
}

func TestALearnersWorkInABrowser(t *testing.T) {
	t.Parallel()
	server := servePlainly(t, wholeSite(t))
	address, exercise, spare := server.home+pageOf("start"), indexOf(t, "func louder"), indexOf(t, "Ada Lovelace")
	p := openLive(t, address)
	p.await("the buttons", button("start")+".checkVisibility()")
	if bytes := server.bytes.Load(); bytes > 2e6 {
		t.Errorf("a page that nobody has touched has downloaded %d bytes", bytes)
	}

	p.try(exercise, wrongLouder, "✘")
	first := server.bytes.Swap(0)
	p.awaitText(button("solved"), "0 of 5")
	p.try(exercise, rightLouder, "Right on all")
	p.awaitText(button("solved"), "1 of 5")
	p.rewrite(spare, endless)
	p.press(kb.Enter, shiftKey)
	p.awaitText(livepage.Cell(spare)+`.querySelector(".iqbook-result")`, "so far")
	p.tap(button("stop"))
	lessontest.Mentions(t, must(livepage.Await(p.tab(), spare))(t).Text(), "so far", "Interrupted.")

	found := func(p browserPage) {
		p.t.Helper()
		p.awaitSource(exercise, rightLouder)
		p.awaitSource(spare, endless)
		p.awaitText(livepage.Cell(exercise), "✓ solved")
	}
	p.perform(chromedp.Reload())
	found(p)
	p.runLive(indexOf(t, "exercise.Progress"), "start  1 of 4")
	t.Logf("the first visit downloaded %d bytes, and the second %d", first, server.bytes.Load())
	if first > 25e6 || server.bytes.Load() >= 1e6 {
		t.Error("that is too much")
	}

	p.step("two tabs", func(p browserPage) {
		ctx, closeTab := chromedp.NewContext(p.ctx)
		defer closeTab()
		other := browserPage{p.t, ctx}
		other.visit(address)
		found(other)
		other.rewrite(1, "// from the other tab")
	})
	p.awaitSource(1, "// from the other tab")

	saved := p.saveWork("save")
	p.step("another browser", func(p browserPage) {
		other := openLive(p.t, address)
		other.give("load", filepath.Join(wholeSite(p.t), "index.html"))
		other.awaitText(button("warnings"), "index.html is not saved work")
		other.rewrite(1, "// from the other browser")
		other.give("load", saved)
		found(other)
		other.awaitSource(1, "// from the other browser")
		other.awaitText(livepage.Cell(1)+`.querySelector(".iqbook-notices")`, "// from the other tab")
	})
	p.step("a workspace", func(p browserPage) {
		dir := p.t.TempDir()
		iqbook(p.t, "load", saved, "--dir", dir).expect(p.t, 0)
		lessontest.Mentions(p.t, lessontest.Files(p.t, dir)["01-start.ipynb"], "dsp.Scale(x, factor)", "from the other tab")
		lessontest.Mentions(p.t, iqbook(p.t, "progress", "--dir", dir).expect(p.t, 0).stdout, "1 of 4")
	})

	p.step("a newer site", func(p browserPage) {
		course, dir := lessons.All(), p.t.TempDir()
		course[0].Source = strings.NewReplacer(
			"## 2. Look closer\n", "## 2. Look closer\n\n```go\n%%\nfmt.Println(\"a new cell\")\n```\n",
			"func louder(x []float64, factor float64) []float64 {\n\t// Your code here.", "func louder(x []float64, factor float64) []float64 {\n\t// A new comment.",
			`show.Wave(wave[:100], "The first 100 numbers", height, show.Dots(), show.Grid(20))`, `fmt.Print("nothing like it")`,
		).Replace(course[0].Source)
		must(true, livepage.Build(p.t.Context(), dir, course, slices.Clone(course[:1]), p.t.Output()))(p.t)
		earlier := server.dir.Swap(&dir)
		defer server.dir.Store(earlier)
		p.perform(chromedp.Reload())
		p.awaitSource(exercise+1, rightLouder)
		p.awaitSource(spare+1, endless)
		p.awaitText(livepage.Cell(exercise+1)+`.querySelector(".iqbook-notices")`, "// A new comment.")
		p.awaitText(`document.querySelector("article")`, "// from the other tab")
		p.runLive(exercise+1, "Right on all")

		server.CloseClientConnections()
		server.Close()
		p.perform(chromedp.Reload())
		p.awaitSource(spare+1, endless)
		p.try(1, "%%\nx := []int{2, 1}\nsort.Ints(x)\nshow.Text(\"offline %v\", x)", "offline [1 2]")
		p.try(1, "%%\nfmt.Println(big.NewInt(1))", "needs the package math/big", "Connect to the network")
	})

	lessontest.Mentions(t, string(must(os.ReadFile(p.saveWork("reset")))(t)), "dsp.Scale(x, factor)")
	p.awaitText(livepage.Cell(exercise+1)+`.querySelector(".cm-content")`, "// A new comment.")
	p.awaitText(livepage.Cell(exercise+1), "✓ solved")
}

func TestABrowserThatWillNotStoreSaysSoFirst(t *testing.T) {
	t.Parallel()
	p := openLive(t, servePlainly(t, wholeSite(t)).home+pageOf("start"))
	evaluate[bool](p, `(() => {
		for (let size = 1 << 22, n = 0; size >= 1; ) try { localStorage.setItem(n++, "x".repeat(size)) } catch { size >>= 1 }
		return true;
	})()`)
	p.tap(button("start"))
	p.awaitText(button("warnings"), "not storing your work")
	p.try(indexOf(t, "func louder"), rightLouder, "Right on all")
	lessontest.Mentions(t, string(must(os.ReadFile(p.saveWork("save")))(t)), "dsp.Scale(x, factor)", "exercise-louder.json")
}
