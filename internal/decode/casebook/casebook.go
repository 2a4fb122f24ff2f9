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
type route struct{ Stages []*stage }

// Last names the function that gives that data.
func (r route) Last() string {
	if len(r.Stages) == 0 {
		return "raw"
	}
	return r.Stages[len(r.Stages)-1].Out
}

// other is a signal that is not the best.
type other struct {
	decode.Signal
	route
	Says string // in Markdown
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
	dir, _ := filepath.Split(path)
	p := &page{Result: r, untold: slices.Clone(r.Findings), imports: imports{}, declared: map[string]int{},
		link: func(lesson string) string { return in.Lessons.link(dir, lesson) }}
	var err error
	if p.Source, err = newSource(in, r.Part, path); err != nil {
		return nil, err
	}
	if p.Stages, err = p.newStages(ctx, p.Source.data, r.Chain); err != nil {
		return nil, err
	}
	for _, s := range r.Signals[min(1, len(r.Signals)):] {
		o := other{Signal: s, Says: quoted(s.Findings)}
		if o.Stages, err = p.newStages(ctx, p.Source.data, s.Chain); err != nil {
			return nil, err
		}
		p.Others = append(p.Others, o)
	}
	// A painted picture can pass for symbols that fit poorly.
	if !r.HasMessage() && r.Fit < 0.9 {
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
