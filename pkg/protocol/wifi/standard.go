package wifi

import (
	"context"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/pkg/protocol"
)

// What a frame saves, in bits.
const (
	savedByChecks = 96 // the training symbols, the header and the CRC-32
	savedByByte   = 2  // the lightest code adds a third
	searchCost    = 24 // some millions of places are tried
)

// Standard is the [protocol.Standard] for 802.11a and 802.11g.
type Standard struct{}

// Suits is true of I/Q at a rate that [Frames] takes.
func (Standard) Suits(s protocol.Sight) bool {
	_, err := ratioFor(s.Rate)
	return !s.Audio && err == nil
}

// Frames is the function of that name.
func (Standard) Frames(ctx context.Context, x protocol.Source, rate float64) ([]protocol.Frame, error) {
	return Frames(ctx, x, rate)
}

// Read gives each good frame's addresses. Its text is the networks' names, and any [Texts].
func (Standard) Read(frames []protocol.Frame) protocol.Reading {
	r := protocol.Reading{Name: "Wi-Fi", Lesson: "wifi", Modulation: "OFDM", Baud: SampleRate / float64(ofdm.SymbolLength())}
	var texts []string
	saved := 0
	for _, f := range frames {
		if len(f.Data) == 0 {
			continue
		}
		says, found := describe(f.Data), Texts(f.Data)
		if detail, ok := f.Detail.(Frame); ok {
			says += fmt.Sprintf(", at %d Mbit/s", detail.Mbps)
		}
		if name := NetworkName(f.Data); name != "" {
			says, found = says+fmt.Sprintf(", network %q", name), []string{strings.ToValidUTF8(name, "\uFFFD")}
		}
		for _, text := range found {
			if !slices.Contains(texts, text) {
				texts = append(texts, text)
			}
		}
		r.Packets, saved = append(r.Packets, protocol.Packet{Hex: hex.EncodeToString(f.Data), Says: says}), saved+savedByChecks+savedByByte*len(f.Data)
	}
	if len(r.Packets) > 0 {
		r.Checked, r.Evidence, r.Text = true, float64(saved-searchCost), strings.Join(texts, "\n")
		r.Why = fmt.Sprintf("Each has the training symbols of 802.11a or g, and passes its CRC-32. Frames left out as damaged, cut off or newer: %d.", len(frames)-len(r.Packets))
	}
	return r
}
