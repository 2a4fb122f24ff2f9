package live

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
)

// packageImport matches a module's import of a package, which only a bundler would find.
var packageImport = regexp.MustCompile(`(?m)^((?:import|export|\}) .*\bfrom )['"]([^.'"][^'"]*)['"]`)

// keeper is the service worker.
const keeper = "offline.js"

// writeScripts writes our scripts, the libraries and Go's own glue, and returns the name of their folder.
func (b *Builder) writeScripts(site, libraries string) (string, error) {
	ours, err := fs.Sub(web, "web")
	files := map[string][]byte{}
	for _, from := range []fs.FS{ours, os.DirFS(libraries)} {
		names, _ := fs.Glob(from, "*") // the pattern is sound
		for _, name := range names {
			text, readErr := fs.ReadFile(from, name)
			files[name], err = importFiles(text), errors.Join(err, readErr)
		}
	}
	glue, glueErr := os.ReadFile(b.cross.InGo("lib/wasm/wasm_exec.js"))
	if err = errors.Join(err, glueErr); err != nil {
		return "", err
	}
	files["wasm_exec.js"] = glue
	if terms, err := os.ReadFile(b.cross.InGo("LICENSE")); err == nil { // some systems keep it elsewhere
		files[licences] = fmt.Appendf(files[licences], "== Go\n\n%s", terms)
	}
	var all []byte
	for _, name := range slices.Sorted(maps.Keys(files)) {
		all = append(append(all, name...), files[name]...)
	}
	folder := shortHash(all)
	dir := filepath.Join(site, Folder, folder)
	err = errors.Join(os.MkdirAll(dir, 0o777), os.WriteFile(filepath.Join(site, keeper), files[keeper], 0o666))
	delete(files, keeper)
	for name, text := range files {
		err = errors.Join(err, os.WriteFile(filepath.Join(dir, name), text, 0o666))
	}
	return folder, err
}

// importFiles makes each import of a package one of its file.
func importFiles(script []byte) []byte {
	return packageImport.ReplaceAllFunc(script, func(statement []byte) []byte {
		parts := packageImport.FindSubmatch(statement)
		return fmt.Appendf(nil, `%s"./%s"`, parts[1], scriptOf(string(parts[2])))
	})
}
