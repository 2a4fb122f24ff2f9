// Package program makes a cell into a program, from the declarations that it
// needs of the other cells, and words that program's faults by cell and line.
package program

import (
	"fmt"
	"regexp"
	"strings"
)

// Cell is a cell of a notebook.
type Cell struct {
	Source  string // of a code cell; "" for any other
	Number  int    // from 1, counting prose too; 0 if the front end does not tell
	Heading string // the nearest above it
	Ran     bool   // since the kernel started
}

var heading = regexp.MustCompile(`(?m)^#+ +(.*\S)`)

// LastHeading returns the text of the last heading in a cell of prose, or "".
func LastHeading(markdown string) string {
	found := heading.FindAllStringSubmatch(markdown, -1)
	if found == nil {
		return ""
	}
	return found[len(found)-1][1]
}

// line is a line of Go, as GoNB will write it.
type line struct {
	text   string
	number int // in its cell, from 1
}

// GoNB's special lines.
var (
	otherLanguage = regexp.MustCompile(`^(//gonb:)?%%(writefile|script|bash|sh|gx)( |\n|$)`)
	command       = regexp.MustCompile(`^(//gonb:)?[%!].`)
	mainCommand   = regexp.MustCompile(`^(//gonb:)?(%main|%%([ \t]|$))`)
	execCommand   = regexp.MustCompile(`^(//gonb:)?%exec (\S+)`)
)

// split returns a cell's Go as GoNB reads it: the declarations, and the
// function main that a %% makes of the rest. A nil main means that there is none.
func (c *Cell) split() (declarations, main []line) {
	if otherLanguage.MatchString(c.Source) {
		return nil, nil
	}
	into, continued := &declarations, false
	opening := func(number int) []line { return []line{{"func main() {", number}, {"flag.Parse()", number}} }
	for i, text := range strings.Split(c.Source, "\n") {
		isCommand := continued || command.MatchString(text)
		continued = isCommand && strings.HasSuffix(text, `\`)
		switch run := execCommand.FindStringSubmatch(text); {
		case mainCommand.MatchString(text):
			main, into = append(main, opening(i+1)...), &main
		case run != nil:
			main = append(opening(i+1), line{run[2] + "()", i + 1})
		case !isCommand && !strings.HasPrefix(text, "package"):
			*into = append(*into, line{text, i + 1})
		}
	}
	if main != nil {
		main = append(main, line{"}", main[len(main)-1].number})
	}
	return declarations, main
}

func joined(lines []line) string {
	var text strings.Builder
	for _, l := range lines {
		text.WriteString(l.text + "\n")
	}
	return text.String()
}

// place is a line of a cell.
type place struct {
	cell *Cell
	line int
}

// from names the place for someone who is looking at the cell here.
func (p place) from(here *Cell) string {
	switch {
	case p.cell == here && here.Number == 0:
		return fmt.Sprintf("this cell, line %d", p.line)
	case p.cell == here:
		return fmt.Sprintf("cell %d (this one), line %d", here.Number, p.line)
	case p.cell.Number == 0:
		return fmt.Sprintf("an earlier cell, line %d", p.line)
	case p.cell.Heading != "" && p.cell.Heading != here.Heading:
		return fmt.Sprintf("cell %d (under “%s”), line %d", p.cell.Number, p.cell.Heading, p.line)
	}
	return fmt.Sprintf("cell %d, line %d", p.cell.Number, p.line)
}

// text returns the line, less its indentation.
func (p place) text() string {
	return strings.TrimSpace(strings.Split(p.cell.Source, "\n")[p.line-1])
}
