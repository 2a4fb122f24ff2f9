package workspace

import (
	"errors"
	"fmt"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/base/progress"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/course/parcel"
)

// TextName returns where a workspace keeps the teacher's edition of LESSON.ipynb, or of a page.
func TextName(file string) string { return privateDir + "/handout/" + file }

// rules reports whether the handout has the teacher's texts, which then count in place of this iqbook's.
func (h *Handout) rules() bool { return h != nil && len(h.Course) > 0 }

// NotebookName returns the name that the teacher gave a lesson's notebook, or "".
func (h *Handout) NotebookName(name string) string {
	if at := slices.IndexFunc(h.Course, func(l progress.Lesson) bool { return l.Name == name }); at >= 0 {
		return h.Course[at].Notebook
	}
	return ""
}

func (h *Handout) teachersLessons(course []lesson.Lesson) (lessons []lesson.Lesson) {
	for _, given := range h.Course {
		l := lesson.Lesson{Name: given.Name}
		if at := slices.IndexFunc(course, func(l lesson.Lesson) bool { return l.Name == given.Name }); at >= 0 {
			l = course[at]
		}
		lessons = append(lessons, l)
	}
	return lessons
}

func (h *Handout) textPath(file string) string { return (&Workspace{dir: h.dir}).path(TextName(file)) }

func (h *Handout) teachersNotebook(name string) (*notebook.Notebook, error) {
	nb, err := notebook.Read(h.textPath(name + ".ipynb"))
	if err != nil {
		return nil, fmt.Errorf("%w; %s, which keeps your work", err, restore)
	}
	nb.Lesson = name
	return nb, nil
}

func (h *Handout) teachersPages() (pages []File, err error) {
	for _, name := range h.PageNames {
		data, err := os.ReadFile(h.textPath(name))
		if err != nil {
			return nil, fmt.Errorf("%w; %s, which keeps your work", err, restore)
		}
		pages = append(pages, File{Name: name, Data: data})
	}
	return pages, nil
}

var (
	lessonName = regexp.MustCompile(`^[A-Za-z][\w-]{0,63}$`)
	pageName   = regexp.MustCompile(`^\w[\w.-]*\.md$`)
)

// checkNames holds each name in the handout to its place, since files are written and moved by them.
func (h *Handout) checkNames() error {
	for name, l := range h.Lessons {
		if !lessonName.MatchString(name) || h.rules() && !NotebookPattern(lesson.Lesson{Name: name}).MatchString(h.NotebookName(name)) {
			return fmt.Errorf("%q, or its notebook, does not have the name of a lesson", name)
		}
		for file := range l.Captures {
			if parcel.CheckName(file) != nil || !strings.HasPrefix(file, path.Dir(answers.Path)+"/") || within(file, answers.Path) {
				return fmt.Errorf("%q is not the name of a capture", file)
			}
		}
	}
	if h.rules() && len(h.Course) != len(h.Lessons) {
		return errors.New("its course is not its lessons")
	}
	if at := slices.IndexFunc(h.PageNames, func(name string) bool { return !pageName.MatchString(name) }); at >= 0 {
		return fmt.Errorf("%q is not the name of a page", h.PageNames[at])
	}
	return nil
}

// within reports whether name is top or lies under it, on any system.
func within(name, top string) bool {
	return strings.HasPrefix(parcel.Fold(name)+"/", parcel.Fold(top)+"/")
}
