// Package parcel reads and writes the zip files that carry a workspace between a teacher and a learner:
//
//	iqbook.json    a [Label]
//	workspace/...  files, under their names in a workspace
//	work.json      in a browser's hand-in, the saved work of package work
//
// What it reads is untrusted. It unpacks nothing to disk, and builds for a browser.
package parcel

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/iqbook/iqbook/internal/base/stored"
)

// Names within a parcel.
const (
	labelName       = "iqbook.json"
	workName        = "work.json"
	workspacePrefix = "workspace/"
)

// HandoutPath is the file of a workspace that says whose it is. Every parcel has it.
const HandoutPath = ".iqbook/workshop.json"

// The caps are far above a workspace with every lesson, and keep a parcel within a laptop's memory.
const (
	LargestFile = 256 << 20
	LargestSum  = 512 << 20
	MostFiles   = 10000
)

// Kind says which way a parcel travels.
type Kind string

// Values of Kind.
const (
	Handout Kind = "handout"
	Handin  Kind = "handin"
)

// Label describes a parcel. Name and Folder are for people to read, and prove nothing.
type Label struct {
	Kind   Kind      `json:"kind"`
	Made   time.Time `json:"made"`
	Name   string    `json:"name,omitempty"`
	Folder string    `json:"folder,omitempty"`
}

// Check is for [stored.Format.Decode].
func (l *Label) Check() error {
	if l.Kind != Handout && l.Kind != Handin {
		return errors.New("it is neither a handout nor a hand-in")
	}
	return nil
}

// File is one file of a workspace, by its slash-separated name.
type File struct {
	Name string
	Data []byte
}

// Parcel is one workspace in an archive or a folder. One that was zipped or copied by hand has no Kind.
type Parcel struct {
	Label
	// Skipped are the links, and the names that not every system allows, in one that was made by hand.
	Skipped []string

	name  string // for errors
	files map[string]entry
	work  *entry
	spent int64 // bytes read of one that was made by hand, which may list more than we would read
}

type entry struct {
	size     int64
	modified time.Time
	open     func() (io.ReadCloser, error) // nil for what is skipped
}

// Open reads the listing of a zip file that holds one workspace, at any depth. Its errors begin with name.
func Open(name string, r io.ReaderAt, size int64) (*Parcel, error) {
	entries, err := listZip(r, size)
	if err != nil {
		return nil, fmt.Errorf("%s %w", name, err)
	}
	return find(name, entries)
}

// OpenFolder is [Open] for a folder. It follows no link, and enters no hidden folder but .iqbook.
func OpenFolder(name string, folder fs.FS) (*Parcel, error) {
	entries, err := listFolder(folder)
	if err != nil {
		return nil, fmt.Errorf("%s %w", name, err)
	}
	return find(name, entries)
}

// find picks the workspace out of a listing.
func find(name string, entries map[string]entry) (*Parcel, error) {
	p := &Parcel{name: name, files: map[string]entry{}}
	top, err := workspaceIn(entries)
	if err != nil {
		return nil, fmt.Errorf("%s %w", name, err)
	}
	if outer, wrapped := strings.CutSuffix(top, workspacePrefix); wrapped && entries[outer+labelName].open != nil {
		data, err := p.read(labelName, entries[outer+labelName])
		if err != nil {
			return nil, err
		}
		if err := stored.Parcel.Decode(name, data, &p.Label, askAgain); err != nil {
			return nil, err
		}
		if e := entries[outer+workName]; e.open != nil {
			p.work = &e
		}
	}
	for _, full := range slices.Sorted(maps.Keys(entries)) {
		if within, inside := strings.CutPrefix(full, top); inside && entries[full].open != nil {
			p.files[within] = entries[full]
		} else if inside {
			p.Skipped = append(p.Skipped, within)
		}
	}
	size := p.Size
	if p.Kind == "" {
		size = func(string) int64 { return 0 }
	}
	if err := checkTogether(p.Names(), size); err != nil {
		return nil, fmt.Errorf("%s %w", name, err)
	}
	return p, nil
}

// Names lists the workspace's files, in order. Each passes [CheckName].
func (p *Parcel) Names() []string { return slices.Sorted(maps.Keys(p.files)) }

// Size returns how many bytes [Parcel.Read] would.
func (p *Parcel) Size(name string) int64 { return p.files[name].size }

// Modified returns when a file was last changed, by the clock of whoever made the parcel.
func (p *Parcel) Modified(name string) time.Time { return p.files[name].modified }

// Read returns one of the workspace's files, or an error that is fs.ErrNotExist.
func (p *Parcel) Read(name string) ([]byte, error) {
	e, present := p.files[name]
	if !present {
		return nil, fmt.Errorf("%s has no %s: %w", p.name, name, fs.ErrNotExist)
	}
	return p.read(name, e)
}

// Work returns a browser's saved work, or nil if there is none.
func (p *Parcel) Work() ([]byte, error) {
	if p.work == nil {
		return nil, nil
	}
	return p.read(workName, *p.work)
}

// read takes no more than the listing promised, on which the caps rest.
func (p *Parcel) read(name string, e entry) (data []byte, err error) {
	if p.Kind == "" {
		p.spent += min(e.size, LargestFile)
	}
	if err := checkSize(name, e.size, p.spent); err != nil {
		return nil, fmt.Errorf("%s %w", p.name, err)
	}
	file, err := e.open()
	if err == nil {
		defer func() { _ = file.Close() }()
		data, err = io.ReadAll(io.LimitReader(file, e.size+1))
	}
	if err == nil && int64(len(data)) != e.size {
		err = errors.New("its size is not as listed")
	}
	if err != nil {
		return nil, fmt.Errorf("%s is damaged, or has a password: cannot read %s: %w; %s", p.name, name, err, askAgain)
	}
	return data, nil
}
