package ax25

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/iqbook/iqbook/pkg/protocol"
)

// What a frame saves, in bits.
const (
	checkedBits  = 32 // two flags and the CRC
	addressBits  = 36 // twelve bytes of callsigns, each one of 37 values in 256, and the control byte
	textBits     = 4  // for each character: text needs about half of its eight
	searchedBits = 24 // the cost: some millions of places and settings are tried
)

// read says what frames hold, however they came.
func read(frames []protocol.Frame, modulation string, baud float64) protocol.Reading {
	r := protocol.Reading{Name: "AX.25", Lesson: "satellite", Modulation: modulation, Baud: baud}
	var texts []string
	saved, last := 0, "None starts with two callsigns."
	for _, heard := range frames {
		if heard.Data == nil {
			continue
		}
		packet := protocol.Packet{Hex: hex.EncodeToString(heard.Data), Says: escape(heard.Data)}
		saved += checkedBits
		if f, err := Parse(heard.Data); err == nil {
			packet.Says = monitor(f, heard.Data)
			saved, last = saved+addressBits, fmt.Sprintf("The last is from %s to %s.", f.Source.short(), f.Destination.short())
			if text := bytes.TrimRight(f.Info, "\r\n\x00"); isText(text) {
				if saved += textBits * len(text); !slices.Contains(texts, string(text)) {
					texts = append(texts, string(text))
				}
			}
		}
		r.Packets = append(r.Packets, packet)
	}
	if len(r.Packets) > 0 {
		r.Checked, r.Evidence, r.Text = true, float64(saved-searchedBits), strings.Join(texts, "\n")
		r.Why = "With NRZI removed, each lies between HDLC flags and passes its CRC. " + last
	}
	return r
}

// short is the address without an SSID of 0, as monitors print it.
func (a Address) short() string { return strings.TrimSuffix(a.String(), "-0") }

// monitor returns SOURCE>DESTINATION,PATH:info, with a star after the last repeater that has passed it on.
func monitor(f Frame, data []byte) string {
	const repeatedBit = 0x80
	path, repeated := []string{f.Destination.short()}, 0
	for i, a := range f.Via {
		if path = append(path, a.short()); data[(2+i)*addressBytes+callsignBytes]&repeatedBit != 0 {
			repeated = 1 + i
		}
	}
	if repeated > 0 {
		path[repeated] += "*"
	}
	return fmt.Sprintf("%s>%s:%s", f.Source.short(), strings.Join(path, ","), escape(f.Info))
}

// escape writes each byte that is not printable ASCII as <0x0d>.
func escape(data []byte) string {
	var s []byte
	for _, b := range data {
		if b < ' ' || b > '~' {
			s = fmt.Appendf(s, "<0x%02x>", b)
		} else {
			s = append(s, b)
		}
	}
	return string(s)
}

func isText(data []byte) bool {
	return len(data) > 0 && utf8.Valid(data) &&
		!bytes.ContainsFunc(data, func(r rune) bool { return !unicode.IsPrint(r) && !strings.ContainsRune("\t\r\n", r) })
}
