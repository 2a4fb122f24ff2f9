// Package wifi is a lesson that is still to be written.
package wifi

import (
	_ "embed"

	"github.com/iqbook/iqbook/internal/lesson"
)

//go:embed lesson.md
var source string

// Lesson returns the lesson.
func Lesson() lesson.Lesson {
	return lesson.Lesson{Name: "wifi", Source: source, Message: "flag{wifi}", Answer: func(message string) []byte { return []byte(message) }}
}
