//go:build full

package e2e

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/iqbook/iqbook/internal/testing/livepage"
	"github.com/iqbook/iqbook/internal/testing/module"
)

// browserPage is a tab in headless Chromium.
type browserPage struct {
	t   *testing.T
	ctx context.Context
}

// openPage opens address in a new browser. If the test fails, a screenshot is taken.
func openPage(t *testing.T, address string) browserPage {
	t.Helper()
	// t.Context ends before the clean-up that takes the screenshot.
	ctx, stop, err := livepage.StartChromium(context.WithoutCancel(t.Context()))
	if err != nil {
		t.Fatal(err)
	}
	page := browserPage{t, ctx}
	t.Cleanup(func() {
		defer stop()
		if t.Failed() {
			page.screenshot("failure")
		}
	})
	if err := chromedp.Do(ctx, chromedp.Navigate(address)); err != nil {
		t.Fatal(err)
	}
	return page
}

// evaluate returns the value of a JavaScript expression, or of its promise.
func evaluate[T any](p browserPage, expression string) T {
	p.t.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
	if err != nil {
		p.t.Fatalf("%s: %v", expression, err)
	}
	return value
}

// await waits for a JavaScript expression to be true.
func (p browserPage) await(what, expression string) {
	p.t.Helper()
	poll := chromedp.Poll[bool]("Boolean("+expression+")", chromedp.WithPollingTimeout(5*time.Minute))
	if _, err := chromedp.Run(p.ctx, poll); err != nil {
		p.t.Fatalf("waiting for %s: %v", what, err)
	}
}

// choose clicks a command in one of JupyterLab's menus.
func (p browserPage) choose(menu, command string) {
	p.t.Helper()
	p.click(`[...document.querySelectorAll(".lm-MenuBar-item")].find(item => item.textContent == "` + menu + `")`)
	p.click(`document.querySelector('.lm-Menu-item[data-command="` + command + `"]:not(.lm-mod-disabled)')`)
}

// click waits for a JavaScript expression to find an element, and clicks its middle.
func (p browserPage) click(find string) {
	p.t.Helper()
	p.await(find, find)
	at := evaluate[[2]float64](p, "(box => [box.x + box.width/2, box.y + box.height/2])("+find+".getBoundingClientRect())")
	x, y := at[0], at[1]
	if err := chromedp.Do(p.ctx, chromedp.MouseEvent("mouseMoved", x, y), chromedp.MouseClickXY(x, y)); err != nil {
		p.t.Fatal(err)
	}
}

var shiftKey = chromedp.KeyModifiers(chromedp.ModifierShift)

// press sends each key to whatever has the focus.
func (p browserPage) press(keys string, options ...chromedp.KeyOption) {
	p.t.Helper()
	if err := chromedp.Do(p.ctx, chromedp.KeyEvent(keys, options...)); err != nil {
		p.t.Fatal(err)
	}
}

// screenshot saves the window in the folder $IQBOOK_SCREENSHOTS, if that is set.
func (p browserPage) screenshot(name string) {
	p.t.Helper()
	folder := os.Getenv("IQBOOK_SCREENSHOTS")
	if folder == "" {
		return
	}
	if !filepath.IsAbs(folder) {
		folder = filepath.Join(module.Root, folder)
	}
	png, err := chromedp.Run(p.ctx, chromedp.CaptureScreenshot())
	if err == nil {
		err = os.MkdirAll(folder, 0o755)
	}
	if err == nil {
		err = os.WriteFile(filepath.Join(folder, strings.ReplaceAll(p.t.Name(), "/", "-")+"-"+name+".png"), png, 0o644)
	}
	if err != nil {
		p.t.Errorf("screenshot: %v", err)
	}
}
