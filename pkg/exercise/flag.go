package exercise

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/iqbook/iqbook/internal/answers"
	"github.com/iqbook/iqbook/internal/report"
)

// Submit hands in what the lesson's capture held: its flag as text, or else its
// bytes. It is compared with a hash that is kept beside the captures.
func Submit[T string | []byte](lesson string, answer T) Result {
	submission := []byte(answer)
	digest, described := answers.Digest(submission), answers.Describe(submission)
	entry, err := lookUp(lesson)
	verdict, message := flagWrong, fmt.Sprintf("Not the flag: %s. Look back for the first figure that differs from what the text describes.", described)
	if err != nil {
		verdict, message = notice, fmt.Sprintf("You submitted %s, but it cannot be checked: %v.", described, err)
	} else if digest == entry.SHA256 {
		verdict, message = flagCorrect, "Flag captured: "+described
	}
	tell(verdict, message, map[string]string{report.Lesson: lesson, report.Digest: digest, report.Submitted: described})
	return Result{Passed: verdict == flagCorrect, Message: message}
}

// Origin says whether the lesson's captures in this workspace are the
// originals, or the workbook's imitation of them.
func Origin(lesson string) {
	switch entry, err := lookUp(lesson); {
	case err != nil:
		tell(notice, fmt.Sprintf("Cannot tell whose capture this is: %v.", err), nil)
	case entry.Original:
		tell(notice, "You are working on the original capture, as its author published it.", nil)
	default:
		tell(notice, "You are working on a capture made by iqbook's own transmitter.", nil)
	}
}

func lookUp(lesson string) (answers.Entry, error) {
	set, err := answers.Load(answers.Path)
	if errors.Is(err, fs.ErrNotExist) {
		return answers.Entry{}, fmt.Errorf("this folder has no %s; run the notebook from the workspace that `iqbook lab` opens", answers.Path)
	}
	entry, found := set[lesson]
	if err == nil && !found {
		err = fmt.Errorf("%s has no lesson named %q; check the spelling", answers.Path, lesson)
	}
	return entry, err
}

// Must returns value, or else ends the cell with err as its only output. It
// keeps error handling out of a notebook's way:
//
//	var recording = exercise.Must(capture.Read("captures/yellow6.wav"))
func Must[T any](value T, err error) T {
	if err == nil {
		return value
	}
	fmt.Fprintln(os.Stderr, err)
	if errors.Is(err, fs.ErrNotExist) {
		fmt.Fprintln(os.Stderr, "A lesson's captures are in the workspace. `iqbook lab` opens it, and puts back any that are missing.")
	}
	os.Exit(1)
	return value
}
