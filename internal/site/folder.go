package site

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
)

// manifest lists the files of a site, one a line, to tell them from the user's own.
const manifest = ".iqbook-site"

// editionFile says what a site was built from.
const editionFile = ".iqbook-edition"

// earlierFiles returns the files of the site that dir holds, or an error if it holds something else.
func earlierFiles(dir string) ([]string, error) {
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) || err == nil && len(entries) == 0 {
		return nil, nil
	} else if err != nil {
		return nil, fmt.Errorf("%w; name a folder for the site", err)
	}
	list, err := os.ReadFile(filepath.Join(dir, manifest))
	if err != nil {
		return nil, fmt.Errorf("%s holds files that are not an iqbook site; name a new or an empty folder", dir)
	}
	return strings.Fields(string(list)), nil
}

// install replaces the site in dir by the one in built, and leaves any other file there alone.
func install(built, dir string) error {
	earlier, err := earlierFiles(dir)
	if err != nil {
		return err
	}
	var files []string
	err = fs.WalkDir(os.DirFS(built), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files = append(files, name)
		}
		return err
	})
	if err = errors.Join(err, os.MkdirAll(dir, 0o777)); err != nil {
		return err
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer func() { _ = root.Close() }()
	for _, name := range earlier {
		if err := root.Remove(name); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		_ = root.Remove(path.Dir(name)) // if that has left it empty
	}
	// Written first, so that an interrupted copy is still known for ours.
	if err := root.WriteFile(manifest, []byte(strings.Join(files, "\n")+"\n"), 0o666); err != nil {
		return err
	}
	return os.CopyFS(dir, os.DirFS(built))
}
