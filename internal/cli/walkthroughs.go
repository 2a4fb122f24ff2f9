package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/course/walkthrough"
	"github.com/iqbook/iqbook/internal/jupyter/toolchain"
)

// namesFolder tells ./FOLDER from a lesson's name.
func namesFolder(arg string) bool {
	return arg == "." || arg == ".." || strings.ContainsRune(filepath.ToSlash(arg), '/')
}

// walkthrough loads a folder that the user named, and adds it to the course.
func (a *App) walkthrough(dir string) (lesson.Lesson, error) {
	if err := a.isWalkthrough(dir); err != nil {
		return lesson.Lesson{}, err
	}
	if i := slices.IndexFunc(a.named, func(l lesson.Lesson) bool { return sameFolder(l.Folder, dir) }); i >= 0 {
		return a.named[i], nil
	}
	l, err := walkthrough.Load(dir, a.build)
	if err != nil {
		return l, err
	}
	if err := a.enlist(l); err != nil {
		return l, err
	}
	if _, err := notebook.Generate(a.Course, l, notebook.Blanks); err != nil {
		return l, err
	}
	a.named = append(a.named, l)
	a.sayItIsAProgram(dir)
	return l, nil
}

func (a *App) isWalkthrough(dir string) error {
	if stat, err := os.Stat(dir); err != nil || !stat.IsDir() {
		return wrongCallf("there is no folder %s; to start a walkthrough there, run `%s new`", dir, a.Name)
	}
	if _, err := os.Lstat(filepath.Join(dir, walkthrough.ManifestFile)); errors.Is(err, fs.ErrNotExist) {
		return wrongCallf("%s is not a walkthrough: it has no %s; `%s new` starts one", dir, walkthrough.ManifestFile, a.Name)
	}
	return nil
}

func (a *App) sayItIsAProgram(dir string) {
	a.say("%s is a program: its cells and Go files run with all your rights. Use someone else's only if you trust it.", dir)
}

func (a *App) build(ctx context.Context, files map[string]string) (string, error) {
	return toolchain.BuildProgram(ctx, a.Source, a.Stderr, files)
}

// enlist adds a walkthrough to the course, in place of the copy that a workshop keeps of it.
func (a *App) enlist(l lesson.Lesson) error {
	manifest := filepath.Join(l.Folder, walkthrough.ManifestFile)
	a.Course = slices.Clone(a.Course)
	at := len(a.Course)
	for i, other := range a.Course {
		if other.Name == l.Name {
			if other.Folder == "" || slices.ContainsFunc(a.named, func(n lesson.Lesson) bool { return n.Name == l.Name }) {
				return fmt.Errorf("another lesson is named %s; change the name in %s, and where %s submits", l.Name, manifest, walkthrough.SourceFile)
			}
			at = i
		} else if file := sharedCapture(l, other); file != "" {
			return fmt.Errorf("the lesson %s also has a capture named %s; rename yours, also in %s and %s", other.Name, file, manifest, walkthrough.SourceFile)
		}
	}
	a.Course = slices.Replace(a.Course, at, min(at+1, len(a.Course)), l)
	return nil
}

// sharedCapture returns a file that two lessons would both write in a workspace, or "".
func sharedCapture(l, other lesson.Lesson) string {
	for _, c := range l.Captures {
		if hasCapture(other, c.File) {
			return c.File
		}
	}
	return ""
}

func hasCapture(l lesson.Lesson, file string) bool {
	return slices.ContainsFunc(l.Captures, func(c lesson.Capture) bool { return strings.EqualFold(c.File, file) })
}

func sameFolder(a, b string) bool {
	first, aErr := os.Stat(a)
	second, bErr := os.Stat(b)
	return aErr == nil && bErr == nil && os.SameFile(first, second)
}
