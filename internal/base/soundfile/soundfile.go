// Package soundfile joins pkg/capture, which tells compressed sound by its content,
// to the decoders in pkg/capture/sound, which a program links only if it asks.
package soundfile

import (
	"bufio"
	"strings"

	"github.com/iqbook/iqbook/internal/base/datatype"
)

// Import is the package that fills [Decoders].
const Import = "github.com/iqbook/iqbook/pkg/capture/sound"

// The kinds, as a capture's report names them.
const (
	FLAC   = "FLAC"
	MP3    = "MP3"
	Vorbis = "Ogg Vorbis"
)

// Decoders read the headers of each kind, from its signature or first frame on.
// A file that is sound, but beyond them, is [errors.ErrUnsupported].
var Decoders = map[string]func(*bufio.Reader) (*Sound, error){}

// NeedsImport reports whether a capture whose report gives this storage needs [Import].
func NeedsImport(storage string) bool {
	kind, _, _ := strings.Cut(storage, ",")
	return kind == FLAC || kind == MP3 || kind == Vorbis
}

// Sound is a file that is being decoded.
type Sound struct {
	Stored         datatype.Type
	Bits           int // in use, or 0 for all
	Rate, Channels int
	Promised       int64 // samples of each channel, or 0 if the header does not say
	// Next appends some whole frames, or none. The end is io.EOF, or
	// io.ErrUnexpectedEOF if the file is cut. It may add details and warnings.
	Next              func(dst []byte) ([]byte, error)
	Details, Warnings []string
}

// ID3Header is how many bytes [ID3Length] wants.
const ID3Header = 10

// ID3Length returns the length of the ID3v2 tag that starts head, or 0.
//
//	0 "ID3"  3 version  5 flags  6 length, in four bytes of seven bits
func ID3Length(head []byte) int {
	const oldest, newest, hasFooter, eighthBit = 2, 4, 0x10, 0x80
	if len(head) < ID3Header || string(head[:3]) != "ID3" || head[3] < oldest || head[3] > newest || head[4] != 0 || (head[6]|head[7]|head[8]|head[9])&eighthBit != 0 {
		return 0
	}
	length := ID3Header + (int(head[6])<<21 | int(head[7])<<14 | int(head[8])<<7 | int(head[9]))
	if head[5]&hasFooter != 0 {
		length += ID3Header
	}
	return length
}
