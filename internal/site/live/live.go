// Package live builds the part of a site that runs cells: Go's compiler and linker as
// WebAssembly, the compiled library, each lesson's transmitter, the editor and the page's scripts.
//
// Every file is named by its content, or lies in a folder that is, so a browser never needs one twice.
package live

import (
	"context"
	"embed"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"

	"github.com/iqbook/iqbook/internal/base/progress"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/jupyter/program"
	"github.com/iqbook/iqbook/internal/jupyter/toolchain"
	"github.com/iqbook/iqbook/internal/site/catalogue"
	"github.com/iqbook/iqbook/internal/system/cache"
)

//go:embed web/*.js
var web embed.FS

const (
	module = "github.com/iqbook/iqbook"
	// Folder is where a site has these files, but for offline.js, which must lie beside the pages that it keeps.
	Folder = "live"
)

// Builder builds them from one source and one Go.
type Builder struct {
	cache *cache.Cache
	cross *toolchain.Cross
}

// NewBuilder takes the files of the whole module.
func NewBuilder(ctx context.Context, source fs.FS, log io.Writer) (*Builder, error) {
	c, err := cache.Open(log)
	if err != nil {
		return nil, err
	}
	cross, err := toolchain.ForBrowser(ctx, c, source)
	return &Builder{c, cross}, err
}

// Edition changes whenever the source or Go does.
func (b *Builder) Edition() string { return filepath.Base(b.cross.Dir()) + " " + b.cross.Release() }

// Parts names what has been built, within [Folder].
type Parts struct {
	Scripts      string // a folder
	Host         string
	Catalogue    string
	Transmitters map[string]string            // by lesson of the course
	Captures     map[string]map[string]string // by walkthrough, and then by name in a workspace
	All          []string

	catalogue catalogue.Catalogue
}

// Lesson is one that the site offers.
type Lesson struct {
	lesson.Lesson
	Solved *notebook.Notebook // with its solutions in place
}

// imports returns the paths that the lesson's cells import, of those in a library.
func (l Lesson) imports(library program.Library) (imports []string) {
	var cells []program.Cell
	for _, c := range l.Solved.CodeCells() {
		cells = append(cells, program.Cell{Source: c.Original})
	}
	for at := range cells {
		_, more, _ := program.New(cells, at).File(library) // a cell that cannot be built needs nothing
		imports = append(imports, more...)
	}
	return imports
}

// Build writes into the site in dir all that the lessons need.
func (b *Builder) Build(ctx context.Context, dir string, lessons []Lesson, outline progress.Outline) (*Parts, error) {
	tools, toolsErr := b.tools(ctx)
	libraries, err := installLibraries(ctx, b.cache)
	if err = errors.Join(toolsErr, err); err != nil {
		return nil, err
	}
	p := &Parts{catalogue: catalogue.Catalogue{Outline: outline}}
	out := &packer{dir: filepath.Join(dir, Folder)}
	err = b.cache.Step("Compiling the library for browsers", func() error {
		if p.Scripts, err = b.writeScripts(dir, libraries); err != nil {
			return err
		}
		p.catalogue.Compiler, p.catalogue.Linker = addTool(out, filepath.Join(tools, "compile")), addTool(out, filepath.Join(tools, "link"))
		if err := b.addArchives(ctx, out, lessons, &p.catalogue); err != nil {
			return err
		}
		if err := b.addPrograms(ctx, out, lessons, p); err != nil {
			return err
		}
		data, err := json.Marshal(p.catalogue)
		p.Catalogue = out.add(data)
		return errors.Join(err, out.err)
	})
	p.All = append(slices.Sorted(maps.Keys(out.added)), p.Scripts)
	return p, err
}

// Needs returns the files that a lesson's cells will ask for, apart from the host.
func (p *Parts) Needs(l Lesson) []string {
	c := &p.catalogue
	needs := slices.AppendSeq([]string{p.Catalogue, c.Compiler, c.Linker}, maps.Values(p.Captures[l.Name]))
	if transmitter, has := p.Transmitters[l.Name]; has {
		needs = append(needs, transmitter)
	}
	slices.Sort(needs)
	return append(needs, c.Files(c.Linked(append(l.imports(c), core...)...))...)
}
