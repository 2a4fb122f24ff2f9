package identify

import (
	"math"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/track"
)

// beeps returns the stretch and the rate at which each burst is one symbol, if there are many of one length.
func (s *scene) beeps() (all track.Burst, line clockLine, ok bool) {
	const oneLength = 0.2 // the spread of the bursts' lengths, over their mean
	var lengths tally
	for _, b := range s.bursts {
		lengths.add(float64(b.End-b.Start), 1)
	}
	if len(s.bursts) < 2*fewestSymbols || lengths.spread() > oneLength*lengths.mean() {
		return all, line, false
	}
	first, last := s.bursts[0], s.bursts[len(s.bursts)-1]
	period := float64(last.End-first.End) / float64(len(s.bursts)-1)
	return s.inTuned(track.Burst{Start: first.Start, End: last.End}), clockLine{rate: s.tuning.step() / period, counted: true}, true
}

// duty is the share of each symbol for which its tone sounds. A filter over the
// whole symbol gathers only that share of the power.
func (s *scene) duty(r toneReading) float64 {
	const (
		parts              = 12
		shortest, unbroken = 0.2, 0.95 // below the one is a click, and above the other only ripple
	)
	if !r.combed || r.Period < 2*parts {
		return 1
	}
	var powers [parts]tally
	from := r.Start + max(0, int(r.First))
	for n, v := range s.tuned[from:min(r.End, from+int(float64(r.Count)*r.Period))] {
		powers[int(float64(n)*parts/r.Period)%parts].add(dsp.AbsSquared(v), 1)
	}
	sizes := list.Map(powers[:], func(p tally) float64 { return math.Sqrt(max(0, p.mean()-s.noise)) })
	if duty := math.Pow(dsp.Mean(sizes), 2) / dsp.Power(sizes); duty > shortest && duty < unbroken {
		return duty
	}
	return 1
}
