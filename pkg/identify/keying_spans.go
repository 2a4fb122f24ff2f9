package identify

import (
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/track"
)

const halfSample = 0.5 // how far sampling alone may move an edge

// loudSpans trims each burst to where the carrier is on, since the frequency of noise is wild.
func loudSpans(tuned []complex128, bursts []track.Burst, down int) (spans []track.Burst) {
	const (
		shortestSpan = 16 // samples; fewer cannot hold fewestRuns
		loudFor      = 3  // samples in a row, which noise seldom manages
	)
	for _, b := range bursts {
		from, to := b.Start/down, min(len(tuned), (b.End+down-1)/down)
		if to-from < shortestSpan {
			continue
		}
		half := dsp.Power(tuned[from:to]) / 2
		quiet := func(at int) bool {
			return slices.ContainsFunc(tuned[at:at+loudFor], func(z complex128) bool { return dsp.AbsSquared(z) < half })
		}
		for to-from >= shortestSpan && quiet(from) {
			from++
		}
		for to-from >= shortestSpan && quiet(to-loudFor) {
			to--
		}
		if to-from >= shortestSpan {
			spans = append(spans, track.Burst{Start: from, End: to})
		}
	}
	return spans
}

// soundingSpans cuts away the silences of a real signal whose levels lie on each side of zero, where silence is a third.
func soundingSpans(s *scene) []track.Burst {
	const (
		sounding = 0.45 // of the power while it sounds
		window   = 8    // samples, which bridge an edge
	)
	var top, bottom, squares, fourths float64
	for _, v := range s.real {
		top, bottom, squares, fourths = max(top, v), max(bottom, -v), squares+v*v, fourths+v*v*v*v
	}
	threshold := sounding * fourths / squares
	if !s.band.StandsOut || top > 2*bottom || bottom > 2*top || !(threshold > 0) { // fourth powers may lie beyond a float64
		return nil
	}
	return list.JoinSpans(track.Bursts(dsp.Complex(s.real), window, threshold), 1/s.band.Width)
}

// orderlySpans finds a signal among noise that is as loud, as an FM detector or a remote's receiver
// gives when nothing is sent. A signal's runs keep coming in the same few lengths, and noise's do not.
// Runs no longer than the smoothing are noise.
func orderlySpans(runs []float64, smooth float64) []track.Burst {
	const (
		// Runs are alike but for a sender's jitter, and half a sample.
		jitter     = 0.06
		neighbours = 4 // pulses or gaps on each side. Nearly all of a signal's have their like among them, and half of noise's
	)
	stretches := mostlyGood(len(runs), func(i int) bool {
		for j := i - 2*neighbours; j <= i+2*neighbours && math.Abs(runs[i]) > smooth; j += 2 {
			if j >= 0 && j < len(runs) && j != i && math.Abs(runs[i]-runs[j]) <= jitter*math.Abs(runs[i])+halfSample {
				return true
			}
		}
		return false
	})
	// A signal's first and last runs may be of rare lengths, but are not short, as noise's soon are.
	for i := range stretches {
		b := &stretches[i]
		pulses, gaps := pulsesAndGaps(runs[b.Start:b.End])
		shortest := (1 - radioTolerance) * min(shortestKind(pulses), shortestKind(gaps))
		for b.Start > 0 && math.Abs(runs[b.Start-1]) > shortest && (i == 0 || b.Start > stretches[i-1].End) {
			b.Start--
		}
		for b.End < len(runs) && math.Abs(runs[b.End]) > shortest && (i == len(stretches)-1 || b.End < stretches[i+1].Start) {
			b.End++
		}
	}
	return spansOf(stretches, runs, 1)
}

// undisturbedSpans finds where a slicing of one span keeps to its usual levels, as it does not while another sender talks over it.
func (c *slicing) undisturbedSpans() []track.Burst {
	const usualWithin = 0.1 // of the swing
	wave := c.waves(c.tuned)[0]
	runs, start := c.Slicer.Runs(wave), 0.0
	levels := make([]float64, len(runs)) // with the signs of the runs
	for i, run := range runs {
		from, to := c.middle(timedRun{start: start, length: math.Abs(run)}, 1, len(wave))
		levels[i], start = math.Copysign(dsp.Mean(wave[from:to]), run), start+math.Abs(run)
	}
	highs, lows := pulsesAndGaps(levels)
	high, low := quantile(highs, 0.5), quantile(lows, 0.5)
	return spansOf(mostlyGood(len(runs), func(i int) bool {
		return min(math.Abs(levels[i]-high), math.Abs(levels[i]+low)) < usualWithin*(high-low)
	}), runs, c.Step)
}

// mostlyGood returns the stretches, in runs, in which nearly all of count runs are good.
func mostlyGood(count int, good func(i int) bool) (stretches []track.Burst) {
	const (
		badCost = 2  // where a good run gains 1, so a stretch that is half good loses
		enough  = 24 // a gain that such a stretch makes less than once in a million runs
		lapse   = 16 // a loss that ends a stretch
	)
	var stretch track.Burst
	score, peak := 0, 0
	for i := range count {
		if good(i) {
			score++
		} else {
			score -= badCost
		}
		if score > peak {
			peak, stretch.End = score, i+1
		}
		if score <= max(0, peak-lapse) || i == count-1 {
			if peak >= enough {
				stretches = append(stretches, stretch)
			}
			stretch, score, peak = track.Burst{Start: i + 1}, 0, 0
		}
	}
	return stretches
}

// spansOf turns stretches of runs into samples, of which step make one of the runs'.
// Each takes in a run on either side, which gives its own their edges.
func spansOf(stretches []track.Burst, runs []float64, step int) (spans []track.Burst) {
	edges := make([]float64, len(runs)+1)
	for i, run := range runs {
		edges[i+1] = edges[i] + math.Abs(run)*float64(step)
	}
	for _, b := range stretches {
		spans = append(spans, track.Burst{Start: int(edges[max(0, b.Start-1)]), End: int(math.Round(edges[min(len(runs), b.End+1)]))})
	}
	return list.JoinSpans(spans, 1)
}
