// Package codes is a lesson that is still to be written.
package codes

import (
	_ "embed"

	"github.com/iqbook/iqbook/internal/lesson"
)

//go:embed lesson.md
var source string

// Lesson returns the lesson.
func Lesson() lesson.Lesson {
	return lesson.Lesson{Name: "codes", Source: source, Message: "flag{codes}", Answer: func(message string) []byte { return []byte(message) }}
}
