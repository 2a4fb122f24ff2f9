package identify

import (
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/track"
)

const (
	fewestRuns = 9    // five pulses
	runsJudged = 4000 // a long signal is judged by its first runs
	// steadyJudged is how many of a preamble's runs count among them. A tape's leader has tens of thousands.
	steadyJudged = 128
)

// slicing is a wave cut into runs, and how well it bears that.
type slicing struct {
	frontEnd
	timed     []timedRun // the first runs that have both their edges
	ends      []timedRun // the first span's runs that lack one
	count     float64    // of all that have both, if the wave goes on as it began
	short     float64    // the length of the shorter pulses or gaps, whichever is less
	restsHigh bool       // the longest run is high, and too long to be data

	signed, pulses, gaps []float64 // the lengths of timed: as the slicer gave them, and each kind in ascending order

	// These are measured in the middles of the runs, and as shares of the swing.
	levels     twoLevels
	ripple     float64 // the spread of the samples about their level
	unevenness float64 // that of whole runs
	blur       float64 // how long an edge takes over the middle 40% of the swing, as a share of short

	timings []timing
}

// timedRun is a run, and where it lies.
type timedRun struct {
	span          int
	start, length float64
	high          bool
}

// slicings returns the ways to cut waves into runs of about two levels.
func slicings(f frontEnd, waves [][]float64) (found []*slicing) {
	try := func(waves [][]float64, values *valueCounts) {
		for _, levels := range values.pairs() {
			if c := sliceBetween(f, waves, levels); c != nil {
				found = append(found, c)
			}
		}
	}
	values := countValues(waves)
	try(waves, values)
	if !f.readsEnvelope() {
		return found
	}
	// Pulses that fade can be evened out, down to where noise would reach half their height.
	const (
		noisePeak   = 6   // medians of the silence: twice what its envelope reaches
		deepestFade = 10  // as a ratio of levels
		worthwhile  = 0.8 // of the pulses' level; a higher floor would change little
		reach       = 4   // pulses
	)
	levels := values.split(values.least, values.at(0.3))
	if f.Floor = max(noisePeak*values.medianBelow(levels.middle()/2), levels.high.mean()/deepestFade); f.Floor < worthwhile*levels.high.mean() {
		if c := cut(f, waves, slicerBetween(levels, 0)); c != nil {
			f.Reach = int(reach*quantile(c.pulses, 0.5)) + 1
			even := list.Map(waves, f.unfaded)
			try(even, countValues(even))
		}
	}
	return found
}

// slicerBetween takes the length of a short run, or 0 if it is not yet known.
func slicerBetween(levels twoLevels, short float64) track.Slicer {
	const (
		hysteresis = 1.0 / 8 // of the swing: a smoothed single symbol must still get through
		glitch     = 0.35    // of a short run: less than jitter and bias leave of one
	)
	return track.Slicer{Threshold: levels.middle(), Margin: hysteresis * levels.swing(), Shortest: glitch * short}
}

// sliceBetween cuts twice. The first cut shows how short a glitch is, and what
// the levels are within the bursts, where silence does not weigh on them.
func sliceBetween(f frontEnd, waves [][]float64, levels twoLevels) (c *slicing) {
	const hopelessRipple = 0.3 // which a better threshold will not bring down to mostRipple
	short := 0.0
	for range 2 {
		if c = cut(f, waves, slicerBetween(levels, short)); c == nil {
			return nil
		}
		if c.measure(waves); !(c.ripple < hopelessRipple && c.levels.swing() > 0) {
			return nil
		}
		levels, short = c.levels, c.short
	}
	return c
}

// cut returns nil if there are too few runs, or if their lengths do not suit the smoothing.
func cut(f frontEnd, waves [][]float64, slicer track.Slicer) *slicing {
	const (
		pastClicks = 1.4 // smoothings; a click is smeared to 1
		overlyFine = 64  // samples in a short run; more smoothing will time it as well, for less work
		longestRun = 20  // short ones, that data may last
	)
	c := &slicing{frontEnd: f}
	c.Slicer = slicer
	var seen, busy float64 // samples: all that were cut, and those of the spans that have runs enough
	var longest [2]float64 // gap and pulse
	for span := 0; span < len(waves) && len(c.timed) < runsJudged; span++ {
		runs := firstRuns(slicer, waves[span], runsJudged-len(c.timed))
		length := c.take(span, runs)
		if seen += length; len(runs) >= fewestRuns {
			busy += length
		}
		for _, run := range runs {
			longest = [2]float64{max(longest[0], -run), max(longest[1], run)}
		}
	}
	if c.count < fewestRuns || 2*busy < seen {
		return nil
	}
	c.count *= float64(totalLength(waves)) / seen
	c.pulses, c.gaps = pulsesAndGaps(c.signed)
	c.short = min(quantile(c.pulses, 0.25), quantile(c.gaps, 0.25))
	c.restsHigh = !c.readsEnvelope() && longest[1] > max(longest[0], longestRun*c.short)
	if !(c.short >= pastClicks*float64(f.Smooth/f.Step) && c.short < overlyFine) {
		return nil
	}
	return c
}

// firstRuns cuts only so much of a wave as gives more than enough runs that are no preamble.
func firstRuns(slicer track.Slicer, wave []float64, enough int) []float64 {
	const growth = 4
	for length := growth * runsJudged; length < len(wave); length *= growth {
		runs, varied := slicer.Runs(wave[:length]), 0
		var steady steadiness
		for i, run := range runs {
			if steady.after(i, run) <= steadyJudged {
				varied++
			}
		}
		if varied > 2*enough {
			return runs
		}
	}
	return slicer.Runs(wave)
}

// take adds a span's runs to those that are judged, and returns how many samples it went through.
func (c *slicing) take(span int, runs []float64) (start float64) {
	var steady steadiness
	for i := 0; i < len(runs) && len(c.timed) < runsJudged; i++ {
		r := timedRun{span, start, math.Abs(runs[i]), runs[i] > 0}
		if start += r.length; i == 0 || i == len(runs)-1 {
			if span == 0 {
				c.ends = append(c.ends, r)
			}
			continue
		}
		c.count++
		if count, kept := steady.after(i, runs[i]), len(c.timed)-2; count > steadyJudged && count%2 == 0 {
			c.timed, c.signed = c.timed[:kept], c.signed[:kept] // whole cycles go, so that pulses and gaps still alternate
		}
		c.timed, c.signed = append(c.timed, r), append(c.signed, runs[i])
	}
	return start
}

// middle returns the samples of a run that are clear of its edges, for a signal
// with this many to each of the wave's. Of a pause it takes only the start.
func (c *slicing) middle(r timedRun, samples float64, limit int) (from, to int) {
	const edgeShare, longestTaken = 0.3, 12 // of a short run
	edge := edgeShare * min(c.short, r.length)
	index := func(at float64) int { return int(math.Ceil((r.start + at - 0.5) * samples)) }
	from = max(0, min(index(edge), limit-1))
	return from, max(from+1, min(index(min(r.length-edge, longestTaken*c.short)), limit))
}

func (c *slicing) measure(waves [][]float64) {
	var whole twoLevels
	c.levels = twoLevels{}
	for _, r := range c.timed {
		samples, means := c.levels.side(r.high), whole.side(r.high)
		from, to := c.middle(r, 1, len(waves[r.span]))
		for _, v := range waves[r.span][from:to] {
			samples.add(v, 1)
		}
		means.add(dsp.Mean(waves[r.span][from:to]), 1)
	}
	swing, middle := c.levels.swing(), c.levels.middle()
	c.ripple = max(c.levels.low.spread(), c.levels.high.spread()) / swing
	c.unevenness = max(whole.low.spread(), whole.high.spread()) / swing
	const midway = 0.2 // of the swing, to each side of the threshold
	between := 0.0
	stretches := c.timed
	if c.Detector == Level {
		stretches = slices.Concat(c.ends, stretches) // silence midway between the levels would hide in them
	}
	for _, r := range stretches {
		wave := waves[r.span]
		for _, v := range wave[int(r.start):min(len(wave), int(r.start+r.length))] {
			if math.Abs(v-middle) < midway*swing {
				between++
			}
		}
	}
	c.blur = between / float64(len(c.timed)) / c.short
}

// isClean rules out more levels than two, and waves that only pass through a level.
func (c *slicing) isClean() bool {
	const (
		mostRipple                    = 0.2             // four levels have 0.25
		mostUnevenness                = 0.15            // which noise adds little to, so it can be stricter
		mostBlur                      = 0.36            // that of smoothing over nearly a whole short run
		mostLevelBlur                 = 0.19            // a sine wave, which with no detector is a carrier, has 0.23
		dipBlur                       = 0.2             // of a gap; the dips of PSK are all alike, and are Vs, which have 0.3
		shortGaps, usualGap, longGaps = 0.15, 0.5, 0.85 // quantiles, which leave out a few strays at each end
	)
	if c.readsEnvelope() && quantile(c.gaps, longGaps) < kindWidth*quantile(c.gaps, shortGaps) && c.blur*c.short > dipBlur*quantile(c.gaps, usualGap) {
		return false
	}
	return c.ripple < mostRipple && c.unevenness < mostUnevenness && c.blur < mostBlur && (c.Detector != Level || c.blur < mostLevelBlur)
}

// merit compares slicings that have been read. Too much smoothing loses runs, and too little spoils them.
func (c *slicing) merit() float64 {
	if c == nil || len(c.timings) == 0 {
		return 0
	}
	return c.meritWith(c.timings[0])
}

func (c *slicing) meritWith(r timing) float64 {
	const (
		strayCost  = 3    // runs: a glitch makes three of one
		blurWeight = 0.25 // blur is bought with less noise, and moves no edge
		unfading   = 0.9  // a step that gains little is left out
	)
	merit := c.count * (1 - strayCost*r.strays) * (1 - c.ripple - blurWeight*c.blur - r.jitter)
	if c.Reach > 0 {
		merit *= unfading
	}
	return merit
}
