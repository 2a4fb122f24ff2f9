// Package check runs notebooks headlessly and judges what they did.
package check

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"time"

	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/jupyter/toolchain"
)

// DefaultTimeout is how long a cell may run. It allows for a busy machine.
const DefaultTimeout = 2 * time.Minute

// Executor runs a notebook on the kernel, as [toolchain.Toolchain] does.
type Executor interface {
	Execute(ctx context.Context, notebook []byte, dir string, cellTimeout time.Duration) (toolchain.Run, error)
}

// Job is a notebook that is ready to run. [Lesson] and [File] make one.
type Job struct {
	Name string // the lesson's name, or the file's path
	Note string // what the user should know of how it is checked, if anything
	// Fresh says that a random flag is sent through it, which it cannot know beforehand.
	Fresh bool

	title    string // what a failure calls the notebook
	notebook *notebook.Notebook
	// stage provides the folder to run in; release may be nil.
	stage func(context.Context) (dir string, release func(), err error)
	// judge has the last word on a notebook whose cells all did what they declare.
	judge func(executed *notebook.Notebook, dir string) (flag string, notes []string, err error)
}

// Result is the outcome of a job.
type Result struct {
	Job  Job
	Err  error // a *Failure if the notebook is at fault
	Took time.Duration

	// The rest is set if Err is nil.
	Flag     string             // what it decoded; empty for a file that submits nothing
	Notes    []string           // what the pass does not prove, a sentence or two each
	Executed *notebook.Notebook // with its outputs, tidied
}

// Run runs the jobs, as many at once as there are cores, and passes each
// result to report in the jobs' order. A failure stops no other job.
func Run(ctx context.Context, executor Executor, jobs []Job, cellTimeout time.Duration, report func(Result)) {
	queue := make(chan int, len(jobs))
	results := make([]chan Result, len(jobs))
	for i := range jobs {
		queue <- i
		results[i] = make(chan Result, 1)
	}
	close(queue)
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(jobs)) {
		workers.Go(func() {
			for i := range queue {
				start := time.Now()
				result, err := jobs[i].run(ctx, executor, cellTimeout)
				result.Job, result.Err, result.Took = jobs[i], err, time.Since(start)
				results[i] <- result
			}
		})
	}
	for _, result := range results {
		report(<-result)
	}
	workers.Wait()
}

func (j Job) run(ctx context.Context, executor Executor, cellTimeout time.Duration) (Result, error) {
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	dir, release, err := j.stage(ctx)
	if release != nil {
		defer release()
	}
	if err != nil {
		return Result{}, fmt.Errorf("%s: %w", j.title, err)
	}
	executed, stop, err := j.execute(ctx, executor, dir, cellTimeout)
	if err != nil {
		return Result{}, fmt.Errorf("%s: %w", j.title, err)
	}
	if err := j.judgeCells(executed, stop, cellTimeout); err != nil {
		return Result{}, err
	}
	flag, notes, err := j.judge(executed, dir)
	if err != nil {
		return Result{}, err
	}
	executed.Tidy(machineFolders(dir)...)
	return Result{Flag: flag, Notes: notes, Executed: executed}, nil
}

// execute returns the job's own cells, with the outputs that the kernel gave them.
func (j Job) execute(ctx context.Context, executor Executor, dir string, cellTimeout time.Duration) (*notebook.Notebook, *toolchain.Stop, error) {
	data, err := j.notebook.Encode()
	if err != nil {
		return nil, nil, err
	}
	run, err := executor.Execute(ctx, data, dir, cellTimeout)
	if err != nil {
		return nil, nil, err
	}
	executed, err := notebook.Decode(run.Notebook)
	if err != nil {
		return nil, nil, fmt.Errorf("what Jupyter returned %w", err)
	}
	if len(executed.Cells) != len(j.notebook.Cells) {
		return nil, nil, fmt.Errorf("sent %d cells to Jupyter, and got %d back", len(j.notebook.Cells), len(executed.Cells))
	}
	return executed, run.Stop, nil
}

// machineFolders lists, the most particular first, the folders that an output should not name.
func machineFolders(dir string) []string {
	folders := []string{dir}
	if resolved, err := filepath.EvalSymlinks(dir); err == nil && resolved != dir {
		folders = []string{resolved, dir}
	}
	if cache, err := os.UserCacheDir(); err == nil {
		folders = append(folders, cache)
	}
	return folders
}
