// Package roster reads lists of names, and of names with flags, as people and
// spreadsheets save them. Where a file is ambiguous, it names the line and the fix.
package roster

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"time"
)

const largestFile = 4 << 20

// Entry is one row of a file.
type Entry struct {
	Line  int
	Name  string // an answer may have any of these three
	Email string
	ID    string
	Flags []string  // in a file of answers
	Time  time.Time // when CTFd received them
}

// Sheet is what a file held.
type Sheet struct {
	Entries []Entry
	Notes   []string // what was guessed or skipped, a sentence each
}

// ReadNames reads a roster, which has at least one name, and no one twice.
func ReadNames(path string) (Sheet, error) { return read(path, parseNames) }

// ReadAnswers reads rows of flags, each with a name, an address or an ID.
func ReadAnswers(path string) (Sheet, error) { return read(path, parseAnswers) }

func read(path string, parse func([]byte) (Sheet, error)) (Sheet, error) {
	file, err := os.Open(path)
	if err != nil {
		return Sheet{}, err
	}
	defer func() { _ = file.Close() }()
	data, err := io.ReadAll(io.LimitReader(file, largestFile+1))
	if err != nil {
		return Sheet{}, err
	}
	if len(data) > largestFile {
		return Sheet{}, fmt.Errorf("%s is over %d MB, too large for a list of names; is it the right file?", path, largestFile>>20)
	}
	sheet, err := parse(data)
	if err != nil {
		return Sheet{}, fmt.Errorf("%s: %w", path, err)
	}
	return sheet, nil
}

func parseNames(data []byte) (Sheet, error) {
	t, err := parse(data, false)
	if err != nil {
		return Sheet{}, err
	}
	if len(t.rows) == 0 {
		return Sheet{}, errors.New("there are no names; put one on each line")
	}
	for _, r := range t.rows {
		if t.name(r) == "" {
			return Sheet{}, mistake(r.line, "%q has no name; give it one, or delete the line", r.filled())
		}
		if err := CheckName(t.name(r)); err != nil {
			return Sheet{}, mistake(r.line, "%v", err)
		}
	}
	sheet := t.sheet()
	if err := checkNamesakes(sheet.Entries); err != nil {
		return Sheet{}, err
	}
	sheet.dropCommon(func(e *Entry) *string { return &e.Email }, Key)
	sheet.dropCommon(func(e *Entry) *string { return &e.ID }, IDKey)
	return sheet, checkNamesakes(sheet.Entries) // what told two apart may have gone
}

func parseAnswers(data []byte) (Sheet, error) {
	switch t, err := parse(data, true); {
	case err != nil:
		return Sheet{}, err
	case t.isSubmissions() && t.names == nil && t.email == nil:
		return Sheet{}, ErrNeedsUsers
	case len(t.rows) == 0:
		return Sheet{}, errors.New("there are no answers; put a name and a flag on each line")
	case t.isSubmissions(): // to which someone has added the names
		t.id = nil
		return t.sheet(), nil
	default:
		return t.sheet(), nil
	}
}

func parse(data []byte, answers bool) (*table, error) {
	text, note, err := decode(data)
	if err != nil {
		return nil, err
	}
	t, err := tableOf(text, answers)
	if err != nil {
		return nil, err
	}
	if t.dropTotal(); note != "" {
		t.note("%s", note)
	}
	if answers && !slices.ContainsFunc(t.rows, func(r row) bool { return pick(r, t.flags) != nil }) {
		t.note("No row has a flag, so it gives no one a point.")
	}
	return t, nil
}

func (t *table) sheet() (s Sheet) {
	for _, r := range t.rows {
		s.Entries = append(s.Entries, t.entry(r))
	}
	s.Notes = t.notes
	return s
}

// pick returns what a row has in these columns.
func pick(r row, columns []int) (cells []string) {
	for _, column := range columns {
		if cell := r.cell(column); cell != "" {
			cells = append(cells, cell)
		}
	}
	return cells
}

func mistake(line int, format string, args ...any) error {
	return fmt.Errorf("line %d: %s", line, fmt.Sprintf(format, args...))
}
