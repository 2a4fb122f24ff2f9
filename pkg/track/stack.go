package track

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
