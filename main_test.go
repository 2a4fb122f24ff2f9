package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"strconv"
	"strings"
	"testing"
)

func TestTheEmbeddedSourceIsClosedUnderImports(t *testing.T) {
	const module = "github.com/iqbook/iqbook/"
	followed := 0
	err := fs.WalkDir(source, ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			if dir, ours := strings.CutPrefix(imported, module); ours {
				followed++
				if files, _ := fs.Glob(source, dir+"/*.go"); len(files) == 0 {
					t.Errorf("%s imports %s, which main.go does not embed", name, dir)
				}
			}
		}
		return nil
	})
	if err != nil || followed == 0 {
		t.Errorf("followed %d imports: %v", followed, err)
	}
}

func TestCellsCanImportALessonsExercisesButNotItsReceiver(t *testing.T) {
	onDisk, _ := fs.Glob(os.DirFS("."), "lessons/*/exercises/*.go")
	embedded, _ := fs.Glob(source, "lessons/*/exercises/*.go")
	if len(onDisk) == 0 || len(embedded) != len(onDisk) {
		t.Errorf("of %q, main.go embeds %q", onDisk, embedded)
	}
	if spoilers, _ := fs.Glob(source, "lessons/*/*.*"); len(spoilers) > 0 {
		t.Errorf("main.go embeds %q", spoilers)
	}
}
