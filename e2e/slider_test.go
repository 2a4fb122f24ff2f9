//go:build full

package e2e

import (
	"testing"

	"github.com/chromedp/chromedp"
)

// moveSlider clicks near the left end of the first slider on the page, and
// fails the test unless that changes both the picture and the value shown.
func (p browserPage) moveSlider(t *testing.T) {
	t.Helper()
	const (
		box   = `document.querySelector(".iqbook-slider")`
		state = `(box => [box.querySelector("output").textContent,
			...[...box.querySelectorAll("img")].filter(img => img.checkVisibility() && img.naturalWidth > 0).map(img => img.src)])(` + box + `)`
	)
	p.await("a slider", box)
	at := evaluate[[2]float64](p, `(async input => {
		input.scrollIntoView({block: "center", behavior: "instant"});
		await new Promise(resolve => setTimeout(resolve, 1000));
		const r = input.getBoundingClientRect();
		return [r.x + 4, r.y + r.height/2];
	})(`+box+`.querySelector("input"))`)
	before := evaluate[[]string](p, state)
	if err := chromedp.Do(p.ctx, chromedp.MouseClickXY(at[0], at[1])); err != nil {
		t.Fatal(err)
	}
	p.await("the slider to move", box+`.querySelector("input").value == 0`)
	after := evaluate[[]string](p, state)
	p.screenshot("slider")
	if len(before) != 2 || len(after) != 2 || before[0] == after[0] || before[1] == after[1] {
		t.Errorf("the slider showed %.40q, and then %.40q; want one picture each time, and both it and the value changed", before, after)
	}
}
