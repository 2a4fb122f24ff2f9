package identify

import (
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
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
	// Droop, for a Level, is the share of itself that a steady one loses in each
	// sample, as in a sound card's input. It is put back before the average.
	Droop    float64
	Reach    int
	Floor    float64
	Slicer   track.Slicer
	Inverted bool // the signal rests at its upper level, so a pulse is the lower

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

// waves returns what the Slicer cuts, for each of Spans.
func (k Keying) waves(tuned []complex128) [][]float64 {
	return list.Map(k.Spans, func(span track.Burst) []float64 {
		switch z := tuned[span.Start:span.End]; k.Detector {
		case Envelope:
			return k.unfaded(dsp.MovingAverage(dsp.Abs(z), k.Smooth, k.Step))
		case NarrowEnvelope:
			return k.unfaded(dsp.Abs(dsp.MovingAverage(z, k.Smooth, k.Step)))
		case Frequency:
			return k.unfaded(dsp.MovingAverage(modem.Discriminate(z)[1:], k.Smooth, k.Step))
		default:
			return k.unfaded(dsp.MovingAverage(withoutDroop(dsp.Real(z), k.Droop), k.Smooth, k.Step))
		}
	})
}

func (k Keying) unfaded(wave []float64) []float64 {
	if k.Reach > 0 {
		return track.Unfade(wave, k.Reach, k.Floor)
	}
	return wave
}

// findKeying gives, for each family of detectors, the meanings of the slicing that explains most runs most sharply.
func findKeying(s *scene) (signals []Signal) {
	const clearOfZero = 1.5 // widths of the band; a real signal that lies nearer is unlikely to have a carrier
	add := func(c *slicing) {
		if c != nil {
			signals = append(signals, c.signals(s)...)
		}
	}
	switch level := sliceLevel(s); {
	case s.real == nil || s.band.Centre >= clearOfZero*s.band.Width:
		add(sliceEnvelope(s))
		add(sliceFrequency(s))
		add(level)
	case level == nil:
		add(sliceFrequency(s))
		add(sliceEnvelope(s))
	case level.timings[0].partner == mirrors: // cycles of two lengths may be two tones
		add(level)
		add(sliceFrequency(s))
	default: // the envelope and frequency of a wave with no carrier mean nothing
		add(level)
	}
	return signals
}

// trial keeps the best of the slicings that have been tried.
type trial struct {
	best     *slicing // of those that give clean runs with a meaning
	flattest *slicing // of all that have two levels
}

// try goes through a front end's smoothings.
func (t *trial) try(s *scene, front frontEnd) {
	for f, waves := range front.smoothings(s.ctx) {
		for _, c := range slicings(f, waves) {
			if t.flattest == nil || c.ripple < t.flattest.ripple {
				t.flattest = c
			}
			if !c.isClean() || c.meritWith(timing{}) <= t.best.merit() {
				continue
			}
			if c.timings = timingsOf(c, s.known); c.merit() > t.best.merit() && c.isKeyed(s) {
				t.best = c
			}
		}
	}
}

// tryWithin cuts a front end of one span down to some within it, and tries that, unless it leaves nothing or all.
func (t *trial) tryWithin(s *scene, f frontEnd, spans []track.Burst) {
	if len(spans) == 0 {
		return
	}
	last := &spans[len(spans)-1]
	if last.End = min(last.End, f.Spans[0].End); spans[0] != f.Spans[0] {
		f.Spans, f.trimmed, f.Reach, f.Floor = spans, true, 0, 0
		t.try(s, f)
	}
}
