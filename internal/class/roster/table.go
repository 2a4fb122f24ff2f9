package roster

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

const addHeader = `add a first line that heads each column, with "name" above the names`

var (
	// notAName matches an e-mail address, a number or a date.
	notAName = regexp.MustCompile(`^(\S+@\S+\.\S+|[+#(]?\pN([\pN .,:/()-]*\pN)?\.?|[A-Za-z]\d{4,})$`)
	aFlag    = regexp.MustCompile(`\w\{.*\}`)
	aTitle   = regexp.MustCompile(`(?i)\b(workshop|roster|class|course|list|participants|students|attendees|answers|export(ed)?|(19|20)\d\d)\b|:$|^#`)
	aTotal   = regexp.MustCompile(`(?i)^((grand )?totals?|sum|count)[\d :]*$`)
	// notAPerson matches the names of a gradebook's own rows, and of its made-up students.
	notAPerson = regexp.MustCompile(`(?i)^(points possible|(max(imum)?|possible|total) (points|score|marks?)|out of|(overall |class |group )?average|student, test)$|_previewuser$`)
	// someoneElses matches the heading of addresses that are not the person's own.
	someoneElses = regexp.MustCompile(`(?i)parent|guardian|mother|father|teacher|tutor|instructor|advis[eo]r|supervisor|manager|partner|emergency`)
	// postingPolicy fills a row that Canvas puts below its header.
	postingPolicy = regexp.MustCompile(`(?i)^(manual posting|muted)$`)
	// surnameFirst matches "Lovelace, Ada": a spreadsheet puts no space after its commas.
	surnameFirst = regexp.MustCompile(`^[^,"]+(,[ \x{a0}][^,"]+){1,2}$`)
)

// table is the rows that hold people, and where in them to look.
type table struct {
	rows         []row
	headings     []string // nil if there is no header
	names, flags []int    // columns
	email, id    []int    // one column, or none
	notes        []string
}

func (t *table) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(t.notes, note) {
		t.notes = append(t.notes, note)
	}
}

func (t *table) name(r row) string { return strings.Join(pick(r, t.names), " ") }

func (t *table) entry(r row) Entry {
	e := Entry{Line: r.line, Name: t.name(r), Flags: pick(r, t.flags)}
	t.identify(&e, r)
	return e
}

func (t *table) skip(rows []row, takenFor string) {
	for _, r := range rows {
		t.note("Line %d was taken for a %s: %s", r.line, takenFor, strings.Join(r.filled(), " "))
	}
}

// tableOf finds the table in text. With answers, it has flags beside its names.
func tableOf(text string, answers bool) (*table, error) {
	candidates, text := separators(text)
	var best *header
	var separator rune
	for _, candidate := range candidates {
		rows, _ := split(text, candidate) // a mistake matters only under the separator that is chosen
		for _, r := range rows {
			if h := headerOf(r, answers); h != nil && h.beats(best) {
				best, separator = h, candidate
			}
		}
	}
	if best == nil {
		return headless(text, candidates, answers)
	}
	if len(best.cells) == 1 {
		separator = wholeLine
	}
	return headed(text, separator, best, answers)
}

func headed(text string, separator rune, h *header, answers bool) (*table, error) {
	rows, err := split(text, separator)
	if err != nil {
		return nil, err
	}
	t := &table{headings: h.cells}
	if t.names, err = h.nameColumns(); err != nil {
		return nil, err
	}
	above := rows[:slices.IndexFunc(append(rows, h.row), func(r row) bool { return r.line >= h.line })]
	if err := h.checkTitles(above); err != nil {
		return nil, err
	}
	t.skip(above, "title")
	for _, r := range rows[len(above):] {
		switch {
		case slices.EqualFunc(r.filled(), h.filled(), strings.EqualFold): // the header, or a repeat of it
		case t.names != nil && r.cell(t.names[0]) == h.cell(t.names[0]):
			return nil, mistake(h.line, "%q looks like a heading, but is also on line %d; %s", h.cell(t.names[0]), r.line, addHeader)
		case len(r.cells) > len(h.cells) && strings.Join(r.cells[len(h.cells):], "") != "":
			return nil, mistake(r.line, "there are more cells than the header on line %d has; put quotation marks round any that holds a %q", h.line, separator)
		default:
			t.rows = append(t.rows, r)
		}
	}
	t.dropGradebookRows()
	// Google Forms heads its addresses "Username", and a login in Canvas may be one.
	if t.email = h.firstFilled(t.rows, isAddress, email, login); t.email == nil {
		t.email = slices.DeleteFunc(sole(t.rows, isAddress), func(column int) bool { return someoneElses.MatchString(h.cell(column)) })
	}
	t.id = h.firstFilled(t.rows, func(cell string) bool { return cell != "" && !isAddress(cell) }, schoolID, bareID, login)
	if answers {
		t.flags = slices.DeleteFunc(columnsWith(t.rows, aFlag.MatchString), func(column int) bool { return slices.Contains(t.names, column) })
		if t.flags = slices.Compact(slices.Sorted(slices.Values(append(t.flags, h.columns[flagText]...)))); t.flags == nil {
			return nil, mistake(h.line, `no column holds flags; head one "flag"`)
		}
	}
	if separator == wholeLine {
		err = checkPlain(t.rows)
	}
	return t, err
}

// headless reads a table by what its cells look like, or else a plain list.
func headless(text string, candidates []rune, answers bool) (*table, error) {
	for _, separator := range candidates {
		rows, err := split(text, separator)
		divided := slices.DeleteFunc(slices.Clone(rows), func(r row) bool {
			return len(r.cells) == 1 || !answers && separator == ',' && isSurnameFirst(r)
		})
		if len(divided) == 0 || 2*len(divided) < len(rows) {
			continue
		}
		if err != nil {
			return nil, err
		}
		return guessColumns(rows, answers)
	}
	rows, err := split(text, wholeLine)
	if err != nil {
		return nil, err
	}
	if answers && len(rows) > 0 {
		return nil, mistake(rows[0].line, "each line needs a name and a flag, as in: Ada Lovelace,flag{…}")
	}
	t := &table{rows: rows, names: []int{0}}
	t.dropGradebookRows()
	if err := t.dropTitle(); err != nil {
		return nil, err
	}
	return t, checkPlain(t.rows)
}

func isSurnameFirst(r row) bool {
	return surnameFirst.MatchString(r.raw) && !slices.ContainsFunc(r.cells, notAName.MatchString)
}

func guessColumns(rows []row, answers bool) (*table, error) {
	t := &table{rows: rows}
	if err := t.dropTitle(); err != nil {
		return nil, err
	}
	if answers {
		t.flags = columnsWith(t.rows, aFlag.MatchString)
	}
	t.names = columnsWith(t.rows, func(cell string) bool { return cell != "" && !notAName.MatchString(cell) })
	t.names = slices.DeleteFunc(t.names, func(column int) bool { return slices.Contains(t.flags, column) })
	t.email, t.id = sole(t.rows, isAddress), sole(t.rows, looksLikeID)
	first := t.rows[0]
	if answers && t.flags == nil {
		return nil, mistake(first.line, `no column holds flags; %s and "flag" above the flags`, addHeader)
	}
	if nameless := answers && len(t.names) == 0 && len(t.email)+len(t.id) > 0; len(t.names) != 1 && !nameless {
		widest := slices.MaxFunc(t.rows, func(a, b row) int { return len(a.filled()) - len(b.filled()) })
		return nil, mistake(widest.line, `cannot tell which of %q is the name; %s, or "first name" and "last name"`, widest.filled(), addHeader)
	}
	return t, nil
}

// dropTitle removes a title from above rows that have no header.
func (t *table) dropTitle() error {
	isTitle := func(r row) bool { return len(r.filled()) == 1 && aTitle.MatchString(r.filled()[0]) }
	n := slices.IndexFunc(t.rows, func(r row) bool { return !isTitle(r) })
	if n <= 0 {
		return nil
	}
	if last, next := t.rows[n-1], t.rows[n]; next.line == last.line+1 && len(next.filled()) == 1 {
		return mistake(last.line, `%q could be a title or a name; put a line that says "name" above the first name`, last.filled()[0])
	}
	t.skip(t.rows[:n], "title")
	t.rows = t.rows[n:]
	return nil
}

func (t *table) dropGradebookRows() {
	canvas := t.column("student") >= 0 && t.column("id") >= 0 // elsewhere, a Test Student is the teacher's own
	t.rows = slices.DeleteFunc(t.rows, func(r row) bool {
		name := t.name(r)
		own := notAPerson.MatchString(name) || canvas && name == "Test Student" || name == "" && postingPolicy.MatchString(r.filled()[0])
		if own {
			t.note("Line %d was taken for a gradebook's own row, and not a person: %s", r.line, cmp.Or(name, r.filled()[0]))
		}
		return own
	})
}

func (t *table) dropTotal() {
	if last := len(t.rows) - 1; last > 0 && aTotal.MatchString(t.rows[last].filled()[0]) {
		t.skip(t.rows[last:], "total")
		t.rows = t.rows[:last]
	}
}

// checkPlain refuses a line of a plain list that has more than a name.
func checkPlain(rows []row) error {
	for _, r := range rows {
		parts := strings.FieldsFunc(strings.TrimSpace(r.raw), func(c rune) bool { return c == ',' || c == ';' })
		more := len(parts) > 1 && slices.ContainsFunc(parts, func(part string) bool { return notAName.MatchString(Tidy(part)) })
		if (more || strings.ContainsAny(strings.TrimSpace(r.raw), "\t\n")) && !strings.HasPrefix(r.raw, `"`) {
			return mistake(r.line, "%q seems to hold more than a name; leave only the name, or %s", r.raw, addHeader)
		}
		r.cells[0] = strings.TrimRight(r.cells[0], ",; ")
	}
	return nil
}

func looksLikeID(cell string) bool { return anID.MatchString(cell) && !aTitle.MatchString(cell) } // and not a year

func isAddress(cell string) bool { return Address(cell) != "" }

// sole returns the one column in which most cells pass the test, or none if there are more.
func sole(rows []row, test func(string) bool) []int {
	passes := map[int]int{}
	for _, r := range rows {
		for column, cell := range r.cells {
			if test(cell) {
				passes[column]++
			} else if cell != "" {
				passes[column]--
			}
		}
	}
	if maps.DeleteFunc(passes, func(_, lead int) bool { return lead <= 0 }); len(passes) != 1 {
		return nil
	}
	return slices.Collect(maps.Keys(passes))
}

// columnsWith returns the columns in which some cell passes the test.
func columnsWith(rows []row, test func(string) bool) (columns []int) {
	found := map[int]bool{}
	for _, r := range rows {
		for column, cell := range r.cells {
			if !found[column] && test(cell) {
				found[column], columns = true, append(columns, column)
			}
		}
	}
	slices.Sort(columns)
	return columns
}
