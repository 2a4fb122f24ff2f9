package adsb

import (
	"context"
	"encoding/hex"
	"fmt"
	"strings"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/protocol"
)

// What a frame saves, in bits.
const (
	savedByChecks = 40 // the preamble's 16 chips, and 24 bits of parity
	searchCost    = 32 // some millions of places are tried, with a repair at each
)

// Standard is the [protocol.Standard] for ADS-B and the other replies of Mode S.
type Standard struct{}

// Suits is true of I/Q at a rate that [Frames] takes. Frames are so brief that they need not show in a spectrum.
func (Standard) Suits(s protocol.Sight) bool { return !s.Audio && checkRate(s.Rate) == nil }

// Frames is the function of that name.
func (Standard) Frames(ctx context.Context, x protocol.Source, rate float64) ([]protocol.Frame, error) {
	return Frames(ctx, x, rate)
}

// Read gives each frame's fields, and as its text a line for each aircraft. Its symbols are the half-bit chips.
func (Standard) Read(frames []protocol.Frame) protocol.Reading {
	r := protocol.Reading{Name: "ADS-B", Lesson: "adsb", Modulation: "OOK", Baud: chipRate, OtherBaud: chipRate / 2}
	saved := 0
	for _, f := range frames {
		if m, err := Parse(f.Data); err == nil {
			r.Packets = append(r.Packets, protocol.Packet{Hex: hex.EncodeToString(f.Data), Says: fmt.Sprintf("format %d, ICAO %s", m.Format, Track{Message: m})})
			saved += savedByChecks + bitsIn(m.Format) // two chips carry only one bit
		}
	}
	if tracks := Follow(frames); len(tracks) > 0 {
		r.Checked, r.Evidence, r.Text = true, float64(saved-searchCost), strings.Join(list.Map(tracks, Track.String), "\n")
		r.Why = fmt.Sprintf("Each has Mode S's preamble, then a pulse early or late in each microsecond (PPM), and 24 bits of parity that fit. Aircraft: %d.", len(tracks))
	}
	return r
}
