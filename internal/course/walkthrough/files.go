package walkthrough

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// The files of a walkthrough, by slash-separated name.
const (
	ManifestFile    = "walkthrough.json"
	SourceFile      = "lesson.md"
	NotebookFile    = "lesson.ipynb"
	exercisesFile   = "exercises.go"
	transmitterFile = "transmit.go"
	capturesFolder  = "captures"
)

// largestText leaves room for pasted pictures, and keeps a misnamed capture out of memory.
const largestText = 32 << 20

// open opens a regular file of the folder. It follows no link out of it, since what it reads is handed to a class, or published.
func open(dir, name string) (*os.File, error) {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, err
	}
	defer func() { _ = root.Close() }()
	stat, err := root.Stat(name)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("%s: %w; a walkthrough must hold the file itself", filepath.Join(dir, name), pathErr.Err)
	} else if err != nil || !stat.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not a regular file", filepath.Join(dir, name))
	}
	return root.Open(name)
}

func copyFile(w io.Writer, dir, name string) error {
	file, err := open(dir, name)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	_, err = io.Copy(w, file)
	return err
}

// readFile returns a text file as any editor's Unix setting would have saved it.
func readFile(dir, name string) (string, error) {
	if stat, err := os.Stat(filepath.Join(dir, name)); err == nil && stat.Size() > largestText {
		return "", fmt.Errorf("%s is too large for text, at %d MB", filepath.Join(dir, name), stat.Size()>>20)
	}
	var text strings.Builder
	err := copyFile(&text, dir, name)
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimPrefix(text.String(), "\ufeff")), err
}

// readOptional is readFile that gives "" for a file that is not there.
func readOptional(dir, name string) (string, error) {
	text, err := readFile(dir, name)
	if errors.Is(err, fs.ErrNotExist) {
		return "", nil
	}
	return text, err
}
