// Package sheet reads samples from a table in text, as oscilloscopes,
// spreadsheets, NumPy and MATLAB write it. What could be read in two ways is
// refused, with its line.
package sheet

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/series"
)

const (
	headBytes = 1 << 20 // at most, of the lines that show the layout
	maxFooter = 20      // lines after the samples that are something else
)

var errNoTable = errors.New("has no table of numbers")

// Is reports whether r is text with rows of numbers near its start, be they sound or not.
func Is(r io.Reader) bool {
	const judged = 1024 // bytes, which rule out samples at once
	buffered := bufio.NewReader(r)
	if head, _ := buffered.Peek(judged); !isText(head) {
		return false
	}
	_, _, err := newLines(buffered).plan()
	return !errors.Is(err, errNoTable)
}

// WideText returns head in UTF-8 if it is text in UTF-16, and otherwise as it is.
func WideText(head []byte) []byte {
	if !isText(head) {
		return head
	}
	text, _ := io.ReadAll(decoded(bytes.NewReader(head))) // it cannot fail
	return text
}

func isText(head []byte) bool {
	const foreignShare = 2 // of a table's bytes, under one in so many are beyond ASCII
	text, _ := io.ReadAll(decoded(bytes.NewReader(head)))
	foreign := 0
	for _, b := range text {
		if b < ' ' && b != '\t' && b != '\r' && b != '\n' {
			return false
		} else if b > '~' {
			foreign++
		}
	}
	return foreign*foreignShare < len(text)
}

// plan reads the first lines, and returns them too.
func (l *lines) plan() (p *plan, head []line, err error) {
	for size := 0; len(head) < series.Head && size < headBytes; {
		next, ok := l.next()
		if !ok {
			break
		}
		head, size = append(head, next), size+len(next.text)
	}
	if len(head) == 0 {
		return nil, nil, errNoTable
	}
	separator := byte(oneColumn)
	if l.across == 0 {
		if separator, err = separatorOf(head); err != nil {
			return nil, nil, err
		}
	}
	p, err = newPlan(head, separator)
	return p, head, err
}

// Read writes a table's samples to w, as little-endian float64.
func Read(w io.Writer, r io.Reader) (series.Found, error) {
	text := newLines(r)
	p, head, err := text.plan()
	if err = cmp.Or(text.err(), err); err != nil {
		return series.Found{}, err
	}
	t := &table{plan: p, out: w, place: "line"}
	if text.across != 0 {
		t.place = "cell"
	}
	for _, l := range head[p.start:] {
		if err := t.add(l); err != nil {
			return series.Found{}, err
		}
	}
	for l, ok := text.next(); ok; l, ok = text.next() {
		if err := t.add(l); err != nil {
			return series.Found{}, err
		}
	}
	if err := cmp.Or(text.err(), t.finish()); err != nil {
		return series.Found{}, err
	}
	return t.Found, nil
}

// table is a plan being carried out.
type table struct {
	*plan
	out   io.Writer
	place string // what a line's number counts
	cells []string
	frame []byte
	rows  int

	fault       error // of the first row that is no sample: the last word, if samples follow
	footer      int   // such rows
	blank, hole int   // the first empty line, and that again once samples have followed it
}

func (t *table) add(l line) error {
	if t.cells = split(t.cells, l.text, t.separator); len(t.cells) == 0 {
		t.blank = cmp.Or(t.blank, l.number)
		return nil
	}
	if err := t.parse(l); err != nil {
		t.fault = cmp.Or(t.fault, err)
		if t.footer++; t.footer > maxFooter || errors.Is(err, errAmbiguous) {
			return t.fault
		}
		return nil
	}
	if t.fault != nil {
		return t.fault
	}
	for _, c := range t.clocks {
		cell := t.cells[c.place]
		v, _ := t.number(cell) // parse has checked it
		if err := c.clock.Add(series.Stamp{Time: v, Quantum: c.precision.quantum(cell, t.mark)}); err != nil {
			return fmt.Errorf("line %d: the time in %s %w; export every sample at an even rate, or delete that column and give --rate", l.number, c, err)
		}
	}
	t.hole = t.blank
	t.rows++
	_, err := t.out.Write(t.frame)
	return err
}

// parse makes a frame of the cells.
func (t *table) parse(l line) error {
	last := t.columns[len(t.columns)-1].place
	if len(t.cells) > last+1 && slices.ContainsFunc(t.cells[last+1:], isNumber) {
		return fmt.Errorf("line %d has more numbers than the other rows, perhaps from a comma within one: %.60q; mend it", l.number, l.text)
	}
	t.frame = t.frame[:0]
	for _, c := range t.clocks {
		if _, err := t.number(cellAt(t.cells, c.place)); err != nil {
			return t.badCell(l, c, err)
		}
	}
	for _, c := range t.signal {
		cell := cellAt(t.cells, c.place)
		z, err := t.complexNumber(cell)
		if err == nil && !t.literals && imag(z) != 0 {
			err = errors.New("is complex, and the first rows are not; write every sample as a complex number")
		} else if t.separator == ',' && c.title == "" && isPadded(cell) {
			err = errAmbiguous
		}
		if err != nil {
			return t.badCell(l, c, err)
		}
		t.frame = binary.LittleEndian.AppendUint64(t.frame, math.Float64bits(real(z)*c.scale))
		if t.literals {
			t.frame = binary.LittleEndian.AppendUint64(t.frame, math.Float64bits(imag(z)*c.scale))
		}
	}
	return nil
}

func (t *table) badCell(l line, c *column, err error) error {
	cell := cellAt(t.cells, c.place)
	switch {
	case cell == "":
		return fmt.Errorf("line %d: %s is empty; fill it in", l.number, c)
	case errors.Is(err, errNoNumber) && isNumber(cell):
		err = errors.New("is not written as the other numbers are; use one decimal mark throughout")
	}
	return fmt.Errorf("%s %d, %s: %.40q %w", t.place, l.number, c, cell, err)
}

func (t *table) finish() error {
	if t.fault != nil && t.footer >= t.rows {
		return t.fault
	} else if t.fault != nil {
		t.Warn("its last %d line(s) are left out: %v", t.footer, t.fault)
	}
	if t.hole != 0 && len(t.clocks) == 0 {
		t.Warn("%s %d is empty, and is skipped like any others; if a sample is missing there, fill it in", t.place, t.hole)
	}
	if i := slices.IndexFunc(t.clocks, func(c *column) bool { return c.role == series.Time }); i >= 0 {
		c := t.clocks[i]
		from, unit := "from the times in "+c.String(), unitOf(c.title, timeUnits)
		if unit == 0 {
			from, unit = from+", taken as seconds", 1
		}
		t.Timed(c.clock.Rate(unit), from)
	}
	return nil
}
