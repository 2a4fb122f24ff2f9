package show

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/figure"
	"github.com/iqbook/iqbook/internal/base/plain"
)

// panel is a figure.Panel that is being made.
type panel struct {
	figure.Panel
	settings
	kind string
}

func newPanel(kind, title string, x, y figure.Axis, s settings) *panel {
	return &panel{Panel: figure.Panel{Title: title, X: x, Y: y}, settings: s, kind: kind}
}

// given returns the figure's own series and those of [With], having counted their values.
func (p *panel) given(own series) []series {
	all := p.withOverlays(own)
	for _, one := range all {
		p.count(one.Name, len(one.real)+len(one.complex), one.usable)
	}
	return all
}

func (p *panel) withOverlays(own series) []series { return append([]series{own}, p.overlays...) }

func (p *panel) add(traces ...figure.Trace) {
	for _, t := range traces {
		p.Traces = append(p.Traces, t)
		t.Extend(&p.X.Span, &p.Y.Span)
	}
}

// finish settles the axes, padding the data by these fractions, and shows the panel.
func (p *panel) finish(xPadding, yPadding float64) {
	p.add(p.points...)
	for _, m := range p.marks {
		if !m.Vertical {
			p.Y.Include(m.At)
		}
	}
	if len(p.labels) > 0 {
		yPadding = max(yPadding, 0.15)
	}
	if slices.ContainsFunc(p.Traces, func(t figure.Trace) bool { return t.Style == figure.Dots || t.Style == figure.Stems }) {
		xPadding = max(xPadding, 0.015)
	}
	settle(&p.X, p.xLabel, p.xRange, xPadding)
	settle(&p.Y, p.yLabel, p.yRange, yPadding)
	p.X.Every, p.Marks, p.Labels, p.Remarks = p.grid, p.marks, p.labels, p.explained(p.Title)
	p.show()
}

func (p *panel) describe() string {
	return strings.Join(append([]string{cmp.Or(p.alt, p.describeData())}, p.Remarks...), " ")
}

func (p *panel) describeData() string {
	description := fmt.Sprintf("%s: %s. %s, against %s.", p.kind, strings.TrimRight(p.Title, "."), describeAxis(p.Y), describeAxis(p.X))
	var names []string
	for _, t := range p.Traces {
		if t.Name != "" {
			names = append(names, t.Name)
		}
	}
	for _, m := range p.marks {
		if !m.Vertical {
			m.At = valueOn(p.Y, m.At)
		}
		if m.Text != "" {
			names = append(names, fmt.Sprintf("%s at %.4g", m.Text, plain.Number(m.At)))
		}
	}
	if names != nil {
		description += " Shows " + strings.Join(names, "; ") + "."
	}
	return description
}
