package workshop

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"time"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/course/parcel"
	"github.com/iqbook/iqbook/internal/course/workspace"
)

const handoutsDir = "handouts"

// Packed is one person's handout. File is within the workshop's folder.
type Packed struct{ Name, File string }

// Pack brings the workshop in dir up to date as [New] does, and writes each participant's handout, which
// holds no one's work. The plan needs no roster. One that fails stops no other, so there may be both results.
func Pack(ctx context.Context, dir string, plan Plan) ([]Packed, error) {
	r, unlock, err := openLocked(dir)
	if err != nil {
		return nil, err
	}
	defer unlock()
	m := &maker{register: r, plan: plan}
	if err := m.prepare(ctx); err != nil {
		return nil, err
	}
	// Private, since a hub's users could read each other's captures there.
	if err := os.MkdirAll(m.path(handoutsDir), 0o700); err != nil {
		return nil, err
	}
	var packed []Packed
	var failures []error
	for _, p := range r.Participants {
		name := handoutsDir + "/" + p.Folder + ".zip"
		if _, err := os.Lstat(m.path(p.path())); errors.Is(err, fs.ErrNotExist) {
			m.say("%s gets no handout, as %s is gone. To have both, run `iqbook workshop new` again.", p.Name, p.path())
		} else if err := m.pack(ctx, p, name); ctx.Err() != nil {
			return nil, ctx.Err()
		} else if err != nil {
			failures = append(failures, fmt.Errorf("%s was not written: %w", name, err))
		} else {
			packed = append(packed, Packed{p.Name, name})
		}
	}
	return packed, errors.Join(failures...)
}

// openLocked loads a workshop to change it, and leaves no trace in a folder that is none.
func openLocked(dir string) (r *register, unlock func(), err error) {
	if _, err := existingRegister(dir); err != nil {
		return nil, nil, err
	}
	lock, err := lockTeacher(dir)
	if err != nil {
		return nil, nil, err
	}
	unlock = func() { _ = lock.Unlock() }
	if r, err = loadRegister(dir); err != nil {
		unlock()
	}
	return r, unlock, err
}

func (m *maker) pack(ctx context.Context, p *participant, name string) error {
	if err := m.furnish(ctx, p, Kept); err != nil {
		return err
	}
	records, err := m.records(p)
	if err != nil {
		return err
	}
	captures, err := m.issuedCaptures(ctx, p)
	if err != nil {
		return err
	}
	files := slices.Concat(records, m.pages, captures)
	for _, l := range m.lessons {
		files = append(files, m.notebooks[l.Name])
	}
	return parcel.Save(m.path(name), parcel.Label{Kind: parcel.Handout, Made: time.Now().UTC(), Name: p.Name, Folder: p.Folder}, files)
}

// issuedCaptures returns a person's own captures, from their folder unless they were changed there.
func (m *maker) issuedCaptures(ctx context.Context, p *participant) (files []workspace.File, err error) {
	f, err := m.openFolder(p)
	if err != nil {
		return nil, err
	}
	defer f.close()
	for _, c := range challengesOf(m.lessons...) {
		for name, capture := range c.captures() {
			digest := p.Lessons[c.lesson.Name].Captures[name]
			data, err := f.read(name, parcel.LargestFile)
			if err != nil || answers.Digest(data) != digest {
				if data, err = m.issue(ctx, capture, m.signal(p, c), digest); err != nil {
					return nil, fmt.Errorf("making %s: %w", name, err)
				} else if answers.Digest(data) != digest {
					return nil, fmt.Errorf("%s/%s was changed, and cannot be made again as it was; rename it, and run this again", p.path(), name)
				}
			}
			files = append(files, workspace.File{Name: name, Data: data})
		}
	}
	return files, nil
}
