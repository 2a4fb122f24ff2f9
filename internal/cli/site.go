package cli

import (
	"context"
	"fmt"
	"net"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/iqbook/iqbook/internal/course/check"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/site"
	"github.com/iqbook/iqbook/internal/system/proc"
)

// sitePort is fixed, because a browser keeps the learner's work under the site's address.
const sitePort = 8750

func (a *App) siteCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "site [FOLDER]",
		Short: "Write the course as a static web site, whose cells run in the browser",
		Long:  "Site runs every lesson, and writes to FOLDER, which is ./site by default, and must be new, empty or an earlier site.",
		Args:  cobra.MaximumNArgs(1),
	}
	names := cmd.Flags().StringSlice("lesson", nil, "include the lesson `NAME`, or a walkthrough's ./FOLDER; repeat it for more (default: all)")
	serve := cmd.Flags().Bool("serve", false, "then serve it to this machine; a site that is up to date is not built again")
	port := cmd.Flags().Uint16("port", sitePort, "serve on port `N`; 0 is any")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if cmd.Flags().Changed("lesson") && len(*names) == 0 {
			return wrongCallf("--lesson needs a lesson's name")
		}
		if cmd.Flags().Changed("port") && !*serve {
			return wrongCallf("--port goes with --serve")
		}
		chosen, err := a.lessons(*names)
		if err != nil {
			return err
		}
		folder := append(args, "site")[0]
		if *serve {
			return a.serveSite(cmd.Context(), folder, chosen, *port)
		}
		if err := a.buildSite(cmd.Context(), folder, chosen, false); err != nil {
			return err
		}
		a.result("%s", filepath.Join(folder, "index.html"))
		return nil
	}
	return cmd
}

func (a *App) buildSite(ctx context.Context, folder string, chosen []lesson.Lesson, unlessBuilt bool) error {
	builder, err := site.NewBuilder(ctx, folder, site.Source{Course: a.Course, Pages: a.Pages, Module: a.Module}, a.Stderr)
	if err != nil || unlessBuilt && builder.IsBuilt(chosen) {
		return err
	}
	pages := make([]site.Lesson, len(chosen))
	err = a.runAsShipped(ctx, chosen, func(r check.Result) {
		at := slices.IndexFunc(chosen, func(l lesson.Lesson) bool { return l.Name == r.Job.Name })
		pages[at] = site.Lesson{Lesson: chosen[at], File: notebook.FileNames(a.Course)[r.Job.Name], Notebook: r.Executed, Flag: r.Flag}
		a.say("Ran %s", r.Job.Name)
	})
	if err != nil {
		return err
	}
	return builder.Build(ctx, pages)
}

func (a *App) serveSite(ctx context.Context, folder string, chosen []lesson.Lesson, port uint16) error {
	// The port is taken first, so that its being in use is not found minutes later.
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", fmt.Sprintf("127.0.0.1:%d", port))
	if err != nil {
		return fmt.Errorf("cannot serve the site: %w; stop what is using that port, or choose another with --port. A browser keeps your work for each port apart", err)
	}
	defer func() { _ = listener.Close() }()
	ctx, cancel := proc.FollowGoRun(ctx)
	defer cancel()
	if err := a.buildSite(ctx, folder, chosen, true); err != nil {
		return err
	}
	a.result("http://%s/", listener.Addr())
	a.say("Open that in a browser. Press Ctrl+C to stop.")
	return site.Serve(ctx, listener, folder)
}
