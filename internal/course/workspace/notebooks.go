package workspace

import (
	"cmp"
	"os"
	"regexp"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
)

// NotebookPattern matches the name of the lesson's notebook, under any number.
func NotebookPattern(l lesson.Lesson) *regexp.Regexp {
	return regexp.MustCompile(`^\d\d+-` + regexp.QuoteMeta(l.Name) + `\.ipynb$`)
}

// Notebook returns the name of the lesson's notebook in the workspace, which
// may have the number that an earlier iqbook gave it.
func (w *Workspace) Notebook(l lesson.Lesson) string {
	numbered := NotebookPattern(l)
	if recorded := w.state.Lessons[l.Name].Notebook; numbered.MatchString(recorded) && w.exists(recorded) {
		return recorded
	}
	current := w.currentName(l)
	if w.exists(current) {
		return current
	}
	entries, _ := os.ReadDir(w.dir) // if it cannot be listed, writing to it will say why
	for _, entry := range entries {
		if !numbered.MatchString(entry.Name()) {
			continue
		}
		if nb := w.readNotebook(entry.Name()); nb != nil && nb.Lesson == l.Name {
			return entry.Name()
		}
	}
	return current
}

// currentName is the name that other notebooks link to.
func (w *Workspace) currentName(l lesson.Lesson) string {
	if w.handout.rules() {
		return w.handout.NotebookName(l.Name)
	}
	return notebook.FileNames(w.opts.Course)[l.Name]
}

// FirstNotebook returns the name of the notebook to start with.
func (w *Workspace) FirstNotebook() string { return w.Notebook(w.handout.Offered(w.opts.Course)[0]) }

func (w *Workspace) updateNotebook(l lesson.Lesson) error {
	if w.outdated() && w.exists(w.Notebook(l)) {
		return nil
	}
	ours, err := w.handout.Notebook(w.opts.Course, l)
	if err != nil {
		return err
	}
	name, err := w.renumber(l)
	if err != nil {
		return err
	}
	if !w.exists(name) {
		return w.writeNotebook(name, ours)
	}
	known := w.state.Lessons[l.Name]
	written := known.Fingerprint
	base := cmp.Or(written, known.FirstFingerprint) // what an edited notebook began as
	reset := w.opts.Command("reset " + l.Name)
	switch found := w.readNotebook(name); {
	case found == nil:
		w.say("Kept %s, which cannot be read as a notebook. To set it aside and get ours: %s", name, reset)
	case found.Fingerprint() == ours.Fingerprint():
		written = ours.Fingerprint()
	case !w.handout.rules() && w.handout.Gave(l.Name, found) && w.handout.latest(l.Name) != ours.Fingerprint():
		// The first release's handout has no copy of the teacher's text, and ours is not it.
	case known.wrote(found.Fingerprint()), w.handout.Gave(l.Name, found):
		w.say("Refreshing %s: the lesson has changed, and you had not edited it.", name)
		return w.writeNotebook(name, ours)
	case base == "" && w.handout.Gave(l.Name, ours) && len(w.handout.Lessons[l.Name].Notebooks) == 1:
		written = ours.Fingerprint() // edited before iqbook first opened the folder
	case base == "":
		w.say("Kept %s, which differs from ours. To set it aside and get ours: %s", name, reset)
	case base != ours.Fingerprint() && base != w.handout.latest(l.Name):
		w.say("Kept your edited %s, but ours is newer. To set yours aside and get it: %s", name, reset)
	}
	return w.record(l.Name, func(s *lessonState) { s.Notebook, s.Fingerprint = name, written })
}

// renumber gives the lesson's notebook the name that other notebooks link to,
// if that is free, and returns the name that it then has.
func (w *Workspace) renumber(l lesson.Lesson) (string, error) {
	old, current := w.Notebook(l), w.currentName(l)
	if old == current {
		return current, nil
	}
	if w.exists(current) {
		w.say("%s keeps its old number, because %s is taken.", old, current)
		return old, nil
	}
	if err := os.Rename(w.path(old), w.path(current)); err != nil {
		return "", err
	}
	w.say("%s is now %s: the course has a new order.", old, current)
	return current, nil
}

func (w *Workspace) resetNotebook(l lesson.Lesson) error {
	ours, err := w.handout.Notebook(w.opts.Course, l)
	if err != nil {
		return err
	}
	current := w.currentName(l)
	for _, name := range []string{w.Notebook(l), current} {
		if !w.exists(name) {
			continue
		}
		found := w.readNotebook(name)
		untouched := found != nil && (found.Fingerprint() == ours.Fingerprint() || w.replaceable(l, found))
		if !untouched {
			err = w.setAside(name)
		} else if name != current {
			err = os.Remove(w.path(name))
		}
		if err != nil {
			return err
		}
	}
	return w.writeNotebook(current, ours)
}

// replaceable reports whether a notebook is unedited, and one that can be had again.
func (w *Workspace) replaceable(l lesson.Lesson, found *notebook.Notebook) bool {
	if w.handout.Gave(l.Name, found) {
		return w.handout.rules()
	}
	return w.state.Lessons[l.Name].wrote(found.Fingerprint()) && !w.outdated()
}

// readNotebook returns nil for whatever cannot be read as a notebook.
func (w *Workspace) readNotebook(name string) *notebook.Notebook {
	nb, _ := notebook.Read(w.path(name))
	return nb
}

func (w *Workspace) writeNotebook(name string, nb *notebook.Notebook) error {
	data, err := nb.Encode()
	if err != nil {
		return err
	}
	if err := w.write(name, data); err != nil {
		return err
	}
	return w.record(nb.Lesson, func(s *lessonState) { s.Notebook, s.Fingerprint = name, nb.Fingerprint() })
}
