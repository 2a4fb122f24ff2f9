package walkthrough

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/iqbook/iqbook/internal/base/atomicfile"
	"github.com/iqbook/iqbook/internal/course/lesson"
)

// A Shelf is a folder of copies of walkthroughs. Each is numbered as it arrives, so that a later one changes no notebook's number.
type Shelf string

var shelved = regexp.MustCompile(`^\d{3}-(.+)$`)

func (s Shelf) folders() (names []string, err error) {
	entries, err := os.ReadDir(string(s))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	for _, entry := range entries {
		if entry.IsDir() && shelved.MatchString(entry.Name()) {
			names = append(names, entry.Name())
		}
	}
	return names, err
}

// Load is [Load] for each copy, in order.
func (s Shelf) Load(build Builder) (all []lesson.Lesson, err error) {
	names, err := s.folders()
	for _, name := range names {
		dir := filepath.Join(string(s), name)
		l, err := Load(dir, build)
		if err != nil {
			return nil, fmt.Errorf("%w; mend that, or delete %s and name its original with `workshop new --lesson` again", err, dir)
		}
		all = append(all, l)
	}
	return all, err
}

// Keep copies a walkthrough's own files, in place of any earlier copy.
func (s Shelf) Keep(l lesson.Lesson) error {
	names, err := s.folders()
	if err != nil {
		return err
	}
	// A gap is left by a copy that was deleted, and is now named again.
	number := 1
	for slices.ContainsFunc(names, func(name string) bool { return name[:3] == fmt.Sprintf("%03d", number) }) {
		number++
	}
	dir := filepath.Join(string(s), fmt.Sprintf("%03d-%s", number, l.Name))
	if i := slices.IndexFunc(names, func(name string) bool { return shelved.FindStringSubmatch(name)[1] == l.Name }); i >= 0 {
		dir = filepath.Join(string(s), names[i])
	}
	if err := os.MkdirAll(filepath.Join(dir, capturesFolder), 0o777); err != nil {
		return err
	}
	files := []string{ManifestFile, SourceFile, exercisesFile, transmitterFile}
	for _, c := range l.Captures {
		files = append(files, path.Join(capturesFolder, c.File))
	}
	var drafts []*atomicfile.Draft
	defer func() {
		for _, draft := range drafts {
			draft.Discard()
		}
	}()
	for _, name := range files {
		if _, err := os.Stat(filepath.Join(l.Folder, name)); errors.Is(err, fs.ErrNotExist) {
			if err := os.RemoveAll(filepath.Join(dir, name)); err != nil {
				return err
			}
			continue
		}
		draft, err := atomicfile.Create(filepath.Join(dir, name))
		if err != nil {
			return err
		}
		drafts = append(drafts, draft)
		if err := copyFile(draft, l.Folder, name); err != nil {
			return err
		}
	}
	return atomicfile.CommitAll(drafts...)
}
