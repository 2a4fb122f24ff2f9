package cli

import (
	"encoding/json"
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/iqbook/iqbook/internal/notebook"
	"github.com/iqbook/iqbook/internal/progress"
)

func (a *App) progressCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "progress",
		Short: "Show what you have solved, and what comes next",
		Args:  takes(),
	}
	dir := addDirFlag(cmd)
	asJSON := cmd.Flags().Bool("json", false, "print one JSON object")
	cmd.RunE = func(*cobra.Command, []string) error {
		path, err := dir.path()
		if err != nil {
			return err
		}
		outline, err := notebook.Outline(a.Course)
		if err != nil {
			return err
		}
		summary, err := progress.Summarise(path, outline)
		if err != nil {
			return err
		}
		if _, err := progress.LoadOutline(path); err != nil {
			a.say("%s is not a workspace yet. To start: %s", path, a.command(dir, "lab"))
		}
		if *asJSON {
			return json.NewEncoder(a.Stdout).Encode(summary)
		}
		a.printProgress(summary)
		return nil
	}
	return cmd
}

func (a *App) printProgress(summary progress.Summary) {
	var table strings.Builder
	columns := tabwriter.NewWriter(&table, 0, 0, 3, ' ', 0)
	fmt.Fprintln(columns, strings.Join(progress.Header, "\t"))
	for _, l := range summary.Lessons {
		fmt.Fprintln(columns, strings.Join(l.Row(), "\t"))
	}
	_ = columns.Flush() // writing to memory cannot fail
	for line := range strings.Lines(table.String() + "\n" + summary.Totals() + "\n" + summary.Advice()) {
		a.result("%s", strings.TrimRight(line, " \n"))
	}
}
