package check

import (
	"testing"

	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/lessons"
)

func TestNoLessonHoldsItsFlag(t *testing.T) {
	course := lessons.All()
	for _, l := range course {
		nb, err := notebook.Generate(course, l, notebook.Solutions)
		if err != nil {
			t.Fatal(err)
		}
		flags := append(lessonCheck{lesson: l}.ownFlags(), secretOf(string(l.Answer(l.Message))),
			submission{text: l.OriginalAnswer.Flag, digest: l.OriginalAnswer.SHA256})
		if notes, err := flags.judge(l.Name, nb); err != nil || notes != nil {
			t.Errorf("%s: %q, %v", l.Name, notes, err)
		}
	}
}
