// Package module finds this module's source, for tests whose child processes build or read it.
package module

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing/fstest"
)

// Root is the folder that holds go.mod: the one the program started in, or the nearest above it.
var Root = func() string {
	start, _ := os.Getwd()
	for dir := start; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	return start
}()

// Watch has go test run the calling test again after a change to go.mod, or to
// any of these files and folders under [Root]. Go's cache notes what a test
// opens, once TestMain has called Run, but not what its children open.
func Watch(names ...string) error {
	for _, name := range append(names, "go.mod", "go.sum") {
		// Listing a folder is enough: the cache notes each entry's size and time.
		err := filepath.WalkDir(filepath.Join(Root, name), func(_ string, _ fs.DirEntry, err error) error { return err })
		if err != nil {
			return err
		}
	}
	return nil
}

// WatchProgram is [Watch] for all that the iqbook command is built from.
func WatchProgram() error { return Watch("main.go", "docs", "internal", "lessons", "pkg") }

// Uncached has every run of scripts/test run the calling test, which rests on
// what Go cannot watch, such as Jupyter or a browser. Go's cache notes each
// variable that a test reads, and the script gives this one a new value.
func Uncached() { _ = os.Getenv("IQBOOK_TEST_RUN") }

// Files returns a copy of these files and folders under [Root], as the command embeds them.
func Files(names ...string) (fstest.MapFS, error) {
	files := fstest.MapFS{}
	for _, name := range names {
		err := fs.WalkDir(os.DirFS(Root), name, func(path string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() {
				files[path] = new(fstest.MapFile)
				files[path].Data, err = os.ReadFile(filepath.Join(Root, path))
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

// ForCells names what the command embeds for the kernel, less the library.
var ForCells = []string{"go.mod", "go.sum", "internal/base", "internal/jupyter/kernel", "internal/jupyter/page", "internal/jupyter/program"}
