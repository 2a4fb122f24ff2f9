package decode

import (
	"bytes"
	"context"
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
	// These bound the work: the transmissions and the samples of each that are measured, and the kinds that are searched.
	mostTurns, mostMeasured, mostKinds = 16, 1 << 15, 3
)

// withTurns adds the messages of signals that take turns on one frequency. x is the part that r's one signal was found in.
func withTurns(ctx context.Context, r Result, x []complex128, flagPrefix string) (Result, error) {
	if len(r.Signals) != 1 || r.Chain.Signal().Before != nil {
		return r, nil
	}
	first, others := r.Signals[0], []Signal(nil)
	for _, turn := range turnsOf(x, first.Band.Bursts, first.Band.Bandwidth) {
		found, err := Samples(ctx, x[turn.Start:turn.End], r.Known, flagPrefix)
		if err != nil {
			return Result{}, err
		}
		s := found.Signal
		isFirst := first.HasMessage() && (bytes.Contains(first.Payload(), s.Payload()) || s.Protocol != "" && s.Protocol == first.Protocol)
		if s.isVouchedFor() && !isFirst {
			s.Part = Part{first.Part.Start + turn.Start, first.Part.Start + turn.End, first.Part.Left}
			others = append(others, s)
		}
	}
	isRead := func(s Signal) bool { return !first.isVouchedFor() || bytes.Contains(s.Payload(), first.Payload()) }
	if r.Signals = others; !slices.ContainsFunc(others, isRead) {
		r.Signals = append(r.Signals, first)
	}
	return r, nil
}

// turnsOf returns the first transmission of each kind, with half the silence to each side, if there are several kinds.
func turnsOf(x []complex128, bursts []track.Burst, width float64) []track.Burst {
	bursts = list.JoinSpans(bursts, longestPause/width)
	if len(bursts) < 2 {
		return nil
	}
	type turn struct {
		track.Burst
		band estimate.Band
	}
	var turns []turn
	isReal := !slices.ContainsFunc(x, func(v complex128) bool { return imag(v) != 0 })
	for i, b := range bursts[:min(len(bursts), mostTurns)] {
		t, samples := turn{Burst: track.Burst{End: len(x)}}, x[b.Start:min(b.End, b.Start+mostMeasured)]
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
			turns = append(turns, t)
		}
	}
	turns = list.Distinct(turns, mostKinds, func(a, b turn) bool {
		return max(a.band.Width, b.band.Width) < otherWidth*min(a.band.Width, b.band.Width) && math.Abs(a.band.LineShare-b.band.LineShare) < otherLine
	})
	if len(turns) < 2 {
		return nil
	}
	return list.Map(turns, func(t turn) track.Burst { return t.Burst })
}
