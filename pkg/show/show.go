// Package show draws signals in a notebook, one call a figure.
//
// Every figure takes its data, a title and any number of options:
//
//	show.Wave(x[:200], "The first 200 samples", show.Grid(40))
//
// Axes count samples, and cycles per sample, unless [Rate] gives the sample
// rate. Values that are not finite are left out. [Row] and [Column] put several
// figures in one picture, and [Slider] lets the reader change one. The package is for one goroutine at a time.
//
// Outside a notebook a figure prints its description, and is saved as
// figure-01.png and so on if IQBOOK_FIGURES names a folder.
package show

// gathering is the picture that figures join, in place of being shown, while one is being made.
var gathering *picture

// Row shows the figures that figures draws side by side, as one picture.
func Row(figures func()) { group(true, figures) }

// Column shows the figures that figures draws one above another, as one picture.
func Column(figures func()) { group(false, figures) }

func group(sideBySide bool, figures func()) {
	if gathering != nil {
		// They join the outer picture, and lay it out if they are the first in it.
		if len(gathering.panels) == 0 {
			gathering.sideBySide = sideBySide
		}
		figures()
	} else if p := gather(sideBySide, figures); len(p.panels) > 0 {
		p.figure().show()
	}
}

func gather(sideBySide bool, figures func()) picture {
	gathering = &picture{sideBySide: sideBySide}
	defer func() { gathering = nil }()
	figures()
	return *gathering
}

func (p *panel) show() {
	if gathering != nil {
		gathering.panels = append(gathering.panels, p)
		return
	}
	picture{panels: []*panel{p}}.figure().show()
}
