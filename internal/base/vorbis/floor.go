package vorbis

import (
	"math"
	"slices"
	"sync"
)

const (
	mostPoints  = 65
	floorLevels = 256
	floorRange  = 140 // decibels
)

var floorGains = sync.OnceValue(func() *[floorLevels]float64 {
	var gains [floorLevels]float64
	for i := range gains {
		gains[i] = math.Pow(10, float64(i+1-floorLevels)*floorRange/floorLevels/20)
	}
	return &gains
})

// floor is the outline of a spectrum: straight lines, in decibels, through points at fixed bins.
type floor struct {
	partitions []*floorClass
	multiplier int
	x          []int
	rising     []int    // the points, in order of x
	neighbours [][2]int // of each point, the nearest on either side among those before it
}

// floorClass codes a few points. The master's entry chooses a book for each.
type floorClass struct {
	points, choiceBits int
	master             *codebook
	books              []*codebook // nil means 0
}

func readFloor(p *packet, books []*codebook) *floor {
	f := &floor{}
	var classes []*floorClass
	for range p.read(5) {
		class := p.read(4)
		for len(classes) <= class {
			classes = append(classes, &floorClass{})
		}
		f.partitions = append(f.partitions, classes[class])
	}
	for _, c := range classes {
		if c.points, c.choiceBits = p.read(3)+1, p.read(2); c.choiceBits > 0 {
			c.master = books[p.index(8, len(books))]
		}
		c.books = make([]*codebook, 1<<c.choiceBits)
		for i := range c.books {
			if book := p.index(8, len(books)+1); book > 0 {
				c.books[i] = books[book-1]
			}
		}
	}
	f.multiplier = p.read(2) + 1
	width := p.read(4)
	f.x, f.rising, f.neighbours = []int{0, 1 << width}, []int{0, 1}, make([][2]int, 2)
	for _, c := range f.partitions {
		for range c.points {
			x := p.read(width)
			at, repeated := slices.BinarySearchFunc(f.rising, x, func(point, x int) int { return f.x[point] - x })
			if !p.require(!repeated && len(f.x) < mostPoints) {
				return f
			}
			f.neighbours = append(f.neighbours, [2]int{f.rising[at-1], f.rising[at]})
			f.rising, f.x = slices.Insert(f.rising, at, len(f.x)), append(f.x, x)
		}
	}
	return f
}

// curve is a floor's heights in one packet.
type curve struct {
	y     [mostPoints]int
	drawn [mostPoints]bool
}

// decode reports false for a channel that is silent.
func (f *floor) decode(p *packet, c *curve) bool {
	if !p.flag() {
		return false
	}
	span := (floorLevels + f.multiplier - 1) / f.multiplier
	*c = curve{}
	c.y[0], c.y[1] = p.read(widthOf(span-1)), p.read(widthOf(span-1))
	c.drawn[0], c.drawn[1] = true, true
	i := 2
	for _, class := range f.partitions {
		choices := 0
		if class.master != nil {
			choices = class.master.entry(p)
		}
		for range class.points {
			left, right := f.neighbours[i][0], f.neighbours[i][1]
			c.y[i] = f.between(c.y[left], c.y[right], left, right, f.x[i])
			if book := class.books[choices%len(class.books)]; book != nil {
				if miss := book.entry(p); miss != 0 {
					c.y[i] = corrected(c.y[i], miss, span)
					c.drawn[left], c.drawn[right], c.drawn[i] = true, true, true
				}
			}
			choices >>= class.choiceBits
			i++
		}
	}
	return !p.spent
}

// between is the height at x of the line from y0 at the point left to y1 at the point right.
func (f *floor) between(y0, y1, left, right, x int) int {
	return y0 + (y1-y0)*(x-f.x[left])/(f.x[right]-f.x[left])
}

// corrected counts misses as -1, +1, -2, +2 and so on, and then along the side that still has room.
func corrected(predicted, miss, span int) int {
	above, below := span-predicted, predicted
	switch {
	case miss < 2*min(above, below) && miss%2 == 1:
		return predicted - (miss+1)/2
	case miss < 2*min(above, below):
		return predicted + miss/2
	case above > below:
		return miss
	}
	return span - miss - 1
}

// shape multiplies a spectrum by the curve.
func (f *floor) shape(spectrum []float64, c *curve) {
	gains, left, x := floorGains(), 0, 0
	gain := func(y int) float64 { return gains[max(0, min(y, floorLevels-1))] }
	for _, right := range f.rising[1:] {
		if !c.drawn[right] {
			continue
		}
		for ; x < min(f.x[right], len(spectrum)); x++ {
			spectrum[x] *= gain(f.between(c.y[left]*f.multiplier, c.y[right]*f.multiplier, left, right, x))
		}
		left = right
	}
	for ; x < len(spectrum); x++ {
		spectrum[x] *= gain(c.y[left] * f.multiplier)
	}
}
