package meaning

import (
	"bytes"
	"fmt"
	"math"
	mathbits "math/bits"
	"math/cmplx"
	"slices"

	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
)

// doubts warns of a text that is joined across gaps, or rests on close votes. Copies
// mend noise, but an echo or a bad filter bends every copy alike.
func (r recipe) doubts(bursts [][]complex128, copies int) (doubts []chain.Finding) {
	if r.Period > 0 && copies > 2 {
		if count := closeVotes(r, slices.Concat(r.lines(bursts)...)); count > 0 {
			doubts = append(doubts, chain.Finding{What: "doubt", Value: "some characters may be wrong in every copy",
				Evidence: fmt.Sprintf("At %d places in the text, the mean of the copies lies almost midway between two points.", count)})
		}
	}
	if len(r.Parts) > len(bursts) && r.Cycle == 0 {
		doubts = append(doubts, chain.Finding{What: "doubt", Value: "characters may be missing, or out of order",
			Evidence: fmt.Sprintf("The text is joined from %d pieces, some within one burst. The bits between them did not read.", len(r.Parts))})
	}
	return doubts
}

// closeVotes counts the places in the text where the mean of the copies is near a boundary.
func closeVotes(recipe recipe, symbols []complex128) (count int) {
	sums, copies := make([]complex128, recipe.Period), make([]float64, recipe.Period)
	for _, s := range recipe.Stretches {
		for n, symbol := range symbols[s.Start:s.End] {
			place := (s.Place + n) % recipe.Period
			sums[place] += symbol * s.Turn
			copies[place]++
		}
	}
	width := mathbits.Len(uint(len(recipe.Mapping) - 1))
	for _, part := range recipe.Parts {
		for bit := part.First; bit < part.First+part.Count*recipe.Framing.Width; bit += width {
			place := bit / width % recipe.Period
			if copies[place] > 0 && nearABoundary(recipe.Mapping, sums[place]/complex(copies[place], 0)) {
				count++
			}
			copies[place] = 0 // a later lap comes by again
		}
	}
	return count
}

// nearABoundary reports whether v is within a tenth of their distance of midway between its two nearest points.
func nearABoundary(points modem.Constellation, v complex128) bool {
	const midway, near = 0.5, 0.1 // of the way from one point to the other
	nearest := points[points.Nearest(v)]
	return slices.ContainsFunc(points, func(rival complex128) bool {
		return rival != nearest && math.Abs(real((v-nearest)*cmplx.Conj(rival-nearest))/dsp.AbsSquared(rival-nearest)-midway) < near
	})
}

// startDoubts warns of a flag with a name that is not known, after bits that are not text. The last byte of a header may happen to be a letter.
func (m language) startDoubts(c *candidate) []chain.Finding {
	const shortestName = 2
	name, _, _ := bytes.Cut(c.data, []byte("{"))
	alone := c.cycle == len(c.data) || c.repeats == nil && c.stream.fromEdge(c.from) < c.framing.length()
	if length, _ := m.flagAt(c.data); length == 0 || alone || len(name) <= shortestName || m.prefixCost(name) <= knownPrefixCost {
		return nil
	}
	return []chain.Finding{{What: "doubt", Value: "the flag may start a letter later",
		Evidence: "Bits that are not text come before it, and their last byte may be a letter by chance. --flag settles where it starts."}}
}
