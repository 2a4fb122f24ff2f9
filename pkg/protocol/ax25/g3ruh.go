package ax25

import (
	"context"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/internal/hdlc"
	"github.com/iqbook/iqbook/pkg/protocol/internal/nrz"
)

// G3RUH is the [protocol.Standard] of scrambled FSK, at 4,800, 9,600 or 19,200 baud.
type G3RUH struct{}

var g3ruh = nrz.Link{
	Modes: []nrz.Mode{{Baud: 4800, Shift: 3000}, {Baud: 9600, Shift: 6000}, {Baud: 19200, Shift: 12000}},
	Width: 16000, Glance: 256, Longest: 10000, Gaussian: true,
	Deframe: func(levels []float64) (frames []protocol.Frame) {
		stream := Descramble(bits.FromNRZI(levels))
		for _, f := range hdlc.Between(stream, hdlc.FindFlags(stream), shortestFrame) {
			if !unbelievable(f) {
				frames = append(frames, protocol.Frame{Data: f.Data, Start: float64(f.Start), End: float64(f.End)})
			}
		}
		return frames
	},
}

// Suits reports whether there are samples enough for a frame.
func (G3RUH) Suits(s protocol.Sight) bool { return g3ruh.Suits(s) }

// Frames is a [protocol.Receiver], for an FM detector's audio or for I/Q with carriers
// anywhere in it. A frame's Data is for [Parse], and its Detail is the baud, as a float64.
func (G3RUH) Frames(ctx context.Context, x protocol.Source, rate float64) ([]protocol.Frame, error) {
	return g3ruh.Frames(ctx, x, rate)
}

// Read gives each frame's call signs and text.
func (G3RUH) Read(frames []protocol.Frame) protocol.Reading {
	return read(frames, "FSK", nrz.Baud(frames))
}
