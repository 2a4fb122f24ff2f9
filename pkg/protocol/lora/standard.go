package lora

import (
	"context"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/printable"
	"github.com/iqbook/iqbook/pkg/protocol"
)

// What a packet saves, in bits.
const (
	savedByOpening = 80 // ten known chirps of 7 bits or more, and the header's code and checksum
	savedByCRC     = 16
	savedByText    = 4  // for each character: text needs about half of its eight
	searchCost     = 32 // every mode is tried at every place and carrier
)

// Standard is the [protocol.Standard] for LoRa.
type Standard struct{}

// Suits is true of I/Q at a rate that [Frames] takes, whatever its spectrum: chirps can be read under the noise.
func (Standard) Suits(s protocol.Sight) bool { return !s.Audio && checkRate(s.Rate) == nil }

// Frames is the function of that name, but tries a mode only if something repeats as its preamble would, or a faint band is as wide.
// That spares most of the work on other signals, and costs some decibels on the faintest packets.
func (Standard) Frames(ctx context.Context, x protocol.Source, rate float64) ([]protocol.Frame, error) {
	if err := checkRate(rate); err != nil {
		return nil, err
	}
	pieces, err := worthSearching(ctx, x, rate, plan(x.Len, rate))
	if err != nil {
		return nil, err
	}
	return searchAll(ctx, x, rate, pieces)
}

// Read gives each payload with its mode. Its symbols are the chirps of the first.
func (Standard) Read(frames []protocol.Frame) protocol.Reading {
	r := protocol.Reading{Name: "LoRa", Lesson: "lora", Modulation: "CSS"}
	var texts []string
	saved, checked := 0, 0
	for _, f := range frames {
		heard, ok := f.Detail.(Reception)
		if !ok || f.Data == nil {
			continue
		}
		m, check := heard.Mode, "no CRC"
		if len(r.Packets) == 0 {
			r.Baud, r.OtherBaud = m.Bandwidth/float64(m.chips()), m.Bandwidth
		}
		if saved += savedByOpening + 2*(m.CodeRate-4)*len(f.Data); m.CRC { // a byte is two code words
			saved, checked, check = saved+savedByCRC, checked+1, "a good CRC"
		}
		says := m.Describe() + " and " + check
		if text := strings.TrimRight(string(f.Data), "\x00\r\n"); printable.Lines(f.Data) {
			if saved, says = saved+savedByText*len(text), fmt.Sprintf("%s: %q", says, text); !slices.Contains(texts, text) {
				texts = append(texts, text)
			}
		}
		r.Packets = append(r.Packets, protocol.Packet{Hex: hex.EncodeToString(f.Data), Says: says})
	}
	if len(r.Packets) > 0 {
		r.Checked, r.Evidence, r.Text = checked == len(r.Packets), float64(saved-searchCost), strings.Join(texts, "\n")
		r.Why = fmt.Sprintf("Each is chirp spread spectrum, with a preamble and a header that passes its checksum. Payloads that also have a good CRC: %d.", checked)
	}
	return r
}

// Describe words the mode, but for its CRC and preamble, such as "SF 7, 125 kHz, code rate 4/5, sync word 0x34".
func (m Mode) Describe() string {
	words := fmt.Sprintf("SF %d, %g kHz, code rate 4/%d, sync word 0x%02x", m.SpreadingFactor, m.Bandwidth/1e3, m.CodeRate, m.SyncWord)
	if m.LowDataRate {
		words += ", low-data-rate optimisation"
	}
	return words
}
