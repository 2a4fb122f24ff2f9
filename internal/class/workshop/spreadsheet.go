package workshop

import (
	"encoding/csv"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/iqbook/iqbook/internal/base/progress"
)

const ownWord = " (own word)"

// formulaStart also looks after a semicolon, where a spreadsheet in much of Europe starts a new cell.
var formulaStart = regexp.MustCompile(`(^|;)([\s"]*[-=+@－＝＋＠])`)

// column is one of the spreadsheet's.
type column struct {
	heading string
	cell    func(Score) string
}

// columns only ever gain at the end, since teachers' formulas depend on their order.
func (r Report) columns() []column {
	columns := []column{
		{"name", func(p Score) string { return p.Name }},
		{"folder", func(p Score) string { return p.Folder }},
		{"solved", func(p Score) string { return strconv.Itoa(p.Solved) }},
	}
	marks := func(items []string, suffix string, done func(Score) []string) {
		for _, item := range items {
			columns = append(columns, column{item + suffix, func(p Score) string {
				return map[bool]string{true: "1", false: "0"}[slices.Contains(done(p), item)]
			}})
		}
	}
	marks(r.Challenges, "", func(p Score) []string { return p.Challenges })
	columns = append(columns, column{"stuck at", func(p Score) string { return p.StuckAt }}, column{"copied from", r.copiedFrom})
	marks(r.Receivers, "/receiver", func(p Score) []string { return p.Receivers })
	columns = append(columns,
		column{"email", func(p Score) string { return p.Email }},
		column{"id", func(p Score) string { return p.ID }},
		column{"status", func(p Score) string { return string(p.Status) }})
	if len(r.Exercises)+len(r.Receivers) > 0 {
		columns = append(columns,
			column{"exercises" + ownWord, func(p Score) string { return strconv.Itoa(len(p.Exercises)) }},
			column{"receivers" + ownWord, func(p Score) string { return strconv.Itoa(len(p.Receivers)) }})
	}
	marks(r.Exercises, ownWord, func(p Score) []string { return p.Exercises })
	for _, s := range r.Steps {
		columns = append(columns, r.timeColumn(s))
	}
	return columns
}

func (r Report) timeColumn(s Step) column {
	at := step{s.Lesson, progress.Goal(s.Step)}
	heading := at.name() + " at UTC"
	if !at.isFlag() {
		heading += ownWord
	} else if slices.Contains(r.Shared, s.Lesson) {
		heading += " (shared flag)"
	}
	return column{heading, func(p Score) string {
		if i := slices.IndexFunc(p.Done, func(d Deed) bool { return d.Lesson == s.Lesson && d.Step == s.Step && !d.Time.IsZero() }); i >= 0 {
			return p.Done[i].Time.Format(time.DateTime)
		}
		return ""
	}}
}

func (r Report) copiedFrom(p Score) string {
	var copied []string
	for _, c := range r.Copied {
		if c.Name == p.Label {
			copied = including(copied, c.Owner+" ("+c.Challenge+")")
		}
	}
	return strings.Join(copied, " / ")
}

// WriteCSV writes a row for each participant, with the byte-order mark that tells Excel it is UTF-8.
func (r Report) WriteCSV(w io.Writer) error {
	rows := make([][]string, 1+len(r.Participants))
	for _, c := range r.columns() {
		rows[0] = append(rows[0], c.heading)
		for i, p := range r.Participants {
			rows[i+1] = append(rows[i+1], formulaStart.ReplaceAllString(c.cell(p), "$1'$2"))
		}
	}
	if _, err := io.WriteString(w, "\ufeff"); err != nil {
		return err
	}
	return csv.NewWriter(w).WriteAll(rows)
}
