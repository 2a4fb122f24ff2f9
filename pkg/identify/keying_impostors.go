package identify

import (
	"math"
	"math/cmplx"

	"github.com/iqbook/iqbook/pkg/dsp"
)

const (
	// keyedLine is the share of the power from which a line is a carrier's. OOK has half, less what clipping spreads.
	keyedLine = 0.15
	// leastLow is the share of the upper level from which the lower is a level of its own, and not a leak.
	leastLow = 0.2
)

// hasLowLevel says whether something is sent between the pulses.
func (c *slicing) hasLowLevel() bool { return c.levels.low.mean() > leastLow*c.levels.high.mean() }

// isBipolar says whether the levels lie on each side of zero, so that neither is silence.
func (c *slicing) isBipolar() bool { return c.levels.low.mean() < -leastLow*c.levels.high.mean() }

// gapsHoldCarrier says whether the lower level turns as the upper does. Noise, a spur and a DC offset raise an envelope too.
func (c *slicing) gapsHoldCarrier() bool {
	var pulses, gaps []complex128
	for _, r := range c.timed {
		if z := c.passed(r); len(z) > 1 && r.high {
			pulses = append(pulses, turnOver(z, 1))
		} else if len(z) > 1 {
			gaps = append(gaps, turnOver(z, 1))
		}
	}
	return len(pulses) == 0 || len(gaps) == 0 || real(dsp.Mean(gaps)/dsp.Mean(pulses)) > leastLow*leastLow
}

// turnOver returns the mean product of each sample and the conjugate of the one a lag before.
func turnOver(z []complex128, lag int) (turn complex128) {
	for i := lag; i < len(z); i++ {
		turn += z[i] * cmplx.Conj(z[i-lag])
	}
	return turn / complex(float64(max(1, len(z)-lag)), 0)
}

// bothTonesSound checks that the level stays steady while the frequency changes.
// The frequency of tones that beat also swings, and silence may seem to have one.
func (c *slicing) bothTonesSound() bool {
	const (
		mostFlutter = 0.12 // the level's variance over its square; equal tones that beat have 0.23, and noise 0.27
		mostTwist   = 6    // the ratio of the tones' powers, which de-emphasis brings to about 4
	)
	var powers twoLevels
	var flutter tally
	for _, r := range c.timed {
		z := c.spanOf(r)
		from, to := c.middle(r, float64(c.Step), len(z))
		powers.side(r.high).add(dsp.Power(z[from:to]), 1)
		// Over a few runs, beats show and fading does not.
		sizes := dsp.Abs(z[from:min(len(z), from+int(4*c.short)*c.Step)])
		flutter.add(dsp.Power(sizes)/math.Pow(dsp.Mean(sizes), 2)-1, 1)
	}
	return flutter.mean() < mostFlutter && math.Abs(math.Log(powers.high.mean()/powers.low.mean())) < math.Log(mostTwist)
}

// phaseJumps says whether the phase changes from symbol to symbol within the
// pulses. So it does in QAM, whose inner ring can look like the lower level of ASK.
func (c *slicing) phaseJumps() bool {
	const (
		severalSymbols = 2.5 // short runs: a pulse with two changes of symbol in it
		leastSteady    = 0.8 // one carrier has 1, less its noise; random phases have about 0.5
	)
	var steady, all float64
	for _, r := range c.timed {
		if !r.high || r.length < severalSymbols*c.short {
			continue
		}
		z, lag := c.passed(r), int(c.short)*c.Step
		turns := dsp.Multiply(z[min(lag, len(z)):], dsp.Conj(z))
		steady += cmplx.Abs(dsp.Mean(turns)) * r.length
		all += dsp.Mean(dsp.Abs(turns)) * r.length
	}
	return steady < leastSteady*all
}

// isKeyed checks that two levels are those of a keyed carrier, and not made by the detector.
func (c *slicing) isKeyed(s *scene) bool {
	const evenAsASK = 0.03 // an unevenness that the rings of QAM, lumped in two, exceed
	switch {
	case !c.readsEnvelope():
		return c.Detector == Level || c.bothTonesSound()
	case c.hasLowLevel() && c.unevenness > evenAsASK && c.phaseJumps():
		return false
	}
	// A carrier is given to pick one signal of several, whose powers then say nothing.
	return (s.real == nil && s.band.LineShare > keyedLine || c.keepsPitch(s)) && (s.known.Carrier != nil || c.powerFollows(s))
}

// powerFollows checks that the whole capture's power goes with the pulses. A filter also makes pulses of one tone of FSK.
func (c *slicing) powerFollows(s *scene) bool {
	const (
		leastInAll  = 0.75 // of the swing that is passed; FSK has none, since its other tone makes it up
		leastPassed = 0.2  // of the whole swing; less is the skirt of a signal that lies elsewhere
	)
	var all, passed twoLevels
	for _, r := range c.timed {
		x := s.x[c.Spans[r.span].Start*c.Tuning.Down:]
		from, to := c.middle(r, c.scale(), len(x))
		all.side(r.high).add(dsp.Power(x[from:to]), 1)
		passed.side(r.high).add(dsp.Power(c.passed(r)), 1)
	}
	return all.swing() > leastInAll*passed.swing() && passed.swing() > leastPassed*all.swing()
}

// passed returns the samples in the middle of a run, as the envelope detector gets them.
func (c *slicing) passed(r timedRun) []complex128 {
	z := c.spanOf(r)
	from, to := c.middle(r, float64(c.Step), len(z))
	if c.Detector == NarrowEnvelope {
		return dsp.MovingAverage(z[from:to], c.Smooth, 1)
	}
	return z[from:to]
}

func (c *slicing) spanOf(r timedRun) []complex128 {
	return c.tuned[c.Spans[r.span].Start:c.Spans[r.span].End]
}

// keepsPitch tells pulses of one carrier from the notes of a tune.
func (c *slicing) keepsPitch(s *scene) bool {
	// A change of pitch is a leap if it passes all of the first three.
	const (
		resolved   = 1.5  // cycles over a short run
		ofBand     = 0.05 // of its width: a tune's band is made by its leaps, and a drifting carrier's is not
		deviations = 3    // of what noise does to the measurement
		mostLeaps  = 0.3  // of the pulses
		lagTurn    = 0.1  // cycles that the band's width turns in the lag, so that no pitch in it is ambiguous
	)
	var pulses, leaps, lastVariance float64
	var last complex128
	for _, r := range c.timed {
		if !r.high {
			continue
		}
		z, width := c.passed(r), s.band.Width*c.Tuning.step()
		lag := max(1, min(len(z)/2, int(lagTurn/width)))
		turn, count := turnOver(z, lag), float64(len(z)-lag)
		variance := max(0, math.Pow(dsp.Power(z), 2)/dsp.AbsSquared(turn)-1) / (2 * count) // of the turn's phase
		change := math.Abs(cmplx.Phase(turn * cmplx.Conj(last)))
		least := 2 * math.Pi * float64(lag) * max(resolved/(c.short*float64(c.Step)), ofBand*width)
		if change > max(least, deviations*math.Sqrt(variance+lastVariance)) {
			leaps++
		}
		pulses, last, lastVariance = pulses+1, turn, variance
	}
	return leaps < mostLeaps*pulses
}
