package ax25

import (
	"math/cmplx"

	"github.com/iqbook/iqbook/pkg/dsp"
)

// louder returns which tone is the louder in each symbol.
func louder(symbols []toneSymbol) []byte {
	sent := make([]byte, len(symbols))
	for k, s := range symbols {
		if dsp.AbsSquared(s[1]) > dsp.AbsSquared(s[0]) {
			sent[k] = 1
		}
	}
	return sent
}

const habitBlock = 16 // symbols that share one habit

// habit is how the tones arrive, about some moment. Learning it, and not taking it from the
// standard, allows for mistuning, twist, a radio's filters, and a phase that jumps.
type habit struct {
	level [2]float64
	// advance[a][b] turns the phase of tone a to that of a tone b that follows it. It is
	// shorter than 1 as far as that cannot be foreseen.
	advance [2][2]complex128
}

// learn returns a habit for each block, supposing that these tones were sent.
func learn(symbols []toneSymbol, sent []byte) []habit {
	const reach = 20 // blocks: some tens of each pair of tones
	habits := make([]habit, len(symbols)/habitBlock+1)
	// mean averages a value, under a weight, over the nearby symbols that are wanted.
	mean := func(of func(k int) (value complex128, weight float64)) []complex128 {
		sums, weights := make([]complex128, len(habits)), make([]float64, len(habits))
		for k := 1; k < len(symbols); k++ {
			value, weight := of(k)
			sums[k/habitBlock] += value
			weights[k/habitBlock] += weight
		}
		const prior = 1e-3 // keeps what was never seen at 0
		sums = dsp.Smooth(sums, reach)
		for i, weight := range dsp.Smooth(weights, reach) {
			sums[i] *= complex(1/(weight+prior), 0)
		}
		return sums
	}
	for b := range byte(2) {
		for i, level := range mean(func(k int) (complex128, float64) {
			if sent[k] != b {
				return 0, 0
			}
			return complex(size(symbols[k][b]), 0), 1
		}) {
			habits[i].level[b] = real(level)
		}
		for a := range byte(2) {
			for i, advance := range mean(func(k int) (complex128, float64) {
				if sent[k-1] != a || sent[k] != b {
					return 0, 0
				}
				turn := symbols[k][b] * cmplx.Conj(symbols[k-1][a])
				return turn, size(turn)
			}) {
				habits[i].advance[a][b] = advance
			}
		}
	}
	return habits
}

// likeliest returns the sequence of tones that best fits, by Viterbi's algorithm. Each path
// carries the phase that its own past foretells, so a tone must be both loud and in step.
// memory is the share of that past which is kept at each symbol.
func likeliest(symbols []toneSymbol, habits []habit, memory float64) []byte {
	const states = 4 // the last two tones
	type path struct {
		score float64
		phase complex128
	}
	var paths [states]path
	from := make([][states]byte, len(symbols))
	for k, s := range symbols {
		h := &habits[k/habitBlock]
		var next [states]path
		for state := range states {
			tone, last := state&1, state>>1
			level, advance := h.level[tone], complex(memory, 0)*h.advance[last][tone]
			for older := range 2 {
				p := paths[older<<1|last]
				foretold := p.phase * advance
				p.phase = foretold + s[tone]
				if p.score += level * (size(p.phase) - size(foretold) - level/2); older == 0 || p.score > next[state].score {
					next[state], from[k][state] = p, byte(older<<1|last)
				}
			}
		}
		paths = next
	}
	state := byte(0)
	for i, p := range paths {
		if p.score > paths[state].score {
			state = byte(i)
		}
	}
	sent := make([]byte, len(symbols))
	for k := len(sent) - 1; k >= 0; k-- {
		sent[k], state = state&1, from[k][state]
	}
	return sent
}
