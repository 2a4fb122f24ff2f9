package identify

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/internal/measure"
)

// layout is what the waveform leaves open: which carrier is number 0, which
// hold data, and in what order. Only the data can settle those.
type layout struct {
	zero    int
	columns []int // of a cellFit
	order   string
	rivals  []string
}

// layouts returns the likeliest layout, then those that differ from it in one way.
func (o *ofdmSearch) layouts(r cellFit) []layout {
	zeros := o.zeros(r)
	sets := r.dataColumns(zeros[0])
	all := []layout{{zero: zeros[0], columns: sets[0], order: "lowest first"}}
	rival := func(words string, l layout) {
		all = append(all, l)
		if !slices.Contains(all[0].rivals, words) {
			all[0].rivals = append(all[0].rivals, words)
		}
	}
	for i, zero := range zeros {
		for j, columns := range r.dataColumns(zero) {
			l := layout{zero: zero, columns: columns, order: all[0].order}
			if i > 0 && j == 0 {
				rival("a carrier some whole bins away, which turns each symbol from the last", l)
			} else if i == 0 && j > 0 {
				rival("another choice of pilots, since text too holds some subcarriers still", l)
			}
			if split := slices.IndexFunc(columns, func(c int) bool { return r.carriers[c] >= zero }); split > 0 && i == 0 {
				l.columns, l.order = slices.Concat(columns[split:], columns[:split]), "in the order of the FFT's bins"
				rival("the order of the FFT's bins: from 0 up, and then the negative ones", l)
			}
		}
	}
	return all
}

// shift returns the small change of frequency that stops the points turning if
// this carrier is number 0, and which of the alphabet's rotations that hides.
func (r cellFit) shift(zero int) (freq float64, rotation int) {
	turns := float64(r.alphabet.turns)
	cycles := r.turn/(2*math.Pi) - float64(zero*r.length)/float64(r.size)
	cycles += r.drift / (2 * math.Pi) * float64(r.carriers[0]+r.carriers[len(r.carriers)-1]) / 2
	whole := math.Round(cycles * turns)
	return (cycles - whole/turns) / float64(r.length), (int(whole)%r.alphabet.turns + r.alphabet.turns) % r.alphabet.turns
}

// zeros returns the carriers that could be number 0, the likeliest first. With a
// prefix, a wrong one turns each symbol from the last, perhaps by a whole point.
func (o *ofdmSearch) zeros(r cellFit) (zeros []int) {
	const (
		onABin                    = 0.03       // of a bin: how near 0 Hz must lie to a carrier, if the signal was never mistuned
		leastSlack, slackPerError = 0.012, 1.5 // of a bin: how much worse than the best a zero may miss, and more in noise
		mostAveraged              = 1200       // cells; more are not trusted to lessen that
		biasSpreads               = 5          // standard errors above the bias of random data
		mostZeros                 = 4          // each is another reading
	)
	size, low, high := float64(r.size), r.carriers[0], r.carriers[len(r.carriers)-1]
	middle := (low + high + 1) >> 1
	choices := list.Range(middle-r.size/2, r.size)
	slices.SortStableFunc(choices, func(a, b int) int { return max(a-middle, middle-a) - max(b-middle, middle-b) })
	usual := []int{middle, low, low - 1}
	if high-low+1 == len(r.carriers) && len(r.carriers) < r.size && len(r.carriers)%2 == 0 {
		usual = []int{middle, low - 1, low}
	}
	if untuned := -r.freq * size; math.Abs(math.Remainder(untuned, 1)) < onABin && (slices.Contains(r.carriers, middle) || o.real != nil) {
		usual = slices.Insert(usual, 0, middle+int(math.Round(math.Remainder(untuned-float64(middle), size))))
	}
	if o.known.Carrier != nil {
		usual = slices.Insert(usual, 0, int(math.Round(math.Remainder(*o.known.Carrier-r.freq, 1)*size)))
	}
	miss := func(zero int) float64 { freq, _ := r.shift(zero); return math.Abs(freq) * size }
	allowed := leastSlack + slackPerError*math.Sqrt(r.noise/r.power/float64(min(mostAveraged, len(r.cells)*len(r.carriers))))
	allowed += miss(list.Best(choices, func(zero int) float64 { return -miss(zero) }))
	seen := map[int]float64{}
	for _, zero := range slices.Concat(usual, choices) {
		if _, rotation := r.shift(zero); miss(zero) <= allowed && seen[rotation] == 0 {
			seen[rotation], zeros = r.bias(rotation), append(zeros, zero)
		}
	}
	// Pilots and text favour some points, which shows only if they stand still. An empty DC says more.
	bias := func(zero int) float64 { _, rotation := r.shift(zero); return seen[rotation] }
	emptyMiddle := 2*zeros[0] == low+high && !slices.Contains(r.carriers, zeros[0])
	if best := list.Best(zeros, bias); !emptyMiddle && bias(best) > max(2*bias(zeros[0]), 1+biasSpreads/math.Sqrt(float64(len(r.carriers)))) {
		zeros = slices.Insert(slices.DeleteFunc(zeros, func(zero int) bool { return zero == best }), 0, best)
	}
	return zeros[:min(len(zeros), mostZeros)]
}

// point returns what a cell was, if each symbol is turned on from the last by so many of the alphabet's rotations.
func (r cellFit) point(m, column, rotation int) complex128 {
	return r.alphabet.points[r.decided[m][column]] * r.alphabet.rotation(m*rotation)
}

func (a binAlphabet) rotation(count int) complex128 {
	return cmplx.Rect(1, 2*math.Pi*float64(count%a.turns)/float64(a.turns))
}

// bias is about 1 for random data, and more if the carriers favour some points.
func (r cellFit) bias(rotation int) float64 {
	rows, total := min(len(r.cells), 200), 1e-9
	for j := range r.carriers {
		var sum complex128
		for m := range rows {
			sum += r.point(m, j, rotation)
		}
		total += dsp.AbsSquared(sum) / float64(rows*len(r.carriers))
	}
	return total
}

// stillCarriers marks those that hardly ever change, and those that cannot be
// data at all. The first symbol may be for training, and the last may not be full.
func (r cellFit) stillCarriers(rotation int) (still, foreign []bool) {
	const (
		samePoint = 0.01 // a squared distance, above rounding and below that between any two points
		spreads   = 3    // standard errors by which a still carrier may vary, beyond noiseMargin
		// A pilot's squared distance from any point: this, and so many times its mean's variance.
		offPoint, meanErrors = 0.03, 10
		// Symbols for the first error that a still carrier is allowed, and for each further one.
		rowsPerSlip, rowsPerLaterSlip = 20, 200
	)
	still, foreign = slices.Clone(r.oddColumns), slices.Clone(r.oddColumns)
	steady, rows, points := r.steadied(), len(r.cells), r.alphabet.points
	for j := range still {
		usual, changes := r.point(rows/2, j, rotation), 0
		var cells []complex128
		for m := 1; m < rows-1; m++ {
			if dsp.AbsSquared(r.point(m, j, rotation)-usual) > samePoint {
				changes++
			}
			cells = append(cells, steady[m][j]/r.gains[j]*r.alphabet.rotation(m*rotation))
		}
		// A pilot may lie between the points.
		if mean, noise := dsp.Mean(cells), r.noise/dsp.AbsSquared(r.gains[j]); measure.Variance(cells) < noise*(noiseMargin+spreads/math.Sqrt(float64(rows))) {
			foreign[j] = foreign[j] || dsp.AbsSquared(mean-points[points.Nearest(mean)]) > offPoint+meanErrors*noise/float64(rows)
		}
		still[j] = foreign[j] || changes <= min(rows/rowsPerSlip, 1+rows/rowsPerLaterSlip)
	}
	return still, foreign
}

// dataColumns returns the carriers that are not pilots, and then other opinions.
// Text holds a carrier still if it always gets the top bit of a character.
func (r cellFit) dataColumns(zero int) [][]int {
	_, rotation := r.shift(zero)
	const manyStill = 0.75 // if a smaller share of the carriers move, the rest are too many for pilots
	count := len(r.carriers)
	still, foreign := r.stillCarriers(rotation)
	// spaced tells whether a carrier is one of a still comb, so many apart.
	spaced := func(j, apart int) bool {
		for i := j % apart; i < count; i += apart {
			if !still[i] {
				return false
			}
		}
		return true
	}
	without := func(isPilot func(j int) bool) []int {
		return slices.DeleteFunc(list.Range(0, count), func(j int) bool { return foreign[j] || isPilot(j) })
	}
	none := without(func(int) bool { return false })
	paired := without(func(j int) bool { return still[j] && still[count-1-j] })
	every := without(func(j int) bool { return still[j] })
	perByte := max(1, 8/r.alphabet.points.BitsPerSymbol())
	likeText := len(none)%perByte == 0 && r.alphabet.turns != 8
	for j := range still {
		likeText = likeText && (!still[j] || foreign[j] || spaced(j, perByte) || float64(len(every)) < manyStill*float64(count) && len(paired) == len(none))
	}
	choices := [][]int{paired, every, none}
	if likeText || len(none) < count {
		choices = [][]int{none, paired, every}
	}
	return list.Distinct(slices.DeleteFunc(choices, func(set []int) bool { return len(set) == 0 }), len(choices), slices.Equal)
}

// written turns a fit into the numbers that a plain receiver needs.
func (r cellFit) written(l layout) SubcarrierBurst {
	shift, _ := r.shift(l.zero)
	prefix, size := r.length-r.size, float64(r.size)
	b := SubcarrierBurst{Start: r.start + r.first*r.length - prefix, Count: len(r.cells) * len(l.columns)}
	b.End, b.Carrier = b.Start+len(r.cells)*r.length, math.Remainder(r.freq+float64(l.zero)/size+shift, 1)
	// The mixer now starts at the first prefix, and runs at the new frequency.
	cycles := r.freq*float64(b.Start-r.start) - float64(l.zero*prefix)/size - shift*(float64(prefix)+(size-1)/2)
	middleK, middleM := float64(r.carriers[0]+r.carriers[len(r.carriers)-1])/2, float64(r.first+r.end-1)/2
	for _, j := range l.columns {
		k := float64(r.carriers[j])
		phase := r.slope*k + (r.turn+r.drift*middleK)*float64(r.first) + r.drift*(k-middleK)*middleM
		b.Gains = append(b.Gains, r.gains[j]*cmplx.Rect(1, phase+2*math.Pi*cycles))
	}
	return b
}
