package identify

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/iqbook/iqbook/internal/base/fft"
	"github.com/iqbook/iqbook/internal/base/list"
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
			powers[j] += dsp.AbsSquared(v) / float64(len(cells))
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
	const mostSimple = 4 // points: up to QPSK, the strongest wave is the true one
	r.alphabet = alphabet
	level, tries := complex(r.level(), 0), 1
	if len(alphabet.points) > mostSimple { // an echo, or text, can make a false wave the strongest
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
		if best.gain() > rightPhaseGain {
			break
		}
	}
	return best
}

// phaseWave is a pattern of phases across the carriers and the symbols.
type phaseWave struct{ slope, turn, drift, strength float64 }

// strongestWaves strips the data from the cells, and looks for what is left with an FFT each way.
func (r cellFit) strongestWaves(level complex128, reach float64, count int) (waves []phaseWave) {
	const worthTrying = 0.3 // of the strongest wave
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
				if dsp.AbsSquared(v) > strongest[a].strength {
					strongest[a] = phaseWave{2 * math.Pi * math.Remainder(float64(a)/float64(across), 1) / turns,
						2 * math.Pi * math.Remainder(float64(b)/float64(along), 1) / turns, drift, dsp.AbsSquared(v)}
				}
			}
		}
	}
	for a, w := range strongest {
		if w.strength >= max(strongest[(a+1)%across].strength, strongest[(a+across-1)%across].strength) {
			waves = append(waves, w)
		}
	}
	list.Rank(waves, func(p phaseWave) float64 { return p.strength })
	for count = min(count, len(waves)); waves[count-1].strength < worthTrying*waves[0].strength; {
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
	const (
		innerEdge, outerEdge = 0.72, 1.17 // midway between the rings of 16-QAM, at 0.45, 1 and 1.34
		innerWeight          = 0.7        // noise turns a small point further
	)
	size := math.Sqrt(dsp.AbsSquared(v))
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
	case size < innerEdge: // the inner four points and the corners lie on the diagonals
		return innerWeight * v
	case size > outerEdge:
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
	const lowest, highest, step = 0.8, 1.4, 1.04 // times the RMS size, which text shifts by favouring a ring
	usual, inner, outer := math.Sqrt(dsp.Power(sizes)), math.Sqrt(0.2), math.Sqrt(1.8)
	miss = math.Inf(1)
	for trial := lowest; trial < highest; trial *= step {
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
