package work

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/iqbook/iqbook/internal/base/stored"
)

// Cell is a code cell as its lesson gives it.
type Cell struct {
	Original string `json:"original"`
	Exercise string `json:"exercise,omitempty"`
	Twin     int    `json:"twin,omitempty"` // how many cells above it have the same text
}

// Edit is a learner's version of a cell, or a cell of their own.
type Edit struct {
	Cell // as it stood then; for a cell of their own, the lesson's nearest above
	// Added names a cell of their own. Those below one cell go in the order of this.
	Added  string `json:"added,omitempty"`
	Source string `json:"source"`
	Time   int64  `json:"time"` // in milliseconds since 1970

	record string
}

// undone reports whether the edit puts the lesson's own text back.
func (e Edit) undone() bool { return e.record != "" && e.Added == "" && e.Source == e.Original }

// edits returns a lesson's, latest first. One that is damaged, or from a newer site, is passed over and stays stored.
func (r Records) edits(lesson string) (edits []Edit) {
	for _, name := range r.in(cellsFolder, lesson) {
		if e := (Edit{record: name}); stored.Work.Decode(name, []byte(r[name]), &e, "") == nil {
			edits = append(edits, e)
		}
	}
	slices.SortStableFunc(edits, func(a, b Edit) int { return cmp.Compare(b.Time, a.Time) })
	return edits
}

// Version is a text of a cell, and the name of the record that holds it, if any does.
type Version struct {
	Record string `json:"record"`
	Source string `json:"source"`
}

// Placed is a cell as the learner is to see it.
type Placed struct {
	Version
	Index   int    `json:"index"`   // among the lesson's cells: its own, or that of the one that it follows
	Added   string `json:"added"`   // as in Edit
	Changed bool   `json:"changed"` // the lesson's cell is no longer the one that was edited
	// Others are kept in sight, and do not run: earlier versions, and edits of a cell that the lesson has lost.
	Others []Version `json:"others"`
}

// Arrange lays a lesson's edits over its cells, of which there must be some. Every edit that differs from its lesson appears.
func (r Records) Arrange(lesson string, cells []Cell) []Placed {
	placed := make([]Placed, len(cells))
	for i, c := range cells {
		placed[i] = Placed{Index: i, Version: Version{Source: c.Original}}
	}
	for _, e := range r.edits(lesson) {
		index, sure := e.find(cells)
		at := index
		if e.Added != "" {
			if at = slices.IndexFunc(placed, func(p Placed) bool { return p.Added == e.Added }); at < 0 {
				at, placed = len(placed), append(placed, Placed{Index: index, Added: e.Added})
			}
		}
		p, undone := &placed[at], e.undone()
		switch {
		case p.Record == "" && (sure || e.Added != ""):
			if p.Record = e.record; !undone {
				p.Source, p.Changed = e.Source, e.Added == "" && e.Original != cells[index].Original
			}
		case !undone && e.Source != p.Source:
			p.Others = append(p.Others, Version{e.record, e.Source})
		}
	}
	slices.SortStableFunc(placed, func(a, b Placed) int { return cmp.Or(a.Index-b.Index, cmp.Compare(a.Added, b.Added)) })
	return placed
}

// alike is the share of their words that two cells have in common if one is a revision of the other.
// Mending a line or two keeps more than this.
const alike = 0.7

// find returns the index of the cell that c has become, or else of the most like it.
func (c Cell) find(cells []Cell) (index int, sure bool) {
	for _, same := range []func(Cell) bool{
		func(other Cell) bool { return other == c },
		func(other Cell) bool { return c.Exercise != "" && other.Exercise == c.Exercise },
		func(other Cell) bool { return other.Original == c.Original },
	} {
		if at := slices.IndexFunc(cells, same); at >= 0 {
			return at, true
		}
	}
	most := 0.0
	for i, other := range cells {
		if shared := likeness(c.Original, other.Original); shared > most {
			index, most = i, shared
		}
	}
	return index, most >= alike && cells[index].Exercise == c.Exercise
}

var word = regexp.MustCompile(`[\pL\pN_]+`)

// likeness is the share of their words that two texts have in common, from 0 to 1: Dice's coefficient.
func likeness(a, b string) float64 {
	first, second := word.FindAllString(a, -1), word.FindAllString(b, -1)
	left, shared := map[string]int{}, 0
	for _, w := range first {
		left[w]++
	}
	for _, w := range second {
		if left[w]--; left[w] >= 0 {
			shared++
		}
	}
	return 2 * float64(shared) / float64(max(1, len(first)+len(second)))
}
