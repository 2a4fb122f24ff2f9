package exercise

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/base/progress"
	"github.com/iqbook/iqbook/internal/base/report"

	"github.com/iqbook/iqbook/internal/base/browser"
)

// Submit hands in what the lesson's capture held: its flag as text, or else its
// bytes. If those are a picture, the flag that it shows will do as well. It is
// compared with a hash that is kept beside the captures.
func Submit[T string | []byte](lesson string, answer T) Result {
	submission := []byte(answer)
	digest, described := answers.Digest(submission), answers.Describe(submission)
	entry, err := lookUp(lesson)
	typed := slices.Equal(answers.Flags(string(answer)), []string{string(answer)})
	if typed && entry.Pictured == answers.Unknown && digest != entry.YourTurn {
		err = errors.New("this workspace knows only the picture's bytes, until your teacher runs `iqbook workshop new` again. If it is right, it counts for your grade all the same")
	}
	var verdict, message string
	switch {
	case err != nil:
		verdict, message = notice, uncheckable(submission, err)
	case entry.Accepts(digest):
		verdict, message = flagCorrect, "Flag captured: "+described
	default:
		described = answers.Quote(submission)
		verdict, message = flagWrong, "Not the flag: "+described+". "+adviceOnFlag(submission, entry)
	}
	tell(verdict, message, map[string]string{report.Lesson: lesson, report.Digest: digest, report.Submitted: described})
	handIn(lesson, submission, verdict == flagCorrect)
	if verdict == flagCorrect {
		remember(lesson, progress.Flag, described)
	}
	return Result{Passed: verdict == flagCorrect, Message: message}
}

func adviceOnFlag(wrong []byte, entry answers.Entry) string {
	if answers.Digest(wrong) == entry.YourTurn {
		return "That is your own flag, from captures/your-turn. Give it to exercise.SubmitYourTurn."
	}
	if slip := plainSlip(wrong, entry.Accepts); slip != "" {
		return slip
	}
	if entry.Pictured != "" && answers.Describe(wrong) == string(wrong) {
		return "Compare it with the picture, one character at a time: 0 and O, and 1 and l, are easy to mix up."
	}
	return "Look back for the first figure that differs from what the text describes."
}

// SubmitYourTurn hands in the flag{…} from the lesson's capture in
// captures/your-turn, which is personal to the workspace. An empty answer is
// one that is still to come.
func SubmitYourTurn[T string | []byte](lesson string, answer T) Result {
	submission := []byte(answer)
	digest := answers.Digest(submission)
	entry, err := lookUp(lesson)
	if err == nil && entry.YourTurn == "" {
		err = fmt.Errorf("the workspace knows no such flag for %s; run `iqbook reset %[1]s` to get a new capture", lesson)
	}
	verdict, look := report.Failed, flagWrong
	var message string
	switch {
	case len(answer) == 0:
		verdict, look, message = report.Blank, report.Blank, "Not solved yet: the answer is empty. Your flag looks like flag{…}, and is yours alone. Nothing else depends on it."
	case err != nil:
		look, message = notice, uncheckable(submission, err)
	case digest == entry.YourTurn:
		verdict, look, message = report.Passed, flagCorrect, "Your own flag, captured: "+string(answer)
	case entry.Accepts(digest):
		message = "That is the lesson's own flag. Yours is in the file under captures/your-turn."
	default:
		slip := plainSlip(submission, func(digest string) bool { return digest == entry.YourTurn })
		message = "Not your flag: " + answers.Quote(submission) + ". " + cmp.Or(slip, nearMiss(string(answer)))
	}
	tell(look, message, map[string]string{report.Lesson: lesson, report.Exercise: report.YourTurn, report.Verdict: verdict, report.YourTurnDigest: digest})
	handIn(lesson, submission, verdict == report.Passed)
	if verdict == report.Passed {
		remember(lesson, progress.YourTurn, string(answer))
	}
	return Result{Passed: verdict == report.Passed, Message: message}
}

func uncheckable(submission []byte, cause error) string {
	return fmt.Sprintf("You submitted %s, but it cannot be checked: %v.", answers.Quote(submission), cause)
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
	if missing := errors.Is(err, fs.ErrNotExist); missing && browser.Here {
		fmt.Fprintln(os.Stderr, "This page has only its own lesson's captures. If this one is yours, drop it on the page again: a page forgets it when it is left.")
	} else if missing {
		fmt.Fprintln(os.Stderr, "A lesson's captures are in the workspace. `iqbook lab` opens it, and puts back any that are missing.")
	}
	os.Exit(1)
	return value
}
