package workspace

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/course/lesson"
)

// layHandedOut is layCaptures for a participant, whose personal captures only the teacher can make.
func (w *Workspace) layHandedOut(ctx context.Context, l lesson.Lesson, originals bool, changed onChanged) error {
	given := w.handout.Lessons[l.Name]
	entry := given.entry()
	if l.Pictured && entry.Pictured == "" {
		entry.Pictured = answers.Unknown
	}
	personal := maps.Clone(given.Captures)
	if l.Shared {
		if intact, err := w.sharedIntact(l); err != nil {
			return err
		} else if originals || !intact {
			own, err := w.layOwn(ctx, l, originals, changed)
			if err != nil {
				return err
			}
			entry.SHA256, entry.Pictured, entry.Original = own.SHA256, own.Pictured, own.Original
		}
		for _, c := range l.Captures {
			delete(personal, lesson.CaptureName(c))
		}
	}
	if originals {
		personal = nil // fetching has nothing to do with "your turn"
	}
	var missing []string
	for _, name := range slices.Sorted(maps.Keys(personal)) {
		if err := w.inspectPersonal(l, name, changed); err != nil {
			return err
		}
		if !w.exists(name) {
			missing = append(missing, name)
		}
	}
	if err := w.writeAnswer(l.Name, entry); err != nil || missing == nil {
		return err
	}
	lack := fmt.Errorf("only your teacher can restore %s: %s", strings.Join(missing, " and "), restore)
	if changed == setAsideChanged {
		return fmt.Errorf("the notebook is restored, but %w", lack)
	}
	w.say("A personal capture is missing, and %v.", lack)
	return nil
}

// sharedIntact reports whether the lesson's captures are the teacher's. It
// removes links that lead nowhere, as they do once the folder has been moved.
func (w *Workspace) sharedIntact(l lesson.Lesson) (bool, error) {
	intact := true
	for _, c := range l.Captures {
		s := w.slot(l, c)
		if _, err := os.Stat(w.path(s.name)); errors.Is(err, fs.ErrNotExist) && w.exists(s.name) {
			if err := os.Remove(w.path(s.name)); err != nil {
				return false, err
			}
		}
		found := s.digest()
		intact = intact && found != "" && found == w.handout.Lessons[l.Name].Captures[s.name]
		if err := s.save(); err != nil {
			return false, err
		}
	}
	return intact, nil
}

// inspectPersonal deals with a file that has the name of a personal capture, and other content.
func (w *Workspace) inspectPersonal(l lesson.Lesson, name string, changed onChanged) error {
	found, _ := HashFile(w.path(name)) // what cannot be read is not the teacher's
	if !w.exists(name) || found != "" && found == w.handout.Lessons[l.Name].Captures[name] {
		return nil
	}
	if changed == setAsideChanged {
		return w.setAside(name)
	}
	w.say("Kept %s, which is not the capture that your teacher made for you. To get that back, rename this one and %s.", name, restore)
	return nil
}
