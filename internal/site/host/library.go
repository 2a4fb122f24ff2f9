//go:build js

package main

import (
	"cmp"
	"encoding/json"
	"errors"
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
	fetched  map[string]bool     // files of archives
	building sync.Mutex          // held while a tool has work
	unsent   object              // files that the tools have yet to be given
	recent   []*build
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
		l.tools, l.fetched, l.unsent = map[string]js.Value{}, map[string]bool{}, object{}
	}
	for _, file := range []string{l.Compiler, l.Linker} {
		if _, has := l.tools[file]; has {
			continue
		}
		module, err := browser.Await(machine.Call("compile", file))
		if err != nil {
			return err
		}
		l.tools[file] = module
	}
	return nil
}

// complete returns the members of the package that a cell calls r.Name, or none.
func (l *library) complete(r *request) (map[string]catalogue.Member, error) {
	if l.Packages == nil {
		return nil, errors.New("the compiler has not come yet")
	}
	return l.Packages[cmp.Or(program.New(r.Cells, r.At).Imported(r.Name), l.Find(r.Name, nil))].Members, nil
}
