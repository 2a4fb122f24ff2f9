// Package livepage builds the site, and works its lessons in a browser, for tests and the benchmark.
package livepage

import (
	"context"
	"errors"
	"io"
	"path/filepath"

	"github.com/iqbook/iqbook/docs"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/site"
	"github.com/iqbook/iqbook/internal/testing/module"
)

// Build writes a site of some of the course's lessons into dir. It runs none: the outputs are those in notebooks/.
func Build(ctx context.Context, dir string, course, offered []lesson.Lesson, log io.Writer) error {
	source, err := module.Files("go.mod", "go.sum", "pkg", "lessons", "internal")
	var executed []site.Lesson
	for _, l := range offered {
		nb, readErr := Published(course, l)
		executed, err = append(executed, site.Lesson{Lesson: l, File: notebook.FileNames(course)[l.Name], Notebook: nb}), errors.Join(err, readErr)
	}
	if err != nil {
		return err
	}
	builder, err := site.NewBuilder(ctx, dir, site.Source{Course: course, Pages: docs.ForLearners, Module: source}, log)
	if err != nil {
		return err
	}
	return builder.Build(ctx, executed)
}

// Published returns a lesson's notebook with the outputs that GoNB gave its copy in
// notebooks/, whose prose will not do: it has other links, and lacks most hints.
func Published(course []lesson.Lesson, l lesson.Lesson) (*notebook.Notebook, error) {
	published, readErr := notebook.Read(filepath.Join(module.Root, "notebooks", notebook.FileNames(course)[l.Name]))
	nb, err := notebook.Generate(course, l, notebook.Blanks)
	if err = errors.Join(err, readErr); err != nil {
		return nil, err
	}
	outputs := map[string][]notebook.Output{}
	for _, cell := range published.Cells {
		outputs[cell.Source] = append(outputs[cell.Source], cell.Outputs...)
	}
	for i, cell := range nb.Cells {
		nb.Cells[i].Outputs = outputs[cell.Source]
	}
	return nb, nil
}
