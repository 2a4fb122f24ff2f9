// Package satellite is a lesson that is still to be written.
package satellite

import (
	_ "embed"

	"github.com/iqbook/iqbook/internal/lesson"
)

//go:embed lesson.md
var source string

// Lesson returns the lesson.
func Lesson() lesson.Lesson {
	return lesson.Lesson{Name: "satellite", Source: source, Message: "flag{satellite}", Answer: func(message string) []byte { return []byte(message) }}
}
