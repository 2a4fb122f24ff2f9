package sheet

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/iqbook/iqbook/internal/base/series"
)

// A unit is its spellings and its worth.
type unit struct {
	names string
	worth float64
}

var (
	timeUnits = []unit{
		{"ps picoseconds", 1e-12}, {"ns nsec nanosecond nanoseconds", 1e-9}, {"us usec micros microsecond microseconds", 1e-6},
		{"ms msec millis millisecond milliseconds", 1e-3}, {"s sec secs second seconds", 1}, {"min minutes", 60}, {"h hours", 3600},
	}
	voltUnits = []unit{{"uv microvolts", 1e-6}, {"mv millivolts", 1e-3}, {"v volt volts", 1}}
	rateUnits = []unit{{"hz sps s sa samples", 1}, {"k khz ksps ks ksa", 1e3}, {"m mhz msps ms msa", 1e6}, {"g ghz gsps gs gsa", 1e9}}
)

// unitOf returns the worth of the last unit that a title names, or 0.
func unitOf(title string, units []unit) float64 {
	// Micro has two letters in Unicode, and a byte in Windows' code page.
	title = strings.NewReplacer("µ", "u", "μ", "u", "\xb5", "u").Replace(title)
	for _, word := range slices.Backward(slices.Concat(series.Words(title), series.Words(strings.ToLower(title)))) {
		for _, u := range units {
			if slices.Contains(strings.Fields(u.names), word) {
				return u.worth
			}
		}
	}
	return 0
}

// readPreamble takes the titles from the row above the numbers, or from two if that one is units.
func (p *plan) readPreamble(head []line, rows [][]string) error {
	first, last := p.columns[0].place, p.columns[len(p.columns)-1].place
	var above [][]string // the nearest first
	for i, row := range slices.Backward(rows[:p.start]) {
		cell := cellAt(row, first)
		switch {
		case len(row) == 0 || strings.HasPrefix(head[i].text, "sep="):
		case len(above) > 0:
			above = append(above, row)
		case isNumber(cell) && len(row) > first+1, isMissing(cell):
			p.start = i // a damaged row, which will be named
		case p.mayBeSample(row, i): // or a time alone, as Keysight writes before a channel starts
			p.Warnings = nil
			p.Warn("line %d, %.40q, is no sample, so they are read from line %d on; if it should be one, mend it", head[i].number, head[i].text, head[p.start].number)
		default:
			above = append(above, row)
		}
	}
	if len(above) == 0 {
		return nil
	}
	if len(p.columns) == 1 && len(rows[p.start-1]) == 0 {
		p.Warn("line %d is empty, and is skipped; if a sample is missing there, fill it in", head[p.start-1].number)
	}
	titles := above[0]
	if p.separator == ' ' {
		titles = spacedTitles(titles)
	}
	if len(titles) <= last || p.separator == ' ' && len(titles) != last+1 {
		if p.separator == ',' && len(titles) > 1 {
			return fmt.Errorf("line %d has %d cells under %d titles, so its commas are ambiguous; save it with decimal points or with semicolons, and a title for each column", head[p.start].number, last+1, len(titles))
		}
		return nil
	}
	var names []string
	if len(above) > 1 && p.areUnits(titles) {
		names = above[1]
		for place, name := range names { // Rigol's Increment
			if v, err := p.number(cellAt(titles, place)); err == nil && place > last {
				p.Take(name, v)
			}
		}
	}
	for _, c := range p.columns {
		own := strings.TrimLeft(titles[c.place], "#% ")
		c.title = strings.TrimSpace(cellAt(names, c.place) + " " + own)
		if c.role = series.OfList(own); c.role == series.Unknown {
			c.role = series.OfList(c.title)
		}
	}
	return nil
}

// mayBeSample reports whether the ith row has figures where titles would have words.
func (p *plan) mayBeSample(row []string, i int) bool {
	name := cellAt(row, p.columns[0].place)
	if series.OfList(name) != series.Unknown || series.OfNumber(name) != series.Unknown || i == 0 && name == "" { // pandas numbers its columns
		return false
	}
	return slices.ContainsFunc(p.columns, func(c *column) bool {
		cell := cellAt(row, c.place)
		return strings.ContainsFunc(cell, unicode.IsDigit) && !strings.HasPrefix(cell, "#") &&
			(len(series.Words(cell)) == 0 || isNumber(cell) || len(p.columns) == 1 && strings.Contains(cell, "."))
	})
}

// isMissing reports whether cell is how programs write a number that they lack.
func isMissing(cell string) bool {
	return slices.Contains([]string{"nan", "inf", "-inf", "∞", "-∞", "n/a", "#n/a", "#value!", "#div/0!"}, strings.ToLower(cell))
}

// spacedTitles drops a comment's sign, and joins each unit in brackets to its name.
func spacedTitles(words []string) (titles []string) {
	for _, word := range words {
		if len(titles) > 0 && strings.IndexAny(word, "([") == 0 {
			titles[len(titles)-1] += " " + word
		} else if word != "#" && word != "%" {
			titles = append(titles, word)
		}
	}
	return titles
}

func (p *plan) areUnits(row []string) bool {
	return slices.ContainsFunc(p.columns, func(c *column) bool {
		cell := row[c.place]
		return len(series.Words(cell)) == 1 && unitOf(cell, timeUnits)+unitOf(cell, voltUnits) != 0 || strings.EqualFold(cell, "sequence")
	})
}

// readSettings looks for the rate and the tuning in a row of the preamble, as
// in "Sample Rate,2.5,GSa/s", "tInc = 2e-9" and "# fs (kHz): 48".
func (p *plan) readSettings(row []string) {
	const setting = `([\pL_ ]+)(?:[(\[]([^)\]]*)[)\]])?[\t :=]+([-+]?\d[\d.,]*(?:[eE][-+]?\d+)?)[\t ]*([\pL/]*|\d)`
	if !slices.ContainsFunc(row, func(cell string) bool {
		name, _, _ := strings.Cut(strings.NewReplacer("=", ":", "(", ":", "[", ":").Replace(cell), ":")
		return series.OfNumber(name) != series.Unknown
	}) {
		return
	}
	var text string
	for _, cell := range row {
		switch {
		case p.separator == ' ':
			text += " " + cell
		case strings.Contains(cell, "="): // a setting of its own, and no unit of the last
			text += "\n" + cell
		default:
			text += "\t" + cell
		}
	}
	pattern := regexp.MustCompile(setting)
	pattern.Longest()
	for _, m := range pattern.FindAllStringSubmatch(text, -1) {
		name, units, worth := strings.TrimSpace(m[1]), rateUnits, 1.0
		if series.OfNumber(name) == series.Interval {
			units = timeUnits
		}
		if named, _, _ := strings.Cut(m[2]+m[4], "/"); named != "" {
			worth = unitOf(strings.ToLower(named), units)
		}
		if v, err := new(notation).number(m[3]); err == nil {
			p.Take(name, v*worth)
		}
	}
}
