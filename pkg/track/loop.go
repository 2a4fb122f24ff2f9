package track

import "math"

// levelMemory is over how many symbols a loop averages its signal's level.
const levelMemory = 32

// loopGains returns how much of each error a second-order loop adds to its
// phase, and how much to its frequency, for a damping of 1/√2 and a noise
// bandwidth given as a fraction of the symbol rate.
func loopGains(bandwidth float64) (proportional, integral float64) {
	if !(bandwidth >= 0 && bandwidth <= 0.2) {
		panic("track: a loop's bandwidth is a fraction of the symbol rate, from 0 to 0.2")
	}
	proportional = 8 * bandwidth / 3
	return proportional, proportional * proportional / 2
}

// level is a running mean, by which a loop divides its errors so as to behave
// alike on strong signals and weak ones.
type level struct {
	mean float64
	seen int
}

// relative takes in the size of a symbol, and returns err over the mean size.
// It keeps within ±limit, so that a sudden rise cannot throw the loop.
func (l *level) relative(err, size, limit float64) float64 {
	l.seen = min(l.seen+1, levelMemory)
	l.mean += (size - l.mean) / float64(l.seen)
	switch {
	case !(l.mean > 0):
		return 0
	case math.Abs(err) < limit*l.mean:
		return err / l.mean
	}
	return math.Copysign(limit, err)
}
