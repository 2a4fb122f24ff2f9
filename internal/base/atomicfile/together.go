package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"slices"
)

// CommitAll commits drafts that belong together: all of them, or after an error
// none. The last destination goes first and comes back last, so that even after
// a crash it never stands beside files of another set.
func CommitAll(drafts ...*Draft) (err error) {
	if len(drafts) == 1 {
		return drafts[0].Commit()
	}
	for _, d := range drafts {
		if err := errors.Join(d.Sync(), d.Close()); err != nil {
			return cannotWrite(d.destination, err)
		}
	}
	type move struct{ from, to string }
	var done []move
	rename := func(from, to string) error {
		err := os.Rename(from, to)
		if err == nil {
			done = append(done, move{from, to})
		}
		return err
	}
	defer func() {
		if err != nil {
			for _, m := range slices.Backward(done) {
				_ = os.Rename(m.to, m.from) // there is nothing else to try
			}
		}
	}()
	for _, d := range slices.Backward(drafts) {
		if err := rename(d.destination, d.aside()); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return cannotWrite(d.destination, err)
		}
	}
	for _, d := range drafts {
		if err := rename(d.Name(), d.destination); err != nil {
			return cannotWrite(d.destination, err)
		}
	}
	for _, d := range drafts {
		_ = os.Remove(d.aside()) // there may be none
		d.release()
	}
	return nil
}

// aside is where the old file waits until the new ones are all in place.
func (d *Draft) aside() string { return d.Name() + ".old" }
