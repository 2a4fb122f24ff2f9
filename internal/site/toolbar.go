package site

import (
	"cmp"
	_ "embed"
	"html/template"
	"path"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/progress"
	"github.com/iqbook/iqbook/internal/base/report"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/course/work"
	"github.com/iqbook/iqbook/internal/jupyter/program"
	"github.com/iqbook/iqbook/internal/site/live"
)

//go:embed toolbar.html
var toolbarHTML string

var toolbarTemplate = template.Must(template.New("toolbar").Parse(toolbarHTML))

// liveLesson and liveCell are Live.Lesson and Live.LessonCell, of live.d.ts.
type (
	liveLesson struct {
		Name        string            `json:"name"`
		Host        string            `json:"host"`
		Catalogue   string            `json:"catalogue"`
		Transmitter string            `json:"transmitter"`
		Captures    map[string]string `json:"captures"`
		Needs       []string          `json:"needs"`
		All         []string          `json:"all"`
		Cells       []liveCell        `json:"cells"`
	}
	liveCell struct {
		Cell    work.Cell `json:"cell"`
		Number  int       `json:"number"`
		Heading string    `json:"heading"`
		Goal    string    `json:"goal,omitempty"`
	}
)

// toolbar returns the HTML that makes the lesson's page live. needs are the files that its cells will ask for.
func (l Lesson) toolbar(parts *live.Parts, needs []string) (string, error) {
	data := liveLesson{Name: l.Name, Host: parts.Host, Catalogue: parts.Catalogue, Transmitter: parts.Transmitters[l.Name], Captures: parts.Captures[l.Name], Needs: needs, All: parts.All}
	code, heading := l.Notebook.CodeCells(), ""
	for i, c := range l.Notebook.Cells {
		if c.Type == notebook.Code {
			data.Cells = append(data.Cells, liveCell{code[len(data.Cells)], i + 1, heading, l.goal(c)})
		} else {
			heading = cmp.Or(program.LastHeading(c.Source), heading)
		}
	}
	var page strings.Builder
	err := toolbarTemplate.Execute(&page, map[string]any{
		"Lesson": data, "Script": path.Join(live.Folder, parts.Scripts, "page.js"), "Megabytes": live.Megabytes(append(data.Needs, data.Host)),
	})
	return page.String(), err
}

// goal returns the name of the record that a cell earns, or "".
func (l Lesson) goal(c notebook.Cell) string {
	switch {
	case report.IsFunction(c.Exercise):
		return work.GoalName(l.Name, progress.Exercise(c.Exercise))
	case c.Exercise != "":
		return work.GoalName(l.Name, progress.Goal(c.Exercise))
	case slices.ContainsFunc(c.Outputs, submits):
		return work.GoalName(l.Name, progress.Flag)
	}
	return ""
}

func submits(o notebook.Output) bool {
	_, has := o.Report(report.Digest)
	return has
}
