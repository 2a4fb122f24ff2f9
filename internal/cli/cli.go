// Package cli is the iqbook command line.
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/walkthrough"
	"github.com/iqbook/iqbook/internal/system/terminal"
)

// Exit codes.
const (
	exitSuccess   = 0
	exitFailure   = 1
	exitWrongCall = 2
)

// App is the command, and all that it takes from the world outside.
type App struct {
	Course []lesson.Lesson
	Source fs.FS  // the module's files that cells import
	Module fs.FS  // all that a site is built from
	Pages  fs.FS  // the reference pages that lessons link to
	Name   string // what the user typed to start it; see Invocation

	Stdout, Stderr io.Writer

	named      []lesson.Lesson // the walkthroughs that the command line names
	afterwards func() error    // is called once the command has run, even if that failed

	unprinted error // why a result could not be written
	lost      error // why a radio's samples ended early, which fails a command only once it has used them
}

// Run carries out one command line, and returns the exit code.
func (a *App) Run(ctx context.Context, args []string) int {
	root := &cobra.Command{
		Use:           "iqbook",
		Short:         "A workbook of Go notebooks that teaches software radio",
		Annotations:   map[string]string{cobra.CommandDisplayNameAnnotation: a.Name},
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.Flags().Bool("version", false, "print the release or commit, and the versions of the stored formats")
	root.SetVersionTemplate("{{.Version}}")
	root.CompletionOptions.HiddenDefaultCmd = true
	root.AddCommand(a.labCommand(), a.checkCommand(), a.fetchCommand(), a.resetCommand(), a.progressCommand(), a.solveCommand(),
		a.decodeCommand(), a.infoCommand(), a.convertCommand(), a.siteCommand(), a.workshopCommand(), a.notebooksCommand())
	root.AddCommand(a.newCommand(), a.airCommand(), a.listenCommand())
	root.AddCommand(a.carryingCommands()...)
	root.SetHelpCommand(helpCommand())
	root.SetArgs(append([]string{}, args...)) // given nil, cobra reads os.Args
	root.SetOut(a.Stdout)
	root.SetErr(a.Stderr)

	// Whatever goes wrong before a command starts is a wrong call.
	started := false
	root.PersistentPreRun = func(*cobra.Command, []string) { started = true }
	cmd, err := root.ExecuteContextC(ctx)
	if a.afterwards != nil {
		err = errors.Join(err, a.afterwards())
	}
	if err = cmp.Or(err, a.unprinted); a.lost != nil {
		err = errors.Join(err, a.lost)
	} else if err == nil {
		return exitSuccess
	}
	if _, own := errors.AsType[uninterrupted](err); ctx.Err() != nil && !own {
		err = errors.New("interrupted")
	}
	a.say("iqbook: %s", strings.TrimSpace(err.Error()))
	if _, wrong := errors.AsType[wrongCall](err); wrong || !started {
		a.say("Run `%s --help` for usage.", cmd.CommandPath())
		return exitWrongCall
	}
	return exitFailure
}

// helpCommand differs from cobra's in that an unknown topic is a wrong call.
func helpCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "help [COMMAND]",
		Short: "Explain a command",
		RunE: func(cmd *cobra.Command, args []string) error {
			topic, _, err := cmd.Root().Find(args)
			if err != nil {
				return wrongCall{err}
			}
			topic.InitDefaultHelpFlag()
			return topic.Help()
		},
	}
}

// wrongCall is a mistake in the command line.
type wrongCall struct{ error }

func wrongCallf(format string, args ...any) error { return wrongCall{fmt.Errorf(format, args...)} }

// takes is cobra.ExactArgs with an error that names the arguments.
func takes(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return fmt.Errorf("%s needs %s", cmd.Name(), strings.Join(names, " and "))
		case len(args) > len(names):
			return fmt.Errorf("%s has no use for the argument %q", cmd.Name(), args[len(names)])
		}
		return nil
	}
}

// lesson finds a lesson by its name, or loads ./FOLDER and adds it to a.Course.
func (a *App) lesson(name string) (lesson.Lesson, error) {
	if namesFolder(name) {
		return a.walkthrough(name)
	}
	var known []string
	for _, l := range a.Course {
		if l.Name == name {
			return l, nil
		}
		known = append(known, l.Name)
	}
	if _, err := os.Stat(filepath.Join(name, walkthrough.ManifestFile)); err == nil && name != "" {
		return lesson.Lesson{}, wrongCallf("unknown lesson %q; for the walkthrough in that folder, write ./%s", name, name)
	}
	return lesson.Lesson{}, wrongCallf("unknown lesson %q; the lessons are: %s", name, strings.Join(known, ", "))
}

// lessons returns the named lessons, or with no names the whole course.
func (a *App) lessons(names []string) ([]lesson.Lesson, error) {
	if len(names) == 0 {
		return slices.Clone(a.Course), nil
	}
	var chosen []lesson.Lesson
	for _, name := range distinct(names) {
		l, err := a.lesson(name)
		if err != nil {
			return nil, err
		}
		// Two paths may name one folder.
		chosen = append(slices.DeleteFunc(chosen, func(c lesson.Lesson) bool { return c.Name == l.Name }), l)
	}
	return chosen, nil
}

func distinct(names []string) []string {
	var kept []string
	for _, name := range names {
		if !slices.Contains(kept, name) {
			kept = append(kept, name)
		}
	}
	return kept
}

// say tells the user something that is not a result.
func (a *App) say(format string, args ...any) {
	fmt.Fprintln(a.Stderr, terminal.Text(fmt.Sprintf(format, args...)))
}

// result prints one line of what the command was asked for.
func (a *App) result(format string, args ...any) {
	_, err := fmt.Fprintln(a.Stdout, terminal.Line(fmt.Sprintf(format, args...)))
	if err != nil && !errors.Is(err, syscall.EPIPE) { // a reader such as head may stop early
		a.unprinted = fmt.Errorf("cannot print the result: %w", err)
	}
}
