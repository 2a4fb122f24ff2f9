package rtty

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/base/plain"
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/internal/narrow"
)

const (
	amateurBaud = 1000.0 / 22
	// Each tone is read at this rate: eight samples a bit, or more.
	toneRate = 800
	// The peaks of the narrowest shift lean together, and a transmitter may be a tenth out.
	leastShift, mostShift = 60, 950 // hertz
	lowestRate            = 250     // holds the narrowest signal
	shortest              = 0.6     // seconds: eight characters at the highest baud
)

var bauds = []float64{amateurBaud, 50, 75, 100}

// Reception is how a frame was heard.
type Reception struct {
	Baud  float64 // the standard one that fits best
	Shift float64 // hertz between the tones, roughly
	Worth float64 // bits by which its characters are likelier as typing than by chance
}

// Frames is a [protocol.Receiver], for audio or I/Q. A frame is what one station typed without
// a break. Its Data is for [Text], its Carrier lies between the tones, it is Mirrored if mark
// is the lower, and its Detail is a [Reception].
func Frames(ctx context.Context, x protocol.Source, rate float64) ([]protocol.Frame, error) {
	return narrow.Typing(ctx, x, rate, lowestRate, hear, func(b narrow.Burst) Reception { return Reception{b.Baud, math.Abs(b.Shift), b.Worth()} })
}

// hear tries every pair of peaks, as a tone and a sideband may also be read, though less well.
func hear(s narrow.Stretch) (heard []narrow.Burst, err error) {
	const toneWidth, mostTones = 40, 6 // hertz; and enough for two stations and a whistle or two
	spectrum, err := s.Spectrum()
	if err != nil {
		return nil, err
	}
	paired := func(a, b float64) bool { return math.Abs(a-b) >= leastShift && math.Abs(a-b) <= mostShift }
	peaks := spectrum.Peaks(toneWidth, mostTones)
	peaks = slices.DeleteFunc(slices.Clone(peaks), func(a float64) bool {
		return !slices.ContainsFunc(peaks, func(b float64) bool { return paired(a, b) })
	})
	bands, err := s.Tune(peaks, toneRate)
	if err != nil {
		return nil, err
	}
	tones := list.Map(bands, envelopes)
	for i := range peaks {
		for k := range i {
			if !paired(peaks[i], peaks[k]) {
				continue
			}
			for _, b := range readPair(tones[i], tones[k], peaks[i]-peaks[k]) {
				b.Carrier = (peaks[i] + peaks[k]) / 2
				heard = append(heard, b)
			}
		}
	}
	list.Rank(heard, narrow.Burst.Worth)
	return list.Distinct(heard, len(heard), func(a, b narrow.Burst) bool {
		return a.Overlaps(b) && math.Abs(a.Carrier-b.Carrier) < (math.Abs(a.Shift)+math.Abs(b.Shift))/2+a.Baud
	}), nil
}

// readPair returns the bursts on two tones, each at the baud and polarity that suit it best. Tone a is shift above b.
func readPair(a, b [][]float64, shift float64) []narrow.Burst {
	const asciiBaud = 110 // the later teleprinters'
	var all []narrow.Burst
	var rivals []line
	for i, baud := range bauds {
		if !takeTurns(a[i], b[i]) {
			continue
		}
		upright := newLine(a[i], b[i], baud)
		inverted := upright.inverted()
		all, rivals = slices.Concat(all, upright.bursts(shift), inverted.bursts(-shift)), append(rivals, upright, inverted)
		if i == len(bauds)-1 {
			upright.baud, inverted.baud = asciiBaud, asciiBaud
			rivals = append(rivals, upright, inverted)
		}
	}
	list.Rank(all, narrow.Burst.Worth)
	return slices.DeleteFunc(list.Distinct(all, len(all), narrow.Burst.Overlaps), func(b narrow.Burst) bool {
		return slices.ContainsFunc(rivals, func(l line) bool { return l.readsAsASCII(b) })
	})
}

// Standard is RTTY as a [protocol.Standard].
type Standard struct{}

// Suits is true of a second or so of sound, or of I/Q that is not mostly a wide signal.
func (Standard) Suits(s protocol.Sight) bool {
	return s.Rate >= lowestRate && s.Seconds >= shortest && narrow.Suits(s)
}

// Frames is [Frames].
func (Standard) Frames(ctx context.Context, x protocol.Source, rate float64) ([]protocol.Frame, error) {
	return Frames(ctx, x, rate)
}

// Read gives the text.
func (Standard) Read(frames []protocol.Frame) protocol.Reading {
	var best Reception
	r := narrow.Read(protocol.Reading{Name: "RTTY", Lesson: "wavebird", Modulation: "FSK"}, frames, func(f protocol.Frame) (string, string, float64) {
		heard, _ := f.Detail.(Reception)
		if heard.Worth > best.Worth {
			best = heard
		}
		return Text(f.Data, heard.Baud == amateurBaud), fmt.Sprintf("%.4g baud at %.0f Hz", plain.Number(heard.Baud), f.Carrier), heard.Worth
	})
	r.Baud = best.Baud
	r.Why = fmt.Sprintf("Two tones about %.0f Hz apart take turns at %.4g baud. Start and stop bits round five-bit characters, and their letters, fit %.0f bits better than chance. There is no checksum.", best.Shift, plain.Number(best.Baud), best.Worth)
	return r
}
