package identify

import (
	"math"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/estimate"
	"github.com/iqbook/iqbook/pkg/modem"
	"github.com/iqbook/iqbook/pkg/track"
)

// Detector is a way to turn a tuned signal into a wave of two levels.
type Detector string

// The detectors, and the wave that each makes of z.
const (
	Envelope       Detector = "envelope"        // dsp.MovingAverage(dsp.Abs(z), Smooth, Step)
	NarrowEnvelope Detector = "narrow envelope" // dsp.Abs(dsp.MovingAverage(z, Smooth, Step))
	Frequency      Detector = "frequency"       // dsp.MovingAverage(modem.Discriminate(z)[1:], Smooth, Step)
	Level          Detector = "level"           // dsp.MovingAverage(dsp.Real(z), Smooth, Step)
)

// Keying receives a signal of two levels by timing its pulses. For each of
// Spans, with z := tuned[Start:End], it is
//
//	wave := …                                   // as the Detector says
//	wave = track.Unfade(wave, Reach, Floor)     // if Reach is above 0
//	runs := Slicer.Runs(wave)
//	runs = dsp.Scale(runs, -1)                  // if Inverted
//
// and then one of
//
//	Clock.Levels(runs)                          // less those shorter than Fewest
//	Pulses.Rows(runs)                           // likewise
//	bits.FromMorse(Morse.Marks(runs))           // joined by spaces
//
// Lengths from Reach on are in samples of the wave.
type Keying struct {
	Tuning       Tuning
	Spans        []track.Burst
	Detector     Detector
	Smooth, Step int
	Reach        int
	Floor        float64
	Slicer       track.Slicer
	Inverted     bool // the signal rests at its upper level, so a pulse is the lower

	// Exactly one of these is not nil.
	Clock  *bits.Clock
	Pulses *bits.PulseCode
	Morse  *bits.Morse

	Fewest int // symbols in a burst that is kept
	// FinalBits says that Symbols are the message's bits: no line code remains.
	FinalBits bool
}

// scale is how many samples of the capture one sample of the wave lasts.
func (k Keying) scale() float64 { return k.Tuning.step() * float64(k.Step) }

func (k Keying) readsEnvelope() bool { return k.Detector == Envelope || k.Detector == NarrowEnvelope }

// read applies the Clock, Pulses or Morse to the runs of each span.
func (k Keying) read(spans [][]float64) (rows [][]byte, text string) {
	var texts []string
	for _, runs := range spans {
		if k.Inverted {
			runs = dsp.Scale(runs, -1)
		}
		switch {
		case k.Clock != nil:
			rows = append(rows, k.Clock.Levels(runs)...)
		case k.Pulses != nil:
			rows = append(rows, k.Pulses.Rows(runs)...)
		default:
			texts = append(texts, bits.FromMorse(k.Morse.Marks(runs)))
		}
	}
	return slices.DeleteFunc(rows, func(row []byte) bool { return len(row) < k.Fewest }), strings.Join(texts, " ")
}

// frontEnd is a Keying as far as its Detector, with the signal that it works on.
type frontEnd struct {
	Keying
	tuned []complex128
}

// findKeying tries each detector at each smoothing. Of all that give clean runs
// with a meaning, it keeps the one that explains most runs most sharply.
func findKeying(s *scene) (signals []Signal) {
	families := []func(*scene) []frontEnd{envelopeFrontEnds, frequencyFrontEnds, levelFrontEnds}
	if s.real != nil && s.band.Centre < 1.5*s.band.Width {
		slices.Reverse(families) // a real signal so near zero is unlikely to have a carrier
	}
	for _, family := range families {
		var best *slicing
		for _, f := range family(s) {
			wavesAt := f.detect()
			span := longest(f.Spans)
			for f.Smooth = 1; f.Smooth <= max(1, (span.End-span.Start)/20) && s.ctx.Err() == nil; f.Smooth *= 2 {
				f.Step = max(1, f.Smooth/4)
				for _, c := range cleanSlicings(f, wavesAt(f.Smooth, f.Step)) {
					if c.timings = timingsOf(c, s.known); c.merit() > best.merit() && c.isKeyed(s) {
						best = c
					}
				}
			}
		}
		if best != nil {
			signals = append(signals, best.signals(s)...)
		}
	}
	return signals
}

// detect does the work that every smoothing shares, and returns what gives the wave of each span.
func (f frontEnd) detect() func(smooth, step int) [][]float64 {
	var raw [][]float64
	for _, span := range f.Spans {
		switch z := f.tuned[span.Start:span.End]; f.Detector {
		case NarrowEnvelope:
			return func(smooth, step int) [][]float64 {
				return list.Map(f.Spans, func(b track.Burst) []float64 { return dsp.Abs(dsp.MovingAverage(f.tuned[b.Start:b.End], smooth, step)) })
			}
		case Envelope:
			raw = append(raw, dsp.Abs(z))
		case Frequency:
			raw = append(raw, modem.Discriminate(z)[1:])
		case Level:
			raw = append(raw, dsp.Real(z))
		}
	}
	return func(smooth, step int) [][]float64 {
		if smooth == 1 {
			return raw
		}
		return list.Map(raw, func(wave []float64) []float64 { return dsp.MovingAverage(wave, smooth, step) })
	}
}

func newFrontEnd(s *scene, detector Detector, freq float64, down int) frontEnd {
	f := frontEnd{Keying{Detector: detector, Tuning: Tuning{Offset: s.offset, Freq: freq, Up: 1, Down: down}}, s.tuned}
	if f.Tuning != s.tuning {
		f.tuned = f.Tuning.apply(s.x)
	}
	f.Spans = []track.Burst{{End: len(f.tuned)}}
	return f
}

// envelopeFrontEnds gives one that bears with a wandering carrier, and one that digs a steady one out of noise.
func envelopeFrontEnds(s *scene) []frontEnd {
	if !s.known.allows(OOK, ASK) {
		return nil
	}
	return []frontEnd{newFrontEnd(s, Envelope, s.band.Centre, s.tuning.Down), newFrontEnd(s, NarrowEnvelope, keyedCarrier(s), 1)}
}

// keyedCarrier is the strongest line if there is one: clipping adds harmonics that pull the band's centre away.
func keyedCarrier(s *scene) float64 {
	if s.known.Carrier == nil && s.band.LineShare > 0.15 {
		return s.band.Line
	}
	return s.band.Centre
}

// frequencyFrontEnds gives a tight filter for noise, and a loose one for a tone so rare that the band leaves it out.
func frequencyFrontEnds(s *scene) (all []frontEnd) {
	if !s.known.allows(FSK) || !s.band.StandsOut {
		return nil
	}
	for _, down := range slices.Compact([]int{max(1, int(0.4/s.band.Width)), max(1, s.tuning.Down/4)}) {
		f := newFrontEnd(s, Frequency, s.band.Centre, down)
		if f.Spans = loudSpans(f.tuned, s.bursts, down); len(f.Spans) > 0 {
			all = append(all, f)
		}
	}
	return all
}

// loudSpans trims each burst to where the carrier is on, since the frequency of noise is wild.
func loudSpans(tuned []complex128, bursts []track.Burst, down int) (spans []track.Burst) {
	for _, b := range bursts {
		from, to := b.Start/down, min(len(tuned), (b.End+down-1)/down)
		if to-from < 16 {
			continue
		}
		half := dsp.Power(tuned[from:to]) / 2
		quiet := func(at int) bool {
			return min(dsp.AbsSquared(tuned[at]), dsp.AbsSquared(tuned[at+1]), dsp.AbsSquared(tuned[at+2])) < half
		}
		for to-from >= 16 && quiet(from) {
			from++
		}
		for to-from >= 16 && quiet(to-3) {
			to--
		}
		if to-from >= 16 {
			spans = append(spans, track.Burst{Start: from, End: to})
		}
	}
	return spans
}

func levelFrontEnds(s *scene) []frontEnd {
	if s.real == nil || !s.known.allows(OOK, ASK) || s.known.Carrier != nil && math.Abs(*s.known.Carrier) > 0 {
		return nil
	}
	k := Keying{Detector: Level, Tuning: Tuning{Baseband: true, Up: 1, Down: 1}, Spans: []track.Burst{{End: len(s.real)}}}
	whole := frontEnd{k, dsp.Complex(s.real)}
	if top, bottom := slices.Max(s.real), -slices.Min(s.real); !s.band.StandsOut || top > 2*bottom || bottom > 2*top {
		return []frontEnd{whole}
	}
	// The levels lie on each side of zero, so any silence is a third, and must be cut away.
	threshold := 0.45 * (dsp.Power(dsp.Multiply(s.real, s.real)) / dsp.Power(s.real))
	if !(threshold > 0) { // the fourth powers lie beyond a float64
		return []frontEnd{whole}
	}
	trimmed := whole
	trimmed.Spans = estimate.Join(track.Bursts(whole.tuned, 8, threshold), 1/s.band.Width)
	if len(trimmed.Spans) == 0 || trimmed.Spans[0] == whole.Spans[0] {
		return []frontEnd{whole}
	}
	return []frontEnd{whole, trimmed}
}
