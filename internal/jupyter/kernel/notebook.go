package main

import (
	"cmp"
	"encoding/json"
	"slices"

	"github.com/iqbook/iqbook/internal/jupyter/program"
)

// sentNotebook is what iqbook's extension and its driver add to a request's metadata.
type sentNotebook struct {
	Cells []sentCell
	Cell  string // the id of the one that is asking
}

type sentCell struct{ ID, Type, Source string }

// notebook returns the cells round the one that asks, whose source is code, with its index and its id.
// A front end that does not send them gets GoNB's own rule: the cells that have run, in that order.
func (k *kernel) notebook(m message, code string) (cells []program.Cell, at int, id string) {
	var metadata struct{ Iqbook sentNotebook }
	_ = json.Unmarshal(m.metadata, &metadata) // it is then not sent
	sent := metadata.Iqbook
	if at = slices.IndexFunc(sent.Cells, func(c sentCell) bool { return c.ID == sent.Cell }); at < 0 {
		return append(slices.Clone(k.history), program.Cell{Source: code}), len(k.history), ""
	}
	var title string
	for i, c := range sent.Cells {
		if c.Type == "markdown" {
			title = cmp.Or(program.LastHeading(c.Source), title)
		}
		cells = append(cells, program.Cell{Number: i + 1, Heading: title, Ran: k.ran[c.ID]})
		if c.Type == "code" {
			cells[i].Source = c.Source
		}
	}
	cells[at].Source = code
	return cells, at, sent.Cell
}

// remember notes that a cell has compiled.
func (k *kernel) remember(id, code string) {
	k.ran[id] = true
	k.history = append(slices.DeleteFunc(k.history, func(c program.Cell) bool { return c.Source == code }), program.Cell{Source: code})
}
