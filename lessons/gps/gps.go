// Package gps is a lesson that is still to be written.
package gps

import (
	_ "embed"

	"github.com/iqbook/iqbook/internal/lesson"
)

//go:embed lesson.md
var source string

// Lesson returns the lesson.
func Lesson() lesson.Lesson {
	return lesson.Lesson{Name: "gps", Source: source, Message: "flag{gps}", Answer: func(message string) []byte { return []byte(message) }}
}
