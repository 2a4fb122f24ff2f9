package parcel

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/iqbook/iqbook/internal/base/atomicfile"
)

// OpenPath opens a zip file or a folder. Call done when the parcel has been read.
func OpenPath(path string) (p *Parcel, done func(), err error) {
	stat, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil, fmt.Errorf("there is no %s; check its name", path)
	case err != nil:
		return nil, nil, err
	case stat.IsDir():
		root, failure := os.OpenRoot(path)
		if failure != nil {
			return nil, nil, failure
		}
		done = func() { _ = root.Close() }
		p, err = OpenFolder(path, root.FS())
	case stat.Mode().IsRegular():
		file, failure := os.Open(path)
		if failure != nil {
			return nil, nil, failure
		}
		done = func() { _ = file.Close() }
		p, err = Open(path, file, stat.Size())
	default:
		return nil, nil, fmt.Errorf("%s is not a regular file; save it to one first", path)
	}
	if err != nil {
		done()
		return nil, nil, err
	}
	return p, done, nil
}

// Save is [Write] to a file, which appears whole or not at all.
func Save(path string, label Label, files []File) error {
	draft, err := atomicfile.Create(path)
	if err != nil {
		return err
	}
	defer draft.Discard()
	if err := Write(draft, label, files, nil); err != nil {
		return err
	}
	return draft.Commit()
}
