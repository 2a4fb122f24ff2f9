// Package mystery is a lesson that is still to be written.
package mystery

import (
	_ "embed"

	"github.com/iqbook/iqbook/internal/lesson"
)

//go:embed lesson.md
var source string

// Lesson returns the lesson.
func Lesson() lesson.Lesson {
	return lesson.Lesson{Name: "mystery", Source: source, Message: "flag{mystery}", Answer: func(message string) []byte { return []byte(message) }}
}
