package rubicson

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/protocol"
)

// What a transmission saves, in bits. Each copy of its row after the first saves all its bits as well.
const (
	savedByChecks = 13      // the CRC, and five bits that never change
	savedByTiming = rowBits // each gap is one of two lengths
	searchCost    = 24      // some millions of places and carriers are tried
)

// Standard is the [protocol.Standard] for a Rubicson thermometer, and others that have its chip.
type Standard struct{}

// Suits is true of I/Q at a rate that [Frames] takes, and long enough for a row.
func (Standard) Suits(s protocol.Sight) bool {
	return !s.Audio && checkRate(s.Rate) == nil && s.Seconds >= rowBits*shortestPeriod*tick
}

// Frames is the function of that name.
func (Standard) Frames(ctx context.Context, x protocol.Source, rate float64) ([]protocol.Frame, error) {
	return Frames(ctx, x, rate)
}

// Read gives a packet for each transmission, and as its text each different reading. Other makes have the
// same timing, and one damaged row in 256 passes the CRC, so a lone copy among refused rows is not believed.
func (Standard) Read(frames []protocol.Frame) protocol.Reading {
	r := protocol.Reading{Name: "Rubicson", Lesson: "sensor", Modulation: "OOK", Baud: 1 / tick}
	var texts []string
	rows, refused := 0, 0
	for _, f := range frames {
		row := bits.Unpack(f.Data, bits.HighFirst)
		reading, err := Parse(row)
		if err != nil {
			refused++
			continue
		}
		sent, _ := f.Detail.(Transmission)
		r.Packets, rows = append(r.Packets, protocol.Packet{Hex: bits.Hex(row[:rowBits]), Says: reading.String()}), rows+max(1, sent.Copies)
		if !slices.Contains(texts, reading.String()) {
			texts = append(texts, reading.String())
		}
	}
	if count := len(r.Packets); rows > count || count > 0 && refused == 0 {
		r.Checked, r.Text = true, strings.Join(texts, "\n")
		r.Evidence = float64(savedByChecks*count + savedByTiming*rows + rowBits*(rows-count) - searchCost)
		r.Why = fmt.Sprintf("Gaps of two lengths between pulses of half a millisecond give %d rows of %d bits, which pass their CRC-8.", rows, rowBits)
	}
	return r
}
