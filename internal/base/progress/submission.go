package progress

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/base/stored"
)

// keptSubmissions bounds each kind of submission in a lesson. The kinds are
// counted apart, so that a loop that submits noise pushes out no flag.
const keptSubmissions = 32

// Submission is what a notebook handed in, for a teacher to judge.
type Submission struct {
	Submitted string `json:"submitted,omitempty"` // the flag in it, or else as answers.Describe gives it
	Proof     string `json:"proof,omitempty"`
}

// Proof is a hash that takes the submission itself to compute. Its
// answers.Digest would prove nothing, as the workspace holds that.
func Proof(submission []byte) string {
	return answers.Digest(append([]byte("iqbook proof\x00"), submission...))
}

// RecordSubmission keeps a submission, right or wrong, on the terms of [Record].
func RecordSubmission(dir, lesson string, submission []byte, accepted bool) error {
	s, kind := Submission{Submitted: answers.Describe(submission), Proof: Proof(submission)}, "submitted-other-"
	if flags := answers.Flags(string(submission)); flags != nil {
		s.Submitted, kind = flags[0], "submitted-flag-"
	}
	if accepted {
		kind = "submitted-accepted-"
	}
	goal := Goal(kind + s.Proof[:16])
	if written, err := record(dir, lesson, goal, s); err != nil || !written {
		return err
	}
	return dropOldest(path(dir, lesson, goal), kind)
}

// dropOldest keeps the files of one kind, of which newest is one, within their bound.
func dropOldest(newest, kind string) error {
	folder := filepath.Dir(newest)
	entries, err := os.ReadDir(folder)
	var others []fs.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && strings.HasPrefix(entry.Name(), kind) && entry.Name() != filepath.Base(newest) {
			others = append(others, info)
		}
	}
	slices.SortFunc(others, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for _, old := range others[min(len(others), keptSubmissions-1):] {
		_ = os.Remove(filepath.Join(folder, old.Name())) // another notebook may have been first
	}
	return err
}

// Folder returns the slash-separated name, within a workspace, of a lesson's records.
func Folder(lesson string) string { return privateDir + "/progress/" + lesson }

// File returns the name of the goal's record within [Folder].
func (g Goal) File() string { return string(g) + ".json" }

// DecodeSubmission reads any record in [Folder]. That of an exercise is empty.
func DecodeSubmission(name string, data []byte) (s Submission, err error) {
	err = stored.Progress.Decode(name, data, &s, "delete it and submit again")
	return s, err
}

// TimeOf returns when a record in [Folder] was made, by the learner's clock, or zero if it does not say.
func TimeOf(data []byte) time.Time {
	var a achievement
	_ = stored.Progress.Decode("", data, &a, "") // a damaged record still stands for its goal
	return a.Time.UTC()
}
