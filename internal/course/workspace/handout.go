package workspace

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/base/progress"
	"github.com/iqbook/iqbook/internal/base/stored"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/course/parcel"
)

const (
	handoutPath = parcel.HandoutPath
	askTeacher  = "ask your teacher to run `iqbook workshop new` again"
	restore     = "unpack your handout again, or " + askTeacher
	// hidden goes before each stored fingerprint. The first release puts its own
	// text in place of any notebook that it finds listed, and so it finds none.
	hidden = "sha256:"
)

// Handout is what a teacher put in a participant's workspace. It holds only
// hashes. A nil *Handout stands for a workspace that is no part of a workshop.
type Handout struct {
	Solutions bool                     `json:"solutions"`
	Lessons   map[string]HandoutLesson `json:"lessons"`

	// The first release wrote none of the rest.

	Seat string `json:"seat,omitempty"` // the same in each handout of one person and workshop, and in no other
	// Course and PageNames list the teacher's texts, of which the workspace has a copy: see [TextName].
	Course    progress.Outline `json:"course,omitempty"`
	PageNames []string         `json:"pages,omitempty"`

	dir string // of the workspace that it was loaded from
}

// HandoutLesson is one lesson of a Handout.
type HandoutLesson struct {
	Answer    string            `json:"answer"`              // as in answers.Entry
	Pictured  string            `json:"pictured,omitempty"`  // likewise
	YourTurn  string            `json:"your_turn,omitempty"` // likewise
	Captures  map[string]string `json:"captures"`            // the SHA-256 of each, by its name in the workspace
	Notebooks []string          `json:"notebooks"`           // the fingerprint of each edition handed out, in order
	Shared    []string          `json:"shared,omitempty"`    // the captures that are too large to pack
}

// File is one file of a workspace, by its slash-separated name.
type File = parcel.File

// LoadHandout returns the handout of the workspace in dir, or nil if it is no
// part of a workshop. One that is lost is an error: only the teacher can make it.
func LoadHandout(dir string) (*Handout, error) {
	w := &Workspace{dir: dir}
	data, err := os.ReadFile(w.path(handoutPath))
	if errors.Is(err, fs.ErrNotExist) {
		set, _ := answers.Load(w.path(answers.Path)) // without it, nothing speaks of a workshop
		for _, entry := range set {
			if entry.Workshop {
				return nil, fmt.Errorf("this workspace is from a workshop, and has lost %s; %s, which keeps your work", w.path(handoutPath), restore)
			}
		}
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	h, err := DecodeHandout(w.path(handoutPath), data)
	if err == nil {
		h.dir = dir
	}
	return h, err
}

// DecodeHandout reads the content of a handout's record. Its error names the file.
func DecodeHandout(name string, data []byte) (*Handout, error) {
	var h Handout
	if err := stored.Handout.Decode(name, data, &h, restore+", which keeps your work"); err != nil {
		return nil, err
	}
	for _, l := range h.Lessons {
		for i, fingerprint := range l.Notebooks {
			l.Notebooks[i] = strings.TrimPrefix(fingerprint, hidden)
		}
	}
	return &h, nil
}

// Check is for [stored.Format.Decode].
func (h *Handout) Check() error {
	if len(h.Lessons) == 0 {
		return errors.New("it has no lessons")
	}
	return h.checkNames()
}

// Offered returns the lessons that the workspace is to have. One that only the teacher has is no more than a name.
func (h *Handout) Offered(course []lesson.Lesson) []lesson.Lesson {
	if h.rules() {
		return h.teachersLessons(course)
	}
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
	if h.rules() {
		return h.teachersNotebook(l.Name)
	}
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
	if h.rules() {
		return h.teachersPages()
	}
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
		files = append(files, File{Name: name, Data: []byte(h.unlink(notebook.Beside(string(data)), course))})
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
	if h.rules() {
		return slices.Clone(h.Course), nil
	}
	outline, err := notebook.Outline(course)
	return slices.DeleteFunc(outline, func(l progress.Lesson) bool { return h.leftOut(lesson.Lesson{Name: l.Name}) != nil }), err
}

// Records returns the files that describe the handout, none of which holds a
// learner's work. The first is the one that makes a folder a participant's.
func (h *Handout) Records() ([]File, error) {
	set, saved := answers.Set{}, *h
	saved.Lessons = map[string]HandoutLesson{}
	for name, l := range h.Lessons {
		l.Notebooks = slices.Clone(l.Notebooks)
		for i := range l.Notebooks {
			l.Notebooks[i] = hidden + l.Notebooks[i]
		}
		set[name], saved.Lessons[name] = l.entry(), l
	}
	handout, err := stored.Handout.Encode(saved)
	hashes, setErr := set.Encode()
	course, outlineErr := h.Course.Encode()
	return []File{{Name: handoutPath, Data: handout}, {Name: answers.Path, Data: hashes}, {Name: progress.OutlinePath, Data: course}}, errors.Join(err, setErr, outlineErr)
}

func (l HandoutLesson) entry() answers.Entry {
	return answers.Entry{SHA256: l.Answer, Pictured: l.Pictured, YourTurn: l.YourTurn, Workshop: true}
}

// Gave reports whether the teacher handed out this notebook, as it is, for the named lesson.
func (h *Handout) Gave(name string, nb *notebook.Notebook) bool {
	return h != nil && slices.Contains(h.Lessons[name].Notebooks, nb.Fingerprint())
}

// latest returns the fingerprint of the lesson's notebook as it was last handed out, or "".
func (h *Handout) latest(name string) string {
	if h == nil || len(h.Lessons[name].Notebooks) == 0 {
		return ""
	}
	editions := h.Lessons[name].Notebooks
	return editions[len(editions)-1]
}

// HandoutOfAnswers returns what a workspace's answers tell of its lost handout, or nil if they are no workshop's.
func HandoutOfAnswers(data []byte) *Handout {
	var file struct{ Lessons answers.Set }
	_ = stored.Answers.Decode("", data, &file, "") // what cannot be read tells nothing
	h := &Handout{Lessons: map[string]HandoutLesson{}}
	for name, entry := range file.Lessons {
		if entry.Workshop {
			h.Lessons[name] = HandoutLesson{Answer: entry.SHA256, YourTurn: entry.YourTurn}
		}
	}
	if len(h.Lessons) == 0 {
		return nil
	}
	return h
}

// SameSeat reports whether two handouts were made for one person in one workshop.
// Without a Seat it takes a flag of their own in common, and no other that differs.
func (h *Handout) SameSeat(other *Handout) bool {
	if h.Seat != "" && other.Seat != "" {
		return h.Seat == other.Seat
	}
	same := false
	for name, ours := range h.Lessons {
		theirs := other.Lessons[name]
		a, b := ours.Answer, theirs.Answer
		if ours.YourTurn != "" && theirs.YourTurn != "" { // the lesson's own capture may be shared
			a, b = ours.YourTurn, theirs.YourTurn
		}
		if a == "" || b == "" {
			continue
		} else if a != b {
			return false
		}
		same = true
	}
	return same
}
