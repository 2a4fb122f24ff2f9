package sheet

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/datatype"
	"github.com/iqbook/iqbook/internal/base/series"
)

// A column is one that holds numbers.
type column struct {
	place     int
	title     string // with its unit
	role      series.Role
	scale     float64 // to seconds or volts
	head      []series.Stamp
	precision precision
	clock     *series.Clock // if it is time or an index
}

func (c *column) String() string {
	if c.title == "" {
		return fmt.Sprintf("column %d", c.place+1)
	}
	return fmt.Sprintf("column %d (%.40q)", c.place+1, c.title)
}

// plan is what the first lines show of a table.
type plan struct {
	series.Found
	notation
	separator      byte
	literals       bool      // the samples are written as complex numbers
	start          int       // the first row of numbers, as an index to those lines
	columns        []*column // all
	signal, clocks []*column
}

// fewestRows make a table even of a text that is mostly something else.
const fewestRows = 16

func newPlan(head []line, separator byte) (*plan, error) {
	p := &plan{separator: separator, notation: notation{european: separator == ';'}}
	rows := make([][]string, len(head))
	for i, l := range head {
		rows[i] = split(nil, l.text, separator)
		rows[i] = slices.Clone(rows[i][:min(len(rows[i]), maxColumns+1)])
	}
	if !p.findNumbers(rows) {
		return nil, errNoTable
	}
	first := rows[p.start]
	if len(first) > maxColumns {
		return nil, fmt.Errorf("line %d has over %d cells, the limit; save it with a row for each sample", head[p.start].number, maxColumns)
	}
	if err := p.readPreamble(head, rows); err != nil {
		return nil, err
	}
	p.readHead(rows[p.start:])
	for _, row := range rows[:p.start] {
		p.readSettings(row)
	}
	if err := p.assign(); err != nil {
		return nil, err
	}
	for place, cell := range rows[(p.start+len(rows))/2] {
		if cell == "" || isNumber(cell) || p.start+fewestRows < len(rows) && (place >= len(first) || first[place] == "") {
			continue
		}
		if len(p.columns) == 1 && series.Rises(p.columns[0].head) {
			return nil, fmt.Errorf("line %d, column %d: %.40q %w", head[(p.start+len(rows))/2].number, place+1, cell, errNoNumber)
		}
		p.Warn("column %d is left out, since it holds text such as %.40q", place+1, cell)
	}
	p.Type, p.Channels = datatype.Type{Kind: datatype.Float, Width: 8, Complex: p.literals}, len(p.signal)
	if p.pair() {
		p.Complex, p.Channels = true, 1
	} else if p.MaybeIQ = p.signal[0].title == ""; !p.MaybeIQ && !p.literals && p.Channels == 2 {
		p.Note("if its two channels are I and Q, use --format iq")
	}
	p.Note("the samples are %s, from line %d on", listed(p.signal), head[p.start].number)
	return p, nil
}

func listed(columns []*column) string {
	var names []string
	for _, c := range columns {
		names = append(names, c.String())
	}
	return strings.Join(names, " and ")
}

// findNumbers takes the commonest set of columns with numbers for the table,
// which starts at the first row that has them all. Tektronix puts settings beside it.
func (p *plan) findNumbers(rows [][]string) bool {
	sets, votes, filled := make([]uint64, len(rows)), map[uint64]int{}, 0
	var best uint64
	for i, row := range rows {
		words := 0
		for place, cell := range row {
			if isNumber(cell) {
				sets[i] |= 1 << place
			} else if cell != "" {
				words++
			}
		}
		if len(row) > 0 {
			filled++
		}
		if sets[i] != 0 && words <= bits.OnesCount64(sets[i]) && (words == 0 || p.separator != ' ') {
			if votes[sets[i]]++; votes[sets[i]] >= votes[best] {
				best = sets[i]
			}
		}
	}
	if votes[best] < 2 || votes[best] < min(fewestRows, (filled+1)/2) {
		return false
	}
	p.start = slices.IndexFunc(sets, func(set uint64) bool { return set&best == best })
	for place := range maxColumns {
		if best>>place&1 != 0 {
			p.columns = append(p.columns, &column{place: place, scale: 1})
		}
	}
	return true
}

func cellAt(row []string, place int) string {
	if place < len(row) {
		return row[place]
	}
	return ""
}

// readHead learns the decimal mark, and then how each column begins.
func (p *plan) readHead(rows [][]string) {
	for _, row := range rows {
		for _, c := range p.columns {
			cell := cellAt(row, c.place)
			if _, err := p.complexNumber(cell); err == nil && isComplex(cell) {
				p.literals = true
			}
		}
	}
	for _, c := range p.columns {
		for range 2 { // the first pass learns the precision
			c.head = c.head[:0]
			for _, row := range rows {
				cell := cellAt(row, c.place)
				if v, err := p.number(cell); err == nil && isNumber(cellAt(row, p.columns[len(p.columns)-1].place)) {
					c.head = append(c.head, series.Stamp{Time: v, Quantum: c.precision.quantum(cell, p.mark)})
				}
			}
		}
	}
}

// assign sorts the columns into time, an index and the signal. Where titles do
// not say, a leading column that only rises is no signal.
func (p *plan) assign() error {
	timed := slices.ContainsFunc(p.columns, func(c *column) bool { return c.role == series.Time })
	for i, c := range p.columns {
		last := len(p.signal) == 0 && i == len(p.columns)-1
		if c.role == series.Unknown && len(p.signal) == 0 && !last && series.Rises(c.head) {
			switch words := series.Words(c.title); {
			case slices.ContainsFunc(words, func(word string) bool { return strings.HasPrefix(word, "freq") || strings.HasSuffix(word, "hz") }):
				return fmt.Errorf("is a spectrum, not samples: %s is frequency; export the waveform instead", c)
			case series.Counts(c.head) && unitOf(c.title, timeUnits) == 0:
				c.role = series.Index
			case !timed:
				c.role, timed = series.Time, true
			}
		}
		if (c.role == series.Time || c.role == series.Index) && (len(p.columns) > 1 || series.Rises(c.head)) {
			c.clock, p.clocks = series.NewClock(c.head), append(p.clocks, c)
			continue
		}
		if scale := unitOf(c.title, voltUnits); scale != 0 {
			c.scale = scale
		}
		p.signal = append(p.signal, c)
	}
	if len(p.signal) == 0 {
		return fmt.Errorf("has no samples, only the times in %s; export a channel too, as plain numbers", listed(p.clocks))
	}
	return nil
}

// pair joins the columns named I and Q, if there is one of each. It reports whether it did.
func (p *plan) pair() bool {
	var pair, rest []*column
	for _, c := range p.signal {
		switch c.role {
		case series.I:
			pair = slices.Insert(pair, 0, c)
		case series.Q:
			pair = append(pair, c)
		default:
			rest = append(rest, c)
		}
	}
	if p.literals || len(pair) != 2 || pair[0].role == pair[1].role {
		return false
	}
	if p.signal = pair; len(rest) > 0 {
		p.Note("it leaves out %s", listed(rest))
	}
	return true
}
