package meaning

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"hash/crc32"
	"io"
	"slices"
)

// fileKind is a format that is known by its first bytes.
type fileKind struct {
	name, signature string
	measure         func(data []byte) extent
}

// extent is what a file's structure tells.
type extent struct {
	length  int     // 0 if its end is not found
	checked float64 // bits of structure and checksum that are as they should be
	damaged bool    // a checksum fails
}

var fileKinds = []fileKind{
	{"PNG", "\x89PNG\r\n\x1a\n", measurePNG},
	{"JPEG", "\xff\xd8\xff", measureJPEG},
	{"GIF", "GIF87a", measureGIF},
	{"GIF", "GIF89a", measureGIF},
	{"PDF", "%PDF-", measurePDF},
	{"ZIP", "PK\x03\x04", measureZIP},
	{"gzip", "\x1f\x8b\x08", measureGzip},
	{"ELF", "\x7fELF", measureELF},
	{"RIFF (WAV, WebP or AVI)", "RIFF", measureRIFF},
	{"7-Zip", "7z\xbc\xaf\x27\x1c", measure7z},
	{"xz", "\xfd7zXZ\x00", unmeasured},
	{"bzip2", "BZh91AY&SY", unmeasured},
	{"Ogg", "OggS\x00\x02", unmeasured},
	{"FLAC", "fLaC\x00\x00\x00\x22", unmeasured},
}

// signatures returns a lead for each file that seems to start in the windows.
func signatures(windows []byte, f *framing) (leads []lead) {
	if f.Width != 8 {
		return nil
	}
	for _, k := range fileKinds {
		// A character's window is itself, or itself reversed, so the table works both ways.
		opening := f.chars[k.signature[0]]
		for at := 0; ; at++ {
			found := bytes.IndexByte(windows[at:], opening)
			if found < 0 {
				break
			}
			at += found
			if first := at - min(1, f.length()-8); first >= 0 && spells(windows[first:], f, k.signature) {
				leads = append(leads, lead{first: first, file: true, score: fileScore + int32(len(k.signature))})
			}
		}
	}
	return leads
}

// spells reports whether the characters that start the windows are these.
func spells(windows []byte, f *framing, text string) bool {
	at := 0
	for i := range len(text) {
		for f.UART && i > 0 && at < len(windows) && windows[at] >= topBit {
			at++
		}
		data := at + min(1, f.length()-byteBits) // after any start bit
		if data >= len(windows) || f.chars[windows[data]] != text[i] || f.UART && windows[at] >= topBit {
			return false
		}
		at += f.length()
	}
	return true
}

func unmeasured([]byte) extent { return extent{} }

// sized is a file that states its length.
func sized(data []byte, length uint64, checked float64) extent {
	if length > uint64(len(data)) {
		length = 0
	}
	return extent{length: int(length), checked: checked}
}

// WholePNG returns the length of the PNG that starts file, or 0 unless every
// chunk up to the closing one has the right CRC.
func WholePNG(file []byte) int {
	if e := measurePNG(file); !e.damaged {
		return e.length
	}
	return 0
}

func measurePNG(data []byte) (e extent) {
	const chunkFrame = 12 // bytes round a chunk's data: its length, type and CRC
	for at := 8; at+chunkFrame <= len(data); {
		size := int(binary.BigEndian.Uint32(data[at:]))
		if size < 0 || size > len(data)-at-chunkFrame {
			break
		}
		chunk := data[at+4:][:4+size]
		if at += chunkFrame + size; crc32.ChecksumIEEE(chunk) == binary.BigEndian.Uint32(data[at-4:]) {
			e.checked += 32
		} else {
			e.damaged = true
		}
		if string(chunk[:4]) == "IEND" {
			e.length = at
			return e
		}
	}
	if end := bytes.Index(data, []byte("IEND\xae\x42\x60\x82")); end >= 0 {
		e.length, e.damaged = end+8, true
	}
	return e
}

func measureJPEG(data []byte) (e extent) {
	const (
		startOfScan, endOfImage = 0xda, 0xd9
		lowestMarker            = 0xc0 // those below it are reserved
		segmentHeader           = 4    // bytes: the marker and a length
	)
	for at := 2; at+2 <= len(data) && data[at] == 0xff && data[at+1] >= lowestMarker; {
		marker := data[at+1]
		if marker == endOfImage && e.checked > 0 {
			e.length = at + 2
			break
		}
		if at+segmentHeader > len(data) {
			break
		}
		if at > 2 {
			e.checked += 10
		}
		at += 2 + int(binary.BigEndian.Uint16(data[at+2:]))
		// In coded data, ff is followed by 00 or by a restart marker.
		for marker == startOfScan && at+1 < len(data) && (data[at] != 0xff || data[at+1] < lowestMarker || data[at+1] == 0xff || data[at+1]&0xf8 == 0xd0) {
			at++
		}
	}
	return e
}

func measureGIF(data []byte) extent {
	const hasPalette = 0x80 // the top bit of a descriptor's flags
	palette := func(at int) int {
		if at >= len(data) || data[at] < hasPalette {
			return 0
		}
		return 6 << (data[at] & 7)
	}
	for at := 13 + palette(10); at < len(data); at++ {
		switch data[at] {
		case ';':
			return extent{length: at + 1, checked: 14}
		case '!':
			at += 2
		case ',':
			at += 11 + palette(at+9)
		default:
			return extent{}
		}
		for at < len(data) && data[at] != 0 {
			at += 1 + int(data[at])
		}
	}
	return extent{}
}

func measurePDF(data []byte) extent {
	if next := bytes.Index(data[1:], []byte("%PDF-")); next >= 0 && bytes.Contains(data[:next+1], []byte("%%EOF")) {
		data = data[:next+1] // another copy follows
	}
	end := bytes.LastIndex(data, []byte("%%EOF"))
	if end < 0 {
		return extent{}
	}
	rest := bytes.TrimPrefix(bytes.TrimPrefix(data[end+5:], []byte("\r")), []byte("\n"))
	return extent{length: len(data) - len(rest), checked: 24}
}

func measureZIP(data []byte) extent {
	const record = 22 // ends the archive, but for a comment
	for at := 0; ; at++ {
		found := bytes.Index(data[at:], []byte("PK\x05\x06"))
		if at += found; found < 0 || at+record > len(data) {
			return extent{}
		}
		// The directory lies just before the record of this archive, and not of one within it.
		if le := binary.LittleEndian; int(le.Uint32(data[at+12:]))+int(le.Uint32(data[at+16:])) == at {
			return sized(data, uint64(at+record)+uint64(le.Uint16(data[at+20:])), 48)
		}
	}
}

func measureGzip(data []byte) extent {
	const longestUnpacked = 16 << 20
	rest := bytes.NewReader(data)
	unpacker, err := gzip.NewReader(rest)
	if err != nil {
		return extent{}
	}
	unpacker.Multistream(false)
	if n, err := io.Copy(io.Discard, io.LimitReader(unpacker, longestUnpacked)); n == longestUnpacked {
		return extent{checked: 32}
	} else if err != nil {
		return extent{}
	}
	return extent{length: len(data) - rest.Len(), checked: 64}
}

// measureELF takes the file to end with its table of sections, as linkers leave it.
func measureELF(data []byte) extent {
	const (
		header                    = 64      // bytes, in the wider of the two classes
		class, byteOrder, version = 4, 5, 6 // places in it
	)
	if len(data) < header || data[class]-1 > 1 || data[byteOrder]-1 > 1 || data[version] != 1 {
		return extent{}
	}
	order := []binary.ByteOrder{binary.LittleEndian, binary.BigEndian}[data[5]-1]
	table, sizes := uint64(order.Uint32(data[32:])), data[46:]
	if data[4] == 2 {
		table, sizes = order.Uint64(data[40:]), data[58:]
	}
	return sized(data, table+uint64(order.Uint16(sizes))*uint64(order.Uint16(sizes[2:])), 22)
}

func measureRIFF(data []byte) extent {
	const header = 12 // bytes: "RIFF", a length and the form
	if len(data) < header || !slices.Contains([]string{"WAVE", "WEBP", "AVI "}, string(data[8:header])) {
		return extent{}
	}
	return sized(data, 8+uint64(binary.LittleEndian.Uint32(data[4:])), 28)
}

func measure7z(data []byte) extent {
	const header = 32 // bytes, of which the last 20 are checked
	if le := binary.LittleEndian; len(data) >= header && crc32.ChecksumIEEE(data[12:header]) == le.Uint32(data[8:]) {
		return sized(data, header+le.Uint64(data[12:])+le.Uint64(data[20:]), 32)
	}
	return extent{}
}
