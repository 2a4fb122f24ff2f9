package series

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
)

const (
	// Head is how many times a [Clock] should be shown in advance.
	Head = 2000
	// jitter is how far a time may stray, in steps, beyond its rounding.
	jitter = 0.1
	// Rounding makes long or short steps again and again. Fewer than recurring are faults.
	recurring = 4
	// floatSlack is the relative error that arithmetic in float64 leaves in a rate.
	floatSlack = 1e-9
	// sameStep is how near, relatively, a step must be to the last digit's worth to be it.
	sameStep = 1e-4
)

// A Stamp is a time, and the worth of the last digit to which it may have been rounded.
type Stamp struct{ Time, Quantum float64 }

// A Clock checks that times are evenly spaced, as far as their rounding shows, and finds their rate.
type Clock struct {
	step         float64 // as the head gave it
	first, last  Stamp
	count        float64
	least, most  float64 // the steps that fit every time so far
	wobble       float64 // the largest error of a step
	mean, moment float64 // of the times since the first, and of their product with their places
}

// NewClock learns the step from the first times, which must then be added like the rest.
func NewClock(head []Stamp) *Clock {
	c := &Clock{most: math.Inf(1)}
	if len(head) < 2 {
		return c
	}
	steps := make([]float64, len(head)-1)
	for i := range steps {
		steps[i] = head[i+1].Time - head[i].Time
	}
	slices.Sort(steps)
	median, odd := steps[(len(steps)-1)/2], 0
	for _, step := range steps {
		if math.Abs(step-median) > median/2 {
			odd++
		}
	}
	first, last := head[0], head[len(head)-1]
	mean, straight := (last.Time-first.Time)/float64(len(steps)), true
	for i, s := range head {
		straight = straight && math.Abs(s.Time-first.Time-float64(i)*mean) <= max(first.Quantum, last.Quantum)+jitter*mean
	}
	if c.step = median; median == 0 || straight && (odd == 0 || odd >= recurring) {
		c.step = mean
	}
	return c
}

// Rises reports whether the first times go up and never down, as no signal does for long.
func Rises(head []Stamp) bool {
	const fewest = 4 // steps up; fewer may be a signal's edge
	ups := 0
	for i := 1; i < len(head); i++ {
		if head[i].Time > head[i-1].Time {
			ups++
		} else if head[i].Time != head[i-1].Time {
			return false
		}
	}
	return ups >= fewest
}

// Counts reports whether the first times are whole numbers that mostly go up by one.
func Counts(head []Stamp) bool {
	return Rises(head) && NewClock(head).step == 1 && head[0].Time == math.Trunc(head[0].Time)
}

// Add takes the next time. Its error completes a sentence that names the place.
func (c *Clock) Add(s Stamp) error {
	if math.IsNaN(s.Time - s.Time) {
		return errors.New("is not a number")
	}
	// Times that count in their last digit are exact: else a lost row would pass for rounding.
	if math.Abs(s.Quantum-c.step) < sameStep*c.step {
		s.Quantum = 0
	}
	s.Quantum += math.Abs(s.Time) * 0x1p-51
	if c.count == 0 {
		c.first = s
	} else if err := c.check(s); err != nil {
		return err
	}
	c.last = s
	c.count++
	c.mean += (s.Time - c.first.Time - c.mean) / c.count
	c.moment += c.count / 2 * (s.Time - c.first.Time - c.mean)
	return nil
}

func (c *Clock) check(s Stamp) error {
	step, allowed := s.Time-c.last.Time, max(s.Quantum, c.last.Quantum)+jitter*c.step
	switch {
	case step < 0:
		return fmt.Errorf("goes back, from %.10g to %.10g", c.last.Time, s.Time)
	case c.step <= 0:
		return fmt.Errorf("does not advance from %.10g, perhaps for want of digits", c.last.Time)
	case math.Abs(step-c.step) > allowed:
		return fmt.Errorf("is uneven or has a gap: it goes from %.10g to %.10g, where the usual step is %.6g", c.last.Time, s.Time, c.step)
	}
	c.wobble = max(c.wobble, math.Abs(step-c.step))
	span, slack := s.Time-c.first.Time, (s.Quantum+c.first.Quantum)/2+jitter*c.step
	c.least, c.most = max(c.least, (span-slack)/c.count), min(c.most, (span+slack)/c.count)
	if c.least > c.most {
		return fmt.Errorf("is uneven: by %.10g it has drifted from steps of %.6g", s.Time, c.step)
	}
	return nil
}

// Rate returns the roundest rate that fits times counted in the given seconds, or 0.
func (c *Clock) Rate(unit float64) float64 {
	if c.moment <= 0 {
		return 0
	}
	step := c.moment / (c.count * (c.count*c.count - 1) / 12) // by least squares
	return roundest(1/(step*unit), floatSlack+c.wobble/(step*c.count))
}

// roundest returns the number of fewest digits that is within a share of v.
func roundest(v, share float64) float64 {
	const mostDigits = 15
	for digits := range mostDigits {
		if round, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits, 64), 64); math.Abs(round-v) <= share*v {
			return round
		}
	}
	return v
}
