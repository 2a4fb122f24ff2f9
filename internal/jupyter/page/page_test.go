package page

import (
	"fmt"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/base/output"
	"github.com/iqbook/iqbook/internal/base/report"
)

// testPage writes each output that it shows as text, with a display in angle brackets.
type testPage struct {
	*Page
	t     *testing.T
	shown strings.Builder
}

func newTestPage(t *testing.T) *testPage {
	p := &testPage{t: t}
	p.Page = &Page{
		Spool: output.Spool(t.TempDir()),
		Write: func(_, text string) { p.shown.WriteString(text) },
		Show:  func(o output.Output) { fmt.Fprintf(&p.shown, "<%s>", o.Text) },
	}
	return p
}

func (p *testPage) show(o output.Output) {
	ticket, _, err := p.Spool.Put(o)
	if err != nil {
		p.t.Fatal(err)
	}
	p.Print(ticket)
}

func (p *testPage) expect(part string, times int) {
	p.t.Helper()
	if got := strings.Count(p.shown.String(), part); got != times {
		p.t.Errorf("%q is shown %d times, want %d", part, got, times)
	}
}

var verdict = output.Output{Text: "passed", Report: map[string]string{report.Lesson: "toy"}}

func TestAFloodOfTextIsCutAndItsVerdictIsNot(t *testing.T) {
	p := newTestPage(t)
	for i := range 1000 {
		p.Print(fmt.Sprintf("n=%d\nn=%d\nn=%d\n", 3*i, 3*i+1, 3*i+2))
	}
	p.show(verdict)
	p.Close(false)
	p.expect("n=", mostLines+tailLines)
	p.expect("n=499\n<A cell shows at most 500 lines", 1)
	p.expect("<passed><Lines left out: 2495. The text ended like this:\nn=2995\n", 1)
}

func TestOneLongLineOrTableIsCut(t *testing.T) {
	line, table := newTestPage(t), newTestPage(t)
	line.Complain("." + strings.Repeat("é", 1e6))
	line.expect("é", mostText/2-1)
	table.show(output.Output{Text: strings.Repeat("row\n", 1e4), HTML: "<table>"})
	table.expect("row\n", mostLines)
}

func TestAFloodOfOutputsIsCutAndItsVerdictIsNot(t *testing.T) {
	p := newTestPage(t)
	for range output.Most {
		p.show(output.Output{Text: "ours"})
		if p.Admits(2) {
			p.shown.WriteString("<relayed>")
		}
	}
	p.show(verdict)
	p.expect("<ours><relayed>", output.Most/2)
	p.expect("<relayed><A cell shows at most", 1)
	p.expect("<passed>", 1)
}

func TestWhatOnlyLooksLikeACrashIsShown(t *testing.T) {
	for _, failed := range []bool{false, true} {
		p := newTestPage(t)
		for _, text := range []string{"before\npanic: ", "boom\n", "exit status 2\n"} {
			p.Complain(text)
		}
		got := p.Close(failed) + "|" + p.shown.String()
		if want := map[bool]string{false: "|before\npanic: boom\nexit status 2\n", true: "panic: boom\n|before\n"}[failed]; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
