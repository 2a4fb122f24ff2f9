package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/iqbook/iqbook/internal/class/roster"
	"github.com/iqbook/iqbook/internal/class/workshop"
)

func (a *App) workshopGradeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "grade [ANSWERS]",
		Short: "Report who solved what, from the workspaces, a CSV of people and flags, or both",
		Args:  cobra.MaximumNArgs(1),
	}
	workshopDir := a.addWorkshopDirFlag(cmd)
	asJSON := cmd.Flags().Bool("json", false, "print one JSON object")
	csvPath := cmd.Flags().String("csv", "", "also write the grades to `FILE`, for a spreadsheet")
	force := cmd.Flags().Bool("force", false, "let --csv replace an existing file")
	merge := cmd.Flags().Bool("merge", false, "grade the workspaces as well as ANSWERS, so that a flag counts from either")
	users := cmd.Flags().String("users", "", "read ANSWERS as CTFd's submissions, with its table of users in `FILE`")
	times := cmd.Flags().Bool("times", false, "also list each exercise, receiver and flag, with its time")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		dir, err := workshopDir()
		if err != nil {
			return err
		}
		if len(args) == 0 && (*merge || *users != "") {
			return wrongCallf("--merge and --users need a file of ANSWERS")
		}
		report, err := a.grade(cmd.Context(), dir, args, *users, *merge)
		if err != nil {
			return err
		}
		if cmd.Flags().Changed("csv") {
			if err := a.writeGrades(report, *csvPath, strings.Join(args, ""), *users, *force); err != nil {
				return err
			}
		}
		for _, note := range report.Notes {
			a.say("%s", note)
		}
		if *asJSON {
			return a.printJSON(report)
		}
		a.printScores(report)
		if *times {
			a.printTimes(report)
		}
		a.printStuck(report)
		a.printFindings("Flags that belong to someone else, and do not count:", report.Copied)
		a.printFindings("Names that are not in the workshop:", report.UnknownNames)
		a.printFindings("Flags that are no one's:", report.UnknownFlags)
		return nil
	}
	return cmd
}

func (a *App) grade(ctx context.Context, dir string, args []string, users string, merge bool) (workshop.Report, error) {
	if len(args) == 0 {
		return workshop.GradeFolders(ctx, dir, a.Course)
	}
	read := roster.ReadAnswers
	if users != "" {
		read = func(path string) (roster.Sheet, error) { return roster.ReadCTFd(path, users) }
	}
	entries, err := a.readSheet(read, args[0])
	switch {
	case errors.Is(err, roster.ErrNeedsUsers):
		return workshop.Report{}, fmt.Errorf(`%w; export its table "users" too, and give that with --users`, err)
	case err != nil:
		return workshop.Report{}, err
	case merge:
		return workshop.GradeFolders(ctx, dir, a.Course, entries...)
	}
	return workshop.GradeAnswers(dir, a.Course, entries)
}

func (a *App) writeGrades(report workshop.Report, path, answers, users string, force bool) error {
	if err := checkOutput(path, true, users); err != nil {
		return err
	}
	draft, err := startOutput("--csv", path, answers, force)
	if err != nil {
		return err
	}
	defer draft.Discard()
	if err := report.WriteCSV(draft); err != nil {
		return err
	}
	if err := draft.Commit(); err != nil {
		return err
	}
	a.say("Wrote %s", path)
	return nil
}

func (a *App) printScores(report workshop.Report) {
	list := func(items []string) string { return cmp.Or(strings.Join(items, ", "), "-") }
	withReceivers, withExercises := len(report.Receivers) > 0, len(report.Exercises) > 0
	row := func(name, solved, flags, receivers, exercises, status string) []string {
		cells := []string{name, solved, flags}
		if withReceivers {
			cells = append(cells, receivers)
		}
		if withExercises {
			cells = append(cells, exercises)
		}
		return append(cells, status)
	}
	rows := [][]string{row("Name", "Solved", "Flags", "Receivers*", "Exercises*", "Status")}
	for _, p := range report.Participants {
		exercises := fmt.Sprintf("%d of %d", len(p.Exercises), len(report.Exercises))
		status := string(p.Status)
		if len(p.Skipped) > 0 {
			status += fmt.Sprintf(", skipped %d", len(p.Skipped))
		}
		rows = append(rows, row(p.Label, fmt.Sprintf("%d of %d", p.Solved, len(report.Challenges)), list(p.Challenges), list(p.Receivers), exercises, status))
	}
	a.printTable(rows)
	if withReceivers || withExercises {
		a.result("* The workspace's own word, which nothing proves.")
	}
	if len(report.Shared) > 0 {
		a.result("Everyone has the same flag in %s, so copying cannot be seen there.", list(report.Shared))
	}
}

func (a *App) printTimes(report workshop.Report) {
	rows := [][]string{{"Name", "Lesson", "Step", "Time (UTC)", "Known by"}}
	for _, p := range report.Participants {
		for _, d := range p.Done {
			when, by := "-", "their own flag"
			if !d.Time.IsZero() {
				when = d.Time.Format(time.DateTime)
			}
			if d.OwnWord {
				by = "the workspace's own word"
			} else if slices.Contains(report.Shared, d.Lesson) {
				by = "a shared flag"
			}
			rows = append(rows, []string{p.Label, d.Lesson, d.Step, when, by})
		}
	}
	a.printSection("What was done, and when by their own clocks:", rows)
}

func (a *App) printStuck(report workshop.Report) {
	rows := [][]string{{"Lesson", "Step", "Done", "Stuck", "Who"}}
	for _, s := range report.Steps {
		if len(s.Stuck) > 0 {
			rows = append(rows, []string{s.Lesson, s.Step, fmt.Sprint(s.Done), fmt.Sprint(len(s.Stuck)), firstFew(s.Stuck)})
		}
	}
	a.printSection("Where the room is stuck:", rows)
	if n := len(report.NotStarted); n > 0 {
		a.result("")
		a.result("Not started (%d): %s", n, firstFew(report.NotStarted))
	}
}

func firstFew(names []string) string {
	const most = 4
	if len(names) > most {
		return strings.Join(names[:most], "; ") + "; …"
	}
	return strings.Join(names, "; ")
}

func (a *App) printFindings(title string, findings []workshop.Finding) {
	rows := [][]string{{"Submitted by", "Flag", "Belongs to"}}
	for _, f := range findings {
		by, owner := f.Name, "-"
		if f.Line > 0 {
			by += fmt.Sprintf(" (line %d)", f.Line)
		}
		if f.Owner != "" {
			owner = fmt.Sprintf("%s (%s)", f.Owner, f.Challenge)
		}
		rows = append(rows, []string{by, f.Flag, owner})
	}
	a.printSection(title, rows)
}

// printSection prints nothing of a table that has only its header.
func (a *App) printSection(title string, rows [][]string) {
	if len(rows) > 1 {
		a.result("")
		a.result("%s", title)
		a.printTable(rows)
	}
}

// rosterCommands are those of `workshop` that are about its people.
func (a *App) rosterCommands() []*cobra.Command {
	return []*cobra.Command{a.workshopGradeCommand(), a.workshopRenameCommand(), a.workshopRemoveCommand()}
}
