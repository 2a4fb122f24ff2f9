package rtty

import (
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
)

const (
	dataBits = 5
	tiny     = 1e-300 // keeps silence from dividing by zero
)

// envelopes returns a tone's amplitude over the bit about each sample, for each of the bauds.
func envelopes(tone []complex128) [][]float64 {
	return list.Map(bauds, func(baud float64) []float64 {
		return list.Map(dsp.MovingAverage(tone, int(math.Round(toneRate/baud)), 1), func(v complex128) float64 { return math.Sqrt(dsp.AbsSquared(v)) })
	})
}

// takeTurns is true if, for some second, one tone is loud when the other is quiet.
func takeTurns(a, b []float64) bool {
	const opposed = -0.45 // a correlation: noise gives 0 give or take 0.13, and the weakest readable signal -0.6
	for start := 0; start == 0 || start+toneRate/2 < len(a); start += toneRate / 2 {
		p, q := a[start:min(len(a), start+toneRate)], b[start:min(len(a), start+toneRate)]
		meanP, meanQ, pp, qq, pq := dsp.Mean(p), dsp.Mean(q), 0.0, 0.0, 0.0
		for n := range p {
			u, v := p[n]-meanP, q[n]-meanQ
			pp, qq, pq = pp+u*u, qq+v*v, pq+u*v
		}
		if pq < opposed*math.Sqrt(pp)*math.Sqrt(qq) {
			return true
		}
	}
	return false
}

// line is a teleprinter's wire.
type line struct {
	mark, space []float64 // the tones' envelopes
	level       []float64 // near 1 for mark, and -1 for space
	baud        float64
}

// newLine weighs each tone by how loud it has lately been when sent, and puts the threshold
// midway. This is automatic threshold correction: if one tone fades, the other still decides.
func newLine(mark, space []float64, baud float64) line {
	const rounds, reach = 3, 12 // each round tells better which was sent; and bits, in which both are
	l := line{mark, space, dsp.Subtract(mark, space), baud}
	bit := int(toneRate / baud)
	loudness := func(tone []float64, sign float64) []float64 {
		sums, counts := make([]float64, len(tone)/bit+1), make([]float64, len(tone)/bit+1)
		for i := range sums {
			for n := i * bit; n < min(len(tone), (i+1)*bit); n++ {
				if l.level[n]*sign > 0 {
					sums[i], counts[i] = sums[i]+tone[n], counts[i]+1
				}
			}
		}
		const prior = 0.01 // samples in each bit: a tone that is not sent has no loudness
		sums = dsp.Smooth(sums, reach)
		for i, count := range dsp.Smooth(counts, reach) {
			sums[i] /= count + prior
		}
		return sums
	}
	for range rounds {
		marks, spaces := loudness(mark, 1), loudness(space, -1)
		for i, m := range marks {
			s := spaces[i]
			scale := 2 / (m*m + s*s + tiny)
			for n := i * bit; n < min(len(mark), (i+1)*bit); n++ {
				l.level[n] = (m*(mark[n]-m/2) - s*(space[n]-s/2)) * scale
			}
		}
	}
	return l
}

func (l line) inverted() line { return line{l.space, l.mark, dsp.Scale(l.level, -1), l.baud} }

// middles returns how many samples after a character's start lies the middle of each of so many bits.
func (l line) middles(count int) []int {
	return list.Map(list.Range(0, count), func(i int) int { return int((float64(i) + 0.5) * toneRate / l.baud) })
}

// starts places characters of so many data bits between from and to, so that the line fits best:
// space in each start bit, either tone in the data, and mark in the stop bit and until the next.
func (l line) starts(from, to, width int) (starts []int) {
	const (
		hurry = 0.25 // of a bit: a fast sender's next character may start so early
		cost  = 0.3  // of a bit, for each character: where rest fits as well, it is rest
	)
	level, middles, bit := l.level[from:to], l.middles(width+2), toneRate/l.baud
	length := int(math.Round((float64(width+2) - hurry) * bit))
	// best[n] is the best fit of all before sample n, and ends[n] whether a character ends there.
	best, ends := make([]float64, len(level)+1), make([]bool, len(level)+1)
	for n := 1; n <= len(level); n++ {
		best[n] = best[n-1] + level[max(0, n-1-middles[0])]/bit
		if start := n - length; start >= 0 {
			fit := best[start] - level[start+middles[0]] + level[start+middles[width+1]] - hurry - cost
			fit += (level[max(0, start-middles[0])] - 1) / 2 // the edge that starts it, once more: T could otherwise slip late into O
			for _, middle := range middles[1 : width+1] {
				fit += math.Abs(level[start+middle])
			}
			if fit > best[n] {
				best[n], ends[n] = fit, true
			}
		}
	}
	for n := len(level); n > 0; n-- {
		if ends[n] {
			n -= length - 1
			starts = append(starts, from+n-1)
		}
	}
	slices.Reverse(starts)
	return starts
}

// code reads the data bits of a character.
func (l line) code(start int, middles []int) (code byte) {
	for i, middle := range middles[1 : len(middles)-1] {
		if l.level[start+middle] > 0 {
			code |= 1 << i
		}
	}
	return code
}
