// Package workspace lays out the learner's folder of notebooks and captures,
// and never overwrites what the learner changed.
package workspace

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"github.com/iqbook/iqbook/internal/base/atomicfile"
	"github.com/iqbook/iqbook/internal/base/progress"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/system/terminal"
)

const (
	privateDir  = ".iqbook"
	lockPath    = privateDir + "/lock"
	progressDir = privateDir + "/progress"
)

// Options configures a workspace. Only Course is required.
type Options struct {
	Course []lesson.Lesson
	// Pages are Markdown files to keep beside the notebooks.
	Pages fs.FS
	// Signal says what each lesson's captures carry. The default is lesson.OurSignal.
	Signal func(lesson.Lesson) lesson.Signal
	// Personal says what a new "your turn" capture carries. The default is a random flag.
	Personal func(lesson.Lesson) lesson.Signal
	// Log hears progress, and of every file that was kept, moved or refreshed.
	Log io.Writer
	// Command returns what the user would type to run iqbook with these
	// arguments on this workspace.
	Command func(args string) string
}

// Workspace is an open workspace. No other process can open it until Close.
type Workspace struct {
	dir     string
	opts    Options
	lock    *flock.Flock
	state   *state
	handout *Handout
}

// Open creates dir if need be, and waits for its lock.
func Open(ctx context.Context, dir string, opts Options) (*Workspace, error) {
	w := newWorkspace(dir, opts)
	if err := w.open(ctx, w.loadHandout); err != nil {
		return nil, err
	}
	return w, nil
}

func newWorkspace(dir string, opts Options) *Workspace {
	if opts.Signal == nil {
		opts.Signal = lesson.OurSignal
	}
	if opts.Personal == nil {
		opts.Personal = func(lesson.Lesson) lesson.Signal { return lesson.PersonalSignal(rand.Text()) }
	}
	if opts.Log == nil {
		opts.Log = io.Discard
	}
	if opts.Command == nil {
		opts.Command = func(args string) string { return "iqbook " + args }
	}
	return &Workspace{dir: dir, opts: opts}
}

// open calls admit before it adds even a lock file, and again once no one else can write.
func (w *Workspace) open(ctx context.Context, admit func() error) error {
	if stat, err := os.Stat(w.dir); err == nil && stat.IsDir() {
		if w.state, _, err = loadState(w.path(statePath)); err != nil {
			return err
		}
		if err := admit(); err != nil {
			return err
		}
	}
	if err := os.MkdirAll(w.path(privateDir), 0o777); err != nil {
		return fmt.Errorf("cannot use %s as a workspace: %w; choose another folder with --dir", w.dir, err)
	}
	if err := w.acquire(ctx); err != nil {
		return err
	}
	state, damaged, err := loadState(w.path(statePath))
	if w.state = state; err == nil {
		err = admit()
	}
	if err != nil {
		w.Close()
		return err
	}
	if damaged {
		w.say("%s was damaged, and is being rebuilt. Your files are not affected.", statePath)
	}
	return nil
}

func (w *Workspace) loadHandout() (err error) {
	if w.handout, err = LoadHandout(w.dir); w.handout != nil && len(w.handout.Offered(w.opts.Course)) == 0 {
		return fmt.Errorf("this iqbook has none of the lessons in %s; use the same release as your teacher", w.dir)
	}
	return err
}

func (w *Workspace) acquire(ctx context.Context) error {
	w.lock = flock.New(w.path(lockPath))
	locked, err := w.lock.TryLock()
	if err == nil && !locked {
		w.say("Waiting for another iqbook that is writing to %s", w.dir)
		_, err = w.lock.TryLockContext(ctx, 100*time.Millisecond)
	}
	if err != nil {
		return fmt.Errorf("cannot lock the workspace %s: %w", w.dir, err)
	}
	return nil
}

// Close releases the lock.
func (w *Workspace) Close() { _ = w.lock.Unlock() } // the lock ends with the process in any case

// Update adds what is missing, and refreshes what is out of date and untouched.
func (w *Workspace) Update(ctx context.Context) error {
	if w.outdated() {
		w.say("A later iqbook wrote this workspace, so its lessons stay as they are. If one does not run, update iqbook.")
	}
	for _, l := range w.handout.Offered(w.opts.Course) {
		if err := w.updateNotebook(l); err != nil {
			return err
		}
		if w.outdated() && w.hasCaptures(l) {
			continue
		}
		if err := w.UpdateCaptures(ctx, l); err != nil {
			return err
		}
	}
	return errors.Join(w.updatePages(), w.UpdateOutline())
}

// UpdateOutline is [Workspace.Update] for the file from which notebooks learn the course.
func (w *Workspace) UpdateOutline() error {
	if w.outdated() && w.exists(progress.OutlinePath) {
		return nil
	}
	outline, err := w.handout.Outline(w.opts.Course)
	if err != nil {
		return err
	}
	for i, l := range w.handout.Offered(w.opts.Course) {
		outline[i].Notebook = w.Notebook(l)
	}
	data, err := outline.Encode()
	if err != nil {
		return err
	}
	return w.writeIfChanged(progress.OutlinePath, data)
}

// Reset restores a lesson's notebook and our captures, setting aside whatever was changed.
func (w *Workspace) Reset(ctx context.Context, l lesson.Lesson) error {
	if err := w.handout.leftOut(l); err != nil {
		return err
	}
	if err := w.resetNotebook(l); err != nil {
		return err
	}
	if err := w.layCaptures(ctx, l, false, setAsideChanged); err != nil {
		return err
	}
	return w.UpdateOutline()
}

// path turns a slash-separated name within the workspace into a path.
func (w *Workspace) path(name string) string { return filepath.Join(w.dir, filepath.FromSlash(name)) }

// exists is true of anything that takes the name, even a broken link.
func (w *Workspace) exists(name string) bool {
	_, err := os.Lstat(w.path(name))
	return !errors.Is(err, fs.ErrNotExist)
}

// draft starts a file that will take the given name.
func (w *Workspace) draft(name string) (*atomicfile.Draft, error) {
	if err := os.MkdirAll(filepath.Dir(w.path(name)), 0o777); err != nil {
		return nil, err
	}
	return atomicfile.Create(w.path(name))
}

func (w *Workspace) write(name string, data []byte) error {
	draft, err := w.draft(name)
	if err != nil {
		return err
	}
	defer draft.Discard()
	if _, err := draft.Write(data); err != nil {
		return err
	}
	return draft.Commit()
}

func (w *Workspace) writeIfChanged(name string, data []byte) error {
	if present, _ := os.ReadFile(w.path(name)); bytes.Equal(present, data) {
		return nil
	}
	return w.write(name, data)
}

func (w *Workspace) setAside(name string) error {
	aside, err := atomicfile.SetAside(w.path(name))
	if err == nil {
		w.say("Your %s is now %s", name, path.Join(path.Dir(name), filepath.Base(aside)))
	}
	return err
}

func (w *Workspace) say(format string, args ...any) {
	fmt.Fprintln(w.opts.Log, terminal.Line(fmt.Sprintf(format, args...)))
}
