//go:build js

package main

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"maps"
	"strconv"
	"strings"
	"sync"
	"syscall/js"

	"github.com/iqbook/iqbook/internal/base/progress"
	"github.com/iqbook/iqbook/internal/course/work"
)

// home is the folder that a cell runs in, as files.js has it.
const home = "/work/"

// droppedFolder is where, within it, the reader's own captures lie.
const droppedFolder = "captures/mine/"

const makingCaptures = "Making the captures"

// workspace is the files that outlast a cell, but for progress, which the page stores.
type workspace struct {
	furnishing sync.Mutex
	files      object // as in a process
	key        string // that the personal capture was made from
	edition    string // of the handout that the captures are from
}

// furnish lays out the lesson's captures, unless they are there, and from the key and the handout that the page has now.
func (w *workspace) furnish(r *request, outline progress.Outline) (err error) {
	w.furnishing.Lock()
	defer w.furnishing.Unlock()
	key := r.Records.Key(r.Lesson)
	if key == "" {
		key = cmp.Or(w.key, rand.Text())
		for name, content := range work.KeyRecord(r.Lesson, key) {
			r.store(name, content)
		}
	}
	if key == w.key && r.Edition == w.edition {
		return nil
	}
	course, err := outline.Encode()
	if w.files == nil {
		w.files = object{home + progress.OutlinePath: arrayOf(course)}
	}
	var given map[string][]byte
	whole := false
	if err == nil && r.Edition != "" {
		err = withHandout("your handout", r.handout, func(h *handout) (err error) {
			given, whole, err = h.captures(r.Lesson)
			return err
		})
	}
	if err == nil && !whole {
		err = w.layOurs(r, key)
	}
	if err != nil {
		return err
	}
	for name, data := range given {
		w.files[home+name] = blobOf(arrayOf(data))
	}
	w.key, w.edition = key, r.Edition
	return nil
}

// layOurs runs the lesson's transmitter, or gets a walkthrough's files.
func (w *workspace) layOurs(r *request, key string) error {
	for name, file := range r.Captures {
		data, err := download(file)
		if err != nil {
			return err
		}
		w.files[home+name] = blobOf(data)
	}
	if r.Transmitter == "" {
		return nil
	}
	r.tell("progress", object{"text": makingCaptures})
	transmitter, err := download(r.Transmitter)
	if err != nil {
		return err
	}
	var complaint strings.Builder
	ended, err := process{
		program: blobOf(transmitter), args: []any{"transmit", key}, env: object{}, files: object{},
		print: func(_ int, text string) {
			if fraction, err := strconv.ParseFloat(strings.TrimSpace(text), 64); err == nil {
				r.tell("progress", object{"text": makingCaptures, "fraction": fraction})
			} else {
				complaint.WriteString(text)
			}
		},
		changed: w.change,
	}.run(context.Background())
	if err != nil || (ended != ending{}) {
		return fmt.Errorf("the lesson's captures could not be made (%v); close some other tabs, and try again", cmp.Or[any](err, complaint.String()))
	}
	return nil
}

// change keeps what a process has done to a file, if that is in the workspace.
func (w *workspace) change(path string, content js.Value) {
	if content.IsNull() {
		delete(w.files, path)
	} else if strings.HasPrefix(path, home) {
		w.files[path] = blobOf(content)
	}
}

// forCell returns the files that a cell starts with.
func (w *workspace) forCell(r *request) object {
	files := maps.Clone(w.files)
	for _, lesson := range r.Records.Lessons() {
		for name, content := range r.Records.Progress(lesson) {
			files[home+name] = arrayOf([]byte(content))
		}
	}
	for i := range r.dropped.Length() {
		file := r.dropped.Index(i)
		files[home+droppedFolder+file.Get("name").String()] = file
	}
	return files
}

// changedByCell is change, but that progress goes to the page at once: a cell that is then stopped has still earned it.
func (w *workspace) changedByCell(r *request, path string, content js.Value) {
	switch record := work.ProgressName(strings.TrimPrefix(path, home)); {
	case record == "":
		w.change(path, content)
	case content.IsNull():
		r.store(record, nil)
	case isArray(content):
		r.store(record, string(bytesOf(content)))
	}
}
