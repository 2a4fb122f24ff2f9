package cli

import (
	"github.com/spf13/cobra"

	"github.com/iqbook/iqbook/internal/class/hub"
)

func (a *App) workshopHubCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "hub",
		Short: "Serve a workshop with JupyterHub, with a login for each participant",
		Args:  takes(),
	}
	workshopDir := a.addWorkshopDirFlag(cmd)
	ip := cmd.Flags().String("ip", "127.0.0.1", "listen on `ADDR`")
	port := cmd.Flags().Int("port", 8000, "listen on port `N`")
	remove := cmd.Flags().Bool("remove-accounts", false, "do not serve: remove the system accounts that the hub made, and keep all work")
	cmd.RunE = func(cmd *cobra.Command, _ []string) (err error) {
		if *ip, err = listenAddress(*ip, *port); err != nil {
			return err
		}
		path, err := workshopDir()
		if err != nil {
			return err
		}
		h, err := hub.Open(path, a.Stderr)
		if err != nil {
			return err
		}
		defer h.Close()
		if *remove {
			return h.RemoveAccounts(cmd.Context())
		}
		return h.Serve(cmd.Context(), a.Source, *ip, *port, a.Stdout)
	}
	return cmd
}
