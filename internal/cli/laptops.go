package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/iqbook/iqbook/internal/class/workshop"
	"github.com/iqbook/iqbook/internal/course/parcel"
	"github.com/iqbook/iqbook/internal/course/workspace"
	"github.com/iqbook/iqbook/internal/system/terminal"
)

func (a *App) workshopPackCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "pack",
		Short: "Write a handout for each participant, to unpack on a laptop or open in a browser",
		Args:  takes(),
	}
	workshopDir := a.addWorkshopDirFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		dir, err := workshopDir()
		if err != nil {
			return err
		}
		packed, err := workshop.Pack(cmd.Context(), dir, workshop.Plan{Course: a.Course, Pages: a.Pages, Log: a.Stderr})
		if packed == nil {
			return err
		}
		rows := [][]string{{"Name", "Handout"}}
		for _, p := range packed {
			rows = append(rows, []string{p.Name, p.File})
		}
		a.printTable(rows)
		a.say("Send each person their own file from %s, to open with: %s unpack FILE --dir WORKSPACE", dir, a.Name)
		return err
	}
	return cmd
}

func (a *App) unpackCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "unpack FILE",
		Short: "Make a workspace from your teacher's handout, or add what is new to it",
		Args:  takes("FILE"),
	}
	dir := addDirFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		path, err := dir.path()
		if err != nil {
			return err
		}
		handout, done, err := parcel.OpenPath(args[0])
		if err != nil {
			return oneLine(err)
		}
		defer done()
		opts := workspace.Options{Course: a.Course, Log: a.Stderr, Command: func(args string) string { return a.command(dir, args) }}
		added, err := workspace.Unpack(cmd.Context(), path, opts, handout)
		if err != nil {
			return oneLine(fmt.Errorf("cannot unpack %s: %w", args[0], err))
		}
		for _, name := range added {
			a.result("%s", name)
		}
		a.say("%s has the handout of %s. To work on it: %s", dir, handout.Name, a.command(dir, "lab"))
		a.say("A notebook is a program: run these only if you trust who sent them.")
		return nil
	}
	return cmd
}

// oneLine keeps the names in someone else's archive from acting on the terminal.
func oneLine(err error) error { return fmt.Errorf("%s", terminal.Line(err.Error())) }

func (a *App) handinCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "handin",
		Short: "Put your notebooks, files and progress in one file for your teacher",
		Args:  takes(),
	}
	dir := addDirFlag(cmd)
	out := cmd.Flags().String("out", "", "write the hand-in to `FILE`, a zip (required)")
	cmd.RunE = func(*cobra.Command, []string) error {
		if *out == "" {
			return wrongCallf("name the file to write with --out, such as --out handin.zip")
		}
		path, err := dir.path()
		if err != nil {
			return err
		}
		files, notes, err := workspace.Handin(path)
		if err != nil {
			return oneLine(err)
		}
		if _, err := os.Lstat(*out); err == nil && !isHandin(*out) {
			return fmt.Errorf("%s exists, and is not an earlier hand-in; give --out another name", *out)
		}
		if err := parcel.Save(*out, parcel.Label{Kind: parcel.Handin, Made: time.Now().UTC()}, files); err != nil {
			return err
		}
		var notebooks, records int
		for _, file := range files {
			if workspace.IsProgress(file.Name) {
				records++
			} else if strings.HasSuffix(file.Name, ".ipynb") {
				notebooks++
			}
		}
		for _, note := range notes {
			a.say("%s", note)
		}
		a.result("%s", *out)
		a.say("Notebooks, as last saved: %d. Records of progress: %d. Send %s to your teacher.", notebooks, records, filepath.Base(*out))
		return nil
	}
	return cmd
}

// isHandin reports whether path is a file that `handin` wrote, and so one that it may replace.
func isHandin(path string) bool {
	if stat, err := os.Lstat(path); err != nil || !stat.Mode().IsRegular() {
		return false
	}
	p, done, err := parcel.OpenPath(path)
	if err != nil {
		return false
	}
	defer done()
	fromBrowser, err := p.Work()
	return p.Kind == parcel.Handin && fromBrowser == nil && err == nil
}

func (a *App) workshopCollectCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "collect FILE...",
		Short: "Take hand-ins, or copies of workspaces, into the participants' folders",
		Args: func(cmd *cobra.Command, args []string) error {
			return takes("FILE")(cmd, args[:min(1, len(args))])
		},
	}
	workshopDir := a.addWorkshopDirFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		dir, err := workshopDir()
		if err != nil {
			return err
		}
		receipts, err := workshop.Collect(cmd.Context(), dir, args, a.Stderr)
		if receipts == nil {
			return err
		}
		rows := [][]string{{"Hand-in", "Name", "Folder", "New files", "New progress"}}
		for _, r := range receipts {
			rows = append(rows, []string{r.Path, r.Name, r.Folder, strconv.Itoa(r.Files), strconv.Itoa(r.Records)})
		}
		a.printTable(rows)
		return err
	}
	return cmd
}
