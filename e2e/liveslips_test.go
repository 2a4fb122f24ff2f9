//go:build full

package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/internal/testing/livepage"
)

func TestALearnersSlipsOnALivePage(t *testing.T) {
	t.Parallel()
	p := openLive(t, servePlainly(t, wholeSite(t)).home+pageOf("start"))
	const cell = 1
	result := livepage.Cell(cell) + `.querySelector(".iqbook-result")`

	// Keys count from the click on, though the editor has yet to come, and the theme's search takes none.
	p.tap(livepage.Cell(cell) + `.querySelector(".highlight-go")`)
	p.press("/* early */")
	p.awaitText(livepage.Cell(cell)+`.querySelector(".cm-content")`, "/* early */")
	p.press("/* late */")
	p.awaitText(livepage.Cell(cell)+`.querySelector(".cm-content")`, "/* early *//* late */")

	p.try(cell, "%%\nvar kept [][]byte\nfor {\n\tkept = append(kept, make([]byte, 1<<26))\n}", "line 4: stopped, for using over 768 MB")
	p.try(cell, "var huge [1 << 30]byte\n%%\nfmt.Println(huge[len(os.Args)])", "over 768 MB")
	p.try(cell, "func fine() {}\nfunc down(n int) int { return down(n+1) + 1 }\n%%\ndown(0)", "line 2: panic: stack overflow: down calls itself")
	p.try(cell, "%%\nfor { os.WriteFile(\"again\", nil, 0o666) }", "stopped, after 5000")
	p.try(cell, "import \"net/http\"\n%%\nhttp.Get(\"\")", "line 1: this page has no package net/http")
	p.try(cell, "import \"syscall/js\"\n%%\njs.Global()", "no package syscall/js")
	p.try(cell, "!ls", "a command for GoNB")
	p.try(cell, "%%\nexercise.Must(radio.Open(\"rtl_tcp://127.0.0.1:1234\"))", "a web page cannot reach a radio")

	p.rewrite(cell, "%%\nfor n := 0; ; n++ { fmt.Println(n) }")
	p.tap(button("run-all"))
	p.awaitText(result, "A cell shows at most 500 lines")
	p.tap(button("stop"))
	flood := must(livepage.Await(p.tab(), cell))(t)
	if lessontest.Mentions(t, flood.Shown, "Interrupted."); strings.Count(flood.Printed, "\n") != 500 {
		t.Errorf("a flood shows %d lines", strings.Count(flood.Printed, "\n"))
	}
	p.await("the cells that waited to be dropped", livepage.Cell(cell+1)+`.dataset.state == "idle"`)

	p.try(cell, "%%\nos.WriteFile(\"note\", []byte(`<b id=bold>&lt;`), 0o666)")
	p.try(cell, "%%\nnote, _ := os.ReadFile(\"note\")\nfmt.Printf(\"%s\", note)\nshow.Text(\"%s\", note)\nshow.Wave(wave, string(note))\npanic(string(note))")
	if evaluate[bool](p, `!!document.getElementById("bold") || `+result+`.textContent.split("<b id=bold>&lt;").length != 4`) {
		t.Error("what a cell prints has not stayed text")
	}

	p.step("deleting a cell that is running", func(p browserPage) {
		p.tap(livepage.Cell(cell) + `.querySelector("[aria-label^=Add]")`)
		p.awaitText(livepage.Cell(cell+1), "Delete")
		p.rewrite(cell+1, endless)
		p.press(kb.Enter, shiftKey)
		p.awaitText(livepage.Cell(cell+1)+`.querySelector(".iqbook-result")`, "so far")
		p.tap(livepage.Cell(cell+1) + `.querySelector("[aria-label^=Delete]")`)
		p.await("it to stop and go", button("stop")+`.ariaDisabled == "true" && !document.querySelector("[aria-label^=Delete]")`)
	})
	p.step("a slider and a sound", func(p browserPage) {
		p.runLive(indexOf(p.t, "show.Slider"))
		evaluate[bool](p, `document.querySelector(".iqbook-result input[type=range]").focus() ?? true`)
		p.press(kb.End)
		p.await("the last frame", `document.querySelector(".iqbook-result .iqbook-slider > span:last-of-type img").checkVisibility()`)
		p.runLive(indexOf(p.t, "show.Audio"))
		p.await("a sound to load", `document.querySelector(".iqbook-result audio").duration > 0`)
	})
	p.step("by keyboard", func(p browserPage) {
		p.rewrite(cell, "%%\ndsp")
		p.press(".Scal")
		p.awaitText(`document.querySelector(".cm-tooltip-autocomplete")`, "Scale")
		p.press(kb.Escape + kb.Escape + kb.Tab)
		p.await("Escape and Tab to leave the editor", `/^Run cell \d+$/.test(document.activeElement.ariaLabel)`)
		p.press(kb.Tab + kb.Enter)
		p.awaitText(livepage.Cell(cell)+`.querySelector(".cm-content")`, "The first 100 numbers")
		p.press(kb.Enter, shiftKey)
		p.press(kb.Enter, shiftKey)
		lessontest.Mentions(p.t, must(livepage.Await(p.tab(), cell+1))(p.t).Shown, "One sample from each step")
		p.awaitText(button("spoken"), "One sample from each step")
	})
}

func TestACaptureDroppedOnTheMysteryLesson(t *testing.T) {
	t.Parallel()
	server := servePlainly(t, wholeSite(t))
	p := openLive(t, server.home+pageOf("mystery"))
	path := filepath.Join(t.TempDir(), "<img id=picture src=x> \"`.wav")
	lessontest.Transmit(t, lessonNamed("yellow6").Captures[1], path, "flag{dropped}", 5)
	p.await("the buttons", button("start")+".checkVisibility()")
	for _, kind := range []input.DispatchDragEventType{"dragEnter", "dragOver", "drop"} {
		data := &input.DragData{Items: []*input.DragDataItem{}, Files: []string{path}, DragOperationsMask: 1}
		must(chromedp.Call(p.ctx, input.DispatchDragEvent, input.DispatchDragEventParams{Type: kind, X: 640, Y: 600, Data: data}))(t)
	}
	p.awaitText(button("notes"), filepath.Base(path))
	p.awaitText(livepage.Cell(1), "myCapture")
	lessontest.Mentions(t, must(livepage.Await(p.tab(), 1))(t).Text(), "Spectrogram: Your capture", "QPSK")
	p.screenshot("dropped")

	empty := filepath.Join(t.TempDir(), "empty.cu8")
	must(true, os.WriteFile(empty, nil, 0o666))(t)
	p.give("capture", empty)
	p.await("the empty file to be refused", `[...document.querySelectorAll(".iqbook-stderr")].some(box => /empty.cu8.*empty/.test(box.textContent))`)
	if server.others.Load() > 0 || evaluate[bool](p, `!!document.getElementById("picture")`) {
		t.Error("the file was sent, or its name has not stayed text")
	}
}
