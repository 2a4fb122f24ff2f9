package roster

import (
	"fmt"
	"regexp"
	"strings"
)

var (
	anAddress = regexp.MustCompile(`^(?i:mailto:|[^<>@]*<)?([^\s<>@,;]+@[^\s<>@,;]+\.[^\s<>@,;]+)>?$`)
	anID      = regexp.MustCompile(`^[A-Za-z]?\d{4,}$`)
	// asText is how people and exports keep a spreadsheet from taking an ID for a number.
	asText  = regexp.MustCompile(`^(?:="(.*)"|['#](.+))$`)
	rounded = regexp.MustCompile(`(?i)^\d([.,]\d+)?E\+\d+$`)
	// aNumber is a whole one as a spreadsheet may show it: 1,234,567 or 1234567.00.
	aNumber = regexp.MustCompile(`^(\d{1,3}(?:[ ,.'’]\d{3})+|\d+)(?:[.,]00?)?$`)
	serial  = regexp.MustCompile(`^[1-9]\d{0,2}$`)
	// aBlank is what people type for nothing.
	aBlank = regexp.MustCompile(`(?i)^(n/?a|none|null|tbd|[-–—?0]*)$`)
)

// Address returns the e-mail address that text is, or "".
func Address(text string) string {
	if found := anAddress.FindStringSubmatch(Tidy(text)); found != nil {
		return found[1]
	}
	return ""
}

// IDKey is equal for IDs that differ only in letter case, or in how a spreadsheet shows a number.
func IDKey(id string) string {
	number := aNumber.FindStringSubmatch(id)
	if number == nil {
		return Key(id)
	}
	return strings.TrimLeft(strings.Join(Words(number[1]), ""), "0")
}

// IsSerial reports whether an ID may be only a row's number, which the next file gives to someone else.
func IsSerial(id string) bool { return serial.MatchString(id) }

// identify fills in the row's address and ID, and notes any that cannot be used.
func (t *table) identify(e *Entry, r row) {
	if cell := strings.Join(pick(r, t.email), ""); !aBlank.MatchString(cell) {
		if e.Email = Address(cell); e.Email == "" {
			t.note("Line %d: %q is not one e-mail address, and was left out.", r.line, cell)
		}
	}
	switch id := asText.ReplaceAllString(strings.Join(pick(r, t.id), ""), "$1$2"); {
	case rounded.MatchString(id):
		t.note("Line %d: a spreadsheet has rounded the ID %s, so it was left out; export the file again, with that column as text.", r.line, id)
	case !aBlank.MatchString(id):
		e.ID = id
	}
}

// Differ reports whether two keys are both known, and not the same.
func Differ(a, b string) bool { return a != "" && b != "" && a != b }

// checkNamesakes refuses two rows with one name, unless an address or an ID tells them apart and neither joins them.
func checkNamesakes(entries []Entry) error {
	byName := map[string][]Entry{}
	for _, e := range entries {
		for _, first := range byName[Key(e.Name)] {
			emails, ids := Differ(Key(first.Email), Key(e.Email)), Differ(IDKey(first.ID), IDKey(e.ID))
			if !emails && (!ids || first.Email != "" && e.Email != "") {
				return mistake(e.Line, "%q is also on line %d; delete one, or if they are two people, give each an e-mail address of their own, or tell them apart with an initial", e.Name, first.Line)
			}
		}
		byName[Key(e.Name)] = append(byName[Key(e.Name)], e)
	}
	return nil
}

// dropCommon blanks a field wherever rows have it in common, since it then identifies no one.
func (s *Sheet) dropCommon(field func(*Entry) *string, key func(string) string) {
	lines := map[string][]int{}
	for i := range s.Entries {
		k := key(*field(&s.Entries[i]))
		lines[k] = append(lines[k], s.Entries[i].Line)
	}
	for i, e := range s.Entries {
		value := field(&s.Entries[i])
		if on := lines[key(*value)]; *value != "" && len(on) > 1 {
			if on[0] == e.Line {
				s.Notes = append(s.Notes, fmt.Sprintf("Lines %d and %d both have %q, so it was left out. If they are one person, delete a line.", on[0], on[1], *value))
			}
			*value = ""
		}
	}
}
