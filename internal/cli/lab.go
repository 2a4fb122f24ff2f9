package cli

import (
	"context"
	"net"
	"os"

	"github.com/spf13/cobra"

	"github.com/iqbook/iqbook/internal/toolchain"
	"github.com/iqbook/iqbook/internal/workspace"
)

func (a *App) labCommand() *cobra.Command {
	var serve toolchain.ServeOptions
	var setUpOnly, underHub bool
	cmd := &cobra.Command{
		Use:   "lab",
		Short: "Set up what is missing, and open the workbook in JupyterLab",
		Args:  takes(),
	}
	dir := addDirFlag(cmd)
	cmd.Flags().StringVar(&serve.IP, "ip", "127.0.0.1", "listen on `ADDR`")
	cmd.Flags().IntVar(&serve.Port, "port", 8888, "listen on port `N`, or on another if that is busy")
	cmd.Flags().BoolVar(&serve.NoBrowser, "no-browser", false, "only print the address")
	cmd.Flags().BoolVar(&setUpOnly, "setup-only", false, "install all that working offline needs, and stop")
	cmd.Flags().BoolVar(&underHub, "jupyterhub", false, "serve one user of the JupyterHub that runs this command")
	cmd.RunE = func(cmd *cobra.Command, _ []string) (err error) {
		if setUpOnly {
			return a.setUp(cmd.Context())
		}
		if underHub && os.Getenv("JUPYTERHUB_SERVICE_URL") == "" {
			return wrongCallf("--jupyterhub is for a JupyterHub to give, and none started this; to start one, run `%s workshop hub`", a.Name)
		}
		if serve.IP, err = listenAddress(serve.IP, serve.Port); err != nil {
			return err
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
		if underHub {
			return tools.ServeUnderHub(cmd.Context(), serve.Dir, serve.Notebook)
		}
		return tools.Serve(cmd.Context(), serve, a.Stdout, a.Stderr)
	}
	return cmd
}

// setUp makes no workspace, so that copies of a prepared machine or image do
// not share personal flags.
func (a *App) setUp(ctx context.Context) error {
	tools, err := toolchain.Ensure(ctx, a.Source, a.Stderr)
	if err == nil {
		err = tools.AddCompletion(ctx)
	}
	if err == nil {
		a.say("All is set up: `%s lab` now works offline.", a.Name)
	}
	return err
}

// listenAddress checks --ip and --port, and returns the first in digits.
func listenAddress(ip string, port int) (string, error) {
	if port < 0 || port > 65535 {
		return "", wrongCallf("--port %d is not a port; give one from 1 to 65535, or 0 for any that is free", port)
	}
	if ip == "localhost" {
		return "127.0.0.1", nil
	}
	if net.ParseIP(ip) == nil {
		return "", wrongCallf("--ip %q is not an IP address; give one such as 127.0.0.1", ip)
	}
	return ip, nil
}
