//go:build js

package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"syscall/js"

	"github.com/iqbook/iqbook/internal/base/output"
	"github.com/iqbook/iqbook/internal/jupyter/page"
	"github.com/iqbook/iqbook/internal/jupyter/program"
	"github.com/iqbook/iqbook/internal/site/wasm"
)

const (
	// mostMemory is what a cell may hold. Every cell of the course runs within it.
	mostMemory = 768 << 20
	// mostChanges to files, each output being one, stop a cell, which would otherwise queue them faster than we take them.
	mostChanges = 5000
	// spool is where process.js takes each output from.
	spool = "/spool/"
)

var tooMuchMemory = fmt.Sprintf("stopped, for using over %d MB of memory. Look for a loop that appends for ever. If the cell does need more, run it with `iqbook lab`.", mostMemory>>20)

// flood is why a cell was stopped that the learner did not stop.
type flood string

func (f flood) Error() string { return string(f) }

// run builds and runs a cell, and returns why it failed, or nil. The error is for a fault that is not the cell's.
func (h *host) run(ctx context.Context, r *request) (*program.Report, error) {
	defer runtime.GC() // which lets go of the browser's arrays too
	if err := h.prepare(r); err != nil {
		return nil, err
	}
	p := program.New(r.Cells, r.At)
	mainGo, imports, report := p.File(&h.library)
	if report != nil || !p.IsGo() {
		return report, nil
	}
	shown := r.page()
	for _, note := range p.Notes() {
		shown.Note(note)
	}
	ended, err := h.execute(ctx, r, h.library.start(mainGo, imports), shown)
	crash := shown.Close(err != nil || ended != ending{})
	refused, isRefused := errors.AsType[refusal](err)
	flooded, isFlooded := errors.AsType[flood](err)
	switch {
	case isRefused:
		return p.Uncompiled(string(refused), mainGo), nil
	case isFlooded:
		return p.Crashed("", mainGo, string(flooded)), nil
	case errors.Is(err, context.Canceled):
		return program.Interrupted, nil
	case errors.Is(err, wasm.ErrTooLarge), strings.Contains(crash, "fatal error: out of memory"):
		return p.Crashed(crash, mainGo, tooMuchMemory), nil
	case ended.overflow:
		return p.Overflowed(), nil
	case crash != "":
		return p.Crashed(crash, mainGo, ""), nil
	case ended.code != 0:
		return program.Ended(fmt.Sprint("exit status ", ended.code)), nil
	}
	return nil, err
}

func (r *request) page() *page.Page {
	return &page.Page{
		Spool:     spool,
		HowToStop: "If it does not end, press Stop.",
		Write:     func(stream, text string) { r.tell("print", object{"stream": stream, "text": text}) },
		Show:      func(o output.Output) { r.tell("show", object{"text": o.Text, "html": o.HTML}) },
	}
}

// buildNext starts on the cell below, which is most often the next to be run.
func (h *host) buildNext(r *request) {
	if r.At+1 < len(r.Cells) {
		if mainGo, imports, report := program.New(r.Cells, r.At+1).File(&h.library); report == nil {
			h.library.start(mainGo, imports)
		}
	}
}

// execute runs a cell's program in the workspace, once it is built.
func (h *host) execute(ctx context.Context, r *request, b *build, shown *page.Page) (ending, error) {
	select {
	case <-ctx.Done():
	case <-b.done:
	}
	if err := cmp.Or(ctx.Err(), b.err); err != nil {
		return ending{}, err
	}
	go h.buildNext(r)
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	var spooled []js.Value
	defer func() {
		for _, content := range slices.DeleteFunc(spooled, func(content js.Value) bool { return !isArray(content) }) {
			machine.Call("free", content)
		}
	}()
	files, changes := h.workspace.forCell(r), 0
	files[mainPath] = arrayOf([]byte(b.mainGo)) // which a check reads
	return process{
		program: b.program, args: []any{programPath}, files: files,
		env: object{output.SpoolVariable: spool, "GOMEMLIMIT": fmt.Sprint(mostMemory / 2)},
		print: func(stream int, text string) {
			if stream == 1 {
				shown.Print(text)
			} else {
				shown.Complain(text)
			}
			if why := shown.Flooded(); why != "" {
				stop(flood(why))
			}
		},
		changed: func(path string, content js.Value) {
			if changes++; changes > mostChanges {
				stop(flood(fmt.Sprintf("stopped, after %d outputs and files. Look for a loop that never ends.", mostChanges)))
			} else if !strings.HasPrefix(path, spool) {
				h.workspace.changedByCell(r, path, content)
			} else if !content.IsNull() {
				machine.Call("add", path, content)
				spooled = append(spooled, content)
			}
		},
	}.run(ctx)
}
