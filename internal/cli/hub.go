package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/iqbook/iqbook/internal/hub"
)

func (a *App) hubCommand() *cobra.Command {
	var (
		dir    dirFlag
		ip     string
		port   int
		remove bool
	)
	cmd := &cobra.Command{
		Use:   "hub --dir DIR",
		Short: "Serve a workshop with JupyterHub, with a login for each participant",
		Args:  takes(),
	}
	cmd.Flags().Var(&dir, "dir", "the workshop's folder")
	cmd.Flags().StringVar(&ip, "ip", "127.0.0.1", "listen on `ADDR`")
	cmd.Flags().IntVar(&port, "port", 8000, "listen on port `N`")
	cmd.Flags().BoolVar(&remove, "remove-accounts", false, "do not serve: remove the system accounts that the hub made, and keep all work")
	cmd.RunE = func(cmd *cobra.Command, _ []string) (err error) {
		if dir == "" {
			return wrongCall{errors.New("name the workshop's folder with --dir")}
		}
		if ip, err = listenAddress(ip, port); err != nil {
			return err
		}
		path, err := dir.path()
		if err != nil {
			return err
		}
		h, err := hub.Open(path, a.Stderr)
		if err != nil {
			return err
		}
		defer h.Close()
		if remove {
			return h.RemoveAccounts(cmd.Context())
		}
		return h.Serve(cmd.Context(), a.Source, ip, port, a.Stdout)
	}
	return cmd
}
