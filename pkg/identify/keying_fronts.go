package identify

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
	"github.com/iqbook/iqbook/pkg/track"
)

// frontEnd is a Keying as far as its Detector, with the signal that it works on.
type frontEnd struct {
	Keying
	tuned   []complex128
	level   []float64 // in place of tuned, for the Level detector
	trimmed bool      // the spans leave out silence or noise
}

func newFrontEnd(s *scene, detector Detector, freq float64, down int) frontEnd {
	f := frontEnd{Keying: Keying{Detector: detector, Tuning: Tuning{Offset: s.offset, Freq: freq, Up: 1, Down: down}}}
	switch {
	case f.Tuning == s.tuning:
		f.tuned = s.tuned
	case down == 1 && detector == Envelope: // with no filter, mixing changes no magnitude
		f.Tuning.Freq, f.tuned = 0, s.x
	case down == 1:
		f.tuned = dsp.Mix(nil, s.x, -freq)
	default:
		f.tuned = f.Tuning.apply(s.x)
	}
	f.Spans = []track.Burst{{End: len(f.tuned)}}
	return f
}

func (f frontEnd) samples() []complex128 {
	if f.Detector == Level {
		return dsp.Complex(f.level)
	}
	return f.tuned
}

// sliceEnvelope tries a detector that bears with a wandering carrier, and one that digs a steady one out of noise.
func sliceEnvelope(s *scene) *slicing {
	if !s.known.allows(OOK, ASK) {
		return nil
	}
	const flawless = 0.85 // a quality that leaves a narrower filter nothing to gain
	var t trial
	t.try(s, newFrontEnd(s, Envelope, s.band.Centre, s.tuning.Down))
	if t.best == nil || t.best.merit() < flawless*t.best.count {
		t.try(s, newFrontEnd(s, NarrowEnvelope, keyedCarrier(s), 1))
	}
	if t.best == nil && t.flattest != nil {
		t.tryWithin(s, t.flattest.frontEnd, t.flattest.undisturbedSpans())
	}
	return t.best
}

// keyedCarrier is the strongest line if there is one: clipping adds harmonics that pull the band's centre away.
func keyedCarrier(s *scene) float64 {
	if s.known.Carrier == nil && s.band.LineShare > keyedLine {
		return s.band.Line
	}
	return s.band.Centre
}

// sliceFrequency tries a tight filter for noise, and a loose one for a tone so rare that the band leaves it out.
func sliceFrequency(s *scene) *slicing {
	const (
		tightFill = 0.4 // the share of the new rate that the band takes
		looser    = 4   // times the scene's own filter
	)
	if !s.known.allows(FSK) || !s.band.StandsOut {
		return nil
	}
	var t trial
	for _, down := range slices.Compact([]int{max(1, int(tightFill/s.band.Width)), max(1, s.tuning.Down/looser)}) {
		f := newFrontEnd(s, Frequency, s.band.Centre, down)
		if f.Spans = loudSpans(f.tuned, s.bursts, down); len(f.Spans) > 0 {
			t.try(s, f)
		}
	}
	return t.best
}

// sliceLevel tries a real signal as it stands: whole, less its silences, failing those less its noise, and less any droop.
func sliceLevel(s *scene) *slicing {
	if s.real == nil || !s.known.allows(OOK, ASK) || s.known.Carrier != nil && math.Abs(*s.known.Carrier) > 0 {
		return nil
	}
	whole := frontEnd{Keying: Keying{Detector: Level, Tuning: Tuning{Baseband: true, Up: 1, Down: 1}, Spans: []track.Burst{{End: len(s.real)}}}, level: s.real}
	var t trial
	t.try(s, whole)
	entire, found := t.flattest, t.best != nil
	if t.tryWithin(s, whole, soundingSpans(s)); !found {
		// A rough cut asks nothing of the levels.
		whole.Smooth, whole.Step = stepsInSmooth, 1
		waves := [][]float64{dsp.MovingAverage(s.real, whole.Smooth, 1)}
		values := countValues(waves)
		slicer := slicerBetween(values.split(values.least, values.at(0.5)), 0)
		if entire = cmp.Or(entire, cut(whole, waves, slicer)); t.best == nil {
			t.tryWithin(s, whole, orderlySpans(slicer.Runs(waves[0]), stepsInSmooth))
		}
	}
	for _, c := range slices.Compact([]*slicing{entire, t.flattest}) {
		if c == nil {
			continue
		}
		f := c.frontEnd
		if f.Droop = c.droop(); f.Droop > 0 {
			t.try(s, f)
		}
	}
	return t.best
}

// stepsInSmooth is how many samples of a wave each average lasts, once it is long enough to skip any.
const stepsInSmooth = 4

// smoothings yields the front end at each Smooth that is a power of two, with its waves. They are
// those of Keying.waves but for rounding and the last few samples, and each overwrites the one before.
func (f frontEnd) smoothings(ctx context.Context) iter.Seq2[frontEnd, [][]float64] {
	const fewestAverages = 20 // in the longest span: fewestRuns, of two each
	return func(yield func(frontEnd, [][]float64) bool) {
		span, ladders := longest(f.Spans), list.Map(f.Spans, f.ladder)
		for f.Smooth = 1; f.Smooth <= max(1, (span.End-span.Start)/fewestAverages) && ctx.Err() == nil; f.Smooth *= 2 {
			f.Step = max(1, f.Smooth/stepsInSmooth)
			if !yield(f, list.Map(ladders, func(next func(int) []float64) []float64 { return next(f.Smooth) })) {
				return
			}
		}
	}
}

// ladder returns what gives a span's wave at each Smooth in turn.
func (f frontEnd) ladder(span track.Burst) func(smooth int) []float64 {
	if f.Detector == Level {
		return realLadder(withoutDroop(f.level[span.Start:span.End], f.Droop))
	}
	z := f.tuned[span.Start:span.End]
	if f.Detector == Frequency {
		return realLadder(modem.Discriminate(z)[1:])
	}
	wave := make([]float64, len(z))
	if f.Detector == Envelope {
		for i, v := range z {
			wave[i] = math.Sqrt(dsp.AbsSquared(v))
		}
		return realLadder(wave)
	}
	means := blockMeans[complex128]{blocks: z}
	return func(smooth int) []float64 {
		width := means.widen(smooth)
		for i := range means.blocks {
			sum, count := means.around(i, width)
			wave[i] = math.Sqrt(dsp.AbsSquared(sum)) / count
		}
		return wave[:len(means.blocks)]
	}
}

func realLadder(raw []float64) func(smooth int) []float64 {
	means, wave := blockMeans[float64]{blocks: raw}, make([]float64, len(raw))
	return func(smooth int) []float64 {
		if smooth == 1 {
			return raw
		}
		width := means.widen(smooth)
		for i := range means.blocks {
			sum, count := means.around(i, width)
			wave[i] = sum / count
		}
		return wave[:len(means.blocks)]
	}
}

// blockMeans makes ever longer moving averages from the means of ever longer
// blocks, so that all of them together cost a few passes over the samples.
type blockMeans[T dsp.Sample] struct{ blocks, room []T }

// widen takes each Smooth in turn, and returns how many blocks it lasts.
func (m *blockMeans[T]) widen(smooth int) int {
	if smooth <= stepsInSmooth {
		return smooth
	}
	count := (len(m.blocks) + 1) / 2
	if m.room == nil {
		m.room = make([]T, count)
	}
	for i := range count {
		m.room[i] = (m.blocks[2*i] + m.blocks[min(2*i+1, len(m.blocks)-1)]) * 0.5
	}
	m.blocks = m.room[:count]
	return stepsInSmooth
}

func (m *blockMeans[T]) around(i, width int) (sum T, count float64) {
	window := m.blocks[max(0, i-width/2):min(len(m.blocks), i-width/2+width)]
	for _, v := range window {
		sum += v
	}
	return sum, float64(len(window))
}
