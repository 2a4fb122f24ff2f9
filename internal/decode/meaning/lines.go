package meaning

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/identify"
)

// line is one guess at the line code.
type line struct {
	name     string
	recipe   recipe // as far as its line code
	alphabet alphabet
	cost     float64 // of choosing it, in bits
	// references are the other symbols that may have stood before a differential burst.
	references []complex128
}

const (
	silence         = 8 // enough for the zeros at either end of a character
	plainCost       = 0.5
	lineCodeCost    = 3
	largestAlphabet = 64
	returnToZero    = "return to zero, which is read in pairs as Manchester is"
)

// linesOf returns the line codes to try, the plain one first, or none if the points make no alphabet.
func linesOf(signal received) []line {
	const sameSize = 0.1 // how far the points of PSK may differ in size; the rings of QAM are much further apart
	points := signal.Points
	if len(points) < 2 || len(points) > largestAlphabet {
		return nil
	}
	if levels, centre, gain := asLevels(points); levels != nil {
		plain := line{name: "none (NRZ)", recipe: recipe{LineCode: chain.LineCode{Centre: centre, Gain: gain}}, alphabet: levelAlphabet(levels), cost: plainCost}
		if signal.final {
			plain.name = "none besides that of the pulses"
			return []line{plain}
		}
		if signal.Modulation == identify.OOK || signal.Modulation == identify.ASK && real(points[0]) == 0 {
			plain.recipe.Silence = silence
		}
		if len(levels) > 2 {
			return []line{plain}
		}
		pairs, others := manchester(plain, signal.Symbols)
		if skips := returnsToZero(plain.recipe, signal.Symbols); skips != nil {
			pairs.name, pairs.recipe.Manchester = returnToZero, skips
			return []line{plain, pairs}
		}
		return []line{plain, differential(plain, "differential (NRZI)", plain.alphabet, 1),
			pairs, differential(pairs, "differential Manchester", plain.alphabet, 1),
			others, differential(others, "differential Manchester", plain.alphabet, 1)}
	}
	if len(points)&(len(points)-1) != 0 {
		return nil
	}
	plain := line{name: "none", cost: plainCost}
	if slices.ContainsFunc(points, func(p complex128) bool { return math.Abs(cmplx.Abs(p/points[0])-1) > sameSize }) {
		if points.BitsPerSymbol()%2 != 0 {
			return nil
		}
		plain.alphabet = squareAlphabet(points)
		return []line{plain}
	}
	plain.alphabet = phaseAlphabet(points)
	lines := []line{plain, differential(plain, "differential", phaseAlphabet(circle(len(points), 0)), points[0])}
	if len(points) == 8 {
		lines = append(lines, differential(plain, "differential, in odd eighths of a turn (π/4-DQPSK)", phaseAlphabet(circle(4, math.Pi/4)), points[0]))
	}
	return lines
}

func differential(l line, name string, steps alphabet, reference complex128) line {
	d := line{name: name, recipe: l.recipe, alphabet: steps, cost: l.cost + lineCodeCost}
	d.recipe.Reference, d.alphabet.turns = reference, []complex128{1}
	d.references = dsp.Scale(l.alphabet.turns[1:], reference)
	return d
}

// manchester pairs each burst's symbols in the way that leaves fewer equal pairs, and in the other way.
func manchester(plain line, bursts [][]complex128) (likelier, other line) {
	likelier = line{name: "Manchester", recipe: plain.recipe, alphabet: plain.alphabet, cost: lineCodeCost}
	other = likelier
	other.cost += lineCodeCost
	for _, burst := range bursts {
		skip := 0
		if equal := equalPairs(plain.recipe, burst); equal[1] < equal[0] {
			skip = 1
		} else if first, _ := lit(plain.recipe, burst); equal[1] == equal[0] {
			skip = first % 2
		}
		likelier.recipe.Manchester = append(likelier.recipe.Manchester, skip)
		other.recipe.Manchester = append(other.recipe.Manchester, 1-skip)
	}
	return likelier, other
}

// returnsToZero returns where each burst's pairs start, if a pulse only ever fills the
// first half of one. Manchester's receiver reads that too: a pulse is a fall, and no fall is 0.
func returnsToZero(plain recipe, bursts [][]complex128) (skips []int) {
	const fewestOfEach = 8 // with fewer pulses or empty slots, the pairing may be luck
	pulses, empty := 0, 0
	for _, burst := range bursts {
		var counts [2]int
		first, end := lit(plain, burst)
		for n := first; n < end; n++ {
			// Only exact levels leave no fall at all.
			if burst[n] == 1 {
				counts[(n-first)%2]++
			} else if burst[n] != 0 {
				return nil
			}
		}
		if counts[1] > 0 {
			return nil
		}
		skips, pulses, empty = append(skips, first%2), pulses+counts[0], empty+(end-first+1)/2-counts[0]
	}
	if plain.Silence == 0 || min(pulses, empty) < fewestOfEach {
		return nil
	}
	return skips
}

// equalPairs counts the neighbours on one level, that start at even and at odd places.
func equalPairs(plain recipe, burst []complex128) (equal [2]int) {
	first, end := lit(plain, burst)
	for n := first; n+1 < end; n++ {
		if (real(burst[n]) > plain.Centre) == (real(burst[n+1]) > plain.Centre) {
			equal[n%2]++
		}
	}
	return equal
}

// lit returns the part of a burst between the silences that on-off keying leaves at its ends.
func lit(r recipe, burst []complex128) (first, end int) {
	end = len(burst)
	for r.Silence > 0 && first < end && real(burst[first]) <= r.Centre {
		first++
	}
	for r.Silence > 0 && first < end && real(burst[end-1]) <= r.Centre {
		end--
	}
	return first, end
}

// stream is the labels of all the bursts, end to end.
type stream struct {
	line
	symbols []complex128
	labels  []byte
	edges   []int // where each burst starts, and the last ends
	// unshared, in a vote of copies, is true of the bits of junk that differed among them.
	unshared func(first, end int) bool
}

func (l line) stream(bursts [][]complex128) *stream {
	s := &stream{line: l, edges: []int{0}}
	for _, burst := range l.recipe.lines(bursts) {
		s.symbols = append(s.symbols, burst...)
		s.edges = append(s.edges, len(s.symbols))
	}
	s.labels = l.alphabet.labels(s.symbols)
	return s
}

func (s *stream) bitCount() int { return len(s.labels) * s.alphabet.width }

// bits returns the stream's bits from first to end, when each label has that value.
func (s *stream) bits(values []byte, first, end int) []byte {
	width := s.alphabet.width
	unpacked := make([]byte, 0, end-first+2*width)
	for n := first / width; n < (end+width-1)/width; n++ {
		for bit, value := width-1, s.value(values, n); bit >= 0; bit-- {
			unpacked = append(unpacked, value>>bit&1)
		}
	}
	return unpacked[first%width:][:end-first]
}

// value returns that of symbol n. As in Demap, one midway between two points is 0
// under either mapping; a Manchester pair that stays level is such a one.
func (s *stream) value(values []byte, n int) byte {
	if len(values) == 2 && s.symbols[n] == 0 {
		return 0
	}
	return values[s.labels[n]]
}

// isDoubtful is true of a symbol that lies nearly half way to another point, or further.
func (s *stream) isDoubtful(n int) bool {
	const doubtfulMiss = 0.35 // of the distance between two points, where the boundary is at a half
	points := s.alphabet.gray
	return cmplx.Abs(s.symbols[n]-points[s.labels[n]]) > doubtfulMiss*cmplx.Abs(points[1]-points[0])
}

// fromEdge returns how many bits lie between a bit and the nearest end of a burst, silence apart.
func (s *stream) fromEdge(bit int) int {
	width, nearest := s.alphabet.width, math.MaxInt
	after, _ := slices.BinarySearch(s.edges, bit/width)
	for _, edge := range s.edges[max(0, after-1):min(len(s.edges), after+2)] {
		nearest = min(nearest, max(edge*width-bit, bit-edge*width))
	}
	return max(0, nearest-s.recipe.Silence*width)
}
