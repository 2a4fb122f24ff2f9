package identify

import (
	"math"
)

// refine adjusts the carrier, the timing and the pulse in turn.
func (s *scene) refine(r reading) reading {
	x, a := s.tuned, r.placing.alphabet
	r = s.centred(r)
	r = r.retimed(x, 0.08, 0.04)
	fresh := r.afresh(x, a)
	if r = r.retuned().again(x); fresh.gathered > 0 {
		r = mostGathered(r, fresh.retuned().again(x))
	}
	if r.Period > 1 {
		var pulses []reading
		for _, rolloff := range usualRolloffs {
			trial := r
			trial.rolloff = rolloff
			pulses = append(pulses, trial.again(x))
		}
		r = mostGathered(pulses...)
	}
	return s.centred(r.retimed(x, 0.04, 0.02, 0.01))
}

// centred settles which of the carriers that put the symbols on the same points is the true one.
func (s *scene) centred(r reading) reading {
	r = r.retuned().again(s.tuned)
	if s.known.Carrier != nil && math.Abs(r.Freq*r.Period) < halfCycle/float64(r.placing.symmetry) || r.Period == 1 {
		return r
	}
	for _, direction := range []float64{1, -1} {
		for range r.placing.symmetry / 2 {
			trial := r
			trial.placing.freq += direction / float64(r.placing.symmetry)
			trial = trial.retuned().again(s.tuned)
			if r.placing.modulation == ASK { // its levels need not be symmetric
				trial = mostGathered(trial.afresh(s.tuned, r.placing.alphabet).retuned().again(s.tuned), trial)
			}
			if !(trial.gathered > r.gathered) {
				break
			}
			r = trial
		}
	}
	return r
}

// retimed moves all the symbols, and stretches them, by each step for as long as that helps.
func (r reading) retimed(x []complex128, steps ...float64) reading {
	if r.Period == 1 {
		return r
	}
	return climb(r, steps, func(r reading, first, last float64) reading {
		r.Lock = r.shifted(first, last)
		return r.again(x)
	}, func(r reading) float64 { return r.gathered })
}

// climb tries moving two numbers together and apart, by each step in turn, and keeps whatever raises the score.
func climb[T any](at T, steps []float64, move func(from T, a, b float64) T, score func(T) float64) T {
	const mostMoves = 4
	for _, step := range steps {
		for _, way := range [][2]float64{{1, 1}, {-1.5, 1.5}} {
			for _, sign := range []float64{step, -step} {
				moves := 0
				for ; moves < mostMoves; moves++ {
					next := move(at, sign*way[0], sign*way[1])
					if !(score(next) > score(at)) {
						break
					}
					at = next
				}
				if moves > 0 {
					break
				}
			}
		}
	}
	return at
}
