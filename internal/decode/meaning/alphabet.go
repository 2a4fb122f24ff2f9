package meaning

import (
	"cmp"
	"math"
	mathbits "math/bits"
	"math/cmplx"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/modem"
)

// alphabet is a set of points, and the ways in which they may stand for bits.
type alphabet struct {
	// gray has neighbours that differ in one bit. A symbol's label is its index here.
	gray     modem.Constellation
	width    int // bits a symbol
	turns    []complex128
	mappings []mapping // the plain one first
}

// mapping is one way in which points stand for bits.
type mapping struct {
	points modem.Constellation
	values []byte // of each label
}

func (a alphabet) labels(symbols []complex128) []byte {
	return list.Map(symbols, func(symbol complex128) byte { return byte(a.gray.Nearest(symbol)) })
}

// turned returns what points make of each label's symbol, once it is turned.
func (a alphabet) turned(points modem.Constellation, turn complex128) []byte {
	return list.Map(a.gray, func(point complex128) byte { return byte(points.Nearest(point * turn)) })
}

// add takes a mapping, and the same with each symbol's bits the other way round.
func (a *alphabet) add(points modem.Constellation) {
	reversed := make(modem.Constellation, len(points))
	for value, point := range points {
		reversed[mathbits.Reverse8(byte(value))>>(8-a.width)] = point
	}
	for _, c := range []modem.Constellation{points, reversed} {
		values := a.turned(c, 1)
		if !slices.ContainsFunc(a.mappings, func(m mapping) bool { return slices.Equal(m.values, values) }) {
			a.mappings = append(a.mappings, mapping{c, values})
		}
	}
}

// addOrders takes the natural and Gray codes along the points, in either direction.
func (a *alphabet) addOrders(points modem.Constellation) {
	backward := slices.Clone(points)
	slices.Reverse(backward)
	for _, c := range []modem.Constellation{points, grayCoded(points), backward, grayCoded(backward)} {
		a.add(c)
	}
	if len(points) == 4 {
		for _, c := range points.Mappings() {
			a.add(c)
		}
	}
}

func grayCoded(points modem.Constellation) modem.Constellation {
	coded := make(modem.Constellation, len(points))
	for n, point := range points {
		coded[modem.Gray(n)] = point
	}
	return coded
}

// levelAlphabet is for points that ascend from -1 to +1.
func levelAlphabet(points modem.Constellation) alphabet {
	a := alphabet{gray: grayCoded(points), width: points.BitsPerSymbol(), turns: []complex128{1, -1}}
	a.addOrders(points)
	return a
}

// phaseAlphabet is for points that go round a circle.
func phaseAlphabet(points modem.Constellation) alphabet {
	a := alphabet{gray: grayCoded(points), width: points.BitsPerSymbol(), turns: circle(len(points), 0)}
	a.add(a.gray)
	for first := range points {
		a.addOrders(slices.Concat(points[first:], points[:first]))
	}
	return a
}

// circle returns m points anticlockwise from phase. Those on an axis are exact.
func circle(m int, phase float64) modem.Constellation {
	points := make(modem.Constellation, m)
	for n := range points {
		sin, cos := math.Sincos(phase + 2*math.Pi*float64(n)/float64(m))
		points[n] = complex(math.Round(cos*1e9)/1e9+0, math.Round(sin*1e9)/1e9+0)
	}
	return points
}

// squareAlphabet is for modem.QAM's points, at any scale.
func squareAlphabet(points modem.Constellation) alphabet {
	a := alphabet{gray: points, width: points.BitsPerSymbol(), turns: circle(4, 0)}
	a.add(points)
	natural := func(n int) int { return n }
	signAndSize := func(n int) int { return modem.Gray(n) ^ (1<<(a.width/2-1) - 1) } // as in LTE
	for _, interleaved := range []bool{false, true} {
		for _, codes := range [][2]func(int) int{
			{modem.Gray, modem.Gray}, {natural, natural}, {signAndSize, signAndSize}, {modem.Gray, natural}, {natural, modem.Gray},
		} {
			for _, turn := range a.turns {
				a.add(recoded(points, codes, interleaved, func(p complex128) complex128 { return p * turn }))
				a.add(recoded(points, codes, interleaved, func(p complex128) complex128 { return cmplx.Conj(p) * turn }))
			}
		}
	}
	return a
}

// recoded gives each axis of a Gray-coded square its own code, and then moves the points.
func recoded(square modem.Constellation, codes [2]func(int) int, interleaved bool, move func(complex128) complex128) modem.Constellation {
	half := square.BitsPerSymbol() / 2
	points := make(modem.Constellation, len(square))
	for n := range square {
		column, row := n>>half, n&(1<<half-1)
		i, q := codes[0](column), codes[1](row)
		value := i<<half | q
		if interleaved {
			value = 0
			for bit := range half {
				value |= i>>bit&1<<(2*bit+1) | q>>bit&1<<(2*bit)
			}
		}
		points[value] = move(square[modem.Gray(column)<<half|modem.Gray(row)])
	}
	return points
}

// asLevels returns points that lie on the real axis in ascending order, from -1 to +1,
// with the move that puts them there. The highest is repeated to make a power of two.
func asLevels(points modem.Constellation) (levels modem.Constellation, centre, gain float64) {
	const rounding = 1e-6 // of the points' span: what arithmetic may leave off the axis
	levels = slices.SortedFunc(slices.Values(points), func(a, b complex128) int { return cmp.Compare(real(a), real(b)) })
	low, high := real(levels[0]), real(levels[len(levels)-1])
	if !(high > low) || slices.ContainsFunc(points, func(p complex128) bool { return math.Abs(imag(p)) > rounding*(high-low) }) {
		return nil, 0, 0
	}
	centre, gain = (low+high)/2, 2/(high-low)
	for n, level := range levels {
		levels[n] = complex((real(level)-centre)*gain, 0)
	}
	for len(levels)&(len(levels)-1) != 0 {
		levels = append(levels, 1)
	}
	return levels, centre, gain
}
