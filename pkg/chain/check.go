package chain

import (
	"context"
	"encoding/hex"
	"fmt"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/base/printable"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/modem"
	"github.com/iqbook/iqbook/pkg/protocol"
)

// Check is the step that keeps the frames which end with the right CRC or checksum. It follows a [Length].
type Check struct {
	Check        bits.Check
	Order        bits.Order // in which a byte's bits are sent
	LittleEndian bool       // the check's low byte is sent first
	Skip         int        // bits at the frame's start that it does not cover
	// Header is the bits before the first whole byte, if those are an odd number. A packet's hex fills them out with zeros.
	Header int
}

const (
	widestCheck = 32
	shortestSay = 4 // characters; fewer are printable by chance in most packets
	// printableSaves is the bits that a character saves only by being printable. Text saves more.
	printableSaves = 1.5
)

// Run changes Cut, and fills Frames and Packets. Each packet ends with its check.
func (c Check) Run(_ context.Context, in Data) (Data, error) {
	if len(in.Cut) == 0 {
		return Data{}, lacking(c, KindFrames)
	}
	if !c.valid() {
		return Data{}, fmt.Errorf("a check needs a Width of 8, 16, 24 or 32 bits, and an Order of bits.HighFirst or bits.LowFirst; it has %d and %d", c.Check.Width, c.Order)
	}
	frames := in.Cut
	in.Kind, in.Cut, in.Frames, in.Packets = KindFrames, nil, nil, nil
	for _, frame := range frames {
		if !c.Passes(frame) {
			continue
		}
		header := bits.Pack(slices.Concat(upTo(frame, c.Header), make([]byte, 7)), c.Order)
		data := slices.Concat(header, bits.Pack(from(frame, c.Header), c.Order))
		in.Cut, in.Frames = append(in.Cut, frame), append(in.Frames, protocol.Frame{Data: data})
		in.Packets = append(in.Packets, protocol.Packet{Hex: hex.EncodeToString(data), Says: c.says(data)})
	}
	if len(in.Cut) == 0 {
		return Data{}, fmt.Errorf("none of the %d frames passes the check; look at its numbers, and at where the frames start and end", len(frames))
	}
	return in, nil
}

func (c Check) valid() bool {
	return c.Check.Width > 0 && c.Check.Width <= widestCheck && c.Check.Width%8 == 0 && (c.Order == bits.HighFirst || c.Order == bits.LowFirst)
}

// Passes reports whether a frame's bits end with their check.
func (c Check) Passes(frame []byte) bool {
	frame = from(frame, c.Skip)
	end := len(frame) - c.Check.Width
	if !c.valid() || end <= 0 {
		return false
	}
	covered, sent := frame[:end], bits.Pack(frame[end:], c.Order)
	if c.Order == bits.LowFirst {
		covered = bits.Unpack(bits.Pack(covered, c.Order), bits.HighFirst)
	}
	if c.LittleEndian {
		slices.Reverse(sent)
	}
	return c.Check.Of(covered) == number(bits.Unpack(sent, bits.HighFirst), bits.HighFirst)
}

// says gives a packet's size, its check, and its longest run of ASCII.
func (c Check) says(data []byte) string {
	body := upTo(data, len(data)-c.Check.Width/8)
	says := fmt.Sprintf("%d bytes, then the check %x", len(body), data[len(body):])
	longest := printable.LongestRun(body, printable.ASCII)
	if len(longest) >= shortestSay && bits.TextScore(longest) > printableSaves*float64(len(longest)) {
		says += fmt.Sprintf("; it holds %q", longest)
	}
	return says
}

// Payload is the step that hands on what the frames carry, as symbols of -1 and +1, for [Characters] to read.
type Payload struct {
	Skip, Trim int  // bits to leave out at each frame's start and end
	Once       bool // a payload that came before is left out
}

// Run turns frames into symbols.
func (p Payload) Run(_ context.Context, in Data) (Data, error) {
	if len(in.Cut) == 0 {
		return Data{}, lacking(p, KindFrames)
	}
	in.Kind, in.Points, in.Final, in.Symbols = KindSymbols, modem.Constellation{-1, 1}, true, nil
	seen := map[string]bool{}
	for _, frame := range in.Cut {
		payload := from(upTo(frame, len(frame)-max(0, p.Trim)), p.Skip)
		if len(payload) > 0 && !seen[string(payload)] {
			in.Symbols = append(in.Symbols, list.Map(payload, func(bit byte) complex128 { return in.Points[bit&1] }))
		}
		seen[string(payload)] = p.Once
	}
	return in, nil
}
