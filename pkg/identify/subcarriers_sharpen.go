package identify

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// cellSizes is a quicker dsp.Abs, for cells that are far from overflowing.
func cellSizes(cells []complex128) []float64 {
	return list.Map(cells, func(v complex128) float64 { return math.Sqrt(dsp.AbsSquared(v)) })
}

// untidiness is how far the sizes of some cells are from those of steady carriers, or of keyed ones.
func untidiness(cells [][]complex128, keyed bool) float64 {
	sizes := list.Map(cells, cellSizes)
	all := slices.Concat(sizes...)
	power, misses := dsp.Power(all), 0.0
	if keyed {
		level := math.Sqrt(dsp.Power(dsp.Multiply(all, all)) / power)
		for _, size := range all {
			misses += min(size*size, (size-level)*(size-level))
		}
		return misses / power
	}
	means := make([]float64, len(sizes[0]))
	for _, row := range sizes {
		floats.AddScaled(means, 1/float64(len(sizes)), row)
	}
	weak := 0.2 * typicalPower(dsp.Multiply(means, means))
	for j, mean := range means {
		if mean*mean < weak {
			means[j] = mean / 2
		}
	}
	for _, row := range sizes {
		misses += dsp.Power(dsp.Subtract(row, means)) * float64(len(row))
	}
	return misses / power
}

// cells is an FFT whose size and start may fall between the sliver's samples.
func (l ofdmLead) cells(g ofdmGrid) (cells [][]complex128) {
	v, carriers, step := l.sliver, l.bins(), float64(l.sliver.step)
	y, n := dsp.Mix(nil, v.y, (v.freq-g.freq)*step), float64(g.size)/step
	tones := make([][]complex128, len(carriers))
	for j, k := range carriers {
		tones[j] = slices.Repeat([]complex128{1}, int(n)+2)
		rotate(tones[j], 0, 2*math.Pi*float64(k)/n)
	}
	for m := g.first; m < g.end; m++ {
		at := float64(g.start+m*g.length-v.origin) / step
		edge := at + 0.5 - 0.5/step // each sample stands for those round it
		whole := math.Floor(edge)
		part := padded(y, int(whole), int(whole)+int(n)+2)
		for _, i := range []int{0, len(part) - 2, len(part) - 1} {
			part[i] *= complex(max(0, min(whole+float64(i)+1, edge+n)-max(whole+float64(i), edge)), 0)
		}
		row, turn := make([]complex128, len(carriers)), cmplx.Rect(1, 2*math.Pi*(at-whole)/n)
		phase := cmplx.Rect(1, 2*math.Pi*(at-whole)/n*float64(carriers[0]))
		for j, tone := range tones { // the carriers are neighbours
			row[j], phase = cmplxs.Dot(tone, part)*phase, phase*turn
		}
		cells = append(cells, row)
	}
	return cells
}

// offRings is how far the sizes of the cells in use are from those of 16-QAM.
func offRings(cells [][]complex128) float64 {
	used := strongCarriers(ofdmGrid{}, make([]int, len(cells[0])), cells, 0.33)
	_, miss := ringLevel(cellSizes(slices.Concat(used.cells...)))
	return miss
}

// nearestRings tries the grids round g, since the rings show only when it is nearly right.
func (l ofdmLead) nearestRings(g ofdmGrid) ofdmGrid {
	const (
		hardlyPrefixed     = 0.95    // of the length; so short a prefix may be none
		steps, stepsPerBin = 3.0, 14 // of frequency, to each side: about a fifth of a bin in all
	)
	var near []ofdmGrid
	for late := -1; late <= 1; late++ {
		for high := -steps; high <= steps; high++ {
			h := g
			h.start, h.freq = g.start+late*max(1, g.size/24), g.freq+high/stepsPerBin/float64(g.size)
			near = append(near, h)
		}
	}
	if float64(g.size) > hardlyPrefixed*float64(g.length) {
		for _, h := range near {
			near = append(near, h.resized(h.length))
		}
	}
	return list.Best(near, func(g ofdmGrid) float64 { return -offRings(l.cells(g)) })
}

// sharpened moves a lead's grid, by ever smaller steps, to where its cells are tidiest.
func (l ofdmLead) sharpened(g ofdmGrid, holdLength bool, untidiness func([][]complex128) float64) ofdmGrid {
	cost := func(g ofdmGrid) float64 { return untidiness(l.cells(g)) }
	for _, share := range []float64{1. / 12, 1. / 30, 1. / 80} {
		samples := func(parts int) int { return max(1, int(share*float64(g.size)/float64(parts))) }
		bySize, byLength, byStart := samples(l.carriers/3+1), samples((g.end-g.first)/3+1), samples(2)
		if holdLength {
			byLength = 0
		}
		g = descend(g, cost, func(g ofdmGrid, way int) []ofdmGrid {
			later, higher, longer := g, g, g
			later.start += way * byStart
			higher.freq += float64(way) * share / float64(g.size)
			if longer.length += way * byLength; g.size == g.length || g.size > longer.length {
				longer = longer.resized(longer.length)
			}
			return []ofdmGrid{higher, later, longer, g.resized(max(smallestFFT, min(g.length, g.size+way*bySize)))}
		})
	}
	return g
}

// descend takes each of the moves, either way, for as long as that lowers the cost.
func descend(g ofdmGrid, cost func(ofdmGrid) float64, moves func(g ofdmGrid, way int) []ofdmGrid) ofdmGrid {
	const mostRounds = 4 // to bound the work
	least := cost(g)
	for round, moved := 0, true; moved && round < mostRounds; round++ {
		moved = false
		for i := range moves(g, 1) {
			for _, way := range []int{1, -1} {
				if next := moves(g, way)[i]; next != g && next.size >= smallestFFT {
					if c := cost(next); c < least {
						g, least, moved = next, c, true
						break
					}
				}
			}
		}
	}
	return g
}
