package sheet

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	maxLine    = 64 << 10 // bytes
	maxColumns = 64
	oneColumn  = '\n' // as a separator
)

// decoded turns UTF-16 to UTF-8, and drops a byte order mark.
func decoded(r io.Reader) io.Reader {
	return transform.NewReader(r, unicode.BOMOverride(transform.Nop))
}

// A line has its number in the file. In a file of one row, it is a cell and its place.
type line struct {
	number int
	text   string
}

// lines reads a text whose lines end in LF, CR or both.
type lines struct {
	scanner *bufio.Scanner
	count   int
	across  byte // what parts the cells of a file of one row, or 0
	ended   bool // that row has
}

func newLines(r io.Reader) *lines {
	buffered := bufio.NewReaderSize(decoded(r), maxLine)
	l := &lines{scanner: bufio.NewScanner(buffered)}
	head, _ := buffered.Peek(maxLine) // an error will come again
	first := string(head[:bytes.IndexAny(append(slices.Clip(head), '\n'), "\r\n")])
	for _, separator := range []byte("\t;, ") {
		cells := split(nil, first, separator)
		if len(cells) > maxColumns && !slices.ContainsFunc(cells[:maxColumns], func(cell string) bool { return !isNumber(cell) }) {
			l.across = separator
			break
		}
	}
	l.scanner.Buffer(make([]byte, maxLine), maxLine)
	l.scanner.Split(l.cut)
	return l
}

func (l *lines) cut(data []byte, atEnd bool) (advance int, token []byte, err error) {
	if l.ended && len(bytes.TrimSpace(data)) > 0 {
		return 0, nil, fmt.Errorf("has several rows of over %d numbers; save it transposed, with a row for each sample", maxColumns)
	}
	end := slices.IndexFunc(data, func(b byte) bool { return b == '\n' || b == '\r' || b == l.across && b != 0 })
	if end < 0 {
		if atEnd && len(data) > 0 {
			return len(data), data, nil
		}
		return 0, nil, nil
	}
	l.ended = l.across != 0 && data[end] != l.across
	// A CRLF that was written as text on Windows has a second CR.
	switch after := bytes.TrimLeft(data[end:], "\r"); {
	case len(after) == 0 && !atEnd:
		l.ended = false
		return 0, nil, nil
	case len(after) > 0 && after[0] == '\n':
		return len(data) - len(after) + 1, data[:end], nil
	}
	return end + 1, data[:end], nil
}

func (l *lines) next() (line, bool) {
	for l.scanner.Scan() {
		if l.across != ' ' || len(l.scanner.Bytes()) > 0 {
			l.count++
			return line{l.count, l.scanner.Text()}, true
		}
	}
	return line{}, false
}

func (l *lines) err() error {
	if errors.Is(l.scanner.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("line %d is over %d KiB, the limit; save a row for each sample", l.count+1, maxLine>>10)
	}
	return l.scanner.Err()
}

// split returns a line's cells, without quotes, padding, or the empty ones at its end. It reuses cells.
func split(cells []string, text string, separator byte) []string {
	cells = cells[:0]
	start, quoted := 0, false
	for i := range len(text) + 1 {
		if i < len(text) && (quoted || text[i] != separator) {
			quoted = quoted != (text[i] == '"')
			continue
		}
		cell := strings.TrimSpace(text[start:i])
		if len(cell) > 1 && cell[0] == '"' && cell[len(cell)-1] == '"' {
			cell = strings.TrimSpace(cell[1 : len(cell)-1])
		}
		if start = i + 1; cell != "" || separator != ' ' {
			cells = append(cells, cell)
		}
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// separatorOf returns what parts the cells: the separator that leaves least of the last lines unread.
func separatorOf(head []line) (byte, error) {
	const judged = 200 // lines, which outweigh any preamble among them
	if stated, ok := strings.CutPrefix(strings.Trim(head[0].text, `"`), "sep="); ok && stated != "" {
		return stated[0], nil
	}
	tail := head[max(len(head)/2, len(head)-judged):]
	unread := func(separator byte) (size int, parts bool) {
		parted := 0
		for _, l := range tail {
			cells := split(nil, l.text, separator)
			if !slices.Equal(cells, split(nil, l.text, oneColumn)) {
				parted++
			}
			for _, cell := range cells {
				if !isNumber(cell) {
					size += len(cell)
				}
			}
		}
		return size, parted > len(tail)/4
	}
	best := byte(oneColumn)
	whole, _ := unread(oneColumn)
	least := whole
	for _, separator := range []byte(" ,|;\t") { // the later wins a tie
		if size, parts := unread(separator); parts && size <= least {
			best, least = separator, size
		}
	}
	if best == ',' && !slices.ContainsFunc(tail, func(l line) bool { return !isNumber(strings.TrimSpace(l.text)) && allNumbers(split(nil, l.text, ',')) }) {
		return commaOrColumn(head)
	}
	return best, nil
}

func allNumbers(cells []string) bool {
	return len(cells) > 0 && !slices.ContainsFunc(cells, func(cell string) bool { return !isNumber(cell) })
}

// commaOrColumn decides lines such as "3,25", which are two numbers or one.
func commaOrColumn(head []line) (byte, error) {
	const fewBare = 4 // lines without a comma, which may be damage
	var title, first line
	bare, padded := 0, false
	for _, l := range head {
		text := strings.TrimSpace(l.text)
		_, after, comma := strings.Cut(text, ",")
		switch {
		case !isNumber(text):
			if allNumbers(split(nil, text, ',')) {
				return ',', nil
			} else if text != "" && first.number == 0 {
				title = l
			}
		case !comma:
			bare++
		default:
			if first.number == 0 {
				first = l
			}
			padded = padded || isPadded(after) || strings.HasPrefix(text, "-0,")
		}
	}
	switch {
	case first.number == 0 || len(split(nil, title.text, ',')) > 1 && !padded:
		return ',', nil
	case padded || bare >= fewBare:
		return oneColumn, nil
	}
	return 0, fmt.Errorf(`line %d: the comma in %.40q is ambiguous; put "sep=," on a first line if it parts two numbers, or "sep=;" if it marks decimals`, first.number, first.text)
}

// isPadded reports whether a number starts with a needless 0, as the digits after a decimal comma may.
func isPadded(cell string) bool { return len(cell) > 1 && cell[0] == '0' && isDigit(cell[1]) }
