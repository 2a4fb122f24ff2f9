// Package atomicfile writes files that appear whole or not at all.
package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Draft is a hidden file, beside its destination, that Commit puts in place.
type Draft struct {
	*os.File
	destination string
	release     func() // lets other writers take it for abandoned
}

// Create starts a draft of path, whose folder must exist. Defer its Discard.
// It first clears that folder of the drafts that killed processes left.
func Create(path string) (*Draft, error) {
	sweep(filepath.Dir(path))
	for {
		file, err := os.OpenFile(draftName(path), os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
		if err != nil {
			return nil, cannotWrite(path, err)
		}
		if release, ok := hold(file.Name()); ok {
			return &Draft{File: file, destination: path, release: release}, nil
		}
		_ = file.Close() // another writer is sweeping it away
	}
}

// Write names the destination in its error.
func (d *Draft) Write(data []byte) (int, error) {
	n, err := d.File.Write(data)
	return n, cannotWrite(d.destination, err)
}

// Commit closes the draft and puts it in place of whatever was there.
func (d *Draft) Commit() error {
	defer d.release()
	err := errors.Join(d.Sync(), d.Close())
	if err == nil {
		err = os.Rename(d.Name(), d.destination)
	}
	return cannotWrite(d.destination, err)
}

// Discard removes a draft that was not committed.
func (d *Draft) Discard() {
	_ = d.Close()
	_ = os.Remove(d.Name())
	d.release()
}

// Write replaces the file at path by data.
func Write(path string, data []byte) error {
	draft, err := Create(path)
	if err != nil {
		return err
	}
	defer draft.Discard()
	if _, err := draft.Write(data); err != nil {
		return err
	}
	return draft.Commit()
}

// cannotWrite names the destination, in place of the draft that err names.
func cannotWrite(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
