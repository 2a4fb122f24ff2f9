// Package page keeps what a running cell shows to what a browser can bear, and says what it left out.
package page

import (
	"fmt"
	"regexp"
	"strings"
	"sync/atomic"

	"github.com/iqbook/iqbook/internal/base/output"
	"github.com/iqbook/iqbook/internal/base/paint"
	"github.com/iqbook/iqbook/internal/jupyter/program"
)

const (
	// mostBytes of pictures and sound leave a tab usable. The longest sound has 15 MB.
	mostBytes = 64 << 20
	// mostPrinted stops the cell, since what we have yet to read is queued without limit.
	mostPrinted = 100 << 20
	// longestCrash holds a hundred calls in each of some dozens of goroutines.
	longestCrash = 1 << 20
)

// Page is what one run of a cell has shown.
type Page struct {
	Spool     output.Spool
	Write     func(stream, text string) // of stdout or stderr
	Show      func(output.Output)       // once it is drawn
	HowToStop string                    // a sentence

	printed       atomic.Int64 // bytes, shown or not
	text          budget
	outputs, size int
	full          bool   // the learner has been told that outputs are left out
	partial       string // may be the start of a ticket
	crash         string // standard error, from where it began to look like one
	ending        string // GoNB's own word on how the program ended
}

// gonbEnding is how GoNB tells that a program or a shell command has failed.
var gonbEnding = regexp.MustCompile(`^(\^C\n)?(exit status \d+|signal: .+)\n$`)

// Flooded says why the cell must be stopped for what it has printed, or returns "". Any goroutine may call it.
func (p *Page) Flooded() string {
	if p.printed.Load() <= mostPrinted {
		return ""
	}
	return fmt.Sprintf("stopped, after printing over %d MB. Look for a loop that never ends, or print less in it.", mostPrinted>>20)
}

// Print takes some of the cell's standard output, with the tickets in it.
func (p *Page) Print(printed string) {
	p.printed.Add(int64(len(printed)))
	for p.partial += printed; ; {
		text, name, rest := output.CutTicket(p.partial)
		p.write("stdout", text)
		if p.partial = rest; name == "" {
			return
		}
		if err := p.display(name); err != nil {
			p.Note("An output was lost: " + err.Error() + ".")
		}
	}
}

// Complain takes some of its standard error.
func (p *Page) Complain(text string) {
	p.printed.Add(int64(len(text)))
	p.write("stderr", p.ending) // it was a shell command's, since more has come
	p.ending = ""
	switch start := program.CrashStart(text); {
	case gonbEnding.MatchString(text):
		p.ending = text
	case p.crash != "":
		p.crash += text[:max(0, min(len(text), longestCrash-len(p.crash)))]
	case start >= 0:
		p.write("stderr", text[:start])
		p.crash = text[start:]
	default:
		p.write("stderr", text)
	}
}

// display shows an output from the spool. A verdict gets through whatever has been printed.
func (p *Page) display(name string) error {
	o, err := p.Spool.Take(name)
	if err != nil {
		return err
	}
	most := output.Most
	if o.IsVerdict() {
		most *= 2
	}
	if !p.admits(len(o.HTML)+len(o.PNG), most) {
		return nil
	}
	if o.Report == nil && !p.text.take(o.Text+"\n") {
		p.write("stdout", o.Text+"\n")
		return nil
	}
	if o.Drawing != nil {
		if o, err = paint.Finish(o); err != nil {
			return err
		}
		p.size += len(o.HTML) + len(o.PNG)
	}
	p.Show(o)
	return nil
}

// Admits counts an output of this size that is not the library's, and reports whether there is room for it.
func (p *Page) Admits(size int) bool { return p.admits(size, output.Most) }

// admits counts an output of this size, and reports whether there is room for it among so many.
func (p *Page) admits(size, most int) bool {
	if p.outputs < most && p.size+size <= mostBytes*most/output.Most {
		p.outputs, p.size = p.outputs+1, p.size+size
		return true
	}
	if !p.full {
		p.Note(fmt.Sprintf("A cell shows at most %d figures and other outputs, or %d MB of them. The rest are left out. %s", output.Most, mostBytes>>20, p.HowToStop))
	}
	p.full = true
	return false
}

func (p *Page) write(stream, text string) {
	shown, justFull := p.text.cut(text)
	if shown != "" {
		p.Write(stream, shown)
	}
	if justFull {
		p.Note(fmt.Sprintf("A cell shows at most %d lines of text, or %d kB. The rest is left out, but for its end. %s", mostLines, mostText/1000, p.HowToStop))
	}
}

// Note speaks for the kernel. As an output of its own, it stays in sight below text that scrolls.
func (p *Page) Note(text string) {
	p.Show(output.Output{Text: text})
}

// Close shows what has been held back. If the cell failed, it returns any crash's report in place of showing it.
func (p *Page) Close(failed bool) (crash string) {
	p.write("stdout", p.partial)
	if failed {
		crash = p.crash
	} else {
		p.write("stderr", p.crash+p.ending)
	}
	if lines, tail := p.text.leftOut(); tail != "" {
		p.Note(fmt.Sprintf("Lines left out: %d. The text ended like this:\n%s", lines, strings.TrimSuffix(tail, "\n")))
	}
	return crash
}
