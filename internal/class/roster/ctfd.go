package roster

import (
	"errors"
	"fmt"
	"slices"
	"time"
)

// ErrNeedsUsers is for CTFd's table of submissions, which has only the numbers of its users.
var ErrNeedsUsers = errors.New("these are CTFd's submissions, which have no names")

// column returns where the header has this heading, or -1.
func (t *table) column(heading string) int {
	return slices.IndexFunc(t.headings, func(cell string) bool { return squeeze(cell) == heading })
}

func (t *table) isSubmissions() bool { return t.column("userid") >= 0 && t.column("provided") >= 0 }

// ReadCTFd reads CTFd's exports of its tables "submissions" and "users" as rows of answers.
func ReadCTFd(submissions, users string) (Sheet, error) {
	var byNumber map[string]Entry
	people, err := read(users, func(data []byte) (sheet Sheet, err error) {
		byNumber, sheet.Notes, err = parseUsers(data)
		return sheet, err
	})
	if err != nil {
		return Sheet{}, err
	}
	sheet, err := read(submissions, func(data []byte) (Sheet, error) { return parseSubmissions(data, byNumber) })
	for _, note := range people.Notes {
		sheet.Notes = append(sheet.Notes, "In "+users+": "+note)
	}
	return sheet, err
}

func parseUsers(data []byte) (map[string]Entry, []string, error) {
	t, err := parse(data, false)
	const notUsers = `this is not CTFd's table "users", which has the columns id, name and email`
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", notUsers, err)
	} else if t.column("id") < 0 || t.column("email") < 0 || t.column("captainid") >= 0 { // the last is the table of teams
		return nil, nil, errors.New(notUsers)
	}
	number, users := t.column("id"), map[string]Entry{}
	if slices.Contains(t.id, number) {
		t.id = nil // CTFd's own, and no roster's
	}
	for _, r := range t.rows {
		key := IDKey(r.cell(number))
		if first, twice := users[key]; twice {
			return nil, nil, mistake(r.line, "the id %q is also on line %d; export the users again", r.cell(number), first.Line)
		}
		users[key] = t.entry(r)
	}
	return users, t.notes, nil
}

func parseSubmissions(data []byte, users map[string]Entry) (Sheet, error) {
	t, err := parse(data, true)
	const notSubmissions = `this is not CTFd's table "submissions", which has the columns user_id and provided`
	if err != nil {
		return Sheet{}, fmt.Errorf("%s: %w", notSubmissions, err)
	} else if !t.isSubmissions() {
		return Sheet{}, errors.New(notSubmissions)
	}
	var entries []Entry
	number, provided, date := t.column("userid"), t.column("provided"), t.column("date")
	for _, r := range t.rows {
		e, known := users[IDKey(r.cell(number))]
		if !known {
			e.Name = fmt.Sprintf("CTFd's user %s", r.cell(number))
			t.note("%s is not in the table of users; export that again.", e.Name)
		}
		e.Line, e.Flags = r.line, pick(r, []int{provided})
		if date >= 0 {
			e.Time, _ = time.Parse(time.DateTime, r.cell(date)) // in UTC; one that a spreadsheet has reworded stays unknown
		}
		entries = append(entries, e)
	}
	return Sheet{entries, t.notes}, nil
}
