package decode

import (
	"encoding/base32"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"

	"github.com/iqbook/iqbook/pkg/chain"
)

// encodings tells what a text says in its turn, if it is other text in hex, decimal or the like.
func encodings(text string) []chain.Finding {
	const fewest, longestShown = 8, 400 // characters
	packed := strings.Join(strings.Fields(text), "")
	bare := strings.TrimRight(packed, "=")
	for _, e := range []struct {
		name   string
		decode func() ([]byte, error)
	}{
		{"binary", func() ([]byte, error) { return codes(packed, 2, func(string) int { return 8 }) }},
		{"decimal", func() ([]byte, error) { return codes(packed, 10, decimalWidth) }},
		{"hex", func() ([]byte, error) { return hex.DecodeString(packed) }},
		{"base 32", func() ([]byte, error) { return base32.StdEncoding.WithPadding(base32.NoPadding).DecodeString(bare) }},
		{"base 64", func() ([]byte, error) { return base64.RawStdEncoding.DecodeString(bare) }},
	} {
		inner, err := e.decode()
		if said := strings.TrimRight(string(inner), "\r\n"); err == nil && len(said) >= fewest && isWording(said) {
			return []chain.Finding{{What: "encoding", Value: fmt.Sprintf("%s for %.*q", e.name, longestShown, said),
				Evidence: fmt.Sprintf("Read as %s, the text gives %d characters, all printable.", e.name, len(said))}}
		}
	}
	return nil
}

// decimalWidth is the digits of the first printable code.
func decimalWidth(digits string) int {
	if digits[0] <= '1' {
		return 3
	}
	return 2
}

// codes reads numbers that stand end to end.
func codes(digits string, base int, width func(rest string) int) (data []byte, err error) {
	for digits != "" {
		n := min(len(digits), width(digits))
		code, err := strconv.ParseUint(digits[:n], base, 8)
		if err != nil {
			return nil, err
		}
		data, digits = append(data, byte(code)), digits[n:]
	}
	return data, nil
}

// isWording is true of printable text that is mostly letters and digits, which a telephone number seldom spells.
func isWording(text string) bool {
	const mostlyPlain = 0.9 // of the characters; random printable ones have 0.7
	plain := 0
	for _, c := range []byte(text) {
		if c < ' ' || c > '~' {
			return false
		}
		if letter := c | 0x20; 'a' <= letter && letter <= 'z' || '0' <= c && c <= '9' || strings.IndexByte(" _{}", c) >= 0 {
			plain++
		}
	}
	return float64(plain) >= mostlyPlain*float64(len(text))
}
