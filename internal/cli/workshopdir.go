package cli

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/iqbook/iqbook/internal/base/stored"
	"github.com/iqbook/iqbook/internal/class/workshop"
	"github.com/iqbook/iqbook/internal/course/walkthrough"
)

// addWorkshopDirFlag adds a --dir that has no default, and returns how to get its path.
// Getting it adds the workshop's walkthroughs to a.Course.
func (a *App) addWorkshopDirFlag(cmd *cobra.Command) func() (string, error) {
	var dir dirFlag
	cmd.Flags().Var(&dir, "dir", "the workshop's folder (required)")
	return func() (string, error) {
		if dir == "" {
			return "", wrongCallf("name the workshop's folder with --dir")
		}
		path, err := dir.path()
		if err != nil {
			return "", err
		}
		return path, a.useShelf(filepath.Join(path, filepath.Dir(workshop.CTFdPath)))
	}
}

// useShelf loads the walkthroughs in the teacher's folder. Those that the command goes on to name are
// kept there if it saves the workshop's record, which it may do and still fail for one participant.
func (a *App) useShelf(teacher string) error {
	shelf := walkthrough.Shelf(filepath.Join(teacher, "lessons"))
	record := filepath.Join(teacher, stored.Register.Name)
	before, unsaved := os.Stat(record)
	a.afterwards = func() error {
		if after, err := os.Stat(record); err != nil || unsaved == nil && os.SameFile(before, after) && before.ModTime().Equal(after.ModTime()) {
			return nil //nolint:nilerr // no record is no workshop
		}
		for _, l := range a.named {
			if err := shelf.Keep(l); err != nil {
				return fmt.Errorf("cannot keep a copy of %s with the workshop: %w; mend that, and run this again", l.Name, err)
			}
		}
		return nil
	}
	if unsaved != nil {
		return nil //nolint:nilerr // the command itself says what is wrong with the workshop
	}
	kept, err := shelf.Load(a.build)
	for _, l := range kept {
		if err := a.enlist(l); err != nil {
			return err
		}
	}
	return err
}
