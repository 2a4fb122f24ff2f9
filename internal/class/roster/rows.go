package roster

import (
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
)

// wholeLine is a separator that no file has, and so reads each line as one cell.
const wholeLine = '\uffff'

// row is a line that is not blank.
type row struct {
	line  int
	cells []string // tidied
	raw   string
}

func (r row) cell(column int) string {
	if column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

func (r row) filled() []string {
	return slices.DeleteFunc(slices.Clone(r.cells), func(cell string) bool { return cell == "" })
}

var separatorLine = regexp.MustCompile(`(?i)^"?sep=([,;|\t])"?[,;\t ]*\n`)

// separators returns those that text may use, likeliest first, and text with Excel's sep= line blanked.
func separators(text string) ([]rune, string) {
	if stated := separatorLine.FindStringSubmatch(text); stated != nil {
		return []rune(stated[1]), text[len(stated[0])-1:]
	}
	return []rune{'\t', ';', ','}, text
}

// split returns the rows of text, up to any mistake.
func split(text string, separator rune) (rows []row, err error) {
	text += "\n"
	reader := newReader(text, separator)
	reader.LazyQuotes = true // for Robert "Bob" Smith
	for {
		start := reader.InputOffset()
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		} else if err != nil {
			return rows, err
		}
		r := row{raw: strings.Trim(text[start:reader.InputOffset()], "\n")}
		r.line, _ = reader.FieldPos(0)
		// A lazy reader lets a quotation mark that is left open swallow the lines below it.
		if strings.Contains(strings.Join(cells, ""), "\n") {
			if _, err := newReader(r.raw, separator).Read(); err != nil {
				return rows, mistake(r.line, "a cell starts with a quotation mark and does not end with one; add it, or remove the first")
			}
		}
		for _, cell := range cells {
			r.cells = append(r.cells, Tidy(cell))
		}
		if strings.Trim(strings.Join(r.cells, ""), ",; ") != "" {
			rows = append(rows, r)
		}
	}
}

func newReader(text string, separator rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace = separator, -1, separator != '\t'
	return reader
}
