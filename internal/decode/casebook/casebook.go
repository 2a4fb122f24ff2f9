// Package casebook writes the notebook that repeats what decode did with one capture.
//
// The templates in steps/ give a lesson.md, with « and » round their actions.
// Text from outside reaches it only through [prose], [codeSpan] and strconv.Quote.
package casebook

import (
	"context"
	"embed"
	"fmt"
	"go/format"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"text/template"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/base/soundfile"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/decode"
	"github.com/iqbook/iqbook/pkg/chain"
)

//go:embed steps
var steps embed.FS

// page is what the templates see.
type page struct {
	decode.Result
	route
	Source   *source
	Others   []other
	Painting *painting // nil if there is no call for one
	Ending   *ending   // of a walkthrough

	templates *template.Template
	link      func(lesson string) string
	imports   imports
	declared  map[string]int
	number    int
	untold    []chain.Finding
}

// route is the steps to one signal's data.
type route struct {
	Start  string // the function that gives the part of the capture
	Stages []*stage
}

// Last names the function that gives that data.
func (r route) Last() string { return r.after(len(r.Stages)) }

func (r route) after(steps int) string {
	if steps == 0 {
		return r.Start
	}
	return r.Stages[steps-1].Out
}

// OfSignal names the function that gives the samples in which the best signal was found.
func (p *page) OfSignal() string {
	steps := 0
	for _, link := range p.Chain.Signal().Links() {
		steps += len(link.Steps)
	}
	return p.after(steps)
}

// other is a signal that is not the best.
type other struct {
	decode.Signal
	route
	Says string // in Markdown
	Own  *span  // the samples of the notebook's file that it was read from, if they are not the best signal's
}

// newOther leaves Start empty if the notebook's file lacks the signal's part, as what was saved of a pipe may.
func (p *page) newOther(ctx context.Context, s decode.Signal) (o other, err error) {
	o = other{Signal: s, Says: quoted(s.Findings)}
	data := p.Source.data
	switch shift := p.Source.Start - p.Part.Start; {
	case s.Part == p.Part:
		o.Start = p.Start
	case p.Source.Saved && (s.Part.Start < p.Part.Start || s.Part.End > p.Part.End):
		return o, nil
	default:
		o.Start, o.Own = p.unused(p.Start), &span{s.Part.Start + shift, s.Part.End + shift}
		data = chain.FromFile(p.Source.input.File, s.Part.Start, s.Part.End-s.Part.Start)
	}
	o.Stages, err = p.newStages(ctx, o.Start, data, s.Chain)
	return o, err
}

// Notebook returns the content of the notebook that is to be saved at path. If
// [SamplesPath] names a file, the notebook reads that.
func Notebook(ctx context.Context, in Input, r decode.Result, path string) ([]byte, error) {
	p, err := newPage(ctx, in, r, path)
	if err != nil {
		return nil, err
	}
	nb, err := p.notebook()
	if err != nil {
		return nil, err
	}
	return nb.Encode()
}

func newPage(ctx context.Context, in Input, r decode.Result, path string) (*page, error) {
	const goodFit = 0.9 // the share of the power that symbols explain, above which no picture is sought
	dir, _ := filepath.Split(path)
	p := &page{Result: r, untold: slices.Clone(r.Findings), imports: imports{}, declared: map[string]int{},
		link: func(lesson string) string { return in.Lessons.link(dir, lesson) }}
	var err error
	if p.Source, err = newSource(in, r.Part, path); err != nil {
		return nil, err
	}
	p.Start = p.unused("raw")
	if p.Stages, err = p.newStages(ctx, p.Start, p.Source.data, r.Chain); err != nil {
		return nil, err
	}
	for _, s := range r.Signals[min(1, len(r.Signals)):] {
		o, err := p.newOther(ctx, s)
		if err != nil {
			return nil, err
		}
		p.Others = append(p.Others, o)
	}
	// A painted picture can pass for symbols that fit poorly, and in a sound file it may lie beside anything.
	if !r.HasMessage() && r.Fit < goodFit && (r.LooksLike == nil || p.Source.Real) {
		if p.Painting, err = findPainting(ctx, p.Source); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (p *page) notebook() (*notebook.Notebook, error) {
	functions := template.FuncMap{"quote": strconv.Quote, "code": codeSpan, "prose": prose, "link": p.link, "lesson": p.lessons}
	var err error
	if p.templates, err = template.New("").Delims("«", "»").Funcs(functions).ParseFS(steps, "steps/*.md"); err != nil {
		return nil, err
	}
	var text strings.Builder
	if err := p.templates.ExecuteTemplate(&text, "notebook.md", p); err != nil {
		return nil, err
	}
	nb, err := notebook.Generate(nil, lesson.Lesson{Source: text.String()}, notebook.Blanks)
	if err != nil {
		return nil, err
	}
	for i, cell := range nb.Cells {
		if cell.Type == notebook.Markdown {
			nb.Cells[i].Source = strings.TrimSpace(looseEnds.ReplaceAllString(cell.Source, "\n\n"))
		} else if nb.Cells[i].Source, err = formatted(cell.Source); err != nil {
			return nil, fmt.Errorf("cell %d of the notebook is not Go: %w", i+1, err)
		}
	}
	return nb, nil
}

// formatted is gofmt for a cell: declarations, and then statements after a line of %%.
func formatted(cell string) (string, error) {
	parts := strings.Split("\n"+cell, "\n%%\n")
	for i, part := range parts {
		neat, err := format.Source([]byte(strings.TrimSpace(part)))
		if err != nil {
			return "", err
		}
		parts[i] = strings.TrimSpace(string(neat))
	}
	return strings.TrimSpace(strings.Join(parts, "\n\n%%\n")), nil
}

// Number returns the next section's.
func (p *page) Number() int {
	p.number++
	return p.number
}

// Imports lists the packages that the literals name, and those that the templates call.
func (p *page) Imports() []string {
	const library = "github.com/iqbook/iqbook/pkg/"
	for name := range strings.FieldsSeq("bits capture chain dsp exercise identify modem show") {
		p.imports[library+name] = true
	}
	delete(p.imports, "")
	return slices.Sorted(maps.Keys(p.imports))
}

// Decoders returns the package that the capture's format needs, or "".
func (p *page) Decoders() string {
	if p.Source.Saved || !soundfile.NeedsImport(p.Source.input.File.Report().Storage) {
		return ""
	}
	return soundfile.Import
}

// HasBits reports whether any signal got so far.
func (p *page) HasBits() bool {
	return slices.ContainsFunc(p.Signals, decode.Signal.HasSymbols)
}

// HasPackets reports whether any signal got so far.
func (p *page) HasPackets() bool {
	return slices.ContainsFunc(p.Signals, func(s decode.Signal) bool { return len(s.Chain.Data.Packets) > 0 })
}

// lessons is the sentence that ends a section.
func (p *page) lessons(names ...string) string {
	if len(names) == 1 {
		return "Lesson: " + p.link(names[0]) + "."
	}
	return "Lessons: " + strings.Join(list.Map(names, p.link), ", ") + "."
}

// Found words the first untold finding of each of these kinds.
func (p *page) Found(kinds ...string) string {
	var told []chain.Finding
	for _, kind := range kinds {
		if at := slices.IndexFunc(p.untold, func(f chain.Finding) bool { return f.What == kind }); at >= 0 {
			told = append(told, p.untold[at])
			p.untold = slices.Delete(p.untold, at, at+1)
		}
	}
	return quoted(told)
}

// FoundElse words the findings that no step has told.
func (p *page) FoundElse() string {
	return p.Found(list.Map(p.untold, func(f chain.Finding) string { return f.What })...)
}
