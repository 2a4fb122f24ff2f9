package casebook

import (
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
)

// publishedLessons is where a link leads if this machine has no lessons near the notebook.
const publishedLessons = "https://github.com/iqbook/iqbook/blob/main/notebooks/"

// Lessons says where links to the lessons lead.
type Lessons struct {
	Files   map[string]string // each lesson's notebook, by its name
	Folders []string          // that may hold them, such as a workspace; the likeliest first
}

// link returns Markdown that names a lesson, for a notebook in dir. With no Files, it is only the name.
func (l Lessons) link(dir, name string) string {
	file, ok := l.Files[name]
	if !ok {
		return "`" + name + "`"
	}
	for _, folder := range slices.Concat([]string{dir, filepath.Join(dir, "..")}, l.Folders) {
		if _, err := os.Stat(filepath.Join(folder, file)); err != nil {
			continue
		}
		from, fromErr := RealFolder(dir)
		to, toErr := RealFolder(folder)
		if relative, err := filepath.Rel(from, filepath.Join(to, file)); err == nil && fromErr == nil && toErr == nil {
			return fmt.Sprintf("[%s](<%s>)", name, (&url.URL{Path: filepath.ToSlash(relative)}).EscapedPath())
		}
	}
	return fmt.Sprintf("[%s](%s)", name, publishedLessons+file)
}
