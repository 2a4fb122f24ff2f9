package notebook

import (
	"slices"

	"github.com/iqbook/iqbook/internal/course/work"
)

// CodeCells returns the code cells as a browser's edits refer to them.
func (nb *Notebook) CodeCells() (cells []work.Cell) {
	seen := map[string]int{}
	for _, c := range nb.Cells {
		if c.Type == Code {
			cells = append(cells, work.Cell{Original: c.Source, Exercise: c.Exercise, Twin: seen[c.Source]})
			seen[c.Source]++
		}
	}
	return cells
}

// Apply puts a browser's edits into the notebook. A cell's other versions follow it as prose, so that they do not run.
func (nb *Notebook) Apply(records work.Records) {
	code := nb.CodeCells()
	if code == nil {
		return
	}
	placed := records.Arrange(nb.Lesson, code)
	var cells []Cell
	for _, c := range nb.Cells {
		if c.Type != Code {
			cells = append(cells, c)
			continue
		}
		next := slices.IndexFunc(placed, func(p work.Placed) bool { return p.Index != placed[0].Index })
		if next < 0 {
			next = len(placed)
		}
		for _, p := range placed[:next] {
			if c.Source = p.Source; p.Added != "" {
				c = Cell{Type: Code, Source: p.Source}
			}
			cells = append(cells, c)
			for _, other := range p.Others {
				cells = append(cells, Cell{Type: Markdown, Source: "Another version of yours:\n\n" + Fenced("go", other.Source)})
			}
		}
		placed = placed[next:]
	}
	nb.Cells = cells
}
