package workshop

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/gofrs/flock"

	"github.com/iqbook/iqbook/internal/base/progress"
	"github.com/iqbook/iqbook/internal/class/roster"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/course/workspace"
	"github.com/iqbook/iqbook/internal/system/terminal"
)

// Plan is what a teacher asks for.
type Plan struct {
	Course []lesson.Lesson
	Pages  fs.FS
	Roster []roster.Entry
	// Lessons are added to the workshop's. With none, a new workshop gets the whole course.
	Lessons []lesson.Lesson
	// Solutions says whether notebooks have the worked solutions. Nil leaves that as it was.
	Solutions *bool
	Log       io.Writer
}

// Status says how a participant stands to the latest roster.
type Status string

// Values of Status.
const (
	Added    Status = "new"
	Kept     Status = "kept"
	Unlisted Status = "kept, though not on the roster"
)

// Seat is one participant's place in a workshop.
type Seat struct {
	Name, Folder string // Folder is within the workshop's
	Status       Status
}

// maker is one run of [New].
type maker struct {
	*register
	plan      Plan
	lessons   []lesson.Lesson
	outline   progress.Outline
	notebooks map[string]workspace.File // by lesson
	pages     []workspace.File
	texts     []workspace.File // the copies of both that a workspace keeps
}

// New makes the workshop in dir, or adds what it lacks. A folder that fails
// stops no other, so there may be seats as well as an error.
func New(ctx context.Context, dir string, plan Plan) ([]Seat, error) {
	lock, err := lockTeacher(dir)
	if err != nil {
		return nil, err
	}
	defer func() { _ = lock.Unlock() }()
	r, err := loadRegister(dir)
	if errors.Is(err, errNoWorkshop) {
		if r = newRegister(dir); len(plan.Lessons) == 0 {
			plan.Lessons = plan.Course
		}
	} else if err != nil {
		return nil, err
	}
	m := &maker{register: r, plan: plan}
	statuses, err := r.enrol(plan.Roster, m.say)
	if err != nil {
		return nil, err
	}
	if err := m.prepare(ctx); err != nil {
		return nil, err
	}
	var seats []Seat
	var failures []error
	for _, p := range r.Participants {
		if err := m.furnish(ctx, p, statuses[p]); ctx.Err() != nil {
			return nil, ctx.Err()
		} else if err != nil {
			failures = append(failures, fmt.Errorf("%s is incomplete: %w; mend that, and run this again", p.path(), err))
		}
		seats = append(seats, Seat{p.Name, p.path(), statuses[p]})
	}
	return seats, errors.Join(failures...)
}

func lockTeacher(dir string) (*flock.Flock, error) {
	private := filepath.Join(dir, teacherDir)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, fmt.Errorf("cannot use %s for a workshop: %w; choose another folder with --dir", dir, err)
	}
	if err := errors.Join(os.MkdirAll(private, 0o700), os.Chmod(private, 0o700)); err != nil {
		return nil, err
	}
	lock := flock.New(filepath.Join(private, "lock"))
	locked, err := lock.TryLock()
	if err == nil && !locked {
		err = fmt.Errorf("another iqbook is writing to %s; run this again when it has finished", dir)
	}
	return lock, err
}

// prepare makes what is the same for everyone, and saves the secret before any folder depends on it.
func (m *maker) prepare(ctx context.Context) (err error) {
	for _, l := range m.plan.Lessons {
		if _, known := m.Lessons[l.Name]; !known {
			m.Lessons[l.Name] = edition{}
		}
	}
	if m.plan.Solutions != nil {
		m.Solutions = *m.plan.Solutions
	}
	if m.lessons, err = m.offered(m.plan.Course); err != nil {
		return err
	}
	if err := m.writeTexts(); err != nil {
		return err
	}
	for _, l := range m.lessons {
		if err := m.makeShared(ctx, l); err != nil {
			return err
		}
		if l.Fixed && m.plan.Roster != nil {
			m.say("The flag of %s is the same for all, as it has no transmitter, so copying it cannot be detected.", l.Name)
		}
	}
	if err := m.writeCTFd(); err != nil {
		return err
	}
	return m.save()
}

func (m *maker) writeTexts() (err error) {
	course, handout := m.plan.Course, m.commonHandout()
	m.notebooks = map[string]workspace.File{}
	for _, l := range m.lessons {
		nb, err := handout.Notebook(course, l)
		if err != nil {
			return err
		}
		data, err := nb.Encode()
		if err != nil {
			return err
		}
		m.notebooks[l.Name] = workspace.File{Name: notebook.FileNames(course)[l.Name], Data: data}
		e := m.Lessons[l.Name]
		if n := len(e.Notebooks); n > 0 && e.Notebooks[n-1] != nb.Fingerprint() {
			m.say("The notebook of %s differs from the one last handed out, and takes its place.", l.Name)
		}
		// Even a return to an earlier text is listed, so that of two handouts the later has the longer list.
		e.Notebooks = slices.Compact(append(e.Notebooks, nb.Fingerprint()))
		m.Lessons[l.Name] = e
		m.texts = append(m.texts, workspace.File{Name: workspace.TextName(l.Name + ".ipynb"), Data: data})
	}
	if m.outline, err = handout.Outline(course); err != nil {
		return err
	}
	m.pages, err = handout.Pages(course, m.plan.Pages)
	for _, page := range m.pages {
		m.texts = append(m.texts, workspace.File{Name: workspace.TextName(page.Name), Data: page.Data})
	}
	return err
}

func including[T comparable](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

func (m *maker) say(format string, args ...any) {
	fmt.Fprintln(m.plan.Log, terminal.Line(fmt.Sprintf(format, args...)))
}
