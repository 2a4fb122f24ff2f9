package workspace

import (
	"errors"
	"fmt"
	"io/fs"
	"time"

	"github.com/iqbook/iqbook/internal/base/stored"
)

const statePath = privateDir + "/state.json"

// state remembers what iqbook wrote, to tell it from what the learner did.
// Without it, every file that differs from ours counts as the learner's.
//
// The first release replaces whatever its own fields say was not edited, even by a text that
// is older. So those fields are only read, and what we write is noted where it does not look.
type state struct {
	Lessons    map[string]lessonState `json:"lessons"`                 // by name: numbers change
	Edition    int                    `json:"edition,omitempty"`       // the latest that has written here
	Pages      map[string]string      `json:"written_pages,omitempty"` // the SHA-256 of each, as we wrote it
	FirstPages map[string]string      `json:"pages,omitempty"`         // likewise, by the first release
	Packed     time.Time              `json:"packed,omitzero"`         // when the latest handout that was unpacked was made
}

// Edition orders the releases, so that none puts its lessons in place of a later one's.
const Edition = 2

type lessonState struct {
	Notebook         string                  `json:"notebook,omitempty"`    // its file's name
	Fingerprint      string                  `json:"written,omitempty"`     // of the notebook as we wrote it
	FirstFingerprint string                  `json:"fingerprint,omitempty"` // likewise, by the first release
	Originals        bool                    `json:"originals,omitempty"`   // they were fetched
	Captures         map[string]captureState `json:"captures,omitempty"`
	YourTurn         yourTurnState           `json:"your_turn,omitzero"`
}

type captureState struct {
	Recipe string `json:"recipe,omitempty"` // what our capture was last made from
	Ours   string `json:"ours,omitempty"`   // the SHA-256 that it then had
	Seen   stamp  `json:"seen,omitzero"`
}

// stamp spares reading a large file whose size and time have not changed.
type stamp struct {
	Bytes    int64  `json:"bytes"`
	Modified int64  `json:"modified"` // in nanoseconds since 1970
	SHA256   string `json:"sha256"`
}

// wrote reports whether iqbook wrote a notebook with this fingerprint.
func (s lessonState) wrote(fingerprint string) bool {
	return fingerprint == s.Fingerprint || fingerprint == s.FirstFingerprint
}

// outdated reports whether the workspace's lessons are those of a later iqbook, and so to be left alone.
func (w *Workspace) outdated() bool { return w.state.Edition > Edition && !w.handout.rules() }

func (s *state) Check() error {
	if s.Lessons == nil {
		return errors.New("it has no lessons")
	}
	return nil
}

// loadState returns an empty state for a file that is missing or damaged.
func loadState(path string) (s *state, damaged bool, err error) {
	const wayOut = "mend or delete it, which loses none of your work"
	s = new(state)
	switch err = stored.State.Load(path, s, wayOut); {
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, stored.ErrDamaged):
		return &state{Lessons: map[string]lessonState{}}, errors.Is(err, stored.ErrDamaged), nil
	case errors.Is(err, stored.ErrNewer):
		return nil, false, fmt.Errorf("%w, or choose another folder with --dir", err)
	case err != nil:
		return nil, false, fmt.Errorf("%w; %s", err, wayOut)
	}
	return s, false, nil
}

// record changes what is known of a lesson, and saves it.
func (w *Workspace) record(name string, change func(*lessonState)) error {
	entry := w.state.Lessons[name]
	if entry.Captures == nil {
		entry.Captures = map[string]captureState{}
	}
	change(&entry)
	w.state.Lessons[name] = entry
	return w.saveState()
}

func (w *Workspace) saveState() error {
	w.state.Edition = max(w.state.Edition, Edition)
	data, err := stored.State.Encode(w.state)
	if err != nil {
		return err
	}
	return w.writeIfChanged(statePath, data)
}
