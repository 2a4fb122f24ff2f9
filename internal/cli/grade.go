package cli

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/iqbook/iqbook/internal/class/roster"
	"github.com/iqbook/iqbook/internal/class/workshop"
)

func (a *App) workshopGradeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "grade [ANSWERS]",
		Short: "Report who solved what, from the workspaces or from a CSV of names and flags",
		Args:  cobra.MaximumNArgs(1),
	}
	workshopDir := a.addWorkshopDirFlag(cmd)
	asJSON := cmd.Flags().Bool("json", false, "print one JSON object")
	csvPath := cmd.Flags().String("csv", "", "also write the grades to `FILE`, for a spreadsheet")
	force := cmd.Flags().Bool("force", false, "let --csv replace an existing file")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		dir, err := workshopDir()
		if err != nil {
			return err
		}
		report, err := a.grade(cmd.Context(), dir, args)
		if err != nil {
			return err
		}
		if cmd.Flags().Changed("csv") {
			if err := a.writeGrades(report, *csvPath, strings.Join(args, ""), *force); err != nil {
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
		a.printStuck(report)
		a.printFindings("Flags that belong to someone else, and do not count:", report.Copied)
		a.printFindings("Names that are not in the workshop:", report.UnknownNames)
		a.printFindings("Flags that are no one's:", report.UnknownFlags)
		return nil
	}
	return cmd
}

func (a *App) grade(ctx context.Context, dir string, args []string) (workshop.Report, error) {
	if len(args) == 0 {
		return workshop.GradeFolders(ctx, dir, a.Course)
	}
	entries, err := a.readSheet(roster.ReadAnswers, args[0])
	if err != nil {
		return workshop.Report{}, err
	}
	return workshop.GradeAnswers(dir, a.Course, entries)
}

func (a *App) writeGrades(report workshop.Report, path, answers string, force bool) error {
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
	rows := [][]string{{"Name", "Solved", "Flags"}}
	withReceivers := len(report.Receivers) > 0
	if withReceivers {
		rows[0] = append(rows[0], "Receivers")
	}
	for _, p := range report.Participants {
		row := []string{p.Name, fmt.Sprintf("%d of %d", p.Solved, len(report.Challenges)), cmp.Or(strings.Join(p.Challenges, ", "), "-")}
		if withReceivers {
			row = append(row, cmp.Or(strings.Join(p.Receivers, ", "), "-"))
		}
		rows = append(rows, row)
	}
	a.printTable(rows)
}

func (a *App) printStuck(report workshop.Report) {
	const mostNames = 4
	rows := [][]string{{"Lesson", "Step", "Done", "Stuck", "Who"}}
	for _, s := range report.Steps {
		if len(s.Stuck) == 0 {
			continue
		}
		who := strings.Join(s.Stuck[:min(len(s.Stuck), mostNames)], "; ")
		if len(s.Stuck) > mostNames {
			who += "; …"
		}
		rows = append(rows, []string{s.Lesson, s.Step, fmt.Sprint(s.Done), fmt.Sprint(len(s.Stuck)), who})
	}
	a.printSection("Where the room is stuck:", rows)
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
func (a *App) rosterCommands() []*cobra.Command { return []*cobra.Command{a.workshopGradeCommand()} }
