package cli

import (
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/iqbook/iqbook/internal/course/work"
	"github.com/iqbook/iqbook/internal/course/workspace"
)

func (a *App) loadCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "load FILE",
		Short: "Bring the work that you saved in a browser into your workspace",
		Args:  takes("FILE"),
	}
	dir := addDirFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		records, err := readWork(args[0])
		if err != nil {
			return err
		}
		return a.inWorkspace(cmd.Context(), dir, func(w *workspace.Workspace) error {
			notebooks, err := w.Load(cmd.Context(), records)
			if err != nil {
				return err
			}
			for _, name := range notebooks {
				a.result("%s", name)
			}
			a.say("Your edits and progress are in %s. To go on: %s", dir, a.command(dir, "lab"))
			a.say("If a notebook is open in JupyterLab, choose File > Reload Notebook from Disk.")
			return nil
		})
	}
	return cmd
}

func readWork(path string) (work.Records, error) {
	file, err := os.Open(path)
	var data []byte
	if err == nil {
		defer func() { _ = file.Close() }()
		data, err = io.ReadAll(io.LimitReader(file, work.LargestFile+1))
	}
	if err != nil {
		return nil, fmt.Errorf(`%w; name the file that a lesson's "Save work" button gave you`, err)
	}
	return work.Decode(path, data)
}

// carryingCommands are those that take work into a workspace, or out of it.
func (a *App) carryingCommands() []*cobra.Command {
	return []*cobra.Command{a.loadCommand(), a.unpackCommand(), a.handinCommand()}
}
