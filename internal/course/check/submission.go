package check

import (
	"strings"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/base/report"
	"github.com/iqbook/iqbook/internal/course/notebook"
)

// submission is a cell's report of one call of exercise.Submit.
type submission struct {
	lesson, digest, text string
}

// isConsistent reports whether the text is what [answers.Describe] makes of something with this digest.
func (s submission) isConsistent() bool {
	return answers.Digest([]byte(s.text)) == s.digest || strings.HasSuffix(s.text, " "+s.digest)
}

func submissions(cell notebook.Cell) []submission {
	var all []submission
	for _, o := range cell.Outputs {
		if digest, ok := o.Report(report.Digest); ok {
			s := submission{digest: digest}
			s.lesson, _ = o.Report(report.Lesson)
			s.text, _ = o.Report(report.Submitted)
			all = append(all, s)
		}
	}
	return all
}
