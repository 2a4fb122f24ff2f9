package psk31_test

import (
	"context"
	"fmt"
	"log"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/psk31"
)

// A transmitter idles, sends six characters of Varicode, and idles again.
func Example() {
	const rate, samplesPerSymbol = 500, 16
	idle, words := strings.Repeat("0", 32), []string{"101010101", "11", "11011", "11011", "111", "111111111"}
	var x []complex128
	carrier := 1 + 0i
	for _, bit := range idle + strings.Join(words, "00") + idle {
		if bit == '0' {
			carrier = -carrier
		}
		x = append(x, slices.Repeat([]complex128{carrier}, samplesPerSymbol)...)
	}
	frames, err := psk31.Frames(context.Background(), protocol.InMemory(x), rate)
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range frames {
		fmt.Println(psk31.Text(f.Data))
	}
	// Output: Hello!
}
