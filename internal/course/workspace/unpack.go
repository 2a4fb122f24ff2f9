package workspace

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"time"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/base/stored"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/course/parcel"
)

// delivery is a handout that has been read whole, and found sound.
type delivery struct {
	*Handout
	made     time.Time
	texts    []File            // ending with its record
	captures map[string][]byte // but for those that are shared
}

// Unpack makes the workspace in dir from a handout, or adds what is new, and returns
// the notebooks of the lessons that it gained. If it refuses, it has changed nothing.
func Unpack(ctx context.Context, dir string, opts Options, p *parcel.Parcel) (added []string, err error) {
	d, err := receive(p)
	if err != nil {
		return nil, err
	}
	w := newWorkspace(dir, opts)
	if err := w.open(ctx, func() error { return w.admit(d) }); err != nil {
		return nil, err
	}
	defer w.Close()
	before := w.handout
	if before == nil {
		if err := w.clearOurs(); err != nil {
			return nil, err
		}
		before = &Handout{}
	}
	older := before.rules() && (d.revision() < before.revision() || d.revision() == before.revision() && p.Made.Before(w.state.Packed))
	if older {
		w.say("This handout is older than the one that you have, so it only restores captures that are missing.")
	} else {
		w.handout, d.dir, w.state.Packed = d.Handout, dir, p.Made
	}
	if err := w.placeCaptures(d, before); err != nil {
		return nil, err
	}
	if older {
		return nil, nil
	}
	for _, text := range d.texts {
		if err := w.writeIfChanged(text.Name, text.Data); err != nil {
			return nil, err
		}
	}
	set, _ := answers.Load(w.path(answers.Path)) // what it lacks is written
	for _, l := range w.handout.Offered(w.opts.Course) {
		// Making a shared capture is slow, and left to Update. One that is here has its answer.
		if !l.Shared || !set[l.Name].Workshop {
			err = w.writeAnswer(l.Name, d.Lessons[l.Name].entry())
		}
		if err = errors.Join(err, w.updateNotebook(l)); err != nil {
			return nil, err
		}
		if _, had := before.Lessons[l.Name]; !had {
			added = append(added, w.Notebook(l))
		}
	}
	return added, errors.Join(w.updatePages(), w.UpdateOutline())
}

// revision grows whenever the teacher adds a lesson or changes one.
func (h *Handout) revision() (editions int) {
	for _, l := range h.Lessons {
		editions += len(l.Notebooks)
	}
	return editions
}

// receive reads only the files that the handout's record names.
func receive(p *parcel.Parcel) (*delivery, error) {
	const wayOut = "ask your teacher for the file that `iqbook workshop pack` makes"
	if p.Kind == parcel.Handin {
		return nil, errors.New("this is a hand-in, for a teacher's `iqbook workshop collect`; to make a workspace, " + wayOut)
	} else if p.Kind != parcel.Handout {
		return nil, errors.New("this is a copy of a workspace, and not a handout; " + wayOut)
	}
	record, err := p.Read(handoutPath)
	if err != nil {
		return nil, err
	}
	h, err := DecodeHandout("the handout's "+handoutPath, record)
	if errors.Is(err, stored.ErrNewer) {
		return nil, err
	} else if err != nil || !h.rules() {
		return nil, fmt.Errorf("the handout's %s is damaged; %s", handoutPath, wayOut)
	}
	d := &delivery{Handout: h, made: p.Made, captures: map[string][]byte{}}
	texts := slices.Clone(h.PageNames)
	for name, l := range h.Lessons {
		texts = append(texts, name+".ipynb")
		for file, digest := range l.Captures {
			if slices.Contains(l.Shared, file) {
				continue
			}
			if _, twice := d.captures[file]; twice {
				return nil, fmt.Errorf("two lessons of the handout have %s; %s", file, wayOut)
			}
			if d.captures[file], err = p.Read(file); err != nil {
				return nil, err
			} else if answers.Digest(d.captures[file]) != digest {
				return nil, fmt.Errorf("the handout's %s is not the capture that was made for you; %s", file, wayOut)
			}
		}
	}
	slices.Sort(texts)
	for _, name := range slices.Compact(texts) {
		data, err := p.Read(TextName(name))
		if err != nil {
			return nil, err
		}
		if _, err := notebook.Decode(data); err != nil && path.Ext(name) == ".ipynb" {
			return nil, fmt.Errorf("the handout's %s %w; %s", name, err, wayOut)
		}
		d.texts = append(d.texts, File{Name: TextName(name), Data: data})
	}
	d.texts = append(d.texts, File{Name: handoutPath, Data: record})
	return d, nil
}

// admit says why the folder cannot take the delivery. It leaves in w.handout what is known of an earlier one.
func (w *Workspace) admit(d *delivery) (err error) {
	const wayOut = "name a new folder with --dir"
	dirs := map[string]bool{path.Dir(TextName("x")): true, path.Dir(lesson.YourTurnName(lesson.Capture{File: "x"})): true}
	for name := range d.captures {
		dirs[path.Dir(name)] = true
	}
	for dir := range dirs {
		for ; dir != "."; dir = path.Dir(dir) {
			if stat, err := os.Lstat(w.path(dir)); err == nil && !stat.IsDir() {
				return fmt.Errorf("%s is a link or a file; put a folder there, or %s", w.path(dir), wayOut)
			}
		}
	}
	if stat, err := os.Lstat(w.path(lockPath)); err == nil && !stat.Mode().IsRegular() {
		return fmt.Errorf("%s is not a regular file; delete it", w.path(lockPath))
	}
	if w.handout, err = LoadHandout(w.dir); errors.Is(err, stored.ErrNewer) {
		return err
	} else if err != nil { // it is lost or damaged, and about to be restored
		data, _ := os.ReadFile(w.path(answers.Path))
		w.handout = HandoutOfAnswers(data)
	}
	switch {
	case w.handout == nil:
		if work := w.someWork(); work != "" {
			return fmt.Errorf("%s holds work (%s), and is not a workshop's workspace; %s", w.dir, work, wayOut)
		}
	case !w.handout.SameSeat(d.Handout):
		return fmt.Errorf("%s is from another person's handout, or another workshop's; check that this one is yours, or %s", w.dir, wayOut)
	case !w.handout.rules() && d.made.Before(w.state.Packed):
		return fmt.Errorf("%s needs restoring, and this is older than the handout that it had; unpack your latest", w.path(handoutPath))
	}
	return nil
}

// someWork returns the name of a notebook that is not as we wrote it, or of a record of progress, or "".
func (w *Workspace) someWork() string {
	names, _ := fs.Glob(os.DirFS(w.dir), "*.ipynb") // the patterns are sound
	records, _ := fs.Glob(os.DirFS(w.dir), progressDir+"/*/*")
	for _, name := range slices.Concat(names, records) {
		if nb := w.readNotebook(name); nb == nil || !w.state.Lessons[nb.Lesson].wrote(nb.Fingerprint()) {
			return name
		}
	}
	return ""
}

// clearOurs removes what `lab` laid out in a workspace that has no work, as its flags are not the workshop's.
func (w *Workspace) clearOurs() error {
	ours := map[string]bool{}
	for _, l := range w.state.Lessons {
		ours[l.YourTurn.SHA256] = true
		for _, c := range l.Captures {
			ours[c.Ours] = true
		}
	}
	if len(w.state.Lessons) == 0 {
		return nil
	}
	for _, pattern := range []string{"captures/*", "captures/your-turn/*", "*.ipynb"} {
		names, _ := fs.Glob(os.DirFS(w.dir), pattern)
		for _, name := range names {
			if digest, err := HashFile(w.path(name)); err == nil && (ours[digest] || name == answers.Path || path.Dir(name) == ".") {
				if err := os.Remove(w.path(name)); err != nil {
					return err
				}
			}
		}
	}
	clear(w.state.Lessons)
	return w.saveState()
}

// placeCaptures writes those of the delivery's captures that the workspace's handout lists.
func (w *Workspace) placeCaptures(d *delivery, before *Handout) error {
	for _, l := range w.handout.Course {
		listed := w.handout.Lessons[l.Name].Captures
		for _, name := range slices.Sorted(maps.Keys(listed)) {
			data, brought := d.captures[name]
			found, _ := HashFile(w.path(name)) // what cannot be read is not the teacher's
			switch earlier := before.Lessons[l.Name].Captures[name]; {
			case !brought, found == listed[name], d.Lessons[l.Name].Captures[name] != listed[name]:
				continue
			case !w.exists(name), found != "" && found == earlier:
			case earlier == listed[name]:
				w.say("Kept %s, which is not the capture that your teacher made for you. To get that back, rename this one and unpack again.", name)
				continue
			default:
				if err := w.setAside(name); err != nil {
					return err
				}
			}
			if err := w.write(name, data); err != nil {
				return err
			}
		}
	}
	return nil
}
