package cli

import (
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/iqbook/iqbook/internal/class/roster"
	"github.com/iqbook/iqbook/internal/class/workshop"
)

func (a *App) workshopCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "workshop",
		Short: "Make workspaces with personal flags for a class, and grade them",
		Args:  cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return wrongCallf("workshop needs a command: new, pack, collect, hub, grade, rename or remove")
		},
	}
	cmd.AddCommand(a.workshopNewCommand(), a.workshopPackCommand(), a.workshopCollectCommand(), a.workshopHubCommand())
	cmd.AddCommand(a.rosterCommands()...)
	return cmd
}

func (a *App) workshopNewCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "new ROSTER",
		Short: "Make a workspace for each name on a roster, or add what is missing",
		Args:  takes("ROSTER"),
	}
	workshopDir := a.addWorkshopDirFlag(cmd)
	names := cmd.Flags().StringSlice("lesson", nil, "include the lesson `NAME`; repeat it for more (default: all, or those of the last run)")
	solutions := cmd.Flags().Bool("solutions", false, "put the worked solutions in the notebooks")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		dir, err := workshopDir()
		if err != nil {
			return err
		}
		plan := workshop.Plan{Pages: a.Pages, Log: a.Stderr}
		if cmd.Flags().Changed("lesson") {
			if len(*names) == 0 {
				return wrongCallf("--lesson needs a lesson's name")
			}
			if plan.Lessons, err = a.lessons(*names); err != nil {
				return err
			}
		}
		if cmd.Flags().Changed("solutions") {
			plan.Solutions = solutions
		}
		if plan.Roster, err = a.readSheet(roster.ReadNames, args[0]); err != nil {
			return err
		}
		plan.Course = a.Course // with any walkthrough that was named
		seats, err := workshop.New(cmd.Context(), dir, plan)
		if seats == nil {
			return err
		}
		rows := [][]string{{"Name", "Folder", "Status"}}
		for _, seat := range seats {
			rows = append(rows, []string{seat.Name, seat.Folder, string(seat.Status)})
		}
		a.printTable(rows)
		private := filepath.Join(dir, workshop.CTFdPath)
		a.say("Give each person their own folder, to open with: %s lab --dir FOLDER", a.Name)
		a.say("For laptops, `%s workshop pack` makes each a file to send.", a.Name)
		a.say("Keep %s to yourself, and back it up. It holds the secret, and %s for CTFd.", filepath.Dir(private), filepath.Base(private))
		return err
	}
	return cmd
}

func (a *App) readSheet(read func(string) (roster.Sheet, error), path string) ([]roster.Entry, error) {
	sheet, err := read(path)
	for _, note := range sheet.Notes {
		a.say("%s: %s", path, note)
	}
	return sheet.Entries, err
}
