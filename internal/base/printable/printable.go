// Package printable tells text from other bytes.
package printable

import (
	"regexp"
	"slices"
	"sync"
)

// ASCII reports whether c is a space or a visible ASCII character.
func ASCII[T byte | rune](c T) bool { return ' ' <= c && c <= '~' }

// OrLineEnd reports whether c is [ASCII], a line feed or a carriage return.
func OrLineEnd[T byte | rune](c T) bool { return ASCII(c) || c == '\n' || c == '\r' }

// All reports whether every byte is [ASCII].
func All(data []byte) bool { return !slices.ContainsFunc(data, func(b byte) bool { return !ASCII(b) }) }

// LongestRun returns the first of the longest stretches in which every byte is text.
func LongestRun(data []byte, isText func(byte) bool) (longest []byte) {
	first := 0
	for n, b := range data {
		if !isText(b) {
			first = n + 1
		} else if n+1-first > len(longest) {
			longest = data[first : n+1]
		}
	}
	return longest
}

var lines = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[^\pC\x{FFFD}]+(\r?\n[^\pC\x{FFFD}]*)*\x00*$`) })

// Lines reports whether a payload is lines of printable UTF-8. Zeros may follow: a program in C often sends its string's.
func Lines(payload []byte) bool { return lines().Match(payload) }
