//go:build js

package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"sync"
	"syscall/js"

	"github.com/iqbook/iqbook/internal/base/browser"
	"github.com/iqbook/iqbook/internal/jupyter/program"
	"github.com/iqbook/iqbook/internal/site/catalogue"
)

// library is the compiler, the linker and the packages that have been downloaded.
type library struct {
	catalogue.Catalogue
	opening  sync.Mutex
	tools    map[string]js.Value // each a WebAssembly.Module, by file
	archives map[string]js.Value // each a Uint8Array, by import path
}

// open gets the catalogue and the tools, unless it has them.
func (l *library) open(name string) error {
	l.opening.Lock()
	defer l.opening.Unlock()
	if l.Packages == nil {
		data, err := download(name)
		if err != nil {
			return err
		}
		if err := json.Unmarshal(bytesOf(data), &l.Catalogue); err != nil {
			return err
		}
		l.tools, l.archives = map[string]js.Value{}, map[string]js.Value{}
	}
	for _, file := range []string{l.Compiler, l.Linker} {
		if _, has := l.tools[file]; has {
			continue
		}
		module, err := download(file)
		if err == nil {
			module, err = browser.Await(js.Global().Get("WebAssembly").Call("compile", module))
		}
		if err != nil {
			return err
		}
		l.tools[file] = module
	}
	return nil
}

// fetch gets a package's archive, with any others in its file.
func (l *library) fetch(path string) error {
	if _, has := l.archives[path]; has {
		return nil
	}
	file := l.Packages[path].File
	data, err := download(file)
	if err != nil {
		return fmt.Errorf("this cell needs the package %s, and %w", path, err)
	}
	for other, p := range l.Packages {
		if p.File == file {
			l.archives[other] = data.Call("slice", p.Offset, p.Offset+p.Size) // a view would take the whole file to each process
		}
	}
	return nil
}

// Where a cell is built.
const (
	mainPath    = "/cell/main.go"
	archivePath = "/cell/main.a"
	programPath = "/cell/main"
	configPath  = "/cell/importcfg"
)

// refusal is what a tool printed when it failed.
type refusal string

func (r refusal) Error() string { return string(r) }

// build returns the program made of mainGo, as a Uint8Array.
func (l *library) build(ctx context.Context, mainGo string, imports []string) (js.Value, error) {
	archive, err := l.tool(ctx, l.Compiler, imports, object{mainPath: arrayOf([]byte(mainGo))},
		"-p", "main", "-lang", l.Language, "-complete", "-pack", "-o", archivePath, mainPath)
	if err != nil {
		return archive, err
	}
	return l.tool(ctx, l.Linker, l.Linked(imports...), object{archivePath: archive}, "-s", "-w", "-o", programPath, archivePath)
}

// tool runs the compiler or the linker on some files and packages, and returns the file that it writes.
func (l *library) tool(ctx context.Context, tool string, packages []string, files object, args ...any) (written js.Value, err error) {
	var config, printed strings.Builder
	for _, path := range packages {
		if err := l.fetch(path); err != nil {
			return written, err
		}
		files["/pkg/"+path+".a"] = l.archives[path]
		fmt.Fprintf(&config, "packagefile %s=/pkg/%[1]s.a\n", path)
	}
	files[configPath] = arrayOf([]byte(config.String()))
	ended, err := process{
		program: l.tools[tool], files: files, args: append([]any{"tool", "-importcfg", configPath}, args...),
		env:     object{"GOOS": "js", "GOARCH": "wasm", "GOGC": "off"},
		print:   func(_ int, text string) { printed.WriteString(text) },
		changed: func(_ string, content js.Value) { written = content },
	}.run(ctx)
	if err == nil && (ended != ending{}) {
		err = refusal(cmp.Or(printed.String(), "Go's compiler gave up: this cell is nested too deeply for a browser."))
	}
	return written, err
}

// complete returns the members of the package that a cell calls r.Name, or none.
func (l *library) complete(r *request) (map[string]catalogue.Member, error) {
	if l.Packages == nil {
		return nil, errors.New("the compiler has not come yet")
	}
	return l.Packages[cmp.Or(program.New(r.Cells, r.At).Imported(r.Name), l.Find(r.Name, nil))].Members, nil
}
