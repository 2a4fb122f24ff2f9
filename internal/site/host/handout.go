//go:build js

package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"syscall/js"
	"time"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/base/progress"
	"github.com/iqbook/iqbook/internal/base/stored"
	"github.com/iqbook/iqbook/internal/course/parcel"
	"github.com/iqbook/iqbook/internal/course/work"
)

const askTeacher = "ask your teacher for the file that `iqbook workshop pack` made for you"

// handout is a teacher's, as the page keeps it: the zip file itself.
type handout struct {
	*parcel.Parcel
	record []byte // the file that says whose it is
	content
}

// content is as much of that file as a page needs.
type content struct {
	Lessons map[string]struct{ Captures map[string]string }
}

// withHandout opens a Blob, for as long as use takes.
func withHandout(name string, blob js.Value, use func(*handout) error) error {
	const path = "/handout.zip"
	machine.Call("add", path, blob)
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	h := new(handout)
	if h.Parcel, err = parcel.Open(name, file, int64(blob.Get("size").Int())); err != nil {
		return err
	}
	if h.Kind == parcel.Handin {
		return fmt.Errorf("%s is a hand-in, which is for your teacher to collect. To move your work to another browser, use Save work", name)
	}
	if h.record, err = h.Read(parcel.HandoutPath); err != nil {
		return fmt.Errorf("%s is not a handout; %s", name, askTeacher)
	}
	if err := stored.Handout.Decode(name, h.record, &h.content, askTeacher); err != nil {
		return err
	}
	return use(h)
}

// captures returns a lesson's personal captures and their answer, by their names in a workspace.
// whole says that the lesson needs no other. There are none if it is no part of the workshop.
func (h *handout) captures(lesson string) (files map[string][]byte, whole bool, err error) {
	given, offered := h.Lessons[lesson]
	if !offered {
		return nil, false, nil
	}
	files, whole = map[string][]byte{}, true
	if files[answers.Path], err = h.Read(answers.Path); err != nil {
		return nil, false, fmt.Errorf("%w; %s", err, askTeacher)
	}
	for name, digest := range given.Captures {
		switch data, err := h.Read(name); {
		case errors.Is(err, fs.ErrNotExist): // one that is too large to hand out, and the same for all
			whole = false
		case err != nil || answers.Digest(data) != digest:
			return nil, false, fmt.Errorf("your handout's %s is damaged; %s", name, askTeacher)
		default:
			files[name] = data
		}
	}
	return files, whole, nil
}

// label is Live.Label.
type label struct {
	Name    string   `json:"name"`
	Folder  string   `json:"folder"`
	Made    int64    `json:"made"`
	Lessons []string `json:"lessons"`
	Flags   []string `json:"flags"`
}

// inspect reads all that the page will need of a handout, before that keeps it.
func inspect(r *request) (l label, err error) {
	err = withHandout(r.Name, r.offered, func(h *handout) error {
		l = label{Name: h.Name, Folder: h.Folder, Made: h.Made.UnixMilli(), Lessons: slices.Sorted(maps.Keys(h.Lessons))}
		for _, lesson := range l.Lessons {
			if _, _, err := h.captures(lesson); err != nil {
				return err
			}
			l.Flags = append(l.Flags, work.GoalName(lesson, progress.Flag), work.GoalName(lesson, progress.YourTurn))
		}
		return nil
	})
	return l, err
}

// handIn returns the file that takes the learner's work on the workshop's lessons back to the teacher.
func handIn(r *request) ([]byte, error) {
	var zipped bytes.Buffer
	err := withHandout("your handout", r.handout, func(h *handout) error {
		files := []parcel.File{{Name: parcel.HandoutPath, Data: h.record}}
		for lesson := range h.Lessons {
			for name, content := range r.Records.Progress(lesson) {
				files = append(files, parcel.File{Name: name, Data: []byte(content)})
			}
		}
		saved, err := r.Records.Of(slices.Collect(maps.Keys(h.Lessons))).Encode()
		return cmp.Or(err, parcel.Write(&zipped, parcel.Label{Kind: parcel.Handin, Made: time.Now(), Name: h.Name, Folder: h.Folder}, files, saved))
	})
	return zipped.Bytes(), err
}
