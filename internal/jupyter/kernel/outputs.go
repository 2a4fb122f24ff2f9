package main

import (
	"encoding/json"

	"github.com/iqbook/iqbook/internal/base/output"
	"github.com/iqbook/iqbook/internal/jupyter/page"
)

// page returns the one on which a request's cell is shown.
func (k *kernel) page(r request) *page.Page {
	return &page.Page{
		Spool:     k.spool,
		HowToStop: "If it does not end, stop it with the ■ button (Kernel ▸ Interrupt Kernel).",
		Write:     func(stream, text string) { k.publish(r.message, "stream", object{"name": stream, "text": text}) },
		Show: func(o output.Output) {
			data, metadata := o.Forms()
			k.publish(r.message, "display_data", object{"data": data, "metadata": metadata, "transient": object{}})
		},
	}
}

// relay takes one of GoNB's outputs.
func (k *kernel) relay(m message, shown *page.Page) {
	switch m.kind {
	case "execute_input", "error": // we send our own
	case "stream":
		var stream struct{ Name, Text string }
		_ = json.Unmarshal(m.content, &stream) // or it is empty
		if stream.Name == "stdout" {
			shown.Print(stream.Text)
		} else {
			shown.Complain(stream.Text)
		}
	case "display_data", "execute_result":
		if shown.Admits(len(m.content)) {
			k.jupyter.outputs.send(m)
		}
	default:
		k.jupyter.outputs.send(m)
	}
}
