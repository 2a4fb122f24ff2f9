package infer

import (
	"slices"
	"unicode/utf8"
)

// Recoded reports whether the bytes have been through an editor or a transfer that took them
// for text, and so turned each above 127 into a UTF-8 sequence of two or three.
func (e Excerpt) Recoded() bool {
	const (
		leastKinds = 16 // a made-up signal may repeat a few sequences by chance
		perStray   = 20 // sequences for each byte that is in none, which only the excerpt's cuts leave
		perOdd     = 4  // at least one in so many starts at an odd place, and at an even: a steady I and Q do not
	)
	var starts [2]int
	kinds, strays := map[rune]bool{}, 0
	for _, piece := range e {
		for at, r := range string(piece) {
			if _, size := utf8.DecodeRune(piece[at:]); size > 1 {
				kinds[r] = true
				starts[at%2]++
			} else if r == utf8.RuneError {
				strays++
			}
		}
	}
	sequences := starts[0] + starts[1]
	return len(kinds) >= leastKinds && sequences > perStray*strays && perOdd*slices.Min(starts[:]) > sequences
}
