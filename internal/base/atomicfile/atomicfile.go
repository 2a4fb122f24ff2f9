// Package atomicfile writes files that appear whole or not at all.
package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// Draft is a hidden file, beside its destination, that Commit puts in place.
type Draft struct {
	*os.File
	destination string
}

func draftPrefix(path string) string { return "." + filepath.Base(path) + ".draft-" }

// Create starts a draft of path, whose folder must exist. Defer its Discard.
func Create(path string) (*Draft, error) {
	name := filepath.Join(filepath.Dir(path), draftPrefix(path)+strconv.FormatUint(rand.Uint64(), 36))
	file, err := os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, cannotWrite(path, err)
	}
	return &Draft{File: file, destination: path}, nil
}

// Write names the destination in its error.
func (d *Draft) Write(data []byte) (int, error) {
	n, err := d.File.Write(data)
	return n, cannotWrite(d.destination, err)
}

// Commit closes the draft and puts it in place of whatever was there.
func (d *Draft) Commit() error {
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

// Sweep removes the drafts of path that a killed process left. The caller
// must know that no other process is writing one.
func Sweep(path string) {
	entries, _ := os.ReadDir(filepath.Dir(path)) // a folder that cannot be read shows nothing to remove
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), draftPrefix(path)) {
			_ = os.Remove(filepath.Join(filepath.Dir(path), entry.Name()))
		}
	}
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
