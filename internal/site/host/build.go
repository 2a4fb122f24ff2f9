//go:build js

package main

import (
	"fmt"
	"slices"
	"syscall/js"

	"github.com/iqbook/iqbook/internal/base/browser"
	"github.com/iqbook/iqbook/internal/site/wasm"
)

// Where a cell is built.
const (
	mainPath    = "/cell/main.go"
	archivePath = "/cell/main.a"
	programPath = "/cell/main"
	configPath  = "/cell/importcfg"
)

// keptBuilds are the cell that was run, the one after it, and the one before.
const keptBuilds = 3

// build is the making of one program.
type build struct {
	mainGo  string
	done    chan struct{}
	program js.Value // a Blob, with its memory limited
	err     error
}

// refusal is what a tool printed when it failed.
type refusal string

func (r refusal) Error() string { return string(r) }

// start returns the build of mainGo, which it starts unless it is recent.
func (l *library) start(mainGo string, imports []string) *build {
	if at := slices.IndexFunc(l.recent, func(b *build) bool { return b.mainGo == mainGo && b.err == nil }); at >= 0 {
		return l.recent[at]
	}
	b := &build{mainGo: mainGo, done: make(chan struct{})}
	if l.recent = append(l.recent, b); len(l.recent) > keptBuilds {
		l.recent = slices.Delete(l.recent, 0, 1)
	}
	go func() {
		defer close(b.done)
		b.program, b.err = l.build(mainGo, imports)
	}()
	return b
}

func (l *library) build(mainGo string, imports []string) (js.Value, error) {
	l.building.Lock()
	defer l.building.Unlock()
	var config []byte
	for _, path := range l.Linked(imports...) {
		if err := l.fetch(path); err != nil {
			return js.Null(), err
		}
		config = fmt.Appendf(config, "packagefile %s=%s\n", path, archiveOf(path))
	}
	l.unsent[configPath], l.unsent[mainPath] = arrayOf(config), arrayOf([]byte(mainGo))
	linked, err := l.runTool(l.Compiler, "-p", "main", "-lang", l.Language, "-complete", "-pack", "-o", archivePath, mainPath)
	if err == nil {
		linked, err = l.runTool(l.Linker, "-s", "-w", "-o", programPath, archivePath)
	}
	if err != nil {
		return js.Null(), err
	} else if !isArray(linked) {
		return js.Null(), wasm.ErrTooLarge
	}
	defer machine.Call("free", linked)
	limited, err := wasm.LimitMemory(bytesOf(linked), mostMemory)
	return blobOf(arrayOf(limited)), err
}

func archiveOf(path string) string { return "/pkg/" + path + ".a" }

// fetch gets a package's archive, with any others in its file.
func (l *library) fetch(path string) error {
	file := l.Packages[path].File
	if l.fetched[file] {
		return nil
	}
	data, err := download(file)
	if err != nil {
		return fmt.Errorf("it needs the package %s, and %w", path, err)
	}
	for other, p := range l.Packages {
		if p.File == file {
			l.unsent[archiveOf(other)] = data.Call("subarray", p.Offset, p.Offset+p.Size)
		}
	}
	l.fetched[file] = true
	return nil
}

// runTool returns the file that the compiler or the linker writes.
func (l *library) runTool(tool string, args ...any) (js.Value, error) {
	step := object{
		"tool": l.tools[tool], "args": append([]any{"tool", "-importcfg", configPath}, args...), "files": l.unsent,
		"env": object{"GOOS": "js", "GOARCH": "wasm", "GOGC": "off", "GOMEMLIMIT": "300MiB"}, "leastPages": wasm.LentPages,
	}
	ended, err := browser.Await(machine.Call("runTool", step))
	if err != nil {
		return js.Null(), err
	}
	if clear(l.unsent); ended.Get("code").Int() != 0 {
		return js.Null(), refusal(ended.Get("printed").String())
	}
	return ended.Get("written"), nil
}
