// Package meaning goes from a signal's symbols to bits and a message.
package meaning

import (
	"context"

	"github.com/iqbook/iqbook/pkg/identify"
)

// Reading is what a signal was found to say.
type Reading struct {
	// Evidence is in bits, after paying for the size of the search. It is above
	// zero only if the message is believable, and is otherwise 0.
	Evidence float64
	// Text is the message once, without preamble or padding. It is valid UTF-8,
	// and empty for a file, or for packets that carry no text.
	Text string
	// Payload is a file byte for byte, or the text, or else the commonest packet.
	Payload []byte
	// File is the payload's kind, such as "PNG", if it is a file.
	File string
	// Packets are the frames of Recipe.Protocol, in lower-case hex.
	Packets []string
	// Bits has a string of 0s and 1s for each burst, with the line code removed.
	Bits []string
	// Copies is how many times the message came, damaged or not.
	Copies   int
	Findings []identify.Finding
	Recipe   Recipe
}

// Read returns the likeliest meaning of a signal.
func Read(_ context.Context, signal identify.Signal, _ string) Reading {
	r := Reading{Text: signal.Text, Payload: []byte(signal.Text), Bits: []string{}, Recipe: Recipe{Mapping: signal.Points}}
	for _, burst := range signal.Symbols {
		digits := signal.Points.Demap(burst)
		for i := range digits {
			digits[i] += '0'
		}
		r.Bits = append(r.Bits, string(digits))
	}
	return r
}
