// Package catalogue describes what a site holds for running cells, to the page that runs them.
package catalogue

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/progress"
)

// Catalogue names the site's files by what they hold.
type Catalogue struct {
	Compiler, Linker string
	Language         string             // the version of Go that cells are written in, such as go1.26
	Packages         map[string]Package // by import path
	Outline          progress.Outline
}

// Package is one that is compiled.
type Package struct {
	File         string // which may hold others too
	Offset, Size int
	Imports      []string `json:",omitempty"`
	// Members is what it exports. It is nil for one that a cell cannot import.
	Members map[string]Member `json:",omitzero"`
}

// Member is what an editor shows beside an exported name. Only iqbook's own have either.
type Member struct {
	Signature string `json:"detail,omitempty"`
	Summary   string `json:"info,omitempty"`
}

// Has reports whether a cell can import a package.
func (c *Catalogue) Has(path string) bool { return c.Packages[path].Members != nil }

// Find returns the path of a package with this name that exports all these members, or "".
// Of several it chooses as goimports does: Go's own, and of those crypto/rand, then the later version.
func (c *Catalogue) Find(name string, members []string) string {
	var named []string
	for imported := range c.Packages {
		if c.Has(imported) && path.Base(strings.TrimSuffix(imported, "/v2")) == name {
			named = append(named, imported)
		}
	}
	slices.SortFunc(named, func(a, b string) int {
		return cmp.Or(strings.Count(a, ".")-strings.Count(b, "."), cmp.Compare(strings.TrimSuffix(a, "/v2"), strings.TrimSuffix(b, "/v2")), len(b)-len(a))
	})
	for _, imported := range named {
		exports := c.Packages[imported].Members
		lacks := func(member string) bool { _, has := exports[member]; return !has }
		if !slices.ContainsFunc(members, lacks) {
			return imported
		}
	}
	return ""
}

// Linked returns, in order, the packages of a program with these imports.
func (c *Catalogue) Linked(imports ...string) []string {
	linked := map[string]bool{}
	var link func(paths []string)
	link = func(paths []string) {
		for _, imported := range paths {
			if _, compiled := c.Packages[imported]; compiled && !linked[imported] {
				linked[imported] = true
				link(c.Packages[imported].Imports)
			}
		}
	}
	link(append([]string{"runtime"}, imports...))
	return slices.Sorted(maps.Keys(linked))
}

// Files returns, in order, those that hold these packages.
func (c *Catalogue) Files(packages []string) (files []string) {
	for _, imported := range packages {
		files = append(files, c.Packages[imported].File)
	}
	slices.Sort(files)
	return slices.Compact(files)
}
