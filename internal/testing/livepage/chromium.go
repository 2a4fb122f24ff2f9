package livepage

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"slices"

	"github.com/chromedp/chromedp"
)

// StartChromium starts a headless browser with an empty profile, and returns the context of its tab.
func StartChromium(ctx context.Context) (tab context.Context, stop func(), err error) {
	names := []string{
		"google-chrome", "google-chrome-stable", "chromium", "chromium-browser",
		"/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
	}
	at := slices.IndexFunc(names, func(name string) bool { _, err := exec.LookPath(name); return err == nil })
	if at < 0 {
		return nil, nil, errors.New("there is no chromium or google-chrome on PATH; install one, or run scripts/test without --full")
	}
	ctx, closeBrowser := chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(names[at]),
		chromedp.WindowSize(1280, 1400),
		chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0),
	)...)
	tab, closeTab := chromedp.NewContext(ctx)
	return tab, func() { closeTab(); closeBrowser() }, nil
}

// Chromium is the [Tab] of a context from [StartChromium].
type Chromium struct{ context.Context }

// Visit implements [Tab].
func (c Chromium) Visit(address string) error { return chromedp.Do(c, chromedp.Navigate(address)) }

// Evaluate implements [Tab].
func (c Chromium) Evaluate(expression string) (string, error) {
	return chromedp.Run(c, chromedp.Evaluate[string](expression, chromedp.EvalAwaitPromise))
}
