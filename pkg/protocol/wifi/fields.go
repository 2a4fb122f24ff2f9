package wifi

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/iqbook/iqbook/pkg/bits"
)

// A frame starts
//
//	subtype 4, type 2, version 2 | flags 8 | duration 16 | receiver 48 | transmitter 48, unless the frame is too short
const (
	receiverAt, transmitterAt, addressBytes = 4, 10, 6

	typeAndVersion, dataType = 0x0f, 0x08
	protectedFlag            = 0x40
)

var (
	typeNames = [4]string{"management", "control", "data", "extension"}
	// subtypeNames goes by the first byte.
	subtypeNames = map[byte]string{0x40: "probe request", 0x50: "probe response", 0x80: "beacon", 0xb0: "authentication", 0xc0: "deauthentication",
		0x94: "block acknowledgement", 0xb4: "request to send", 0xc4: "clear to send", 0xd4: "acknowledgement", 0x88: "QoS data"}
)

// describe words a frame's kind and addresses. It has at least one byte.
func describe(data []byte) string {
	address := func(word string, at int) string {
		if len(data) < at+addressBytes {
			return ""
		}
		return word + strings.ReplaceAll(fmt.Sprintf("% x", data[at:][:addressBytes]), " ", ":")
	}
	words := cmp.Or(subtypeNames[data[0]], typeNames[data[0]>>2&3]) + address(" from ", transmitterAt) + address(" to ", receiverAt)
	if IsEncrypted(data) {
		words += ", encrypted"
	}
	return words
}

// IsEncrypted reports whether a frame is data, and marked as protected.
func IsEncrypted(data []byte) bool {
	return len(data) > 1 && data[0]&typeAndVersion == dataType && data[1]&protectedFlag != 0
}

// leastTextScore, in bits, is more than a printable run among random bytes has.
const leastTextScore = 20

var printable = regexp.MustCompile(`[ -~\n]{12,}`)

// Texts returns the runs of ASCII in a frame that read as text. An encrypted frame has none.
func Texts(data []byte) (texts []string) {
	if IsEncrypted(data) {
		return nil
	}
	for _, run := range printable.FindAll(data, -1) {
		if bits.TextScore(run) > leastTextScore {
			texts = append(texts, string(run))
		}
	}
	return texts
}
