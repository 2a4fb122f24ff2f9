package workspace

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/base/atomicfile"
	"github.com/iqbook/iqbook/internal/course/lesson"
)

// onChanged says what becomes of a capture that the learner changed.
type onChanged int

const (
	keepChanged onChanged = iota
	setAsideChanged
)

// UpdateCaptures is [Workspace.Update] for one lesson's captures and its answer.
func (w *Workspace) UpdateCaptures(ctx context.Context, l lesson.Lesson) error {
	originals, err := w.usesOriginals(l)
	if err != nil {
		return err
	}
	if w.state.Lessons[l.Name].Originals && !originals {
		w.say("An original capture of %s is gone, so the lesson is back on ours. To get it again: %s", l.Name, w.opts.Command("fetch "+l.Name))
	}
	return w.layCaptures(ctx, l, originals, keepChanged)
}

// hasCaptures reports whether the lesson has an answer, and some file in the place of each capture.
func (w *Workspace) hasCaptures(l lesson.Lesson) bool {
	set, _ := answers.Load(w.path(answers.Path)) // what cannot be read has no answer
	missing := func(c lesson.Capture) bool { return !w.exists(lesson.CaptureName(c)) }
	return set[l.Name].SHA256 != "" && !slices.ContainsFunc(l.Captures, missing) && (l.YourTurn == nil || w.exists(lesson.YourTurnName(*l.YourTurn)))
}

func (w *Workspace) layCaptures(ctx context.Context, l lesson.Lesson, originals bool, changed onChanged) error {
	if w.handout != nil {
		return w.layHandedOut(ctx, l, originals, changed)
	}
	entry, err := w.layOwn(ctx, l, originals, changed)
	if err != nil {
		return err
	}
	if originals {
		changed = keepChanged // fetching has nothing to do with "your turn"
	}
	if entry.YourTurn, err = w.layYourTurn(ctx, l, changed); err != nil {
		return err
	}
	return w.writeAnswer(l.Name, entry)
}

// layOwn lays out the captures that the notebook opens, and returns their answer.
func (w *Workspace) layOwn(ctx context.Context, l lesson.Lesson, originals bool, changed onChanged) (answers.Entry, error) {
	// Recorded first, so that the next run finishes an interrupted fetch.
	if err := w.record(l.Name, func(s *lessonState) { s.Originals = originals }); err != nil {
		return answers.Entry{}, err
	}
	for _, c := range l.Captures {
		s := w.slot(l, c)
		err := s.lay(ctx, originals && c.Original != nil, changed)
		s.discardDraft()
		if err = errors.Join(err, s.save()); err != nil {
			return answers.Entry{}, err
		}
	}
	if originals && l.OriginalsHaveAnAnswer() {
		return answers.Entry{SHA256: l.OriginalAnswer.SHA256, Pictured: l.PicturedDigest(l.OriginalAnswer.Flag), Original: true}, nil
	}
	entry := l.AnswerTo(w.opts.Signal(l).Message)
	entry.Original = originals
	return entry, nil
}

func (w *Workspace) writeAnswer(name string, entry answers.Entry) error {
	set, err := answers.Load(w.path(answers.Path))
	if err != nil {
		set = answers.Set{} // it holds nothing of the learner's, and Update writes every entry
	}
	if set[name] == entry {
		return nil
	}
	set[name] = entry
	data, err := set.Encode()
	if err != nil {
		return err
	}
	return w.write(answers.Path, data)
}

// slot is the place of one capture, while it is being laid out.
type slot struct {
	captureState
	w       *Workspace
	lesson  lesson.Lesson
	capture lesson.Capture
	name    string
	draft   *atomicfile.Draft // our capture, if it had to be made
}

func (w *Workspace) slot(l lesson.Lesson, c lesson.Capture) *slot {
	return &slot{captureState: w.state.Lessons[l.Name].Captures[c.File], w: w, lesson: l, capture: c, name: lesson.CaptureName(c)}
}

func (s *slot) save() error {
	return s.w.record(s.lesson.Name, func(l *lessonState) { l.Captures[s.capture.File] = s.captureState })
}

// lay puts the original, or else ours, in the slot.
func (s *slot) lay(ctx context.Context, original bool, changed onChanged) error {
	if changed == setAsideChanged {
		s.Seen = stamp{} // asked for by name, so worth a full look
	}
	if s.w.exists(s.name) {
		if free, err := s.vacate(ctx, original, changed); err != nil || !free {
			return err
		}
	}
	if original {
		return s.placeOriginal()
	}
	if err := s.transmit(ctx); err != nil {
		return err
	}
	if err := s.draft.Commit(); err != nil {
		return err
	}
	s.stamp(s.Ours)
	return nil
}

// vacate reports whether the file in the slot is to be replaced, having first
// moved it to safety if it cannot be made again.
func (s *slot) vacate(ctx context.Context, original bool, changed onChanged) (free bool, err error) {
	found, earlier := s.digest(), s.Ours
	isOriginal := s.capture.Original != nil && found == s.capture.Original.SHA256
	if original && isOriginal {
		return false, nil
	}
	if original && found != "" && found == earlier && s.verify(found) {
		return true, nil
	}
	// Only what the transmitter makes today can tell whether the file is ours.
	if s.Recipe != s.recipe() {
		if err := s.transmit(ctx); err != nil {
			return false, err
		}
	}
	switch {
	case found == s.Ours && !original:
		return false, nil
	case found != "" && (found == s.Ours || found == earlier) && s.verify(found):
		return true, nil
	case changed == keepChanged:
		s.w.say("Kept %s, which is not the capture that the lesson expects. To set it aside and get ours: %s",
			s.name, s.w.opts.Command("reset "+s.lesson.Name))
		return false, nil
	case isOriginal:
		return true, s.w.keepOriginal(*s.capture.Original, s.w.path(s.name))
	default:
		return true, s.w.setAside(s.name)
	}
}

// recipe identifies what our capture is made from. The lesson's text stands
// for its transmitter, whose code cannot be hashed. The answer counts too: a
// picture's bytes may change with the version of Go.
func (s *slot) recipe() string {
	signal := s.w.opts.Signal(s.lesson)
	return answers.Digest(fmt.Appendf(nil, "%d %q %q %s", signal.Seed, signal.Message, s.lesson.Answer(signal.Message),
		bytes.ReplaceAll([]byte(s.lesson.Source), []byte("\r"), nil)))
}

// transmit makes our capture as a draft, unless that is done.
func (s *slot) transmit(ctx context.Context) error {
	if s.draft != nil {
		return nil
	}
	draft, digest, err := Draft(ctx, s.w.opts.Signal(s.lesson), s.capture, s.w.dir, s.name, s.w.opts.Log)
	if err != nil {
		return err
	}
	s.draft, s.Recipe, s.Ours = draft, s.recipe(), digest
	return nil
}

func (s *slot) discardDraft() {
	if s.draft != nil {
		s.draft.Discard()
	}
}

// digest returns the SHA-256 of the file in the slot, or "" if it cannot be read.
func (s *slot) digest() string {
	stat, err := os.Stat(s.w.path(s.name))
	if err != nil {
		return ""
	}
	if stat.Size() != s.Seen.Bytes || stat.ModTime().UnixNano() != s.Seen.Modified {
		digest, err := HashFile(s.w.path(s.name))
		if err != nil {
			return ""
		}
		s.Seen = stamp{Bytes: stat.Size(), Modified: stat.ModTime().UnixNano(), SHA256: digest}
	}
	return s.Seen.SHA256
}

// verify reads the whole file, as a stamp is not proof enough to overwrite it.
func (s *slot) verify(digest string) bool {
	s.Seen = stamp{}
	return s.digest() == digest
}

// stamp notes the digest of the file that was just put in the slot.
func (s *slot) stamp(digest string) {
	s.Seen = stamp{}
	if stat, err := os.Stat(s.w.path(s.name)); err == nil {
		s.Seen = stamp{Bytes: stat.Size(), Modified: stat.ModTime().UnixNano(), SHA256: digest}
	}
}

// HashFile returns the SHA-256 of a regular file, in hex.
func HashFile(path string) (string, error) {
	if stat, err := os.Stat(path); err != nil {
		return "", err
	} else if !stat.Mode().IsRegular() {
		return "", fmt.Errorf("%s is not a regular file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }()
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return "", err
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}
