package cli

import (
	"github.com/spf13/cobra"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/workspace"
)

func (a *App) resetCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "reset LESSON",
		Short: "Set your edited notebook aside, and restore ours and our captures",
		Args:  takes("LESSON"),
	}
	dir := addDirFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if namesFolder(args[0]) {
			return wrongCallf("reset takes a lesson's name, not %q; a walkthrough's own folder has nothing to be restored from", args[0])
		}
		l, err := a.lessonIn(dir, args[0])
		if err != nil {
			return err
		}
		return a.inWorkspace(cmd.Context(), dir, func(w *workspace.Workspace) error {
			if err := w.Reset(cmd.Context(), l); err != nil {
				return err
			}
			a.result("Restored %s and its captures in %s", w.Notebook(l), dir)
			a.say("If the notebook is open in JupyterLab, choose File > Reload Notebook from Disk.")
			return nil
		})
	}
	return cmd
}

// lessonIn also finds a lesson that only the workspace's teacher has.
func (a *App) lessonIn(dir *dirFlag, name string) (lesson.Lesson, error) {
	if path, err := dir.path(); err == nil {
		handout, _ := workspace.LoadHandout(path) // opening the workspace reports that
		for _, l := range handout.Offered(a.Course) {
			if l.Name == name {
				return l, nil
			}
		}
	}
	return a.lesson(name)
}
