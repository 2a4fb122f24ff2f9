package notebook

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/report"
	"github.com/iqbook/iqbook/internal/course/lesson"
)

// Exercises says what a generated notebook's exercise cells hold.
type Exercises int

// Values of Exercises.
const (
	Blanks    Exercises = iota // as shipped
	Solutions                  // each solution in place of its blank
	HintsOnly                  // as shipped, less the worked solutions
)

// FileNames returns the name of each lesson's notebook, by lesson.
func FileNames(course []lesson.Lesson) map[string]string {
	files := map[string]string{}
	for i, l := range course {
		files[l.Name] = fmt.Sprintf("%02d-%s.ipynb", i+1, l.Name)
	}
	return files
}

// Generate returns the notebook, with no outputs, of one lesson of the course.
func Generate(course []lesson.Lesson, l lesson.Lesson, fill Exercises) (*Notebook, error) {
	blocks, err := parse(l.Source, FileNames(course))
	if err != nil {
		return nil, fmt.Errorf("%s/lesson.md: %w", cmp.Or(l.Folder, "lessons/"+l.Name), err)
	}
	nb := &Notebook{Lesson: l.Name, Language: "go"}
	var earlier []string // the functions that exercises have asked for so far
	for _, b := range blocks {
		switch e := b.exercise; {
		case !b.code:
			nb.Cells = append(nb.Cells, Cell{Type: Markdown, Source: b.text})
		case e == nil:
			nb.Cells = append(nb.Cells, Cell{Type: Code, Source: b.text, Figures: &b.figures, Spoiler: b.spoiler})
		default:
			if fill == Solutions {
				b.text = strings.TrimSuffix(e.solution+"\n"+e.check, "\n")
			}
			cell := Cell{Type: Code, Source: b.text, Figures: &b.figures, Exercise: e.name}
			if !report.IsFunction(e.name) {
				cell.Figures = nil // the learner draws whatever helps
			}
			nb.Cells = append(nb.Cells, cell, Cell{Type: Markdown, Source: e.help(fill, earlier)})
			earlier = append(earlier, strings.Replace(e.name, report.Receiver, "receive", 1))
		}
	}
	nb.addChecks(l.Checks)
	return nb, nil
}

// checksHeading is the first line of the cell that holds a lesson's Checks, and all that shows of it.
const checksHeading = "// The checks of the exercises, from exercises.go."

// addChecks puts them under the title.
func (nb *Notebook) addChecks(checks string) {
	if checks != "" {
		cell := Cell{Type: Code, Source: checksHeading + "\n\n" + checks, Figures: new(0), Folded: true}
		nb.Cells = slices.Insert(nb.Cells, min(1, len(nb.Cells)), cell)
	}
}

// help folds away the hints, each within the one before, and the solution.
// The blank lines make Markdown resume inside the HTML. The extension's hints.js
// knows the cell by how it starts.
func (e *exercise) help(fill Exercises, earlier []string) string {
	var text strings.Builder
	for i, hint := range e.hints {
		fmt.Fprintf(&text, "<details>\n<summary>Hint %d of %d</summary>\n\n%s\n\n", i+1, len(e.hints), hint)
	}
	text.WriteString(strings.Repeat("</details>\n", len(e.hints)))
	if fill == HintsOnly {
		return text.String() + "\nYour teacher has the worked solution."
	}
	fmt.Fprintf(&text, "\n<details>\n<summary>Solution</summary>\n\n%s%s\n\n</details>", e.needs(earlier), Fenced("go", e.solution))
	return text.String()
}

// needs says which of the learner's own functions the solution calls: pasted without them, it fails.
func (e *exercise) needs(earlier []string) string {
	var called []string
	for _, name := range earlier {
		if regexp.MustCompile(`[^.\w]` + name + `\(`).MatchString(e.solution) {
			called = append(called, "`"+name+"`")
		}
	}
	if called == nil {
		return ""
	}
	return "First solve what this calls: " + strings.Join(called, ", ") + ".\n\n"
}
