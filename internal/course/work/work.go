// Package work is what a learner has done in a browser: the records that the
// browser stores, the file that carries them, and where edits go in a lesson that may have changed.
package work

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/progress"
	"github.com/iqbook/iqbook/internal/base/stored"
)

// Records are small JSON files, each with a version, by name:
//
//	cells/LESSON/ANY.json      an [Edit]
//	keys/LESSON/key.json       what the lesson's personal capture is made from
//	progress/LESSON/GOAL.json  as in a workspace
type Records map[string]string

const (
	cellsFolder    = "cells"
	keysFolder     = "keys"
	progressFolder = "progress"
)

var recordName = regexp.MustCompile(`^(cells|keys|progress)/([A-Za-z][\w-]{0,63})/([\w-]{1,99}\.json)$`)

func nameOf(folder, lesson, file string) string { return folder + "/" + lesson + "/" + file }

// in returns the names of a lesson's records in one folder, in order.
func (r Records) in(folder, lesson string) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(r)), func(name string) bool {
		return !recordName.MatchString(name) || !strings.HasPrefix(name, nameOf(folder, lesson, ""))
	})
}

// Lessons returns the names of those that have any record, in order.
func (r Records) Lessons() (lessons []string) {
	for name := range r {
		if parts := recordName.FindStringSubmatch(name); parts != nil {
			lessons = append(lessons, parts[2])
		}
	}
	slices.Sort(lessons)
	return slices.Compact(lessons)
}

// Of returns the records of some lessons alone.
func (r Records) Of(lessons []string) Records {
	some := maps.Clone(r)
	maps.DeleteFunc(some, func(name, _ string) bool {
		parts := recordName.FindStringSubmatch(name)
		return parts == nil || !slices.Contains(lessons, parts[2])
	})
	return some
}

// Progress returns a lesson's achievements, by their slash-separated names in a workspace.
func (r Records) Progress(lesson string) map[string]string {
	files := map[string]string{}
	for _, name := range r.in(progressFolder, lesson) {
		files[progress.Folder(lesson)+"/"+recordName.FindStringSubmatch(name)[3]] = r[name]
	}
	return files
}

// ProgressName returns the name of the record that holds a file of a workspace, or "" if that is no achievement.
func ProgressName(file string) string {
	rest, found := strings.CutPrefix(file, progress.Folder(""))
	if name := progressFolder + "/" + rest; found && recordName.MatchString(name) {
		return name
	}
	return ""
}

// GoalName returns the name of the record that says that a goal is reached.
func GoalName(lesson string, goal progress.Goal) string {
	return nameOf(progressFolder, lesson, goal.File())
}

type keyRecord struct {
	Key string `json:"key"`
}

func keyName(lesson string) string { return nameOf(keysFolder, lesson, "key.json") }

// Key returns what the lesson's personal capture is made from, or "" if nothing is yet.
func (r Records) Key(lesson string) string {
	var record keyRecord
	_ = stored.Work.Decode("", []byte(r[keyName(lesson)]), &record, "") // a damaged key is as none
	return record.Key
}

// KeyRecord returns the record that gives a lesson this key.
func KeyRecord(lesson, key string) Records {
	data, _ := stored.Work.Encode(keyRecord{key}) // a string always can be
	return Records{keyName(lesson): string(data)}
}

// check says why a record cannot be used.
func check(name string, data []byte) error {
	const wayOut = "save the work again, in the browser that has it"
	switch parts := recordName.FindStringSubmatch(name); {
	case parts == nil:
		return fmt.Errorf("the record %q is %w: nothing has such a name; %s", name, stored.ErrDamaged, wayOut)
	case parts[1] == cellsFolder:
		return stored.Work.Decode(name, data, new(Edit), wayOut)
	case parts[1] == keysFolder:
		return stored.Work.Decode(name, data, new(keyRecord), wayOut)
	}
	return stored.Progress.Decode(name, data, new(progress.Submission), wayOut)
}

// LargestFile is far above what a browser will store, and keeps a capture that is named by mistake out of memory.
const LargestFile = 32 << 20

type file struct {
	Records map[string]json.RawMessage `json:"records"`
}

// Check is for [stored.Format.Decode].
func (f *file) Check() error {
	if f.Records == nil {
		return errors.New("it has no records")
	}
	return nil
}

// Encode returns the file that carries the records, less any that are damaged.
func (r Records) Encode() ([]byte, error) {
	saved := file{map[string]json.RawMessage{}}
	for name, content := range r {
		if err := check(name, []byte(content)); !errors.Is(err, stored.ErrDamaged) {
			saved.Records[name] = json.RawMessage(content)
		}
	}
	return stored.Work.Encode(saved)
}

// Decode reads that file, all of it or none. Its error names the file.
func Decode(name string, data []byte) (Records, error) {
	const wayOut = `choose the file that "Save work" gave you, iqbook-work.json`
	if len(data) > LargestFile {
		return nil, fmt.Errorf("%s is too large to be saved work; %s", name, wayOut)
	}
	var saved file
	if err := stored.Work.Decode(name, []byte(strings.TrimPrefix(string(data), "\ufeff")), &saved, wayOut); errors.Is(err, stored.ErrDamaged) {
		return nil, fmt.Errorf("%s is not saved work, or is damaged; %s", name, wayOut)
	} else if err != nil {
		return nil, err
	}
	records := Records{}
	for _, record := range slices.Sorted(maps.Keys(saved.Records)) {
		if err := check(record, saved.Records[record]); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		records[record] = string(saved.Records[record])
	}
	return records, nil
}
