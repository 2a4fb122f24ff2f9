package bits_test

import (
	"strings"
	"testing"

	"github.com/iqbook/iqbook/pkg/bits"
)

func spaced(text string) (unpacked []byte) {
	for _, digit := range []byte(strings.ReplaceAll(text, " ", "")) {
		unpacked = append(unpacked, digit-'0')
	}
	return unpacked
}

// 'H' is 1001000 and 'i' is 1101001.
func TestCharactersAndUART(t *testing.T) {
	for name, got := range map[string][]byte{
		"7 bits":            bits.Characters(spaced("1001000 1101001 101"), 7, bits.HighFirst),
		"7 bits, low first": bits.Characters(spaced("0001001 1001011"), 7, bits.LowFirst),
		"8N1, with rests":   bits.FromUART(spaced("111 0 00010010 1 11 0 10010110 1 1 0 11"), 8, bits.LowFirst, false),
		"7E1, cut short":    bits.FromUART(spaced("0 0001001 0 1 0 1001011"), 7, bits.LowFirst, true),
	} {
		if string(got) != "Hi" {
			t.Errorf("%s: got %q", name, got)
		}
	}
}
