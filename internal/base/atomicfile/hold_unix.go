//go:build unix && !aix && !solaris

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
)

// hold marks a draft as in use, until release is called or the process ends in any way.
// It reports false if another writer has just taken the draft for abandoned.
func hold(name string) (release func(), ok bool) {
	release, err := lock(name)
	if err != nil { // where there are no locks, nobody sweeps either
		return func() {}, !errors.Is(err, syscall.EWOULDBLOCK) && !errors.Is(err, fs.ErrNotExist)
	}
	if _, err := os.Lstat(name); err != nil {
		release()
		return nil, false
	}
	return release, true
}

func removeIfAbandoned(name string) {
	if release, err := lock(name); err == nil {
		_ = os.Remove(name) // or the next writer tries again
		release()
	}
}

// lock opens the file afresh, so that the lock outlasts the closing of the draft.
func lock(name string) (release func(), err error) {
	file, err := os.OpenFile(name, os.O_RDWR|syscall.O_NOFOLLOW, 0)
	if err != nil {
		return nil, err
	}
	release = func() { _ = file.Close() } // nothing was written
	if err := syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); err != nil {
		release()
		return nil, err
	}
	return release, nil
}
