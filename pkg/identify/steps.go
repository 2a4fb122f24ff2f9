package identify

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/internal/measure"
	"github.com/iqbook/iqbook/pkg/modem"
	"github.com/iqbook/iqbook/pkg/track"
)

const halfCycle = 0.5 // the most that a phase can be seen to turn in one step

// mostUp bounds interpolation. The search never needs more than 4.
const mostUp = 16

// Run turns samples into samples. The zero Tuning leaves them as they are.
func (t Tuning) Run(_ context.Context, in chain.Data) (chain.Data, error) {
	if t == (Tuning{}) {
		return in, nil
	}
	x, err := in.Samples.All()
	if err != nil {
		return chain.Data{}, err
	}
	if t.Up < 1 || t.Up > mostUp || t.Down < 1 || t.Down > max(1, len(x))*t.Up || !(math.Abs(t.Freq) <= 1) {
		return chain.Data{}, fmt.Errorf("a tuning needs a Freq in cycles per sample, an Up of 1 to %d, and a Down that leaves some samples; it has %g, %d and %d", mostUp, t.Freq, t.Up, t.Down)
	}
	if in.Samples.Real && !t.Baseband {
		x = dsp.Analytic(dsp.Real(x))
	}
	s := &in.Samples
	if s.Detector == "" {
		s.Centre += t.Freq / s.Scale
	}
	s.Rate, s.Scale, s.Real = s.Rate/t.step(), s.Scale*t.step(), s.Real && t.Baseband
	if t.Offset != 0 {
		x = measure.Shifted(x, -t.Offset)
	}
	in.Kind, in.Samples = chain.KindSamples, s.Holding(t.apply(x))
	return in, nil
}

// tunedBy returns the samples of in, once tuned, if they hold every one of spans.
func tunedBy(ctx context.Context, t Tuning, in chain.Data, spans []track.Burst) ([]complex128, error) {
	tuned, err := t.Run(ctx, in)
	if err != nil {
		return nil, err
	}
	x, err := tuned.Samples.All()
	for _, b := range spans {
		if err == nil && (b.Start < 0 || b.End <= b.Start || b.End > len(x)) {
			err = fmt.Errorf("the burst from sample %d to %d lies outside the %d that there are; a change to the tuning's rate moves the bursts", b.Start, b.End, len(x))
		}
	}
	return x, err
}

// tunedForLocks is tunedBy for bursts whose symbols must lie within them too.
func tunedForLocks(ctx context.Context, t Tuning, in chain.Data, locks []Lock) ([]complex128, error) {
	const overhang = 4 // symbols that a burst may lack at an end
	for _, l := range locks {
		length := float64(l.End) - float64(l.Start)
		if !(l.Period == 1 && float64(l.Count) <= length || l.Period >= 2 && l.Period <= length) || l.Count < 0 ||
			!(l.First > -overhang*l.Period && l.First <= length && float64(l.Count) <= 2*length/l.Period+overhang && math.Abs(l.Freq) <= 1) {
			return nil, fmt.Errorf("%d symbols of %g samples, from %g, at %g cycles per sample, do not suit a burst of %.0f samples; a symbol lasts exactly 1, or at least 2",
				l.Count, l.Period, l.First, l.Freq, length)
		}
	}
	return tunedBy(ctx, t, in, list.Map(locks, func(l Lock) track.Burst { return l.Burst }))
}

func withSymbols(in chain.Data, points modem.Constellation, symbols [][]complex128) chain.Data {
	in.Kind, in.Points, in.Symbols = chain.KindSymbols, points, symbols
	return in
}

func withText(in chain.Data, text string) chain.Data {
	in.Kind, in.Message = chain.KindMessage, []byte(text)
	return in
}

// Run turns samples into symbols.
func (r Linear) Run(ctx context.Context, in chain.Data) (chain.Data, error) {
	if len(r.Points) == 0 || !(r.Rolloff >= 0 && r.Rolloff <= 1) {
		return chain.Data{}, errors.New("a linear receiver needs some Points, and a Rolloff from 0 to 1")
	}
	x, err := tunedForLocks(ctx, r.Tuning, in, r.Bursts)
	if err != nil {
		return chain.Data{}, err
	}
	return withSymbols(in, r.Points, list.Map(r.Bursts, func(l Lock) []complex128 { return l.symbols(x, r.Rolloff, r.Points) })), nil
}

// Run turns samples into symbols, which count deviations from the carrier.
func (r Tones) Run(ctx context.Context, in chain.Data) (chain.Data, error) {
	if r.Count < 2 || r.Count > mostTones || !(r.Deviation > 0 && r.Deviation <= halfCycle) {
		return chain.Data{}, fmt.Errorf("FSK needs a Count of 2 to %d tones, and a Deviation of up to 0.5 cycles per sample; it has %d and %g", mostTones, r.Count, r.Deviation)
	}
	x, err := tunedForLocks(ctx, r.Tuning, in, r.Bursts)
	if err != nil {
		return chain.Data{}, err
	}
	reading := toneReading{tones: r.Count, deviation: r.Deviation}
	return withSymbols(in, reading.points(), list.Map(r.Bursts, func(l Lock) []complex128 {
		reading.Lock = l
		return reading.read(x).symbols()
	})), nil
}

// Run turns samples into a message: the keys.
func (r Keypad) Run(_ context.Context, in chain.Data) (chain.Data, error) {
	x, err := in.Samples.All()
	if err != nil {
		return chain.Data{}, err
	}
	return withText(in, string(list.Map(modem.DTMF(dsp.Real(x), r.Rate), func(p modem.KeyPress) byte { return p.Key }))), nil
}

// Run turns samples into symbols.
func (r Subcarriers) Run(_ context.Context, in chain.Data) (chain.Data, error) {
	x, err := in.Samples.All()
	if err != nil {
		return chain.Data{}, err
	}
	for _, b := range r.Bursts {
		if b.Start < -len(x) || b.End < b.Start || b.End > 2*len(x) || len(b.Gains) != len(r.Link.Carriers) {
			return chain.Data{}, fmt.Errorf("the burst from sample %d to %d must lie among the %d that there are, and have a gain for each of the %d carriers", b.Start, b.End, len(x), len(r.Link.Carriers))
		}
	}
	return withSymbols(in, r.Points, r.receive(measure.Shifted(x, -r.Offset))), nil
}

// Run turns chips into symbols.
func (c ChipCode) Run(_ context.Context, in chain.Data) (chain.Data, error) {
	var symbols [][]complex128
	for _, span := range c.Spans {
		if span.Burst < 0 || span.Burst >= len(in.Symbols) || span.Start < -len(c.Chips) || span.End > len(in.Symbols[span.Burst])+len(c.Chips) {
			return chain.Data{}, fmt.Errorf("the step before gave no chips from %d to %d in burst %d; a change to it moves the spans", span.Start, span.End, span.Burst)
		}
		symbols = append(symbols, dsp.Scale(c.despread(in.Symbols, span), c.Gain))
	}
	if len(in.Points) == 2 {
		in.Points = modem.Constellation{-1, 1}
	}
	return withSymbols(in, in.Points, symbols), nil
}

func (c ChipCode) despread(chips [][]complex128, span ChipSpan) []complex128 {
	return modem.Despread(padded(measure.Shifted(chips[span.Burst], -c.Centre), span.Start, span.End), c.Chips, 1)
}

// Waves returns what the Slicer cuts, for each of Spans.
func (k Keying) Waves(ctx context.Context, in chain.Data) ([][]float64, error) {
	x, err := tunedBy(ctx, k.Tuning, in, k.Spans)
	if err != nil {
		return nil, err
	}
	if k.Smooth < 1 || k.Step < 1 || !slices.Contains([]Detector{Envelope, NarrowEnvelope, Frequency, Level}, k.Detector) {
		return nil, fmt.Errorf("timing pulses needs a known Detector, and a Smooth and a Step of at least 1; it has %q, %d and %d", k.Detector, k.Smooth, k.Step)
	}
	if !(k.Droop >= 0 && k.Droop < 1) {
		return nil, fmt.Errorf("a Droop is a share from 0 up to 1, and cannot be %g", k.Droop)
	}
	return k.waves(x), nil
}

// Run turns samples into symbols of 0 and 1, or Morse into a message.
func (k Keying) Run(ctx context.Context, in chain.Data) (chain.Data, error) {
	waves, err := k.Waves(ctx, in)
	if err != nil {
		return chain.Data{}, err
	}
	if k.Clock == nil && k.Pulses == nil && k.Morse == nil {
		return chain.Data{}, errors.New("timing pulses needs a Clock, Pulses or Morse to read them by")
	}
	rows, text := k.read(list.Map(waves, k.Slicer.Runs))
	if k.Morse != nil {
		return withText(in, text), nil
	}
	points := modem.Constellation{0, 1}
	in.Final = k.FinalBits
	return withSymbols(in, points, list.Map(rows, points.Map)), nil
}
