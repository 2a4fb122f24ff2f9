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
	"slices"
	"strconv"
	"strings"
	"text/template"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/decode"
	"github.com/iqbook/iqbook/pkg/identify"
)

//go:embed steps
var steps embed.FS

// page is what the templates see. A step that does not apply is nil.
type page struct {
	decode.Result
	Source   *source
	Painting *painting
	Ending   *ending // of a walkthrough

	step   int
	untold []identify.Finding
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
	p := &page{Result: r, untold: slices.Clone(r.Findings)}
	var err error
	if p.Source, err = newSource(in, r.Part, path); err != nil {
		return nil, err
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
	functions := template.FuncMap{"quote": strconv.Quote, "code": codeSpan, "prose": prose, "round": harmless.once, "complex": harmless.complex, "points": harmless.points}
	templates, err := template.New("").Delims("«", "»").Funcs(functions).ParseFS(steps, "steps/*.md")
	if err != nil {
		return nil, err
	}
	var text strings.Builder
	if err := templates.ExecuteTemplate(&text, "notebook.md", p); err != nil {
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

// Step returns the next step's number.
func (p *page) Step() int {
	p.step++
	return p.step
}

// Found words the first untold finding of each of these kinds.
func (p *page) Found(kinds ...string) string {
	var text strings.Builder
	for _, kind := range kinds {
		at := slices.IndexFunc(p.untold, func(f identify.Finding) bool { return f.What == kind })
		if at < 0 {
			continue
		}
		f := p.untold[at]
		p.untold = slices.Delete(p.untold, at, at+1)
		fmt.Fprintf(&text, "\n\n> **%s:** %s. %s", prose(strings.ToUpper(kind[:1])+kind[1:]), prose(f.Value), prose(f.Evidence))
		if len(f.Rivals) > 0 {
			text.WriteString("\n>")
		}
		for _, rival := range f.Rivals {
			fmt.Fprintf(&text, "\n> - Rival: %s", prose(rival))
		}
	}
	return text.String() + "\n\n"
}

// FoundElse words the findings that no step has told.
func (p *page) FoundElse() string {
	return p.Found(list.Map(p.untold, func(f identify.Finding) string { return f.What })...)
}
