package show

import (
	"cmp"
	"image"
	"image/color"
	"maps"
	"slices"
)

// indexed returns the picture in at most so many colours, up to 256. A figure
// looks the same, and its PNG is a third of the size and quicker to make.
func indexed(picture *image.RGBA, most int) *image.Paletted {
	counts := map[color.RGBA]int{}
	eachRun(picture, func(c color.RGBA, _, length int) { counts[c] += length })
	commonestFirst := slices.SortedFunc(maps.Keys(counts), func(a, b color.RGBA) int {
		return cmp.Or(counts[b]-counts[a], slices.Compare([]uint8{a.R, a.G, a.B}, []uint8{b.R, b.G, b.B}))
	})
	colours := distinctColours(commonestFirst, most)
	index := make(map[color.RGBA]uint8, len(counts))
	for _, c := range commonestFirst {
		index[c] = uint8(colours.Index(c))
	}
	result := image.NewPaletted(picture.Bounds(), colours)
	eachRun(picture, func(c color.RGBA, first, length int) {
		for i, entry := first, index[c]; i < first+length; i++ {
			result.Pix[i] = entry
		}
	})
	return result
}

// distinctColours keeps each colour that is unlike all before it, being as strict as it must to keep few enough.
func distinctColours(all []color.RGBA, most int) color.Palette {
	for apart := 6; ; apart += apart / 3 {
		// The grid is too faint to be kept on its merits.
		kept := color.Palette{color.RGBAModel.Convert(color.White), color.RGBAModel.Convert(faintInk)}
		for _, c := range all {
			near := func(other color.Color) bool {
				o := other.(color.RGBA)
				r, g, b := int(c.R)-int(o.R), int(c.G)-int(o.G), int(c.B)-int(o.B)
				return r*r+g*g+b*b < apart*apart
			}
			if len(kept) <= most && !slices.ContainsFunc(kept, near) {
				kept = append(kept, c)
			}
		}
		if len(kept) <= most {
			return kept
		}
	}
}

// eachRun visits the runs of equal pixels in an opaque picture, numbering the pixels row by row.
func eachRun(picture *image.RGBA, visit func(c color.RGBA, first, length int)) {
	pixel := func(i int) [4]uint8 { return [4]uint8(picture.Pix[4*i:]) }
	for first, total := 0, len(picture.Pix)/4; first < total; {
		c, end := pixel(first), first+1
		for end < total && pixel(end) == c {
			end++
		}
		visit(color.RGBA{c[0], c[1], c[2], 0xFF}, first, end-first)
		first = end
	}
}
