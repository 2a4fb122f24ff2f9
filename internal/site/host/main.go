//go:build js

// Host is what a lesson's page asks to run a cell, or to sort out the learner's work.
// It is to a browser what package kernel is to Jupyter, and runs in the worker that host.js starts.
package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"syscall/js"

	"github.com/iqbook/iqbook/internal/course/work"
	"github.com/iqbook/iqbook/internal/jupyter/program"
)

// request is one from the page. Live.Request in live.d.ts says which verb has which field.
type request struct {
	Lesson, Catalogue, Transmitter string
	Captures                       map[string]string
	Records                        work.Records
	Originals                      []work.Cell
	Cells                          []program.Cell
	At                             int
	Edition                        string // of the handout; "" if there is none
	Name, Text                     string

	id      int
	dropped js.Value // an array of File
	handout js.Value // a Blob: the one that the page keeps
	offered js.Value // and one that it asks about
}

type object = map[string]any

// tell sends the page one of Live.Event.
func (r *request) tell(kind string, event object) {
	event["id"], event["kind"] = r.id, kind
	js.Global().Call("postMessage", event)
}

// store has the page keep a record, or with nil forget it.
func (r *request) store(name string, content any) {
	r.tell("store", object{"name": name, "content": content})
}

type host struct {
	library   library
	workspace workspace
	stop      context.CancelFunc // ends the cell that is running, if one is
}

func main() {
	h := &host{stop: func() {}}
	machine.Call("started", js.FuncOf(func(_ js.Value, args []js.Value) any {
		go h.handle(args[0])
		return nil
	}))
	select {}
}

func (h *host) handle(message js.Value) {
	r := &request{id: message.Get("id").Int(), dropped: message.Get("dropped"), handout: message.Get("handout"), offered: message.Get("offered")}
	var result any
	err := json.Unmarshal([]byte(message.Get("request").String()), r)
	if err == nil {
		result, err = h.answer(message.Get("verb").String(), r)
	}
	text, encodeErr := json.Marshal(result)
	if err = cmp.Or(err, encodeErr); err != nil {
		r.tell("failed", object{"text": err.Error()})
	} else {
		r.tell("done", object{"text": string(text)})
	}
}

func (h *host) answer(verb string, r *request) (any, error) {
	switch verb {
	case "prepare":
		return nil, h.prepare(r)
	case "run":
		ctx, stop := context.WithCancel(context.Background())
		defer stop()
		h.stop = stop
		return h.run(ctx, r)
	case "stop":
		h.stop()
		return nil, nil
	case "complete":
		return h.library.complete(r)
	case "arrange":
		return r.Records.Arrange(r.Lesson, r.Originals), nil
	case "save":
		file, err := r.Records.Encode()
		return string(file), err
	case "load":
		loaded, err := work.Decode(r.Name, []byte(r.Text))
		return r.Records.Gains(loaded), err
	case "inspect":
		return inspect(r)
	case "handIn":
		return handIn(r)
	case "open":
		return opener(r.Name), nil
	}
	return nil, fmt.Errorf("the page asked to %q, which cannot be done; reload it", verb)
}

// prepare gets all that the lesson's cells need.
func (h *host) prepare(r *request) error {
	if err := h.library.open(r.Catalogue); err != nil {
		return err
	}
	return h.workspace.furnish(r, h.library.Outline)
}
