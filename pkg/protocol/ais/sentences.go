package ais

import (
	"fmt"
	"slices"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/protocol"
)

// Sentences returns a frame as NMEA 0183's !AIVDM sentences. A long message takes
// several, which share the last digit of serial. The channel is B if the frame's
// carrier is above the centre, and otherwise A.
func Sentences(f protocol.Frame, serial uint) (sentences []string) {
	const (
		armour      = "0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVW`abcdefghijklmnopqrstuvw"
		mostLetters = 60 // so that a line keeps within NMEA's 82 characters
	)
	unpacked := bits.Unpack(f.Data, bits.HighFirst)
	fill := (letterBits - len(unpacked)%letterBits) % letterBits
	letters := bits.Characters(append(unpacked, make([]byte, fill)...), letterBits, bits.HighFirst)
	for i, letter := range letters {
		letters[i] = armour[letter]
	}
	parts, id, channel := slices.Collect(slices.Chunk(letters, mostLetters)), "", "A"
	if len(parts) > 1 {
		id = fmt.Sprint(serial % 10)
	}
	if f.Carrier > 0 {
		channel = "B"
	}
	for i, part := range parts {
		filled := 0
		if i == len(parts)-1 {
			filled = fill
		}
		body, sum := fmt.Appendf(nil, "AIVDM,%d,%d,%s,%s,%s,%d", len(parts), i+1, id, channel, part, filled), byte(0)
		for _, b := range body {
			sum ^= b
		}
		sentences = append(sentences, fmt.Sprintf("!%s*%02X", body, sum))
	}
	return sentences
}
