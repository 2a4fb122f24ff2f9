// Package show draws signals in a notebook, one call a figure.
//
// Every figure takes its data, a title and any number of options:
//
//	show.Wave(x[:200], "The first 200 samples", show.Grid(40))
//
// Axes count samples, and cycles per sample, unless [Rate] gives the sample
// rate. Values that are not finite are left out. [Row] and [Column] put several
// figures in one picture. The package is for one goroutine at a time.
//
// Outside a notebook a figure prints its description, and is saved as
// figure-01.png and so on if IQBOOK_FIGURES names a folder.
package show

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"image"
	"image/png"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/iqbook/iqbook/internal/report"
	"github.com/iqbook/iqbook/pkg/internal/display"
)

// Sizes on the page, in CSS pixels.
const (
	pageWidth     = 800
	panelHeight   = 270
	stackedHeight = 190
	squareSide    = 380
)

const (
	cssPixel    = vg.Inch / 96
	dotsPerInch = 144 // half as fine again as the page, for dense screens
)

// collected gathers the panels of a Row or a Column while it is being made.
var collected *[]*panel

// Row shows the figures that figures draws side by side, as one picture.
func Row(figures func()) { collect(figures, true) }

// Column shows the figures that figures draws one above another, as one picture.
func Column(figures func()) { collect(figures, false) }

func collect(figures func(), sideBySide bool) {
	if collected != nil {
		figures() // they join the outer picture
		return
	}
	var panels []*panel
	collected = &panels
	defer func() { collected = nil }()
	figures()
	if len(panels) > 0 {
		send(panels, sideBySide)
	}
}

func (p *panel) show() {
	if collected != nil {
		*collected = append(*collected, p)
		return
	}
	send([]*panel{p}, true)
}

func send(panels []*panel, sideBySide bool) {
	rows, columns := len(panels), 1
	width, height := pageWidth, stackedHeight*len(panels)
	if sideBySide || len(panels) == 1 {
		rows, columns, height = 1, len(panels), panelHeight
		if panels[0].square {
			width = min(pageWidth, squareSide*columns)
			height = max(width/columns, panelHeight)
		}
		if panels[0].tall {
			height = squareSide
		}
	}
	picture := render(panels, rows, columns, width, height)
	var descriptions []string
	for _, p := range panels {
		descriptions = append(descriptions, p.describe())
	}
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, indexed(picture, coloursFor(panels))); err != nil {
		panic(err) // writing to memory cannot fail
	}
	sendPNG(encoded.Bytes(), width, strings.Join(descriptions, " "))
}

// coloursFor returns how many colours the picture needs. Sixteen pack two pixels into a byte.
func coloursFor(panels []*panel) int {
	inks := 1
	for _, p := range panels {
		if p.colourBar != nil {
			return 96
		}
		inks = max(inks, min(len(p.traces), len(palette)))
	}
	return 8 + 8*inks
}

func render(panels []*panel, rows, columns, width, height int) *image.RGBA {
	canvas := vgimg.NewWith(vgimg.UseWH(vg.Length(width)*cssPixel, vg.Length(height)*cssPixel), vgimg.UseDPI(dotsPerInch))
	plots := make([][]*plot.Plot, rows)
	for i, p := range panels {
		plots[i/columns] = append(plots[i/columns], p.plot(vg.Length(width/columns)*cssPixel))
	}
	tiles := draw.Tiles{Rows: rows, Cols: columns, PadX: 14, PadY: 6, PadLeft: 4, PadRight: 12, PadTop: 4, PadBottom: 4}
	places := plot.Align(plots, tiles, draw.New(canvas))
	for i, p := range panels {
		p.draw(plots[i/columns][i%columns], places[i/columns][i%columns], canvas.Image())
	}
	return canvas.Image().(*image.RGBA)
}

func sendPNG(data []byte, width int, alt string) {
	tag := fmt.Sprintf(`<img class="iqbook-figure" alt="%s" width="%d" src="data:image/png;base64,%s">`,
		html.EscapeString(alt), width, base64.StdEncoding.EncodeToString(data))
	display.Send(display.Output{Text: alt, HTML: tag, PNG: data, Width: width, Report: map[string]string{report.Figure: alt}})
}
