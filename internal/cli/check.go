package cli

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/iqbook/iqbook/internal/base/atomicfile"
	"github.com/iqbook/iqbook/internal/course/check"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/jupyter/toolchain"
)

func (a *App) checkCommand() *cobra.Command {
	var opts check.Options
	var timeout time.Duration
	cmd := &cobra.Command{
		Use:   "check [LESSON, ./FOLDER or FILE.ipynb]...",
		Short: "Run notebooks headlessly, and print each decoded flag",
		Long: "Check runs each lesson or walkthrough in a scratch workspace, and each file in its own folder.\n" +
			"With no arguments it runs the whole course.",
	}
	flags := cmd.Flags()
	flags.BoolVar(&opts.Fresh, "fresh", false, "send a random flag through each lesson")
	flags.Uint64Var(&opts.Seed, "seed", 0, "repeat the --fresh run that printed seed `N`")
	flags.BoolVar(&opts.Solutions, "solutions", false, "put the solutions in place, and require every exercise to pass")
	flags.StringVar(&opts.Originals, "originals", "", "use the original captures in `FOLDER`")
	flags.DurationVar(&timeout, "timeout", check.DefaultTimeout, "fail a cell that runs longer than `TIME`")
	asJSON := flags.Bool("json", false, "print the results as one JSON object")
	junitPath := flags.String("junit", "", "write the results to `FILE`, as JUnit XML")
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if flags.Changed("seed") {
			opts.Fresh = true
		} else {
			opts.Seed = check.NewSeed()
		}
		if len(args) == 0 {
			for _, l := range a.Course {
				args = append(args, l.Name)
			}
		}
		onlyFiles := !slices.ContainsFunc(args, func(arg string) bool { return !a.namesFile(arg) })
		switch {
		case timeout <= 0:
			return wrongCallf("--timeout must be more than zero, such as 90s or 5m")
		case flags.Changed("originals") && opts.Originals == "":
			return wrongCallf("--originals needs a folder")
		case opts.Fresh && opts.Originals != "":
			return wrongCallf("--originals cannot go with --fresh or --seed: an original carries its own flag")
		case onlyFiles && (opts.Fresh || opts.Solutions || opts.Originals != ""):
			return wrongCallf("--fresh, --seed, --solutions and --originals are for lessons and walkthroughs; a file runs as it is")
		}
		var junit *atomicfile.Draft
		if flags.Changed("junit") {
			if junit, err = startJUnit(*junitPath); err != nil {
				return err
			}
			defer junit.Discard()
		}
		results, err := a.checkAll(cmd.Context(), distinct(args), opts, timeout, !*asJSON)
		if results == nil {
			return err
		}
		report := check.NewReport(results, opts)
		if *asJSON {
			err = errors.Join(err, a.printJSON(report))
		}
		if junit != nil {
			err = errors.Join(err, commitJUnit(junit, report))
		}
		return err
	}
	return cmd
}

// startJUnit drafts a report, which replaces an earlier report and nothing else.
func startJUnit(path string) (*atomicfile.Draft, error) {
	draft, err := startOutput("--junit", path, "", true)
	if err != nil {
		return nil, err
	}
	if earlier, err := os.Open(path); err == nil {
		defer func() { _ = earlier.Close() }()
		const opening = 256 // bytes, which hold a report's first element
		if start, _ := io.ReadAll(io.LimitReader(earlier, opening)); len(start) > 0 && !bytes.Contains(start, []byte("<testsuite")) {
			draft.Discard()
			return nil, wrongCallf("%s exists, and is not a JUnit report; give --junit another name to write to", path)
		}
	}
	return draft, nil
}

func commitJUnit(draft *atomicfile.Draft, report check.Report) error {
	data, err := report.JUnit()
	if err == nil {
		_, err = draft.Write(data)
	}
	if err != nil {
		return err
	}
	return draft.Commit()
}

// namesFile tells a notebook's path from a walkthrough's folder, and from a lesson's name, mistyped or not.
func (a *App) namesFile(arg string) bool {
	if slices.ContainsFunc(a.Course, func(l lesson.Lesson) bool { return l.Name == arg }) {
		return false
	}
	if info, err := os.Stat(arg); err == nil {
		return !info.IsDir()
	}
	return strings.EqualFold(filepath.Ext(arg), ".ipynb")
}

// checkAll returns a result for each argument, even if nothing could run, unless the call is wrong.
// It finds every bad argument before any set-up.
func (a *App) checkAll(ctx context.Context, args []string, opts check.Options, timeout time.Duration, printFlags bool) ([]check.Result, error) {
	jobs, faults := make([]check.Job, len(args)), make([]error, len(args))
	for i, arg := range args {
		jobs[i], faults[i] = a.checkJob(arg, opts)
		if _, wrong := errors.AsType[wrongCall](faults[i]); wrong {
			return nil, faults[i]
		}
		jobs[i].Name = cmp.Or(jobs[i].Name, arg)
	}
	results := make([]check.Result, 0, len(args))
	err := errors.Join(faults...)
	if err == nil {
		err = a.runChecks(ctx, jobs, timeout, func(r check.Result) {
			if r.Err == nil && printFlags {
				a.result("%s: %s", r.Job.Name, cmp.Or(r.Flag, "ok"))
			} else if r.Err != nil && r.Job.Fresh && ctx.Err() == nil {
				a.sayHowToRepeat(args[len(results)], r.Job.Name, opts)
			}
			for _, note := range r.Notes {
				a.say("  %s: %s", r.Job.Name, note)
			}
			results = append(results, r)
		})
	}
	for i := len(results); i < len(args); i++ {
		results = append(results, check.Result{Job: jobs[i], Err: cmp.Or(faults[i], fmt.Errorf("not run: %w", err))})
	}
	return results, err
}

func (a *App) checkJob(arg string, opts check.Options) (check.Job, error) {
	if a.namesFile(arg) {
		return check.File(arg)
	}
	l, err := a.lesson(arg)
	if err != nil {
		return check.Job{}, err
	}
	return check.Lesson(a.Course, l, opts)
}

// runChecks sets up, runs the jobs and prints their failures. It passes every result on to report.
func (a *App) runChecks(ctx context.Context, jobs []check.Job, timeout time.Duration, report func(check.Result)) error {
	tools, err := toolchain.Ensure(ctx, a.Source, a.Stderr)
	if err != nil {
		return err
	}
	var names, failed []string
	for _, job := range jobs {
		names = append(names, job.Name)
		if job.Note != "" {
			a.say("%s", job.Note)
		}
	}
	a.say("Running %s", strings.Join(names, ", "))
	check.Run(ctx, tools, jobs, timeout, func(r check.Result) {
		if r.Err != nil {
			failed = append(failed, r.Job.Name)
			if ctx.Err() == nil {
				a.say("FAIL %v", r.Err)
			}
		}
		report(r)
	})
	if len(failed) > 0 {
		return fmt.Errorf("%d of %d failed: %s", len(failed), len(jobs), strings.Join(failed, ", "))
	}
	return nil
}

// runAsShipped checks lessons on our own captures, and hands over each that passes.
func (a *App) runAsShipped(ctx context.Context, lessons []lesson.Lesson, passed func(check.Result)) (err error) {
	jobs := make([]check.Job, len(lessons))
	for i, l := range lessons {
		if jobs[i], err = check.Lesson(a.Course, l, check.Options{}); err != nil {
			return err
		}
	}
	return a.runChecks(ctx, jobs, check.DefaultTimeout, func(r check.Result) {
		if r.Err == nil {
			passed(r)
		}
	})
}

func (a *App) sayHowToRepeat(arg, name string, opts check.Options) {
	repeat := fmt.Sprintf("%s check %s --fresh --seed %d", a.Name, shellWord(arg), opts.Seed)
	if opts.Solutions {
		repeat += " --solutions"
	}
	a.say("  The fresh flag was %s. To repeat the run: %s", check.FreshSignal(opts.Seed, name).Message, repeat)
}
