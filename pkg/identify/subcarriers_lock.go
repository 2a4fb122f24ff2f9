package identify

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/internal/fft"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
)

// binAlphabet is what a subcarrier may carry.
type binAlphabet struct {
	name   Modulation
	points modem.Constellation
	turns  int // how many rotations leave the points looking the same
}

var binAlphabets = []binAlphabet{
	{BPSK, modem.Constellation{-1, 1}, 2},
	{QPSK, dsp.Tone(4, 1./4, math.Pi/4), 4},
	{PSK8, dsp.Tone(8, 1./8, 0), 8},
	{QAM16, modem.QAM(16), 4},
	{OOK, modem.Constellation{0, 1}, 1},
}

// cellFit explains a grid's cells. That of symbol m and carrier k is a point, times
//
//	gain[k] · exp(i·(slope·k + turn·m + drift·k·m))
//
// A wrong start shows as slope, a wrong frequency as turn, and a wrong length as drift.
type cellFit struct {
	ofdmGrid
	carriers []int // ascending
	cells    [][]complex128
	alphabet binAlphabet

	slope, turn, drift float64
	gains              []complex128
	echoes             int

	decided      [][]uint8 // the nearest point to each cell
	oddRows      []bool    // symbols that do not fit, such as training ones
	oddColumns   []bool    // carriers that do not, such as some pilots
	power, noise float64   // of a cell that does
}

// columnPowers returns the mean power of each carrier.
func columnPowers(cells [][]complex128) []float64 {
	powers := make([]float64, len(cells[0]))
	for _, row := range cells {
		for j, v := range row {
			powers[j] += energy(v) / float64(len(cells))
		}
	}
	return powers
}

// strongCarriers returns a fit, not yet locked, of the carriers that are plainly in use.
func strongCarriers(g ofdmGrid, carriers []int, cells [][]complex128, share float64) cellFit {
	powers := columnPowers(cells)
	r, least := cellFit{ofdmGrid: g, cells: make([][]complex128, len(cells))}, share*typicalPower(powers)
	for j, k := range carriers {
		if powers[j] > least {
			r.carriers = append(r.carriers, k)
			for m, row := range cells {
				r.cells[m] = append(r.cells[m], row[j])
			}
		}
	}
	return r
}

// locked fits an alphabet to the cells from nothing, trying drifts up to reach.
func (r cellFit) locked(alphabet binAlphabet, reach float64) cellFit {
	r.alphabet = alphabet
	level, tries := complex(r.level(), 0), 1
	if len(alphabet.points) > 4 { // an echo, or text, can make a false wave the strongest
		tries = 4
	}
	var best cellFit
	for i, w := range r.strongestWaves(level, reach, tries) {
		r.slope, r.turn, r.drift = w.slope, w.turn, w.drift
		var sum complex128
		for _, row := range r.steadied() {
			for _, v := range row {
				sum += alphabet.stripped(v / level)
			}
		}
		phase := cmplx.Phase(sum/alphabet.stripped(alphabet.points[len(alphabet.points)-1])) / float64(alphabet.turns)
		r.gains = slices.Repeat([]complex128{level * cmplx.Rect(1, phase)}, len(r.carriers))
		if fit := r.settled(5); i == 0 || fit.gain() > best.gain() {
			best = fit
		}
		if best.gain() > 1.3 {
			break
		}
	}
	return best
}

// phaseWave is a pattern of phases across the carriers and the symbols.
type phaseWave struct{ slope, turn, drift, strength float64 }

// strongestWaves strips the data from the cells, and looks for what is left with an FFT each way.
func (r cellFit) strongestWaves(level complex128, reach float64, count int) (waves []phaseWave) {
	span, turns := r.carriers[len(r.carriers)-1]-r.carriers[0]+1, float64(r.alphabet.turns)
	stripped := make([]complex128, span*len(r.cells))
	for m, row := range r.cells {
		for j, v := range row {
			stripped[m*span+r.carriers[j]-r.carriers[0]] = r.alphabet.stripped(v / level)
		}
	}
	across, along := fft.QuickLength(3*span), fft.QuickLength(3*len(r.cells))
	rows, column := make([]complex128, across*len(r.cells)), make([]complex128, along)
	strongest := make([]phaseWave, across) // at each slope
	step := max(8/turns/float64(len(stripped)), 2*math.Pi/float64(r.size))
	for i := -int(reach / step); i <= int(reach/step); i++ {
		drift := float64(i) * step
		clear(rows)
		for m := range r.cells {
			spectrum, by := rows[m*across:][:across], -turns*drift*float64(r.first+m)
			copy(spectrum, stripped[m*span:][:span])
			rotate(spectrum[:span], by*float64(r.carriers[0]), by)
			fft.Transform(spectrum)
		}
		for a := range across {
			clear(column)
			for m := range r.cells {
				column[m] = rows[m*across+a]
			}
			fft.Transform(column)
			for b, v := range column {
				if energy(v) > strongest[a].strength {
					strongest[a] = phaseWave{2 * math.Pi * math.Remainder(float64(a)/float64(across), 1) / turns,
						2 * math.Pi * math.Remainder(float64(b)/float64(along), 1) / turns, drift, energy(v)}
				}
			}
		}
	}
	for a, w := range strongest {
		if w.strength >= max(strongest[(a+1)%across].strength, strongest[(a+across-1)%across].strength) {
			waves = append(waves, w)
		}
	}
	slices.SortStableFunc(waves, func(a, b phaseWave) int { return cmp.Compare(b.strength, a.strength) })
	for count = min(count, len(waves)); waves[count-1].strength < 0.3*waves[0].strength; {
		count--
	}
	return waves[:count]
}

// rotate turns x[i] by phase + i·step radians.
func rotate(x []complex128, phase, step float64) {
	by, turn := cmplx.Rect(1, phase), cmplx.Rect(1, step)
	for i := range x {
		x[i], by = x[i]*by, by*turn
	}
}

// stripped returns about the same value for every point, and turns with the phase.
func (a binAlphabet) stripped(v complex128) complex128 {
	size := math.Sqrt(energy(v))
	if size == 0 {
		return 0
	}
	v /= complex(size, 0)
	for n := 1; n < a.turns; n *= 2 {
		v *= v
	}
	switch {
	case a.name != QAM16:
		return v * complex(min(size, 1), 0)
	case size < 0.72: // the inner four points and the corners lie on the diagonals
		return 0.7 * v
	case size > 1.17:
		return v
	}
	return -0.25 * v
}

// level is the gain at which the cells' sizes best match the points'. Text
// favours some points, so the mean power does not tell.
func (r cellFit) level() float64 {
	all := slices.Concat(r.cells...)
	sizes := dsp.Abs(dsp.Every(all, len(all)/1000|1, 0))
	if r.alphabet.name == OOK {
		return math.Sqrt(dsp.Power(dsp.Multiply(sizes, sizes)) / dsp.Power(sizes))
	}
	if r.alphabet.name != QAM16 {
		return dsp.Mean(sizes)
	}
	level, _ := ringLevel(sizes)
	return level
}

// ringLevel returns the level at which these sizes lie nearest to the three of 16-QAM, and their mean miss.
func ringLevel(sizes []float64) (level, miss float64) {
	usual, inner, outer := math.Sqrt(dsp.Power(sizes)), math.Sqrt(0.2), math.Sqrt(1.8)
	miss = math.Inf(1)
	for trial := 0.8; trial < 1.4; trial *= 1.04 {
		sum, scale := 0.0, 1/(trial*usual)
		for _, size := range sizes {
			if size *= scale; size < (inner+1)/2 {
				sum += math.Abs(size - inner)
			} else {
				sum += math.Abs(math.Abs(size-(1+outer)/2) - (outer-1)/2)
			}
		}
		if sum /= float64(len(sizes)); !(sum >= miss) {
			level, miss = trial*usual, sum
		}
	}
	return level, miss
}

// steadied returns the cells with the slope, the turn and the drift taken out.
func (r cellFit) steadied() [][]complex128 {
	phases, turns := make([]complex128, len(r.carriers)), make([]complex128, len(r.carriers))
	for j, k := range r.carriers {
		turn := r.turn + r.drift*float64(k)
		phases[j], turns[j] = cmplx.Rect(1, -r.slope*float64(k)-turn*float64(r.first)), cmplx.Rect(1, -turn)
	}
	steady := make([][]complex128, len(r.cells))
	for m, row := range r.cells {
		steady[m] = dsp.Multiply(row, phases)
		cmplxs.Mul(phases, turns)
	}
	return steady
}

// settled decides on the nearest points, refits the rest to those, and goes round again.
func (r cellFit) settled(rounds int) cellFit {
	for range rounds {
		r.refitPhases(r.decide())
		r.refitGains(r.steadied())
	}
	r.decide()
	return r
}

// decide returns the steadied cells.
func (r *cellFit) decide() [][]complex128 {
	steady, points := r.steadied(), r.alphabet.points
	rows, columns := make([]float64, len(steady)), make([]float64, len(r.carriers))
	misses, inverses := make([][]float64, len(steady)), modem.Equalise(slices.Repeat([]complex128{1}, len(r.gains)), r.gains)
	r.decided = make([][]uint8, len(steady))
	for m, row := range steady {
		r.decided[m], misses[m] = make([]uint8, len(row)), make([]float64, len(row))
		for j, v := range row {
			nearest := points.Nearest(v * inverses[j])
			r.decided[m][j], misses[m][j] = uint8(nearest), energy(v-points[nearest]*r.gains[j])
		}
		rows[m] = dsp.Mean(misses[m])
	}
	trifle := 0.003 * dsp.Power(r.gains)
	r.oddRows = outliers(rows, len(columns), trifle)
	for m, row := range misses {
		if !r.oddRows[m] {
			floats.AddScaled(columns, 1/float64(len(rows)), row)
		}
	}
	r.oddColumns = outliers(columns, len(rows), 12*trifle)
	count := 0.0
	r.power, r.noise = 0, 0
	r.eachFitting(func(m, j int) {
		r.power, r.noise, count = r.power+energy(steady[m][j]), r.noise+misses[m][j], count+1
	})
	r.power, r.noise = r.power/count, max(r.noise, 1e-10*r.power)/count
	return steady
}

// outliers marks the means, each of count powers, that chance would not put so far above the rest.
func outliers(means []float64, count int, trifle float64) []bool {
	limit := slices.Sorted(slices.Values(means))[len(means)/2]*(1.5+8/math.Sqrt(float64(count))) + trifle
	odd := make([]bool, len(means))
	for i, mean := range means {
		odd[i] = mean > limit
	}
	return odd
}

func (r *cellFit) eachFitting(visit func(row, column int)) {
	for m, odd := range r.oddRows {
		for j := 0; j < len(r.carriers) && !odd; j++ {
			if !r.oddColumns[j] {
				visit(m, j)
			}
		}
	}
}

// refitPhases fits straight lines to the errors in phase.
func (r *cellFit) refitPhases(steady [][]complex128) {
	middleK, middleM := 0.0, float64(len(steady)-1)/2
	for _, k := range r.carriers {
		middleK += float64(k) / float64(len(r.carriers))
	}
	var errors, weights [3]float64
	r.eachFitting(func(m, j int) {
		expected := r.alphabet.points[r.decided[m][j]] * r.gains[j]
		miss, weight := imag(steady[m][j]*cmplx.Conj(expected)), energy(expected)
		k, t := float64(r.carriers[j])-middleK, float64(m)-middleM
		for i, along := range [3]float64{k, t, k * t} {
			errors[i] += miss * along
			weights[i] += weight * along * along
		}
	})
	if slices.Min(weights[:]) > 0 {
		drift := errors[2] / weights[2]
		r.slope += errors[0]/weights[0] - drift*(middleM+float64(r.first))
		r.turn += errors[1]/weights[1] - drift*middleK
		r.drift += drift
	}
}

// refitGains allows the carriers only the gains that a few echoes could give.
// Were each free, each could also be turned a quarter from its neighbour.
func (r *cellFit) refitGains(steady [][]complex128) {
	rest, weights := make([]complex128, len(r.carriers)), make([]float64, len(r.carriers))
	r.eachFitting(func(m, j int) {
		point := r.alphabet.points[r.decided[m][j]]
		rest[j] += steady[m][j] * cmplx.Conj(point)
		weights[j] += energy(point)
	})
	if floats.Sum(weights) == 0 {
		return
	}
	// Strong echoes could mimic anything, so they are allowed only once the points are beyond doubt.
	if r.noise > 0.02*r.power {
		r.fitEchoes(rest, weights, 0.2)
		return
	}
	r.fitEchoes(rest, weights, 0.8)
	for j, weight := range weights {
		if energy(rest[j]) > 4*r.noise*weight {
			r.gains[j] += rest[j] / complex(weight, 0)
		}
	}
}

// fitEchoes makes the gains from the strongest paths, and takes those out of
// rest. The echoes may have up to this share of the direct path's power.
func (r *cellFit) fitEchoes(rest []complex128, weights []float64, share float64) {
	const mostEchoes = 8
	total, spare := floats.Sum(weights), share*energy(cmplxs.Sum(rest))
	r.gains = make([]complex128, len(r.carriers))
	delays := make([]complex128, fft.QuickLength(8*(r.carriers[len(r.carriers)-1]-r.carriers[0]+1)))
	for r.echoes = -1; r.echoes < mostEchoes; r.echoes++ {
		clear(delays)
		for j, k := range r.carriers {
			delays[k-r.carriers[0]] = rest[j]
		}
		fft.Transform(delays)
		at := 0 // the direct path
		if r.echoes >= 0 {
			for i, v := range delays {
				if energy(v) > energy(delays[at]) {
					at = i
				}
			}
			if spare -= energy(delays[at]); spare < 0 || energy(delays[at])/total < 10*r.noise {
				return
			}
		}
		for j, k := range r.carriers {
			path := delays[at] * cmplx.Rect(1/total, 2*math.Pi*float64(at*(k-r.carriers[0]))/float64(len(delays)))
			r.gains[j] += path
			rest[j] -= path * complex(weights[j], 0)
		}
	}
}
