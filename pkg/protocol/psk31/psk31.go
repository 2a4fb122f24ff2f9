package psk31

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/plain"
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/internal/narrow"
)

const (
	lowestRate = 100 // holds the signal
	shortest   = 0.8 // seconds: six characters at the higher baud
)

// speeds are the bauds, and how many stations are sought at each.
var speeds = []struct {
	baud     float64
	stations int
}{{31.25, 10}, {62.5, 4}}

// Reception is how a frame was heard.
type Reception struct {
	Baud  float64 // 31.25 or 62.5
	Worth float64 // bits by which it is likelier as text than by chance
}

// Frames is a [protocol.Receiver], for audio or I/Q. A frame is what one station typed without
// a break. Its Data is the bytes, for [Text], and its Detail is a [Reception].
func Frames(ctx context.Context, x protocol.Source, rate float64) ([]protocol.Frame, error) {
	return narrow.Typing(ctx, x, rate, lowestRate, hear, func(b narrow.Burst) Reception { return Reception{b.Baud, b.Worth()} })
}

func hear(s narrow.Stretch) (heard []narrow.Burst, err error) {
	const width = 1.3 // bauds: it takes in both the lines of an idle signal
	spectrum, err := s.Spectrum()
	if err != nil {
		return nil, err
	}
	for _, speed := range speeds {
		centres := spectrum.Peaks(width*speed.baud, speed.stations)
		bands, err := s.Tune(centres, oversampling*speed.baud)
		if err != nil {
			return nil, err
		}
		for i, band := range bands {
			for _, b := range receive(band, centres[i], speed.baud) {
				if !slices.ContainsFunc(heard, func(other narrow.Burst) bool {
					return b.Overlaps(other) && math.Abs(b.Carrier-other.Carrier) < b.Baud/2
				}) {
					heard = append(heard, b)
				}
			}
		}
	}
	return heard, nil
}

// Standard is PSK31 as a [protocol.Standard].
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
	r := narrow.Read(protocol.Reading{Name: "PSK31", Lesson: "satellite", Modulation: "BPSK"}, frames, func(f protocol.Frame) (string, string, float64) {
		heard, _ := f.Detail.(Reception)
		if heard.Worth > best.Worth {
			best = heard
		}
		return Text(f.Data), fmt.Sprintf("%.4g baud at %.0f Hz", plain.Number(heard.Baud), f.Carrier), heard.Worth
	})
	r.Baud = best.Baud
	r.Why = fmt.Sprintf("A carrier reverses at %.4g baud. Read as Varicode, its bits are text, %.0f bits beyond chance. There is no checksum.", plain.Number(best.Baud), best.Worth)
	return r
}
