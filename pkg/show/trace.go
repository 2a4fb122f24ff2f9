package show

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Beyond these counts in view, a trace is drawn into pixels.
const (
	mostLinePoints = 3000
	mostDots       = 600
)

// trace is a series of points, ready to draw.
type trace struct {
	look
	colour color.NRGBA
	x      func(i int) float64
	ys     []float64
}

func curveTrace(xs, ys []float64, l look) trace {
	return trace{look: l, x: func(i int) float64 { return xs[i] }, ys: ys[:min(len(xs), len(ys))]}
}

func (t trace) extend(x, y *span) {
	y.include(t.ys...)
	for i := range t.ys {
		x.include(t.x(i))
	}
	if t.style == stems {
		y.include(0)
	}
	if t.style == steps && len(t.ys) > 1 {
		x.include(t.stepEnd(len(t.ys) - 1))
	}
}

// stepEnd is where the i-th level stops: the last lasts as long as the one before.
func (t trace) stepEnd(i int) float64 {
	if i+1 < len(t.ys) {
		return t.x(i + 1)
	}
	return 2*t.x(i) - t.x(max(i-1, 0))
}

func (t trace) lineStyle() draw.LineStyle {
	style := draw.LineStyle{Color: t.colour, Width: 1.2}
	if t.style == dashed {
		style.Dashes = []vg.Length{4, 2.5}
	}
	return style
}

func (t trace) draw(s surface) {
	from, to := len(t.ys), 0
	for i := range t.ys {
		if x := t.x(i); x >= s.x.low && x <= s.x.high {
			from, to = min(from, max(i-1, 0)), min(i+2, len(t.ys))
		}
	}
	if len(t.ys) <= mostDots {
		from, to = 0, len(t.ys) // a line may cross the view with no point inside it
	}
	switch count := to - from; {
	case t.style == dots && count > mostDots:
		d := newDensity(s)
		for i := from; i < to; i++ {
			d.dot(t.x(i), t.ys[i])
		}
		d.shade(t.colour, 0.35)
	case count > mostLinePoints || t.style == stems && count > mostDots:
		t.drawEnvelope(s, from, to)
	case t.style == dots || t.style == stems:
		t.drawDots(s, from, to)
	default:
		t.drawLine(s, from, to)
	}
}

func (t trace) drawDots(s surface, from, to int) {
	glyph := draw.GlyphStyle{Color: t.colour, Radius: 2.8, Shape: draw.CircleGlyph{}}
	if to-from > 80 {
		glyph.Radius = 1.7
	}
	for i := from; i < to; i++ {
		if !drawable(t.x(i)) || !drawable(t.ys[i]) {
			continue
		}
		at := s.at(t.x(i), t.ys[i])
		if t.style == stems {
			s.StrokeLines(draw.LineStyle{Color: t.colour, Width: 0.8}, s.ClipLinesXY([]vg.Point{s.at(t.x(i), 0), at})...)
		}
		s.DrawGlyph(glyph, at)
	}
}

func (t trace) drawLine(s surface, from, to int) {
	// The time to stroke a jagged path grows with the square of its length.
	const piece = 64
	var path []vg.Point
	flush := func() {
		if len(path) > 1 {
			s.StrokeLines(t.lineStyle(), s.ClipLinesXY(path)...)
		}
	}
	for i := from; i < to; i++ {
		if !drawable(t.x(i)) || !drawable(t.ys[i]) {
			flush()
			path = nil
			continue
		}
		path = append(path, s.at(t.x(i), t.ys[i]))
		if t.style == steps {
			path = append(path, s.at(t.stepEnd(i), t.ys[i]))
		}
		if len(path) >= piece && (t.style != dashed || len(path) >= 8*piece) {
			flush()
			path = path[len(path)-1:]
		}
	}
	flush()
}

// drawEnvelope fills, in each column of pixels, all that the line passes through.
func (t trace) drawEnvelope(s surface, from, to int) {
	d := newDensity(s)
	reach := slices.Repeat([]span{emptySpan}, d.width)
	touch := func(column int, row float64) {
		if column >= 0 && column < len(reach) {
			reach[column].include(row)
		}
	}
	lastColumn, lastRow := math.NaN(), math.NaN()
	for i := from; i < to; i++ {
		column, row := max(-1, min(float64(d.width), d.column(t.x(i)))), d.row(t.ys[i])
		if !drawable(column) || !drawable(row) {
			lastColumn = math.NaN()
			continue
		}
		for edge := math.Floor(min(column, lastColumn)) + 1; edge <= max(column, lastColumn); edge++ {
			crossing := lastRow + (row-lastRow)*(edge-lastColumn)/(column-lastColumn)
			touch(int(edge)-1, crossing)
			touch(int(edge), crossing)
		}
		touch(int(math.Floor(column)), row)
		lastColumn, lastRow = column, row
	}
	for column, rows := range reach {
		if rows.low <= rows.high {
			d.stroke(column, rows.low, rows.high)
		}
	}
	t.colour.A = 0xD8 // so that one trace shows through another
	d.shade(t.colour, 1)
}

func (t trace) drawSwatch(c draw.Canvas, left vg.Point) {
	if t.style == dots || t.style == stems {
		c.DrawGlyphNoClip(draw.GlyphStyle{Color: t.colour, Radius: 2.8, Shape: draw.CircleGlyph{}}, left.Add(vg.Point{X: swatch - 4}))
		return
	}
	style := t.lineStyle()
	style.Width = 1.8
	c.StrokeLine2(style, left.X, left.Y, left.X+swatch, left.Y)
}
