package workspace

import (
	"context"
	"fmt"
	"io"

	"github.com/iqbook/iqbook/internal/base/atomicfile"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/system/terminal"
)

// Draft transmits the capture that is to have a slash-separated name within dir, and
// returns it with its SHA-256. The caller commits or discards it. Progress goes to log.
func Draft(ctx context.Context, s lesson.Signal, c lesson.Capture, dir, name string, log io.Writer) (draft *atomicfile.Draft, digest string, err error) {
	w := &Workspace{dir: dir}
	if draft, err = w.draft(name); err != nil {
		return nil, "", err
	}
	bar := terminal.Announce(log, "Making "+name)
	defer bar.Done()
	if err = c.Transmit(ctx, draft, s.Message, s.Seed, bar.Set); err == nil {
		digest, err = HashFile(draft.Name())
	}
	if err != nil {
		draft.Discard()
		return nil, "", fmt.Errorf("making %s: %w", w.path(name), err)
	}
	return draft, digest, nil
}
