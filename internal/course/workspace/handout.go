package workspace

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/base/progress"
	"github.com/iqbook/iqbook/internal/base/stored"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
)

const (
	handoutPath = privateDir + "/workshop.json"
	askTeacher  = "ask your teacher to run `iqbook workshop new` again"
)

// Handout is what a teacher put in a participant's workspace. It holds only
// hashes. A nil *Handout stands for a workspace that is no part of a workshop.
type Handout struct {
	Solutions bool                     `json:"solutions"`
	Lessons   map[string]HandoutLesson `json:"lessons"`
}

// HandoutLesson is one lesson of a Handout.
type HandoutLesson struct {
	Answer    string            `json:"answer"`              // as in answers.Entry
	Pictured  string            `json:"pictured,omitempty"`  // likewise
	YourTurn  string            `json:"your_turn,omitempty"` // likewise
	Captures  map[string]string `json:"captures"`            // the SHA-256 of each, by its name in the workspace
	Notebooks []string          `json:"notebooks"`           // the fingerprint of each edition handed out
}

// File is one file of a workspace, by its slash-separated name.
type File struct {
	Name string
	Data []byte
}

// LoadHandout returns the handout of the workspace in dir, or nil if it is no
// part of a workshop. One that is lost is an error: only the teacher can make it.
func LoadHandout(dir string) (*Handout, error) {
	w := &Workspace{dir: dir}
	var h Handout
	err := stored.Handout.Load(w.path(handoutPath), &h, askTeacher+", which keeps your work")
	if errors.Is(err, fs.ErrNotExist) {
		set, _ := answers.Load(w.path(answers.Path)) // without it, nothing speaks of a workshop
		for _, entry := range set {
			if entry.Workshop {
				return nil, fmt.Errorf("this workspace is from a workshop, and has lost %s; %s, which keeps your work", w.path(handoutPath), askTeacher)
			}
		}
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return &h, nil
}

// Check is for [stored.Format.Decode].
func (h *Handout) Check() error {
	if len(h.Lessons) == 0 {
		return errors.New("it has no lessons")
	}
	return nil
}

// Offered returns the lessons of the course that the workspace is to have.
func (h *Handout) Offered(course []lesson.Lesson) []lesson.Lesson {
	return slices.DeleteFunc(slices.Clone(course), func(l lesson.Lesson) bool { return h.leftOut(l) != nil })
}

func (h *Handout) leftOut(l lesson.Lesson) error {
	if h == nil {
		return nil
	}
	if _, offered := h.Lessons[l.Name]; !offered {
		return fmt.Errorf("%s is not part of your workshop; %s with --lesson %[1]s", l.Name, askTeacher)
	}
	return nil
}

func (h *Handout) isPersonal(l lesson.Lesson) bool { return h != nil && !l.Shared }

// RefuseOriginals says why the lesson's captures must not give way to the originals, or returns nil.
func (h *Handout) RefuseOriginals(l lesson.Lesson) error {
	if err := h.leftOut(l); err != nil || !h.isPersonal(l) {
		return err
	}
	return errors.New("your teacher made these captures for you, and they carry your flag; to try the originals, name another workspace with --dir")
}

// Notebook returns a lesson's notebook as the workspace is to have it.
func (h *Handout) Notebook(course []lesson.Lesson, l lesson.Lesson) (*notebook.Notebook, error) {
	fill := notebook.Blanks
	if h != nil && !h.Solutions {
		fill = notebook.HintsOnly
	}
	nb, err := notebook.Generate(course, l, fill)
	if err != nil {
		return nil, err
	}
	for i, cell := range nb.Cells {
		if cell.Type == notebook.Markdown {
			nb.Cells[i].Source = h.unlink(cell.Source, course)
		}
	}
	return nb, nil
}

// Pages returns the reference pages as the workspace is to have them.
func (h *Handout) Pages(course []lesson.Lesson, pages fs.FS) ([]File, error) {
	if pages == nil {
		return nil, nil
	}
	names, err := fs.Glob(pages, "*.md")
	if err != nil {
		return nil, err
	}
	var files []File
	for _, name := range names {
		data, err := fs.ReadFile(pages, name)
		if err != nil {
			return nil, err
		}
		files = append(files, File{name, []byte(h.unlink(notebook.Beside(string(data)), course))})
	}
	return files, nil
}

func (h *Handout) unlink(markdown string, course []lesson.Lesson) string {
	if h == nil {
		return markdown
	}
	return notebook.Unlink(markdown, h.Offered(course))
}

// Outline lists what there is to solve in the workspace.
func (h *Handout) Outline(course []lesson.Lesson) (progress.Outline, error) {
	outline, err := notebook.Outline(course)
	return slices.DeleteFunc(outline, func(l progress.Lesson) bool { return h.leftOut(lesson.Lesson{Name: l.Name}) != nil }), err
}

// Records returns the files that describe the handout, none of which holds a
// learner's work. The first is the one that makes a folder a participant's.
func (h *Handout) Records(outline progress.Outline) ([]File, error) {
	set := answers.Set{}
	for name, l := range h.Lessons {
		set[name] = l.entry()
	}
	handout, err := stored.Handout.Encode(h)
	hashes, setErr := set.Encode()
	course, outlineErr := outline.Encode()
	return []File{{handoutPath, handout}, {answers.Path, hashes}, {progress.OutlinePath, course}}, errors.Join(err, setErr, outlineErr)
}

func (l HandoutLesson) entry() answers.Entry {
	return answers.Entry{SHA256: l.Answer, Pictured: l.Pictured, YourTurn: l.YourTurn, Workshop: true}
}

// gave reports whether the teacher handed out this notebook, as it is.
func (h *Handout) gave(l lesson.Lesson, nb *notebook.Notebook) bool {
	return h != nil && slices.Contains(h.Lessons[l.Name].Notebooks, nb.Fingerprint())
}
