package cli

import "github.com/spf13/cobra"

// addWorkshopDirFlag adds a --dir that has no default, and returns how to get its path.
func (a *App) addWorkshopDirFlag(cmd *cobra.Command) func() (string, error) {
	var dir dirFlag
	cmd.Flags().Var(&dir, "dir", "the workshop's folder (required)")
	return func() (string, error) {
		if dir == "" {
			return "", wrongCallf("name the workshop's folder with --dir")
		}
		return dir.path()
	}
}
