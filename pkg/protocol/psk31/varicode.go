package psk31

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// varicode is G3PLX's code for each character of ASCII, sent from the left (ITU-R M.2034).
var varicode = [128]uint16{
	0b1010101011, 0b1011011011, 0b1011101101, 0b1101110111, 0b1011101011, 0b1101011111, 0b1011101111, 0b1011111101, // controls
	0b1011111111, 0b11101111, 0b11101, 0b1101101111, 0b1011011101, 0b11111, 0b1101110101, 0b1110101011, // controls
	0b1011110111, 0b1011110101, 0b1110101101, 0b1110101111, 0b1101011011, 0b1101101011, 0b1101101101, 0b1101010111, // controls
	0b1101111011, 0b1101111101, 0b1110110111, 0b1101010101, 0b1101011101, 0b1110111011, 0b1011111011, 0b1101111111, // controls
	0b1, 0b111111111, 0b101011111, 0b111110101, 0b111011011, 0b1011010101, 0b1010111011, 0b101111111, // space and !"#$%&'
	0b11111011, 0b11110111, 0b101101111, 0b111011111, 0b1110101, 0b110101, 0b1010111, 0b110101111, // ()*+,-./
	0b10110111, 0b10111101, 0b11101101, 0b11111111, 0b101110111, 0b101011011, 0b101101011, 0b110101101, // 01234567
	0b110101011, 0b110110111, 0b11110101, 0b110111101, 0b111101101, 0b1010101, 0b111010111, 0b1010101111, // 89:;<=>?
	0b1010111101, 0b1111101, 0b11101011, 0b10101101, 0b10110101, 0b1110111, 0b11011011, 0b11111101, // @ABCDEFG
	0b101010101, 0b1111111, 0b111111101, 0b101111101, 0b11010111, 0b10111011, 0b11011101, 0b10101011, // HIJKLMNO
	0b11010101, 0b111011101, 0b10101111, 0b1101111, 0b1101101, 0b101010111, 0b110110101, 0b101011101, // PQRSTUVW
	0b101110101, 0b101111011, 0b1010101101, 0b111110111, 0b111101111, 0b111111011, 0b1010111111, 0b101101101, // XYZ[\]^_
	0b1011011111, 0b1011, 0b1011111, 0b101111, 0b101101, 0b11, 0b111101, 0b1011011, // `abcdefg
	0b101011, 0b1101, 0b111101011, 0b10111111, 0b11011, 0b111011, 0b1111, 0b111, // hijklmno
	0b111111, 0b110111111, 0b10101, 0b10111, 0b101, 0b110111, 0b1111011, 0b1101011, // pqrstuvw
	0b11011111, 0b1011101, 0b111010101, 0b1010110111, 0b110111011, 0b1010110101, 0b1011010111, 0b1110110101, // xyz{|}~ and delete
}

// words has a word for every byte: those beyond ASCII take the unused words in order.
var words = func() []uint16 {
	const bytes = 256
	all := slices.Clone(varicode[:])
	for word := uint16(1); len(all) < bytes; word += 2 {
		if filled := word | word>>1; filled&(filled+1) == 0 && !slices.Contains(all, word) { // no 00
			all = append(all, word)
		}
	}
	return all
}()

// Text returns what a screen shows for a frame's Data. A backspace rubs out, line ends become
// newlines, and other controls are dropped. What is not UTF-8 is taken as Latin-1.
func Text(data []byte) string {
	var shown []rune
	for i := 0; i < len(data); {
		r, size := utf8.DecodeRune(data[i:])
		if size == 1 {
			r = rune(data[i])
		}
		if i += size; r == '\b' {
			shown = shown[:max(0, len(shown)-1)]
		} else if unicode.IsPrint(r) || strings.ContainsRune("\r\n\t", r) {
			shown = append(shown, r)
		}
	}
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(shown))
}
