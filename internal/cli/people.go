package cli

import (
	"errors"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/iqbook/iqbook/internal/class/workshop"
)

func (a *App) workshopRenameCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "rename WHO [NAME]",
		Short: "Correct a participant's name, address or ID; their folder and flags stay",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) < 1 || len(args) > 2 {
				return errors.New("rename needs WHO and NAME; put quotation marks round a name that has spaces")
			}
			return nil
		},
	}
	workshopDir := a.addWorkshopDirFlag(cmd)
	email := cmd.Flags().String("email", "", "give them this e-mail `ADDRESS`")
	id := cmd.Flags().String("id", "", "give them this `ID`")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		dir, err := workshopDir()
		if err != nil {
			return err
		}
		var c workshop.Correction
		if len(args) == 2 {
			c.Name = &args[1]
		}
		if cmd.Flags().Changed("email") {
			c.Email = email
		}
		if cmd.Flags().Changed("id") {
			c.ID = id
		}
		if c == (workshop.Correction{}) {
			return wrongCallf("rename needs a new NAME, --email or --id")
		}
		seat, err := workshop.Rename(dir, args[0], c)
		if err == nil {
			a.result("%s is now that of %s, with the same flags.", seat.Folder, seat.Name)
		}
		return err
	}
	return cmd
}

func (a *App) workshopRemoveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "remove WHO",
		Short: "Take a participant out of the workshop; their work is kept",
		Args:  takes("WHO"),
	}
	workshopDir := a.addWorkshopDirFlag(cmd)
	undo := cmd.Flags().Bool("undo", false, "bring back someone who was removed")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		dir, err := workshopDir()
		if err != nil {
			return err
		}
		change, outcome := workshop.Remove, "Removed %s. Their work is still in %s, and --undo brings them back."
		if *undo {
			change, outcome = workshop.Readmit, "%s is back, with the same flags, in %s."
		}
		seat, err := change(dir, args[0])
		if err == nil {
			a.result(outcome, seat.Name, filepath.Join(dir, seat.Folder))
			a.say("The next `%s workshop new` brings the file for CTFd up to date.", a.Name)
		}
		return err
	}
	return cmd
}
