package identify

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/track"
)

const leastCellNoise = 0.005 // of the power: keeps the odds of a clean signal finite

// readBursts reads every burst that has the first fit's size and carriers.
func (o *ofdmSearch) readBursts(first cellFit) (fits []cellFit) {
	const (
		mostBursts    = 100
		shortestBurst = 3 // symbols
	)
	bursts := o.burstsFor(first.length)
	home := slices.IndexFunc(bursts, func(b track.Burst) bool { return b.End > first.start })
	if home < 0 {
		return nil
	}
	// room is where a burst may turn out to reach.
	room := func(i int) track.Burst {
		b := track.Burst{End: len(o.wave)}
		if i > 0 {
			b.Start = (bursts[i-1].End + bursts[i].Start) / 2
		}
		if i+1 < len(bursts) {
			b.End = (bursts[i].End + bursts[i+1].Start) / 2
		}
		return b
	}
	first = o.grown(first, bursts[home])
	for i, b := range bursts {
		r := first
		if i != home {
			if b.End-b.Start < shortestBurst*first.length || len(fits) >= mostBursts || o.ctx.Err() != nil {
				continue
			}
			if r = o.foundAgain(first, b); r.gain() < convincingGain || r.length != first.length || r.size != first.size {
				continue
			}
		}
		if r = o.trimmed(r, room(i)); len(r.cells) > 0 {
			fits = append(fits, r)
		}
	}
	return fits
}

// foundAgain finds the timing of another burst from the same transmitter.
func (o *ofdmSearch) foundAgain(r cellFit, b track.Burst) cellFit {
	var rivals []cellFit
	for i := range 2 * timeSteps {
		g := r.ofdmGrid
		g.start = (b.Start+b.End)/2 - g.length + i*g.length/(2*timeSteps)
		rivals = append(rivals, o.reread(r, g.within(b, max(4, 200/len(r.carriers)))))
	}
	r = list.Best(rivals, cellFit.gain)
	return o.grown(o.retimed(r), b)
}

// grown reaches out to the ends of the burst, a little at a time, since each
// stretch measures the turn and the drift well enough for a longer one.
func (o *ofdmSearch) grown(r cellFit, b track.Burst) cellFit {
	for count := len(r.cells); ; {
		count *= 3
		g := r.withLength()
		if r.size == r.length {
			g = g.resized(g.length)
		}
		if 2*g.size < g.length || g.size <= r.carriers[len(r.carriers)-1]-r.carriers[0] || o.ctx.Err() != nil {
			return r
		}
		if g != r.ofdmGrid {
			r = o.retimed(o.reread(r, g))
		}
		if g = r.within(b, count); g.end-g.first <= len(r.cells) {
			return r
		}
		r.ofdmGrid, r.cells = g, o.cells(g, r.carriers)
		r = r.settled(2)
	}
}

// trimmed keeps the symbols that are really there, less any training symbols that do not fit.
func (o *ofdmSearch) trimmed(r cellFit, room track.Burst) cellFit {
	const (
		cellPrice, symbolPrice = 0.1, 2 // log odds, so that in doubt it is silence
		mostTraining           = 4      // symbols
		spreads                = 4.5    // standard errors by which a symbol of data may miss, beyond noiseMargin
		partlyFull             = 12     // log odds that a run of a last symbol's cells must reach
	)
	noise := max(r.noise, leastCellNoise*r.power)
	r.ofdmGrid = r.within(room, 2*(r.end-r.first)+16)
	r.cells = o.cells(r.ofdmGrid, r.carriers)
	steady := r.decide()
	// odds are the log of how much likelier a point is than silence.
	odds, misses := make([][]float64, len(steady)), make([]float64, len(steady))
	rows := make([]float64, len(steady))
	for m, row := range steady {
		for j, v := range row {
			miss := dsp.AbsSquared(v - r.alphabet.points[r.decided[m][j]]*r.gains[j])
			odds[m] = append(odds[m], (dsp.AbsSquared(v)-miss)/noise-cellPrice)
			if !r.oddColumns[j] {
				misses[m] += miss / noise / float64(len(row))
			}
		}
		rows[m] = floats.Sum(odds[m]) - symbolPrice
	}
	from, to, _ := list.BestRun(rows, 1)
	for last := min(to, from+mostTraining); from < last && misses[from] > noiseMargin+spreads/math.Sqrt(float64(len(r.carriers))); {
		from++
	}
	if to < len(odds) { // a last symbol may be mostly empty
		if _, _, most := list.BestRun(odds[to], 1); most > partlyFull {
			to++
		}
	}
	r.first, r.end, r.cells = r.first+from, r.first+to, r.cells[from:to]
	if to > from {
		r = r.settled(1)
	}
	return r
}

// filled returns how many of a burst's points come before the silent ones at its end.
func (r cellFit) filled(symbols []complex128, carriers int) int {
	const surelySilent = 5.0 // log odds that silence must reach, since a lost point does more harm than a spare one
	noise, points := max(r.noise/dsp.Power(r.gains), leastCellNoise), r.alphabet.points
	count, sum, least := len(symbols), 0.0, -surelySilent
	for i := len(symbols) - 1; i >= max(0, len(symbols)-carriers); i-- {
		if sum += (dsp.AbsSquared(symbols[i]) - dsp.AbsSquared(symbols[i]-points[points.Nearest(symbols[i])])) / noise; sum < least {
			count, least = i, sum
		}
	}
	return count
}
