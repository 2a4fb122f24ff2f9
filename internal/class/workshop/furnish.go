package workshop

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/base/progress"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/workspace"
)

// furnish adds to a participant's folder what it lacks. Of what is there, it
// replaces only the handout's own records.
func (m *maker) furnish(ctx context.Context, p *participant, status Status) error {
	if _, err := os.Lstat(m.path(p.path())); err != nil {
		if status == Unlisted {
			return nil // the teacher removed both the name and the folder
		}
		m.say("Making %s", p.path())
		// Private from the start, since a hub may be serving the others.
		if err := errors.Join(os.MkdirAll(filepath.Dir(m.path(p.path())), 0o777), os.Mkdir(m.path(p.path()), 0o700)); err != nil {
			return err
		}
	}
	f, err := m.openFolder(p)
	if err != nil {
		return err
	}
	defer f.close()
	captures, noted, err := m.missingCaptures(ctx, f, p)
	if err != nil {
		return err
	}
	// Recorded first: a capture must never exist whose answer cannot be confirmed.
	if noted {
		if err := m.save(); err != nil {
			return err
		}
	}
	files, err := m.staleRecords(f, p)
	if err != nil {
		return err
	}
	notebooks, err := m.missingNotebooks(f)
	if err != nil {
		return err
	}
	files = append(files, captures...)
	for _, file := range slices.Concat(notebooks, m.pages) {
		if missing, err := f.lacks(file.Name); err != nil {
			return err
		} else if missing {
			files = append(files, file)
		}
	}
	if err := f.put(files); err != nil {
		return err
	}
	for _, l := range m.lessons {
		if l.Shared {
			if err := m.linkShared(f, p, l); err != nil {
				return err
			}
		}
	}
	return nil
}

// missingCaptures makes the personal captures that the folder lacks, and notes them in p.
func (m *maker) missingCaptures(ctx context.Context, f *folder, p *participant) (files []workspace.File, noted bool, err error) {
	for _, c := range challengesOf(m.lessons...) {
		signal := m.signal(p, c)
		// The author of a walkthrough may have changed its capture or its flag, or added a transmitter.
		renew := c.fixed() || c.lesson.Folder != "" && p.Lessons[c.lesson.Name].Answer != c.lesson.AnswerTo(signal.Message).SHA256
		for name, capture := range c.captures() {
			missing, err := f.lacks(name)
			if err != nil {
				return nil, false, err
			}
			found, earlier := f.digest(name), p.Lessons[c.lesson.Name].Captures[name]
			digest := earlier
			if missing || earlier == "" || renew {
				data, err := m.issue(ctx, capture, signal, earlier)
				if err != nil {
					return nil, false, fmt.Errorf("making %s: %w", name, err)
				}
				if missing && earlier != "" {
					m.say("Restoring %s/%s", p.path(), name)
				}
				digest, noted = answers.Digest(data), true
				m.noteIssued(p, c, name, digest)
				if missing || found != "" && found == earlier && found != digest {
					files, found = append(files, workspace.File{Name: name, Data: data}), digest
				}
			}
			if found != digest {
				m.say("Kept %s/%s, which is not the capture made for %s. To restore that, rename this one and run this again.", p.path(), name, p.Name)
			}
		}
	}
	return files, noted, nil
}

func (m *maker) noteIssued(p *participant, c challenge, name, digest string) {
	record := p.Lessons[c.lesson.Name]
	if record.Captures == nil {
		record.Captures = map[string]string{}
	}
	record.Captures[name] = digest
	if c.fixed() {
		record.Answer = c.lesson.FlagDigest
	} else if c.goal == progress.Flag {
		answer := c.lesson.Answer(m.signal(p, c).Message)
		record.Answer, record.Proofs = answers.Digest(answer), including(record.Proofs, progress.Proof(answer))
	}
	p.Lessons[c.lesson.Name] = record
}

// issue makes a capture. If one was handed out before, with this digest, it is that one where we can.
func (m *maker) issue(ctx context.Context, c lesson.Capture, signal lesson.Signal, digest string) ([]byte, error) {
	for _, earlier := range c.Earlier {
		if digest == "" {
			break
		}
		if data, err := m.transmit(ctx, earlier, signal); err != nil || answers.Digest(data) == digest {
			return data, err
		}
	}
	return m.transmit(ctx, c.Transmit, signal)
}

// transmit works in the teacher's folder, since a transmitter needs a file that it can seek in.
func (m *maker) transmit(ctx context.Context, transmitter lesson.Transmitter, signal lesson.Signal) ([]byte, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	scratch, err := os.Create(m.path(teacherDir + "/.capture"))
	if err != nil {
		return nil, err
	}
	defer func() { _, _ = scratch.Close(), os.Remove(scratch.Name()) }()
	if err := transmitter(ctx, scratch, signal.Message, signal.Seed, func(float64) {}); err != nil {
		return nil, err
	}
	return os.ReadFile(scratch.Name())
}

// records returns the files of a participant's handout that hold no work, and are not captures.
func (m *maker) records(p *participant) ([]workspace.File, error) {
	handout := m.commonHandout()
	handout.Seat, handout.Course = m.seat(p), m.outline
	for _, page := range m.pages {
		handout.PageNames = append(handout.PageNames, page.Name)
	}
	for _, l := range m.lessons {
		given := handout.Lessons[l.Name]
		given.Answer, given.Captures = p.Lessons[l.Name].Answer, map[string]string{}
		maps.Copy(given.Captures, p.Lessons[l.Name].Captures)
		given.Pictured = l.PicturedDigest(m.signal(p, challenge{l, progress.Flag}).Message)
		if l.Shared {
			given.Answer, given.Pictured = answers.Digest(l.Answer(l.Message)), l.PicturedDigest(l.Message)
			maps.Copy(given.Captures, m.Lessons[l.Name].Shared)
			given.Shared = slices.Sorted(maps.Keys(m.Lessons[l.Name].Shared))
		}
		if l.YourTurn != nil {
			given.YourTurn = answers.Digest([]byte(m.signal(p, challenge{l, progress.YourTurn}).Message))
		}
		handout.Lessons[l.Name] = given
	}
	records, err := handout.Records()
	return slices.Concat(m.texts, records), err
}

// staleRecords returns those of the handout's records that the folder lacks, or has in another form.
func (m *maker) staleRecords(f *folder, p *participant) ([]workspace.File, error) {
	records, err := m.records(p)
	return slices.DeleteFunc(records, func(record workspace.File) bool {
		found, _ := f.read(record.Name, len(record.Data)) // what cannot be read is stale
		return bytes.Equal(found, record.Data)
	}), err
}

// missingNotebooks counts a notebook as present under any number, since releases renumber them.
func (m *maker) missingNotebooks(f *folder) (files []workspace.File, err error) {
	present, err := f.list(".")
	if err != nil && present == nil {
		return nil, err
	}
	for _, l := range m.lessons {
		if !slices.ContainsFunc(present, workspace.NotebookPattern(l).MatchString) {
			files = append(files, m.notebooks[l.Name])
		}
	}
	return files, nil
}
