// Package walkthrough makes and loads a folder that holds a lesson of someone's own.
package walkthrough

import (
	"context"
	"fmt"
	"io"
	"path"
	"path/filepath"
	"strings"

	"github.com/iqbook/iqbook/internal/course/lesson"
)

// Builder compiles Go files of package main against the library, and returns the program's path.
type Builder func(ctx context.Context, files map[string]string) (string, error)

// Load returns the lesson in dir, with whatever was last saved in its author's notebook.
// It runs none of the folder's code: build is called when a capture first needs the transmitter.
func Load(dir string, build Builder) (lesson.Lesson, error) {
	m, err := readManifest(dir)
	if err != nil {
		return lesson.Lesson{}, err
	}
	l := lesson.Lesson{Name: m.Name, FlagDigest: m.Flag, Answer: func(message string) []byte { return []byte(message) }}
	if l.Folder, err = filepath.Abs(dir); err != nil {
		return l, err
	}
	if err := reconcile(dir, m.Name, false); err != nil {
		return l, err
	}
	if l.Source, err = readFile(dir, SourceFile); err != nil {
		return l, err
	}
	if exercises, err := readGo(dir, exercisesFile); err != nil {
		return l, err
	} else if exercises != nil {
		l.Checks = strings.TrimSpace(exercises.body)
	}
	transmit, err := loadTransmitter(dir, build)
	if err != nil {
		return l, err
	}
	l.Fixed = transmit == nil
	for i, file := range m.Captures {
		name := path.Join(capturesFolder, file)
		opened, err := open(dir, name)
		if err != nil {
			return l, err
		}
		_ = opened.Close()
		l.Captures = append(l.Captures, lesson.Capture{File: file,
			Transmit: func(ctx context.Context, w io.WriteSeeker, message string, seed uint64, progress lesson.Progress) error {
				switch {
				case message != "" && l.Fixed:
					return fmt.Errorf("the flag of %s is fixed: it has no %s to send another", l.Name, transmitterFile)
				case message != "" && i == 0:
					return transmit(ctx, w, message, seed, progress)
				}
				return copyFile(w, l.Folder, name)
			}})
	}
	return l, nil
}
