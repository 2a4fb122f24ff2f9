package identify

import (
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/estimate"
	"github.com/iqbook/iqbook/pkg/modem"
)

// clockLine is a symbol rate that a signal's changes suggest.
type clockLine struct {
	rate    float64 // symbols a sample
	height  float64 // over the spectrum round it; 0 if it was not measured
	counted bool    // it is the rate of the bursts themselves
}

// clockLines is [estimate.SymbolRates].
func clockLines(x []complex128, low, high float64, count int) (lines []clockLine) {
	for _, line := range estimate.SymbolRates(x, low, high, count) {
		lines = append(lines, clockLine{rate: line.Rate, height: line.Height})
	}
	return lines
}

// distinct keeps the lines that are further apart than resolution.
func distinct(lines []clockLine, resolution float64) []clockLine {
	return list.Distinct(lines, len(lines), func(a, b clockLine) bool { return math.Abs(a.rate-b.rate) < resolution })
}

// givenRateSlack is the share by which a symbol rate that the user gives may be off.
const givenRateSlack = 0.02

// symbolRates is clockLines for a stretch of s.tuned or of something made from
// it, unless the rate is known. Sharp edges make lines at multiples of the rate, so
// fractions of the strongest are tried too.
func (s *scene) symbolRates(x []complex128, low, high float64, count int) []clockLine {
	if s.known.SamplesPerSymbol > 0 {
		// People round, and clocks are off, so the nearest line is tried too.
		given := s.tuning.step() / s.known.SamplesPerSymbol
		near := clockLines(x, given*(1-givenRateSlack), min(given*(1+givenRateSlack), s.tuning.step()/1.9), 1)
		return distinct(append([]clockLine{{rate: given}}, near...), 0.1/float64(len(x)))
	}
	high = min(high, s.tuning.step()/1.9)
	lines := clockLines(x, low, high, count)
	for _, line := range lines[:min(2, len(lines))] {
		for _, part := range []float64{2, 3} {
			if line.rate/part > low {
				lines = append(lines, clockLine{rate: line.rate / part})
			}
		}
	}
	return distinct(lines, 0.3/float64(len(x)))
}

// heldFor returns how many of these symbols each true one lasts. A rate that is
// a multiple of the true one reads as cleanly, but leaves changes only at every so many.
func heldFor(points modem.Constellation, symbols []complex128) int {
	const nearlyAll = 0.95 // of the changes; noise makes the rest
	const longest, fewestChanges = 24, 12
	var changes []int
	for k := 1; k < len(symbols); k++ {
		if points.Nearest(symbols[k]) != points.Nearest(symbols[k-1]) {
			changes = append(changes, k)
		}
	}
	for held := longest; held > 1 && len(changes) >= fewestChanges; held-- {
		counts := make([]int, held)
		for _, k := range changes {
			counts[k%held]++
		}
		if float64(slices.Max(counts)) >= nearlyAll*float64(len(changes)) {
			return held
		}
	}
	return 1
}

// middle returns the central n of x, or all of it.
func middle[T any](x []T, n int) []T {
	if n >= len(x) {
		return x
	}
	return x[(len(x)-n)/2:][:n]
}
