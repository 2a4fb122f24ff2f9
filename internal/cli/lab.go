package cli

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/iqbook/iqbook/internal/course/check"
	"github.com/iqbook/iqbook/internal/course/walkthrough"
	"github.com/iqbook/iqbook/internal/course/workspace"
	"github.com/iqbook/iqbook/internal/decode/casebook"
	"github.com/iqbook/iqbook/internal/jupyter/toolchain"
	"github.com/iqbook/iqbook/internal/system/terminal"
)

func (a *App) labCommand() *cobra.Command {
	var serve toolchain.ServeOptions
	var setUpOnly, underHub bool
	cmd := &cobra.Command{
		Use:   "lab [FILE.ipynb or ./FOLDER]",
		Short: "Set up what is missing, and open the workbook, one notebook or a walkthrough in JupyterLab",
		Args: func(cmd *cobra.Command, args []string) error {
			return takes()(cmd, args[min(1, len(args)):])
		},
	}
	dir := addDirFlag(cmd)
	cmd.Flags().StringVar(&serve.IP, "ip", "127.0.0.1", "listen on `ADDR`")
	cmd.Flags().IntVar(&serve.Port, "port", 8888, "listen on port `N`, or on another if that is busy")
	cmd.Flags().BoolVar(&serve.NoBrowser, "no-browser", false, "only print the address")
	cmd.Flags().BoolVar(&setUpOnly, "setup-only", false, "install all that working offline needs, and stop")
	cmd.Flags().BoolVar(&underHub, "jupyterhub", false, "serve one user of the JupyterHub that runs this command")
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if len(args) > 0 && (setUpOnly || underHub) {
			return wrongCallf("--setup-only and --jupyterhub open no notebook; leave out %q", args[0])
		}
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
		// What to serve comes first, so that a bad name is not reported after minutes of set-up.
		if len(args) > 0 && namesWalkthrough(args[0]) {
			if cmd.Flags().Changed("dir") {
				return wrongCallf("a walkthrough opens in its own folder; leave out --dir")
			}
			return a.edit(cmd.Context(), args[0], serve)
		}
		if len(args) > 0 {
			serve.Dir, serve.Notebook, err = placeNotebook(args[0], serve.Dir)
		} else {
			a.say("Your workspace is %s", serve.Dir)
			err = a.inWorkspace(cmd.Context(), dir, func(w *workspace.Workspace) error {
				err := w.Update(cmd.Context())
				serve.Notebook, serve.Resume = w.FirstNotebook(), true
				return err
			})
		}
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

// namesWalkthrough tells ./FOLDER from a notebook's path.
func namesWalkthrough(arg string) bool { return namesFolder(arg) && filepath.Ext(arg) != ".ipynb" }

// edit serves the author's notebook of a walkthrough, and keeps it in step with the folder's files.
func (a *App) edit(ctx context.Context, dir string, serve toolchain.ServeOptions) (err error) {
	if err := a.isWalkthrough(dir); err != nil {
		return err
	}
	if err := walkthrough.Open(dir); err != nil {
		return err
	}
	// A mistake in the text must not shut its author out of the notebook.
	if _, err := a.walkthrough(dir); err != nil {
		a.sayItIsAProgram(dir)
		a.say("warning: %v", err)
	}
	if serve.Dir, err = casebook.RealFolder(dir); err != nil {
		return err
	}
	serve.Notebook = walkthrough.NotebookFile
	tools, err := toolchain.Ensure(ctx, a.Source, a.Stderr)
	if err != nil {
		return err
	}
	a.say("What you save in %s goes to %s. After editing that by hand, choose File > Reload Notebook from Disk.", serve.Notebook, walkthrough.SourceFile)
	stop := walkthrough.Follow(dir, func(err error) { a.say("warning: %v", err) })
	err = tools.Serve(ctx, serve, a.Stdout, a.Stderr)
	if err = errors.Join(err, stop()); err != nil {
		return uninterrupted{err}
	}
	return nil
}

// placeNotebook returns the folder to serve, and the notebook's path within it.
// That is the workspace if it holds the notebook, so that the lessons are at
// hand, and otherwise the notebook's own folder.
func placeNotebook(path, workspaceDir string) (dir, notebook string, err error) {
	if filepath.Ext(path) != ".ipynb" {
		return "", "", wrongCallf("lab has no use for the argument %q; name a notebook, FILE.ipynb, or a walkthrough, ./FOLDER, or choose a workspace with --dir", path)
	}
	if _, err := check.File(path); err != nil {
		return "", "", errors.New(terminal.Line(err.Error()))
	}
	dir, notebook = filepath.Split(path)
	if dir, err = casebook.RealFolder(dir); err != nil {
		return "", "", err
	}
	if strings.HasPrefix(notebook, ".") || !utf8.ValidString(dir+notebook) {
		return "", "", fmt.Errorf("JupyterLab cannot open %s: its name starts with a dot, or its path is not UTF-8; rename or move it", terminal.Line(path))
	}
	if root, err := filepath.EvalSymlinks(workspaceDir); err == nil {
		// JupyterLab hides a folder whose name starts with a dot, and ".." is outside.
		if within, err := filepath.Rel(root, filepath.Join(dir, notebook)); err == nil && !strings.Contains("/"+within, "/.") {
			return root, within, nil
		}
	}
	return dir, notebook, nil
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
