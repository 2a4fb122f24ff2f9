package live

import (
	"bytes"
	"context"
	"encoding/json"
	"go/version"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/site/catalogue"
)

// core is what every lesson imports, and what any answer may. With all that those import it is one file, which compresses better.
var core = strings.Fields(strings.ReplaceAll(`
	./pkg/bits ./pkg/capture ./pkg/dsp ./pkg/exercise ./pkg/show flag encoding/hex math/cmplx math/rand math/rand/v2 sort`, "./", module+"/"))

// others are the rest of what a cell can import, beside whatever any of these imports.
var others = strings.Fields(`
	./pkg/... archive/zip compress/zlib container/heap container/list container/ring crypto/md5 crypto/rand crypto/sha1
	encoding/base32 encoding/csv hash/crc32 hash/crc64 hash/fnv image/gif image/jpeg log math/big text/tabwriter
	gonum.org/v1/gonum/dsp/fourier gonum.org/v1/gonum/interp gonum.org/v1/gonum/stat/combin gonum.org/v1/gonum/stat/distuv`)

// private matches the packages that a cell cannot import. With the last two it could reach the network.
var private = regexp.MustCompile(`(^|/)(internal|vendor)(/|$)|^syscall/js$|^net/http`)

// anyImport is a library that has whatever is imported by its path.
type anyImport struct{}

func (anyImport) Has(string) bool              { return true }
func (anyImport) Find(string, []string) string { return "" }

// listed is what `go list` tells of a package.
type listed struct {
	ImportPath, Export, Dir string
	GoFiles, Imports        []string
}

// addArchives compiles what cells can import, and enters it in c.
func (b *Builder) addArchives(ctx context.Context, out *packer, lessons []Lesson, c *catalogue.Catalogue) error {
	args := slices.Concat([]string{"-export", "-deps", "-json=ImportPath,Export,Dir,GoFiles,Imports"}, core, others)
	for _, l := range lessons {
		args = append(args, l.imports(anyImport{})...)
	}
	printed, err := b.cross.Go(ctx, nil, "list", args...)
	if err != nil {
		return err
	}
	c.Language, c.Packages = version.Lang(b.cross.Release()), map[string]catalogue.Package{}
	archives := map[string]string{}
	for list := json.NewDecoder(bytes.NewReader(printed)); list.More(); {
		var l listed
		if err := list.Decode(&l); err != nil {
			return err
		}
		p := catalogue.Package{Imports: l.Imports}
		if !private.MatchString(l.ImportPath) {
			if p.Members, err = members(l); err != nil {
				return err
			}
		}
		c.Packages[l.ImportPath], archives[l.ImportPath] = p, l.Export
	}
	together := c.Linked(core...)
	groups := [][]string{together}
	for path := range c.Packages {
		if !slices.Contains(together, path) {
			groups = append(groups, []string{path})
		}
	}
	for _, group := range groups {
		if err := addGroup(out, c, group, archives); err != nil {
			return err
		}
	}
	return nil
}

// addGroup puts some packages' archives end to end in one file.
func addGroup(out *packer, c *catalogue.Catalogue, group []string, archives map[string]string) error {
	var all []byte
	placed := map[string]catalogue.Package{}
	for _, path := range group {
		p := c.Packages[path]
		if archives[path] != "" { // unsafe has none
			archive, err := os.ReadFile(archives[path])
			if err != nil {
				return err
			}
			p.Offset, p.Size, all = len(all), len(archive), append(all, archive...)
		}
		placed[path] = p
	}
	file := out.add(all)
	for path, p := range placed {
		p.File = file
		c.Packages[path] = p
	}
	return nil
}
