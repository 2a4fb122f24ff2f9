// Package site turns executed lessons into a static web site, with Sphinx, whose cells run in the browser.
package site

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/base/progress"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/jupyter/pyenv"
	"github.com/iqbook/iqbook/internal/site/live"
	"github.com/iqbook/iqbook/internal/system/cache"
	"github.com/iqbook/iqbook/internal/system/proc"
)

//go:embed sphinx
var project embed.FS

var generator = pyenv.Env{
	Title:       "Sphinx",
	LeastPython: pyenv.Python3(11),
	Packages: []pyenv.Package{
		{Name: "sphinx", Version: "8.2.3"},
		{Name: "myst-parser", Version: "5.0.0"},
		{Name: "furo", Version: "2024.8.6"},
		{Name: "latex2mathml", Version: "3.77.0"},
	},
}

// Source is what a site is made from, beside its lessons' outputs.
type Source struct {
	Course []lesson.Lesson
	Pages  fs.FS // Markdown files
	Module fs.FS // all of iqbook's source
}

// Builder writes the site into one folder.
type Builder struct {
	dir    string
	source Source
	python string
	live   *live.Builder
}

// NewBuilder installs Sphinx if it is missing. dir must be missing or empty,
// or hold an earlier site, so that nothing else is ever lost.
func NewBuilder(ctx context.Context, dir string, source Source, log io.Writer) (*Builder, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	if _, err := earlierFiles(dir); err != nil {
		return nil, err
	}
	c, err := cache.Open(log)
	if err != nil {
		return nil, err
	}
	b := &Builder{dir: dir, source: source}
	if b.python, err = generator.Install(ctx, c); err != nil {
		return nil, err
	}
	b.live, err = live.NewBuilder(ctx, source.Module, log)
	return b, err
}

// edition identifies the site that would be built of these lessons.
func (b *Builder) edition(offered []lesson.Lesson) []byte {
	made := []byte(b.live.Edition())
	for _, l := range offered {
		made = fmt.Appendf(made, " %q %q", l.Name, l.Source)
	}
	names, _ := fs.Glob(b.source.Pages, "*.md") // the pattern is sound
	for _, name := range names {
		text, _ := fs.ReadFile(b.source.Pages, name) // Build would say why not
		made = append(made, text...)
	}
	return []byte(answers.Digest(made) + "\n")
}

// IsBuilt reports whether the folder holds, whole, what Build would write of these lessons.
func (b *Builder) IsBuilt(offered []lesson.Lesson) bool {
	if slices.ContainsFunc(offered, func(l lesson.Lesson) bool { return l.Folder != "" }) {
		return false // its captures may have changed
	}
	files, _ := earlierFiles(b.dir)
	found, _ := os.ReadFile(filepath.Join(b.dir, editionFile))
	return slices.Equal(found, b.edition(offered)) && !slices.ContainsFunc(files, func(name string) bool {
		_, err := os.Stat(filepath.Join(b.dir, name))
		return err != nil
	})
}

// Build writes the lessons and the pages as a site. A link to any other lesson becomes plain text.
func (b *Builder) Build(ctx context.Context, lessons []Lesson) error {
	scratch, err := os.MkdirTemp("", "iqbook-site-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	source, built := filepath.Join(scratch, "sphinx"), filepath.Join(scratch, "html")
	var offered []lesson.Lesson
	var solved []live.Lesson
	for _, l := range lessons {
		nb, err := notebook.Generate(b.source.Course, l.Lesson, notebook.Solutions)
		if err != nil {
			return err
		}
		offered, solved = append(offered, l.Lesson), append(solved, live.Lesson{Lesson: l.Lesson, Solved: nb})
	}
	outline, err := b.outline(lessons)
	if err != nil {
		return err
	}
	parts, err := b.live.Build(ctx, built, solved, outline)
	if err != nil {
		return err
	}
	err = errors.Join(os.CopyFS(scratch, project), copyPages(source, os.DirFS(source), offered), copyPages(source, b.source.Pages, offered),
		os.WriteFile(filepath.Join(built, editionFile), b.edition(offered), 0o666))
	for i, l := range lessons {
		toolbar, toolbarErr := l.toolbar(parts, parts.Needs(solved[i]))
		page := notebook.Fenced("{raw} html", toolbar) + "\n\n" + l.markdown(offered)
		err = errors.Join(err, toolbarErr, os.WriteFile(filepath.Join(source, l.stem()+".md"), []byte(page), 0o666))
	}
	if err != nil {
		return err
	}
	// -W makes a link that leads nowhere an error.
	sphinx := exec.Command(b.python, "-I", "-m", "sphinx", "-q", "-W", "-d", filepath.Join(scratch, "doctrees"), source, built)
	if _, err := proc.Output(ctx, sphinx); err != nil {
		return fmt.Errorf("building the site: %w", err)
	}
	return install(built, b.dir)
}

// outline lists what there is to solve in the lessons, with their pages in place of notebooks.
func (b *Builder) outline(lessons []Lesson) (offered progress.Outline, err error) {
	all, err := notebook.Outline(b.source.Course)
	for _, entry := range all {
		if at := slices.IndexFunc(lessons, func(l Lesson) bool { return l.Name == entry.Name }); at >= 0 {
			entry.Notebook = lessons[at].stem() + ".html"
			offered = append(offered, entry)
		}
	}
	return offered, err
}

// aboutTheCourse matches what the first page leaves out of a site that has only walkthroughs.
var aboutTheCourse = regexp.MustCompile(`(?s)<!-- the course -->.*?<!-- end -->`)

// copyPages writes pages into dir, with their links to notebooks made links to pages.
func copyPages(dir string, pages fs.FS, offered []lesson.Lesson) error {
	names, err := fs.Glob(pages, "*.md")
	for _, name := range names {
		text, readErr := fs.ReadFile(pages, name)
		if !slices.ContainsFunc(offered, func(l lesson.Lesson) bool { return l.Folder == "" }) {
			text = aboutTheCourse.ReplaceAll(text, nil)
		}
		page := linkToPages(notebook.Beside(string(text)), offered)
		err = errors.Join(err, readErr, os.WriteFile(filepath.Join(dir, name), []byte(page), 0o666))
	}
	return err
}
