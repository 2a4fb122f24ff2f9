//go:build linux

package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/iqbook/iqbook/internal/course/check"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/jupyter/toolchain"
	"github.com/iqbook/iqbook/internal/testing/module"
	"github.com/iqbook/iqbook/lessons"
)

// timedCell is a code cell, and how long a learner waits for it.
type timedCell struct {
	name    string
	seconds float64
	ratio   float64 // to a cell that prints one line
}

// cells runs the course a lesson at a time, with its solutions in place.
func (b *bench) cells(ctx context.Context) (result, error) {
	tools, err := ensureTools(ctx)
	if err != nil {
		return result{}, err
	}
	r := result{title: "every code cell of the course, from Run to its last output"}
	course, err := b.besideOneLiners(ctx, &r, tools, lessons.All(), func(l lesson.Lesson) ([]timedCell, error) { return lessonCells(ctx, tools, l) })
	if err != nil {
		return result{}, err
	}
	r.judge("times the one-line cell, for the median cell", median(course, itsRatio), atMost(1.8))
	r.judge("times the one-line cell, for the slowest", course[0].ratio, atMost(15))
	return r, nil
}

// besideOneLiners times some lessons, and returns their cells, slowest first. A fresh notebook of
// one-line cells runs on plain GoNB before and after each, so that both meet the same machine.
func (b *bench) besideOneLiners(ctx context.Context, r *result, tools *toolchain.Toolchain, chosen []lesson.Lesson,
	timeCells func(lesson.Lesson) ([]timedCell, error)) (course []timedCell, err error) {
	before, err := b.oneLiners(ctx, tools.Plain())
	if err != nil {
		return nil, err
	}
	for _, l := range chosen {
		cells, err := timeCells(l)
		if err != nil {
			return nil, err
		}
		after, err := b.oneLiners(ctx, tools.Plain())
		if err != nil {
			return nil, err
		}
		oneLine := median(slices.Concat(before, after), itsSeconds)
		for i := range cells {
			cells[i].ratio = cells[i].seconds / oneLine
		}
		r.figure(l.Name, "median %.3f s of %d cells; one line on plain GoNB %.3f s", median(cells, itsSeconds), len(cells), oneLine)
		course, before = append(course, cells...), after
	}
	r.figure("all", "median %.3f s of %d cells", median(course, itsSeconds), len(course))
	slices.SortFunc(course, func(a, b timedCell) int { return cmp.Compare(b.ratio, a.ratio) })
	for _, cell := range course[:5] {
		r.figure("slow: "+cell.name, "%.3f s, %.1f times one line", cell.seconds, cell.ratio)
	}
	return course, nil
}

// ensureTools sets up the kernel, from the source that main.go embeds for it.
func ensureTools(ctx context.Context) (*toolchain.Toolchain, error) {
	exercises, _ := filepath.Glob("lessons/*/exercises") // the pattern is sound
	source, err := module.Files(slices.Concat(module.ForCells, exercises, []string{"pkg"})...)
	if err != nil {
		return nil, err
	}
	return toolchain.Ensure(ctx, source, os.Stderr)
}

// stopwatch is a check.Executor that keeps the times of its last notebook's cells.
type stopwatch struct {
	tools *toolchain.Toolchain
	cells []timedCell
}

func (s *stopwatch) Execute(ctx context.Context, data []byte, dir string, timeout time.Duration) (toolchain.Run, error) {
	nb, err := notebook.Decode(data)
	if err != nil {
		return toolchain.Run{}, err
	}
	run, err := s.tools.Execute(ctx, data, dir, timeout)
	s.cells = nil
	for i, taken := range run.Seconds {
		if nb.Cells[i].Type == notebook.Code {
			s.cells = append(s.cells, timedCell{name: fmt.Sprintf("%s [%d]", nb.Lesson, len(s.cells)+1), seconds: taken})
		}
	}
	return run, err
}

// lessonCells times a lesson, which must pass its check.
func lessonCells(ctx context.Context, tools *toolchain.Toolchain, l lesson.Lesson) ([]timedCell, error) {
	job, err := check.Lesson(lessons.All(), l, check.Options{Solutions: true})
	if err != nil {
		return nil, err
	}
	watch := &stopwatch{tools: tools}
	check.Run(ctx, watch, []check.Job{job}, check.DefaultTimeout, func(r check.Result) { err = r.Err })
	return watch.cells, err
}

func (b *bench) oneLiners(ctx context.Context, tools *toolchain.Toolchain) ([]timedCell, error) {
	var nb notebook.Notebook
	for i := range 1 + b.runs { // no two alike, or Go would not build again
		nb.Cells = append(nb.Cells, notebook.Cell{Type: notebook.Code, Source: fmt.Sprintf("%%%%\nfmt.Println(%d)", i)})
	}
	data, err := nb.Encode()
	if err != nil {
		return nil, err
	}
	watch := &stopwatch{tools: tools}
	run, err := watch.Execute(ctx, data, b.dir, check.DefaultTimeout)
	if err != nil {
		return nil, err
	}
	if run.Stop != nil {
		return nil, errors.New("a cell that prints one line failed; `go run . check start` may say why")
	}
	return watch.cells[1:], nil // the first is not warm
}

func itsSeconds(cell timedCell) float64 { return cell.seconds }
func itsRatio(cell timedCell) float64   { return cell.ratio }

func median[T any](cells []T, of func(T) float64) float64 {
	sorted := slices.SortedFunc(slices.Values(cells), func(a, b T) int { return cmp.Compare(of(a), of(b)) })
	return of(sorted[len(sorted)/2])
}
