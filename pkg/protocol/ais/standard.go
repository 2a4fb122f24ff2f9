package ais

import (
	"context"
	"encoding/hex"
	"strings"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/internal/hdlc"
	"github.com/iqbook/iqbook/pkg/protocol/internal/nrz"
)

var link = nrz.Link{Modes: []nrz.Mode{{Baud: 9600, Shift: 4800}}, Width: 14000, Glance: 192, Longest: 5 * 256, Gaussian: true, Deframe: deframe}

func deframe(levels []float64) (frames []protocol.Frame) {
	stream := bits.FromNRZI(levels)
	for _, f := range hdlc.Between(stream, hdlc.FindFlags(stream), shortest) {
		if _, err := Parse(f.Data); err == nil {
			frames = append(frames, protocol.Frame{Data: f.Data, Start: float64(f.Start), End: float64(f.End)})
		}
	}
	return frames
}

// Frames is a [protocol.Receiver], for an FM detector's audio or for I/Q with carriers
// anywhere in it. A frame's Data is for [Parse], and its Detail is the baud, as a float64.
func Frames(ctx context.Context, x protocol.Source, rate float64) ([]protocol.Frame, error) {
	return link.Frames(ctx, x, rate)
}

// Standard is AIS as a [protocol.Deframer].
type Standard struct{}

// Suits reports whether there are samples enough for a burst.
func (Standard) Suits(s protocol.Sight) bool { return link.Suits(s) }

// Frames is the package's [Frames].
func (Standard) Frames(ctx context.Context, x protocol.Source, rate float64) ([]protocol.Frame, error) {
	return Frames(ctx, x, rate)
}

// Deframe returns the frames among sliced bits.
func (Standard) Deframe(unpacked []byte) []protocol.Frame { return link.FromBits(unpacked) }

// What a frame saves, in bits.
const (
	frameSaves   = 64 // the training, two flags, the CRC, and a type that fits its length
	letterSaves  = 2  // a name needs about four of its six
	searchedBits = 24 // the cost: some millions of places and settings are tried
)

// Read gives each frame's fields, and as text its sentences.
func (Standard) Read(frames []protocol.Frame) protocol.Reading {
	r := protocol.Reading{Name: "AIS", Lesson: "wavebird", Modulation: "FSK", Baud: nrz.Baud(frames)}
	var lines []string
	saved, serial, seen := 0, uint(0), map[string]bool{}
	for _, f := range frames {
		m, err := Parse(f.Data)
		if err != nil {
			continue
		}
		r.Packets = append(r.Packets, protocol.Packet{Hex: hex.EncodeToString(f.Data), Says: m.String()})
		saved += frameSaves + letterSaves*len(m.Name+m.CallSign)
		if sentences := Sentences(f, serial); !seen[string(f.Data)] {
			if lines, seen[string(f.Data)] = append(lines, sentences...), true; len(sentences) > 1 {
				serial++
			}
		}
	}
	if len(r.Packets) > 0 {
		r.Checked, r.Evidence, r.Text = true, float64(saved-searchedBits), strings.Join(lines, "\n")
		r.Why = "With NRZI removed, each lies between HDLC flags, passes its CRC, and has a type of AIS message that fits its length."
	}
	return r
}
