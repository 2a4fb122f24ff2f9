package decode

import (
	"cmp"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/estimate"
	"github.com/iqbook/iqbook/pkg/track"
)

const (
	// A transmission lasts at least shortestTurn symbols, and a silence of longestPause ends it.
	shortestTurn, longestPause = 48, 30
	// Transmissions are of two kinds if their widths differ by this ratio, or the shares of their power in one line by this much.
	otherWidth, otherLine = 1.7, 0.3
	// These bound the work: the transmissions and the samples of each that are measured, and the turns that are searched.
	mostMeasuredTurns, mostMeasured, mostTurns = 32, 1 << 15, 4
)

// transmission is what one sender sent, with half the silence to each side.
type transmission struct {
	track.Burst
	band estimate.Band
}

func (t transmission) isLike(other transmission) bool {
	a, b := t.band, other.band
	return max(a.Width, b.Width) < otherWidth*min(a.Width, b.Width) && math.Abs(a.LineShare-b.LineShare) < otherLine &&
		math.Abs(math.Remainder(a.Centre-b.Centre, 1)) < max(a.Width, b.Width)
}

// transmissionsIn measures the first few. faint are bursts that a squelch on the whole band may miss.
func transmissionsIn(x []complex128, faint []track.Burst) (all []transmission) {
	bursts := slices.Concat(joinPulses(loudBursts(x)), joinPulses(faint))
	slices.SortFunc(bursts, func(a, b track.Burst) int { return cmp.Compare(a.Start, b.Start) })
	for i := range bursts { // so that none ends within the one before
		bursts[i].End = min(len(x), max(bursts[i].End, bursts[max(0, i-1)].End))
	}
	if bursts = list.JoinSpans(bursts, 1); len(bursts) < 2 {
		return nil
	}
	isReal := !slices.ContainsFunc(x, func(v complex128) bool { return imag(v) != 0 })
	for i, b := range bursts[:min(len(bursts), mostMeasuredTurns)] {
		t, samples := transmission{Burst: track.Burst{End: len(x)}}, x[b.Start:min(b.End, b.Start+mostMeasured)]
		if isReal {
			t.band = estimate.OccupiedBand(dsp.Real(samples))
		} else {
			t.band = estimate.OccupiedBand(samples)
		}
		if i > 0 {
			t.Start = (bursts[i-1].End + b.Start) / 2
		}
		if i+1 < len(bursts) {
			t.End = (b.End + bursts[i+1].Start) / 2
		}
		if t.band.StandsOut && float64(b.End-b.Start)*t.band.Width >= shortestTurn {
			all = append(all, t)
		}
	}
	return all
}

// firstOfEachKind returns each kind's first transmission, with any like it that follow straight on.
func firstOfEachKind(all []transmission) (turns []transmission) {
	for _, t := range all {
		if last := len(turns) - 1; last >= 0 && turns[last].isLike(t) {
			turns[last].End = t.End
		} else {
			turns = append(turns, t)
		}
	}
	return list.Distinct(turns, mostTurns, transmission.isLike)
}

// loudBursts returns where the whole band is well above its quietest.
func loudBursts(x []complex128) []track.Burst {
	const (
		span                  = 32     // samples that are averaged; noise then stays under 2.5 times its quietest tenth
		overQuiet, quietShare = 4, 0.1 // the squelch opens at so many times the power of that share of the time
		faintest              = 1e-4   // of the mean power; where the silence is perfect, less is a filter's tail
	)
	powers := list.Map(slices.Collect(slices.Chunk(x, span)), dsp.Power)
	return track.Bursts(x, span, max(overQuiet*list.Quantile(powers, quietShare), faintest*dsp.Mean(powers), math.SmallestNonzeroFloat64))
}

// joinPulses makes one burst of each train of pulses. A few bursts are packets, and stay apart.
func joinPulses(pulses []track.Burst) (bursts []track.Burst) {
	const (
		longestGap   = 48 // times the pulses beside it; the rows of a remote lie up to 40 apart
		fewestPulses = 12
	)
	length := func(i int) int { return pulses[i].End - pulses[i].Start }
	for first, end := 0, 1; end <= len(pulses); end++ {
		if end < len(pulses) && pulses[end].Start-pulses[end-1].End < longestGap*min(length(end-1), length(end)) {
			continue
		}
		if end-first >= fewestPulses {
			bursts = append(bursts, track.Burst{Start: pulses[first].Start, End: pulses[end-1].End})
		} else {
			bursts = append(bursts, pulses[first:end]...)
		}
		first = end
	}
	return bursts
}
