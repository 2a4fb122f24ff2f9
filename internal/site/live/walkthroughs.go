package live

import (
	"context"
	"errors"
	"os"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/course/lesson"
)

// addCaptures packs a walkthrough's captures and their answer, since no program can make them. It returns the files by their names in a workspace.
func addCaptures(ctx context.Context, out *packer, l lesson.Lesson) (map[string]string, error) {
	answer, err := answers.Set{l.Name: l.AnswerTo(l.Message)}.Encode()
	files := map[string]string{answers.Path: out.add(answer)}
	for _, c := range l.Captures {
		scratch, createErr := os.CreateTemp("", "iqbook-capture-")
		if createErr != nil {
			return nil, createErr
		}
		err = errors.Join(err, c.Transmit(ctx, scratch, l.Message, 0, func(float64) {}), scratch.Close())
		files[lesson.CaptureName(c)] = out.addFile(scratch.Name())
		_ = os.Remove(scratch.Name())
	}
	return files, err
}
