package show

import (
	"cmp"
	"image"
	"image/color"
	"maps"
	"slices"
)

// indexed returns the picture in at most 256 colours. A figure looks the same,
// and its PNG is a third of the size and quicker to make.
func indexed(picture *image.RGBA) *image.Paletted {
	counts := map[color.RGBA]int{}
	eachRun(picture, func(c color.RGBA, _, length int) { counts[c] += length })
	commonestFirst := slices.SortedFunc(maps.Keys(counts), func(a, b color.RGBA) int {
		return cmp.Or(counts[b]-counts[a], slices.Compare([]uint8{a.R, a.G, a.B}, []uint8{b.R, b.G, b.B}))
	})
	colours := distinctColours(commonestFirst)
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

// distinctColours keeps the first colour from each cell of the finest grid that leaves at most 256.
func distinctColours(all []color.RGBA) color.Palette {
	for cell := uint8(4); ; cell += 2 {
		var kept color.Palette
		seen := map[[3]uint8]bool{}
		for _, c := range all {
			if key := [3]uint8{c.R / cell, c.G / cell, c.B / cell}; !seen[key] {
				seen[key], kept = true, append(kept, c)
			}
		}
		if len(kept) <= 256 {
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
