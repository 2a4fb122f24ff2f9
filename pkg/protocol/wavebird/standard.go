package wavebird

import (
	"context"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/textpacket"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/internal/guard"
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/track"
)

// What a frame saves, in bits.
const (
	savedBySync  = 20 // a header that may have a few errors
	savedByCheck = 30 // the code's redundancy, less what it mends, and the CRC
	savedByText  = 8  // for each character, which a CRC-32 covers
	searchCost   = 24 // some millions of places are tried
)

// Standard is the [protocol.Deframer] for a WaveBird controller. It also reads the text that this workbook's lesson sends.
type Standard struct{}

// Suits is true of I/Q at a rate that [Frames] takes, unless the band is far too narrow for the chips.
func (Standard) Suits(s protocol.Sight) bool {
	const narrowest = chipRate / 8 // a weak burst shows only the peaks of its spectrum
	return !s.Audio && checkRate(s.Rate) == nil && (s.Width == 0 || s.Width >= narrowest)
}

// Frames is the function of that name.
func (Standard) Frames(ctx context.Context, x protocol.Source, rate float64) ([]protocol.Frame, error) {
	return Frames(ctx, x, rate)
}

// Deframe returns the frames among despread bits, the right way up. A receiver may
// miss the first bits of the preamble or the last of the footer, which never change.
func (Standard) Deframe(unpacked []byte) (frames []protocol.Frame) {
	const syncStart, syncErrors, missable = 16, 3, 8
	guard.Unpacked(unpacked)
	blank, free := Encode(State{}.Message()), 0
	for _, match := range track.NewSyncSearch(headerWord[syncStart:], syncErrors).Process(nil, unpacked) {
		start := match.Start - syncStart
		if start < free-missable || start+frameBits > len(unpacked)+missable {
			continue
		}
		frame := slices.Clone(blank)
		for n := max(0, start); n < min(len(unpacked), start+frameBits); n++ {
			if frame[n-start] = unpacked[n]; match.Inverted {
				frame[n-start] ^= 1
			}
		}
		frames, free = append(frames, protocol.Frame{Data: bits.Pack(frame, bits.HighFirst), Mirrored: match.Inverted}), start+frameBits
	}
	return frames
}

// Read gives every whole frame, damaged or not. It believes them only if one passes a check.
func (Standard) Read(frames []protocol.Frame) protocol.Reading {
	r := protocol.Reading{Name: "WaveBird", Lesson: "wavebird", Modulation: "FSK", Baud: chipRate, OtherBaud: BitRate}
	var all []string
	passed := 0
	for _, f := range frames {
		if f.Data == nil {
			continue
		}
		p := protocol.Packet{Hex: hex.EncodeToString(f.Data), Says: "damaged"}
		if message, _, err := Decode(bits.Unpack(f.Data, bits.HighFirst)); err == nil {
			p.Says, passed = describe(message), passed+1
		} else if text, partial := textpacket.Text([]string{p.Hex}); partial || text != "" {
			p.Says, passed = "a piece of text", passed+1
		}
		r.Packets, all = append(r.Packets, p), append(all, p.Hex)
	}
	if passed > 0 {
		text, _ := textpacket.Text(all)
		r.Checked, r.Text = true, strings.ToValidUTF8(text, "\uFFFD")
		r.Evidence = float64(savedBySync*len(all) + savedByCheck*passed + savedByText*len(text) - searchCost)
		r.Why = fmt.Sprintf("Each has the sync word 1234, which gives its polarity, and %d pass a CRC.", passed)
	}
	return r
}

func describe(message []byte) string {
	s, ok := StateOf(message)
	if !ok {
		return "a controller's message that reports no state"
	}
	return fmt.Sprintf("buttons %v, stick (%d, %d), C stick (%d, %d), triggers %d and %d",
		s.Buttons.Names(), s.StickX, s.StickY, s.CStickX, s.CStickY, s.LeftTrigger, s.RightTrigger)
}
