// Package textpacket carries text in a run of WaveBird frames, each written in hex.
package textpacket

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"hash/crc32"
	"slices"
)

// Text packets are this workbook's invention. Their 140 bits are
//
//	marker (2 bytes), sequence number (1), length of the whole text (1),
//	a piece of the text (9, padded with zeros), CRC-32 of all those (4), 0000
//
// Every digit of the marker is odd. In a controller's packet those four digits
// are always even, and their low bits all lie in one word of a code that mends
// only two errors, so no correction turns either kind into the other.
const (
	textMarker  = "\xb1\x7d"
	pieceBytes  = 9
	longestText = 255
	frameDigits = 50

	header, footer = "faaaaaaa1234", "110" // as in a controller's frame
)

// piece is what one text packet says.
type piece struct {
	number, textLength byte
	text               [pieceBytes]byte
}

// frame returns the whole packet, in hex.
func (p piece) frame() string {
	body := slices.Concat([]byte(textMarker), []byte{p.number, p.textLength}, p.text[:])
	return fmt.Sprintf("%s%x%08x0%s", header, body, crc32.ChecksumIEEE(body), footer)
}

// pieceIn reads a frame, and reports whether it is an undamaged text packet.
func pieceIn(frame string) (p piece, ok bool) {
	data, err := hex.DecodeString(frame)
	if err != nil || len(frame) != frameDigits {
		return p, false
	}
	fields, marked := bytes.CutPrefix(data[len(header)/2:], []byte(textMarker))
	if !marked {
		return p, false
	}
	p = piece{fields[0], fields[1], [pieceBytes]byte(fields[2:])}
	return p, payloadOf(p.frame()) == payloadOf(frame) && int(p.number)*pieceBytes < int(p.textLength)
}

func payloadOf(frame string) string { return frame[len(header) : len(frame)-len(footer)] }

// Frames returns the run of packets that carries text.
func Frames(text string) ([]string, error) {
	if len(text) == 0 || len(text) > longestText {
		return nil, fmt.Errorf("a run of WaveBird packets carries 1 to %d bytes, not %d", longestText, len(text))
	}
	var frames []string
	for part := range slices.Chunk([]byte(text), pieceBytes) {
		p := piece{number: byte(len(frames)), textLength: byte(len(text))}
		copy(p.text[:], part)
		frames = append(frames, p.frame())
	}
	return frames, nil
}

// Text returns the first text that the frames carry whole. If there is none,
// partial says whether they carry some of one.
func Text(frames []string) (text string, partial bool) {
	held, length := map[byte]piece{}, 0
	for _, frame := range frames {
		p, ok := pieceIn(frame)
		if !ok {
			continue
		}
		if old, seen := held[p.number]; int(p.textLength) != length || seen && old != p {
			clear(held) // another text has begun
		}
		held[p.number], length = p, int(p.textLength)
		if len(held)*pieceBytes >= length {
			whole := make([]byte, len(held)*pieceBytes)
			for number, p := range held {
				copy(whole[int(number)*pieceBytes:], p.text[:])
			}
			return string(whole[:length]), false
		}
	}
	return "", len(held) > 0
}
