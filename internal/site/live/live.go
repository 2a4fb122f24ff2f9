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
	Transmitters map[string]string // by lesson
	All          []string

	catalogue catalogue.Catalogue
}

// Build writes into the site in dir all that the outline's lessons need.
func (b *Builder) Build(ctx context.Context, dir string, outline progress.Outline) (*Parts, error) {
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
		if err := b.addArchives(ctx, out, &p.catalogue); err != nil {
			return err
		}
		if err := b.addPrograms(ctx, out, p); err != nil {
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
func (p *Parts) Needs(solved *notebook.Notebook) []string {
	var cells []program.Cell
	for _, c := range solved.CodeCells() {
		cells = append(cells, program.Cell{Source: c.Original})
	}
	var imports []string
	for at := range cells {
		_, more, _ := program.New(cells, at).File(&p.catalogue) // a cell that cannot be built needs nothing
		imports = append(imports, more...)
	}
	c := p.catalogue
	return append([]string{p.Catalogue, p.Transmitters[solved.Lesson], c.Compiler, c.Linker}, c.Files(c.Linked(append(imports, core...)...))...)
}
