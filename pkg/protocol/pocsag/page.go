package pocsag

import (
	"fmt"
	"strings"

	"github.com/iqbook/iqbook/internal/base/printable"
	"github.com/iqbook/iqbook/pkg/bits"
)

const (
	fieldBits             = 20
	headerBytes           = 4
	addressBits           = 21
	digitBits, letterBits = 4, 7

	digits  = "0123456789.U -]["
	rare    = ".U]["         // among digits
	padding = "\x00\x03\x04" // NUL, ETX and EOT, after text
)

// Page is one call to one pager.
type Page struct {
	Address  int    // 21 bits
	Function int    // from 0 to 3: which alert to sound
	Text     string // ASCII, without its padding; empty if the pager is only to beep
	Numeric  bool   // it was sent as 4-bit digits, not as 7-bit characters
}

// String returns the page on one line.
func (p Page) String() string {
	s := fmt.Sprintf("address %d, function %d", p.Address, p.Function)
	switch {
	case p.Text == "":
		return s + ", no message"
	case p.Numeric:
		return fmt.Sprintf("%s, numeric: %q", s, p.Text)
	}
	return fmt.Sprintf("%s: %q", s, p.Text)
}

// pack returns a frame's Data, from its address word's field, the pair that held it, and the message's fields.
func pack(field uint32, pair int, message []uint32) []byte {
	address := field>>2<<3 | uint32(pair)
	var unpacked []byte
	for _, field := range message {
		for bit := fieldBits - 1; bit >= 0; bit-- {
			unpacked = append(unpacked, byte(field>>bit&1))
		}
	}
	unpacked = append(unpacked, make([]byte, len(unpacked)%8)...)
	return append([]byte{byte(address >> 16), byte(address >> 8), byte(address), byte(field & 3)}, bits.Pack(unpacked, bits.HighFirst)...)
}

// Parse takes apart a frame's Data: three bytes of address, one of function, and
// then the message's bits as they were sent. By custom function 0 is for digits
// and the rest are for text, and Parse keeps to that unless the other reads far better.
func Parse(data []byte) (Page, error) {
	if len(data) < headerBytes {
		return Page{}, fmt.Errorf("%d bytes are too few for a page, which has at least %d", len(data), headerBytes)
	}
	const functions = 4
	p := Page{Address: int(data[0])<<16 | int(data[1])<<8 | int(data[2]), Function: int(data[3])}
	if p.Address >= 1<<addressBits || p.Function >= functions {
		return Page{}, fmt.Errorf("% x is not a pager's address and function; give the Data of a frame from pocsag.Frames", data[:headerBytes])
	}
	message := bits.Unpack(data[headerBytes:], bits.HighFirst)
	message = message[:len(message)-len(message)%fieldBits]

	number, oddDigits := bits.Characters(message, digitBits, bits.LowFirst), 0
	for i, digit := range number {
		number[i] = digits[digit]
		oddDigits += strings.Count(rare, string(number[i]))
	}
	text, oddLetters := strings.TrimRight(string(bits.Characters(message, letterBits, bits.LowFirst)), padding), 0
	for _, letter := range text {
		if !printable.OrLineEnd(letter) {
			oddLetters++
		}
	}
	if p.Numeric = oddLetters > 2*oddDigits+1; p.Function == 0 {
		p.Numeric = oddDigits <= 2*oddLetters+1
	}
	if p.Text, p.Numeric = text, p.Numeric && len(message) > 0; p.Numeric {
		p.Text = strings.TrimRight(string(number), " ")
	}
	return p, nil
}
