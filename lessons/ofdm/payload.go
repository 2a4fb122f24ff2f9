package ofdm

import (
	"bytes"
	"fmt"
	"image/png"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/decode/meaning"
)

const pngSignature = "\x89PNG\r\n\x1a\n"

// describe says what the payload is. It counts as a copy with no error if it is
// a PNG whose checksums hold, or anything else whose points were all clear.
func describe(payload []byte, clearPoints bool) lesson.Solution {
	s := lesson.Solution{Payload: payload, Message: fmt.Sprintf("%d bytes that are neither text nor a PNG", len(payload))}
	if len(payload) == 1 {
		s.Message = "1 byte that is not text"
	}
	whole, fault := clearPoints, "Some points lie far from the grid, so some bytes may be wrong."
	content := unpadded(payload)
	if text, ok := asText(payload); ok {
		s.Message = string(text)
	} else if bytes.HasPrefix(payload, []byte(pngSignature)) {
		length := meaning.WholePNG(payload)
		if length == 0 {
			whole, fault = false, "The PNG's checksums do not hold to its end: it is damaged or cut short."
			s.Message = fmt.Sprintf("a damaged PNG picture, %d bytes", len(payload))
		} else if config, err := png.DecodeConfig(bytes.NewReader(payload)); err == nil {
			if len(payload)-length < bytesPerSymbol {
				whole, s.ConfirmedBy = true, lesson.ByStructure
			}
			s.Message = fmt.Sprintf("a PNG picture of %d by %d pixels, %d bytes", config.Width, config.Height, len(payload))
		}
	}
	if whole {
		s.Copies = 1
	} else {
		s.Suspect("%s", fault)
	}
	if zeros := len(payload) - len(content); zeros > 0 {
		s.Notes = append(s.Notes, fmt.Sprintf("Zeros end the payload, and are kept. Up to %d may only be there to fill the last symbol.", zeros))
	}
	return s
}

// unpadded returns payload without the zeros that may have filled out its last symbol.
func unpadded(payload []byte) []byte {
	if len(payload)%bytesPerSymbol != 0 {
		return payload
	}
	return payload[:max(len(bytes.TrimRight(payload, "\x00")), len(payload)-bytesPerSymbol+1)]
}

func asText(payload []byte) (text []byte, ok bool) {
	text = unpadded(payload)
	return text, lesson.IsText(text)
}
