package notebook

import (
	"fmt"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strings"
)

// An author's notebook is a lesson.md cut at its cells. Hints, solutions and links stay as they are
// written, and so do mistakes, so that each of the two forms can always be made from the other.

// directive is a cell's first line, if that gives the words after "go" in its fence.
var directive = regexp.MustCompile("^//[ \t]*iqbook:([^`\n]*)(?:\n|$)")

// ForAuthor returns the author's notebook of a lesson.md, and of the checks of its exercises.
func ForAuthor(source, checks string) *Notebook {
	nb := &Notebook{Language: "go"}
	lines, from := strings.Split(source, "\n"), 0
	endProse := func(to int) {
		if text := joinTrimmed(lines[from:to]); text != "" {
			nb.Cells = append(nb.Cells, Cell{Type: Markdown, Source: text})
		}
		from = to
	}
	for at := 0; at < len(lines); at++ {
		if cellHeading.MatchString(lines[at]) {
			endProse(at)
		}
		words, end := closedFence(lines, at)
		switch {
		case len(words) == 0 || words[0] != "go":
		case slices.Equal(words, []string{"go", "solution"}):
			endProse(end + 1)
		case lines[at] == strings.TrimLeft(lines[at], " \t"):
			endProse(at)
			nb.Cells = append(nb.Cells, authorsCell(words, joinTrimmed(lines[at+1:end])))
			from = end + 1
		}
		at = end
	}
	endProse(len(lines))
	nb.addChecks(checks)
	return nb
}

// closedFence returns the words of the fence that opens at lines[at], and the index of its last line. With none, that is at.
func closedFence(lines []string, at int) (words []string, end int) {
	if opening := fenceLine.FindStringSubmatch(lines[at]); opening != nil {
		if end, err := fenceEnd(lines, at); err == nil {
			return strings.Fields(opening[3]), end
		}
	}
	return nil, at
}

func authorsCell(words []string, code string) Cell {
	var f fence
	if f.readInfo(words) == nil && f.kind == cellFence && !f.spoiler && code != "" && !directive.MatchString(code) && !strings.HasPrefix(code, checksHeading) {
		return Cell{Type: Code, Source: code, Figures: &f.figures}
	}
	return Cell{Type: Code, Source: "//iqbook:" + strings.Join(words[1:], " ") + "\n" + code}
}

// Authored is the reverse of [ForAuthor]. A cell that has run must draw as many figures as it did.
// One that has not keeps the count that the same code has in the lesson.md earlier, or else its own.
func (nb *Notebook) Authored(earlier string) (source, checks string) {
	counts := map[string][]*int{}
	for _, c := range ForAuthor(earlier, "").Cells {
		counts[c.Source] = append(counts[c.Source], c.Figures)
	}
	var parts []string
	for _, c := range nb.Cells {
		c.Source = joinTrimmed(strings.Split(lineEnd.ReplaceAllString(c.Source, "\n"), "\n"))
		switch rest, isChecks := strings.CutPrefix(c.Source, checksHeading); {
		case c.Source == "":
		case c.Type == Markdown:
			parts = append(parts, c.prose())
		case c.Type != Code:
			parts = append(parts, Fenced("text", c.Source))
		case isChecks:
			checks = strings.TrimSpace(checks + "\n\n" + strings.TrimSpace(rest))
		default:
			if same := counts[c.Source]; len(same) > 0 {
				c.Figures, counts[c.Source] = same[0], same[1:]
			}
			parts = append(parts, c.fenced())
		}
	}
	return strings.Join(parts, "\n\n") + "\n", checks
}

var lineEnd = regexp.MustCompile(`\r+(\n|$)`)

// prose keeps Go that is only shown from becoming a cell, and takes in the pictures that were pasted.
func (c Cell) prose() string {
	lines := strings.Split(c.Source, "\n")
	for at := 0; at < len(lines); at++ {
		words, end := closedFence(lines, at)
		if slices.Equal(words, []string{"go"}) {
			lines[at] = strings.Replace(lines[at], "go", "golang", 1)
		}
		at = end
	}
	text := strings.Join(lines, "\n")
	return attachment.ReplaceAllStringFunc(text, func(link string) string {
		name := attachment.FindStringSubmatch(link)[1]
		if plain, err := url.PathUnescape(name); err == nil && c.Attachments[name] == nil {
			name = plain
		}
		picture := Output{Data: c.Attachments[name]}
		if len(picture.Data) == 0 {
			return link
		}
		mediaType := slices.Min(slices.Collect(maps.Keys(picture.Data)))
		return "data:" + mediaType + ";base64," + strings.Join(strings.Fields(picture.Content(mediaType)), "")
	})
}

var attachment = regexp.MustCompile(`attachment:([^\s)"'>]+)`)

func (c Cell) fenced() string {
	if first := directive.FindStringSubmatch(c.Source); first != nil {
		info := strings.Join(strings.Fields("go "+first[1]), " ")
		return Fenced(info, joinTrimmed(strings.Split(c.Source[len(first[0]):], "\n")))
	}
	figures := 0
	if c.Count != nil && !slices.ContainsFunc(c.Outputs, func(o Output) bool { return o.Type == Error }) {
		figures = c.FiguresDrawn()
	} else if c.Figures != nil {
		figures = *c.Figures
	}
	switch {
	case figures < 1:
		return Fenced("go", c.Source)
	case figures == 1:
		return Fenced("go figure", c.Source)
	}
	return Fenced(fmt.Sprintf("go figures=%d", figures), c.Source)
}
