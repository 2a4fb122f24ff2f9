package track

import (
	"math"
	"slices"
)

// Stretch is a run of symbols that repeats a message, or part of it, with no slip.
type Stretch struct {
	Start, End int        // End is one past its last symbol
	Place      int        // where in the message its first symbol belongs
	Turn       complex128 // the factor that brings it to the message's phase
}

// Stack returns the mean of the copies of a message of period symbols. A stretch
// may go round the message many times. This is a soft vote: a doubtful symbol
// counts for little. A place that no stretch reaches is 0.
func Stack(symbols []complex128, stretches []Stretch, period int) []complex128 {
	if period < 1 {
		panic("track: Stack needs a positive period")
	}
	message, votes := make([]complex128, period), make([]float64, period)
	for _, s := range stretches {
		for n, symbol := range symbols[s.Start:s.End] {
			place := (s.Place + n) % period
			message[place] += symbol * s.Turn
			votes[place]++
		}
	}
	for place, count := range votes {
		message[place] *= complex(1/max(count, 1), 0)
	}
	return message
}

// Vote is [Stack] with a decision: at each place it takes the point that lies closest
// to all the copies. A wild symbol, which would drag their mean to another level,
// counts no more than a wrong one. A tie goes to the earliest copy.
func Vote(symbols []complex128, stretches []Stretch, period int, points []complex128) []complex128 {
	if period < 1 || len(points) < 2 {
		panic("track: Vote needs a positive period, and two points or more")
	}
	wild := math.Inf(1) // a squared distance
	for i, a := range points {
		for _, b := range points[:i] {
			if a != b {
				wild = min(wild, 1.5*squaredAbs(a-b))
			}
		}
	}
	misses := make([][]float64, period) // of each point, at each place
	for _, s := range stretches {
		for n, symbol := range symbols[s.Start:s.End] {
			place, weight := (s.Place+n)%period, 1.0
			if misses[place] == nil {
				misses[place], weight = make([]float64, len(points)), 1.000001
			}
			for i, point := range points {
				if miss := squaredAbs(symbol*s.Turn - point); miss < wild {
					misses[place][i] += weight * (miss - wild)
				}
			}
		}
	}
	message := make([]complex128, period)
	for place, sums := range misses {
		if sums != nil {
			message[place] = points[slices.Index(sums, slices.Min(sums))]
		}
	}
	return message
}
