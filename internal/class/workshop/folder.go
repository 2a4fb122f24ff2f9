package workshop

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"strings"
	"sync"
	"syscall"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/course/parcel"
	"github.com/iqbook/iqbook/internal/course/workspace"
	"github.com/iqbook/iqbook/internal/system/access"
)

const (
	mostEntries = 1000
	mostOpen    = 100 // files at once: a Mac allows 256
	draftPrefix = ".workshop-draft-"
)

// folder is a participant's workspace as the teacher, who may be root, must
// treat it: no link leads out, no FIFO blocks, no read is unbounded, and what
// is added belongs to the folder's owner. Names are slash-separated.
type folder struct {
	*os.Root
	owner access.Owner
}

func (r *register) openFolder(p *participant) (*folder, error) {
	info, err := os.Lstat(r.path(p.path()))
	if err != nil {
		return nil, err
	}
	if !info.IsDir() {
		return nil, fmt.Errorf("%s is a link or a file; put the folder itself there", r.path(p.path()))
	}
	owner, _ := access.OwnerOf(info)
	root, err := os.OpenRoot(r.path(p.path()))
	return &folder{root, owner}, err
}

func (f *folder) close() { _ = f.Close() }

// lacks reports whether nothing has the name, not even a broken link.
func (f *folder) lacks(name string) (bool, error) {
	_, err := f.Lstat(name)
	if errors.Is(err, fs.ErrNotExist) {
		return true, nil
	}
	return false, err
}

// open opens a directory, or with a kind of 0 a regular file.
func (f *folder) open(name string, kind fs.FileMode) (*os.File, error) {
	file, err := f.OpenFile(name, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return nil, err
	}
	if info, err := file.Stat(); err != nil || info.Mode().Type() != kind {
		_ = file.Close()
		return nil, fmt.Errorf("%s is not the kind of file that belongs there", name)
	}
	return file, nil
}

func (f *folder) read(name string, limit int) ([]byte, error) {
	file, err := f.open(name, 0)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	data, err := io.ReadAll(io.LimitReader(file, int64(limit)+1))
	if len(data) > limit {
		return nil, fmt.Errorf("%s is over %d bytes", name, limit)
	}
	return data, err
}

// digest returns the SHA-256 of a file, or "" if it cannot be read.
func (f *folder) digest(name string) string {
	data, err := f.read(name, parcel.LargestFile)
	if err != nil {
		return ""
	}
	return answers.Digest(data)
}

// list returns the names in a directory, which need not exist. With an error, it may return some.
func (f *folder) list(name string) ([]string, error) {
	dir, err := f.open(name, fs.ModeDir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	defer func() { _ = dir.Close() }()
	names, err := dir.Readdirnames(mostEntries + 1)
	if len(names) > mostEntries {
		return names, fmt.Errorf("%s has over %d files, and the rest were not read", name, mostEntries)
	} else if errors.Is(err, io.EOF) {
		err = nil
	}
	return names, err
}

func (f *folder) makeDirs(name string) error {
	if missing, err := f.lacks(name); !missing {
		return err
	}
	if err := f.makeDirs(path.Dir(name)); err != nil {
		return err
	}
	if err := f.Mkdir(name, 0o777); err != nil {
		return err
	}
	dir, err := f.open(name, fs.ModeDir)
	if err != nil {
		return err
	}
	return errors.Join(f.give(dir), dir.Close())
}

// put replaces whatever has each name, in order, by a whole new file, and
// never writes through it. They are flushed at once, since each flush can take long.
func (f *folder) put(files []workspace.File) error {
	dirs := map[string]bool{}
	for _, file := range files {
		dirs[path.Dir(file.Name)] = true
	}
	for dir := range dirs {
		if err := f.makeDirs(dir); err != nil {
			return err
		}
		f.sweep(dir)
	}
	drafts, failures := make([]string, len(files)), make([]error, len(files))
	var writers sync.WaitGroup
	turns := make(chan struct{}, mostOpen)
	for i, file := range files {
		drafts[i] = path.Join(path.Dir(file.Name), draftPrefix+rand.Text())
		defer func() { _ = f.Remove(drafts[i]) }()
		turns <- struct{}{}
		writers.Go(func() {
			failures[i] = f.create(drafts[i], file.Data)
			<-turns
		})
	}
	writers.Wait()
	if err := cmp.Or(failures...); err != nil {
		return err
	}
	for i, file := range files {
		if err := f.Rename(drafts[i], file.Name); err != nil {
			return err
		}
	}
	return nil
}

func (f *folder) create(name string, data []byte) error {
	file, err := f.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	return errors.Join(err, f.give(file), file.Sync(), file.Close())
}

// give makes file belong to the folder's owner, if we are root.
func (f *folder) give(file *os.File) error {
	if os.Geteuid() != 0 {
		return nil
	}
	return file.Chown(f.owner.UID, f.owner.GID)
}

// sweep removes the drafts that a killed run left. Any that stay do no harm.
func (f *folder) sweep(dir string) {
	names, _ := f.list(dir)
	for _, name := range names {
		if strings.HasPrefix(name, draftPrefix) {
			_ = f.Remove(path.Join(dir, name))
		}
	}
}
