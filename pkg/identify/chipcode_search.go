package identify

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
)

const (
	shortestCode, longestCode = 5, 128
	leastCodeEvidence         = 25
	fewestSpreadBits          = 16
)

// codeGuess is a code, and how well it explains some chips.
type codeGuess struct {
	chips        []float64
	first        int       // the chip at which a bit starts
	bits         []float64 // despread
	level, noise float64   // a chip's amplitude, and the power that is left over
	gain         float64   // the log of how much likelier the code makes each chip
}

// guessCode cuts the chips into blocks of each length in turn. At the right
// one, and the right boundary, all the blocks are one pattern but for its sign.
func guessCode(chips []float64) (best codeGuess, ok bool) {
	const leastPart = 5 // the burst is taken to fill at least one of so many parts
	chips = loudestStretch(chips, 100*longestCode)
	power := dsp.Power(chips)
	if !(power > 0) || math.IsInf(power, 0) {
		return best, false
	}
	var guesses []codeGuess
	for n := shortestCode; n <= min(longestCode, len(chips)/fewestSpreadBits); n++ {
		// One of three boundaries is near enough to hold most of each bit.
		part := loudestStretch(chips, 200*n)
		guess := list.Best([]codeGuess{commonPattern(part, n), commonPattern(part[n/3:], n), commonPattern(part[2*n/3:], n)},
			func(g codeGuess) float64 { return g.gain })
		if guess.gain > 0 {
			guesses = append(guesses, guess)
		}
	}
	list.Rank(guesses, func(c codeGuess) float64 { return c.gain })
	// Text repeats itself every 8 bits, so multiples of the length score too, but less.
	for _, guess := range guesses[:min(len(guesses), 6)] {
		if guess = atBestBoundary(chips, len(guess.chips)); guess.gain > best.gain {
			best = guess
		}
	}
	if best.evidence() < leastCodeEvidence {
		return best, false
	}
	// A faint burst comes with some of the noise round it.
	n, sizes := len(best.chips), sortedSizes(best.bits)
	level, excess := sizes[len(sizes)*4/5], make([]float64, len(sizes))
	for i, bit := range best.bits {
		excess[i] = min(math.Abs(bit), level) - 0.5*level
	}
	if from, to, _ := list.BestRun(excess, 1); to-from >= max(fewestSpreadBits, len(sizes)/leastPart) {
		chips = chips[best.first+from*n : best.first+to*n]
		best = fitCode(chips, signs(best.bits[from:to]), n)
	}
	return best, best.evidence() > leastCodeEvidence && best.convinces(chips)
}

// evidence is the log of how much likelier the code makes all the chips.
func (g codeGuess) evidence() float64 { return g.gain * float64(len(g.bits)*len(g.chips)) }

// loudestStretch returns about the length chips that have most power.
func loudestStretch(chips []float64, length int) []float64 {
	stretches := [][]float64{chips[:min(len(chips), length)]}
	for at := length / 4; at+length <= len(chips); at += length / 4 {
		stretches = append(stretches, chips[at:at+length])
	}
	return list.Best(stretches, func(part []float64) float64 { return floats.Dot(part, part) })
}

func sortedSizes(x []float64) []float64 {
	sizes := dsp.Multiply(x, signs(x))
	slices.Sort(sizes)
	return sizes
}

// commonPattern finds what blocks of n chips share, by matching them with a
// pattern and summing them, as matched, into a better one.
func commonPattern(chips []float64, n int) codeGuess {
	pattern := chips[len(chips)/n/2*n:][:n]
	for range 4 {
		pattern = weighBlocks(chips, matchBlocks(chips, pattern), n)
	}
	return fitCode(chips, signs(matchBlocks(chips, pattern)), n)
}

// atBestBoundary tries every chip as the first of a bit. A wrong boundary
// splits each pair of unlike bits, however biased they are.
func atBestBoundary(chips []float64, n int) (best codeGuess) {
	length := (len(chips)/n - 1) * n
	var guess codeGuess
	for first := range n {
		part := chips[first:][:length]
		if first%max(1, n/8) == 0 {
			guess = commonPattern(part, n)
		}
		if guess = fitCode(part, signs(guess.bits), n); guess.gain > best.gain {
			best = guess
			best.first = first
		}
	}
	return best
}

// fitCode returns the code that best suits these bits.
func fitCode(chips, bits []float64, n int) codeGuess {
	g := codeGuess{chips: signs(weighBlocks(chips, bits, n))}
	g.bits = dsp.Scale(matchBlocks(chips, g.chips), 1/float64(n))
	count := float64(len(g.bits))
	g.level = floats.Norm(g.bits, 1) / count
	power := dsp.Power(chips[:n*len(g.bits)])
	g.noise = max(power-g.level*g.level, 1e-4*power)
	// Each bit and each chip was a free choice of two, and is paid for.
	g.gain = math.Log(power/g.noise)/2 - math.Ln2*(1/float64(n)+1/count)
	return g
}

// convinces rules out the other things that repeat.
func (g codeGuess) convinces(chips []float64) bool {
	const (
		leastQuartile              = 0.62 // of the median size; Gaussian noise has 0.47
		longestCycle, fewestCycles = 8, 4 // bits in a cycle, and the times that it must fit
		cyclic                     = 0.85 // the correlation of bits that repeat but for a few errors
	)
	// The despread bits must fall in two heaps, well apart.
	sizes := sortedSizes(g.bits)
	if lowerQuartile, median := sizes[len(sizes)/4], sizes[len(sizes)/2]; lowerQuartile < leastQuartile*median {
		return false
	}
	// Bits that follow a short cycle say nothing: the chips merely repeat.
	bits := signs(g.bits)
	for lag := 1; lag <= min(longestCycle, len(bits)/fewestCycles); lag++ {
		if math.Abs(floats.Dot(bits[lag:], bits[:len(bits)-lag])) > cyclic*float64(len(bits)-lag) {
			return false
		}
	}
	return !isPlainWave(g.chips) && !g.ignoresClearChips(chips)
}

// ignoresClearChips tells whether the chips are too cleanly ±1 for what the
// code leaves unexplained to be noise. Then it is data.
func (g codeGuess) ignoresClearChips(chips []float64) bool {
	const (
		muchLeft   = 0.3  // of the code's power
		cleanChips = 0.25 // of what is left; were that noise, the chips' sizes would vary by 0.36 of it or more
	)
	size := floats.Norm(chips, 1) / float64(len(chips))
	return g.noise > muchLeft*g.level*g.level && dsp.Power(chips)-size*size < cleanChips*g.noise
}

// isPlainWave tells repetition, Manchester code and a carrier from a code.
func isPlainWave(code []float64) bool {
	const (
		longCode, squareWave   = 12, 0.75 // chips, and a share just under a square wave's
		middlingCode, pureTone = 8, 0.9   // a shorter code is nearer to some tone by chance
	)
	n, changes := len(code), 0
	for i := 1; i < n; i++ {
		if code[i] != code[i-1] {
			changes++
		}
	}
	if changes < 2 || changes == n-1 {
		return true
	}
	// A square wave has 81% of its power in one tone, which a real signal shows twice.
	strongest := slices.Max(dsp.Abs(dsp.FFT(slices.Concat(code, make([]float64, 7*n))))) / float64(n)
	share := 2 * strongest * strongest
	return n >= longCode && share > squareWave || n >= middlingCode && share > pureTone
}

// matchBlocks returns the product of the pattern with each whole block of chips.
func matchBlocks(chips, pattern []float64) []float64 {
	matches := make([]float64, len(chips)/len(pattern))
	for i := range matches {
		matches[i] = floats.Dot(chips[i*len(pattern):][:len(pattern)], pattern)
	}
	return matches
}

// weighBlocks sums the blocks of n chips, each times its weight.
func weighBlocks(chips, weights []float64, n int) []float64 {
	sum := make([]float64, n)
	for i, weight := range weights {
		floats.AddScaled(sum, weight, chips[i*n:][:n])
	}
	return sum
}

func signs(x []float64) []float64 {
	return list.Map(x, func(v float64) float64 { return math.Copysign(1, v) })
}
