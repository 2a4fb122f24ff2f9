//go:build js

package main

import (
	"cmp"
	"context"
	"syscall/js"

	"github.com/iqbook/iqbook/internal/base/browser"
)

// machine is Live.Machine, from host.js.
var machine = js.Global().Get("machine")

// download returns one of the site's files, uncompressed, as a Uint8Array.
func download(name string) (js.Value, error) { return browser.Await(machine.Call("download", name)) }

func bytesOf(array js.Value) []byte {
	data := make([]byte, array.Length())
	js.CopyBytesToGo(data, array)
	return data
}

func arrayOf(data []byte) js.Value {
	array := js.Global().Get("Uint8Array").New(len(data))
	js.CopyBytesToJS(array, data)
	return array
}

// blobOf moves a file's content to a Blob, which the browser keeps outside the tab, and does not copy to each process.
func blobOf(content js.Value) js.Value {
	if isArray(content) {
		defer machine.Call("free", content)
	}
	return js.Global().Get("Blob").New([]any{content})
}

// isArray reports whether a file's content is at hand, and not a Blob, as that of a large one is.
func isArray(content js.Value) bool { return content.InstanceOf(js.Global().Get("Uint8Array")) }

// process is a program, to be run in a worker of its own with a copy of some files.
type process struct {
	program js.Value // a Blob
	args    []any
	env     object
	files   object // by absolute path, each a Uint8Array or a Blob; a folder's ends in a slash

	print   func(stream int, text string)
	changed func(path string, content js.Value) // which is null if the file has gone
}

// ending is how a process ended.
type ending struct {
	code     int
	overflow bool // of the browser's stack
}

// run returns once the process has ended, or has been killed because ctx has.
func (p process) run(ctx context.Context) (ending, error) {
	tell := js.FuncOf(func(_ js.Value, args []js.Value) any {
		if event := args[0]; event.Get("kind").String() == "print" {
			p.print(event.Get("stream").Int(), event.Get("text").String())
		} else {
			p.changed(event.Get("path").String(), event.Get("content"))
		}
		return nil
	})
	defer tell.Release()
	running := machine.Call("spawn", object{"program": p.program, "args": p.args, "env": p.env, "files": p.files}, tell)
	defer context.AfterFunc(ctx, func() { running.Call("kill") })()
	ended, err := browser.Await(running.Get("ended"))
	if ctx.Err() != nil || err != nil {
		return ending{}, cmp.Or(context.Cause(ctx), err)
	}
	return ending{ended.Get("code").Int(), ended.Get("overflow").Truthy()}, nil
}
