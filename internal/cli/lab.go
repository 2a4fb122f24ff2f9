package cli

import (
	"net"

	"github.com/spf13/cobra"

	"github.com/iqbook/iqbook/internal/toolchain"
	"github.com/iqbook/iqbook/internal/workspace"
)

func (a *App) labCommand() *cobra.Command {
	var serve toolchain.ServeOptions
	cmd := &cobra.Command{
		Use:   "lab",
		Short: "Set up what is missing, and open the workbook in JupyterLab",
		Args:  takes(),
	}
	dir := addDirFlag(cmd)
	cmd.Flags().StringVar(&serve.IP, "ip", "127.0.0.1", "listen on `ADDR`")
	cmd.Flags().IntVar(&serve.Port, "port", 8888, "listen on port `N`, or on another if that is busy")
	cmd.Flags().BoolVar(&serve.NoBrowser, "no-browser", false, "only print the address")
	cmd.RunE = func(cmd *cobra.Command, _ []string) (err error) {
		if serve.Port < 0 || serve.Port > 65535 {
			return wrongCallf("--port %d is not a port; give one from 1 to 65535, or 0 for any that is free", serve.Port)
		}
		if serve.IP == "localhost" {
			serve.IP = "127.0.0.1"
		}
		if net.ParseIP(serve.IP) == nil {
			return wrongCallf("--ip %q is not an IP address; give one such as 127.0.0.1", serve.IP)
		}
		if serve.Dir, err = dir.path(); err != nil {
			return err
		}
		// The workspace comes first, so that a bad folder is not reported after minutes of set-up.
		a.say("Your workspace is %s", serve.Dir)
		err = a.inWorkspace(cmd.Context(), dir, func(w *workspace.Workspace) error {
			err := w.Update(cmd.Context())
			serve.Notebook = w.FirstNotebook()
			return err
		})
		if err != nil {
			return err
		}
		tools, err := toolchain.Ensure(cmd.Context(), a.Source, a.Stderr)
		if err != nil {
			return err
		}
		return tools.Serve(cmd.Context(), serve, a.Stdout, a.Stderr)
	}
	return cmd
}
