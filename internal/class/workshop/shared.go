package workshop

import (
	"context"
	"errors"
	"os"
	"path"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/workspace"
)

// makeShared makes the one read-only copy of a shared lesson's captures, unless it is intact.
func (m *maker) makeShared(ctx context.Context, l lesson.Lesson) error {
	if !l.Shared {
		return nil
	}
	if err := errors.Join(os.MkdirAll(m.path(sharedDir), 0o755), os.Chmod(m.path(sharedDir), 0o755)); err != nil {
		return err
	}
	e, digests := m.Lessons[l.Name], map[string]string{}
	for _, c := range l.Captures {
		name := lesson.CaptureName(c)
		digest, err := workspace.HashFile(m.path(sharedDir + "/" + c.File))
		if err != nil || digest != e.Shared[name] {
			if digest, err = m.transmitShared(ctx, l, c); err != nil {
				return err
			}
		}
		digests[name] = digest
	}
	e.Shared = digests
	m.Lessons[l.Name] = e
	return nil
}

func (m *maker) transmitShared(ctx context.Context, l lesson.Lesson, c lesson.Capture) (digest string, err error) {
	draft, digest, err := workspace.Draft(ctx, lesson.OurSignal(l), c, m.dir, sharedDir+"/"+c.File, m.plan.Log)
	if err != nil {
		return "", err
	}
	defer draft.Discard()
	if err := draft.Chmod(0o444); err != nil {
		return "", err
	}
	return digest, draft.Commit()
}

// linkShared uses symbolic links. A hard link would hand the one copy to whoever is given a folder.
func (m *maker) linkShared(f *folder, p *participant, l lesson.Lesson) error {
	for _, c := range l.Captures {
		name := lesson.CaptureName(c)
		if missing, err := f.lacks(name); err != nil {
			return err
		} else if !missing {
			continue
		}
		if err := f.Symlink(path.Join("../../..", sharedDir, c.File), name); err != nil {
			m.say("%s has no link to the shared capture (%v), so `lab` will make a copy there.", p.path(), err)
		}
	}
	return nil
}
