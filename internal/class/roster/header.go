package roster

import (
	"regexp"
	"slices"
	"strings"
)

// role is what a column holds.
type role int

const (
	fullName role = iota
	givenName
	familyName
	bareName // "Name", which is whichever part the other columns leave
	person   // "Student", which may be a number if another column has the name
	login
	flagText
	email
	schoolID // the institution's number for a person
	bareID   // "ID", which may be only one program's, or the row's
	roles
)

// headings are matched in lower case, with no accents, spaces or punctuation.
var headings = [roles]*regexp.Regexp{
	fullName:   regexp.MustCompile(`^((full|display|your|whatisyour|students?|participants?|attendee|learner)names?|nomcomplet|nomprenom|prenomnom|nombrecompleto|nomecompleto|фио|姓名|氏名)$`),
	givenName:  regexp.MustCompile(`^((student)?(first|given|fore)names?|first|given|prenoms?|vorname|voornaam|имя)$`),
	familyName: regexp.MustCompile(`^((student)?(last|family|sur)names?|last|family|nomdefamille|nachname|familienname|apellidos?|cognome|sobrenome|achternaam|фамилия)$`),
	bareName:   regexp.MustCompile(`^(names?|noms?|nombres?|nome|naam|namen|名前)$`),
	person:     regexp.MustCompile(`^(participants?|students?|attendees?|learners?|person|people|teilnehmer)$`),
	login:      regexp.MustCompile(`^(user|username|(sis)?login(id)?|netid)$`),
	flagText:   regexp.MustCompile(`^(your|submitted)?(flags?|answers?|submissions?|provided)\d*$`),
	email:      regexp.MustCompile(`^((whatis)?your|students?|participants?|school|university)?(e?mail(address|adresse)?|(adresse)?(courriel|email|decourriel)|correo(electronico)?)$`),
	schoolID:   regexp.MustCompile(`^((whatis)?your)?((students?|participant|sis|sisuser|orgdefined|university|school)(id|idnumber|number|no)|idnumber|matrikelnummer|matricule|matricola|学号)$`),
	bareID:     regexp.MustCompile(`^(user)?id$`),
}

// header says which columns hold each role.
type header struct {
	row
	columns [roles][]int
}

func squeeze(heading string) string { return strings.Join(Words(heading), "") }

// headerOf returns nil unless the row names a column of names or, for answers, of addresses or IDs.
func headerOf(r row, answers bool) *header {
	h, named := &header{row: r}, false
	for column, cell := range r.cells {
		heading := squeeze(cell)
		for role, pattern := range headings {
			if pattern.MatchString(heading) && !strings.Contains(cell, "{") {
				h.columns[role] = append(h.columns[role], column)
				named = named || role < int(flagText) || answers && role > int(flagText)
			}
		}
	}
	if !named {
		return nil
	}
	return h
}

// beats reports whether h is a likelier header than the best so far: the same
// line cut into more cells, or a wide line just below a title such as "Participants".
func (h *header) beats(best *header) bool {
	const nearby = 3
	return best == nil || len(h.filled()) > len(best.filled()) &&
		(h.line == best.line || len(best.filled()) == 1 && h.line <= best.line+nearby)
}

// checkTitles refuses to skip rows that look like people, as when a sort has moved the header down.
func (h *header) checkTitles(above []row) error {
	alike := slices.DeleteFunc(slices.Clone(above), func(r row) bool {
		return len(r.filled()) != len(h.filled()) || slices.ContainsFunc(r.cells, aTitle.MatchString)
	})
	if len(alike) > 1 {
		return mistake(h.line, "%q looks like the header, but line %d above it looks like a person; put the header on the first line", h.filled(), alike[0].line)
	}
	return nil
}

// firstFilled returns the first column, of these roles in turn, in which a cell passes the test. It returns one or none.
func (h *header) firstFilled(rows []row, test func(string) bool, choices ...role) []int {
	filled := columnsWith(rows, test)
	for _, role := range choices {
		for _, column := range h.columns[role] {
			if slices.Contains(filled, column) {
				return []int{column}
			}
		}
	}
	return nil
}

// nameColumns returns the columns that make a name, in the order to join them. Answers may have none.
func (h *header) nameColumns() ([]int, error) {
	choices := [][]role{
		{fullName}, {givenName, familyName}, {givenName, bareName}, {bareName, familyName},
		{bareName}, {person}, {givenName}, {familyName}, {login},
	}
	for _, choice := range choices {
		var columns []int
		for _, role := range choice {
			if found := h.columns[role]; len(found) > 1 {
				return nil, mistake(h.line, "the columns %q and %q could each hold the names; delete or rename one", h.cells[found[0]], h.cells[found[1]])
			}
			columns = append(columns, h.columns[role]...)
		}
		if len(columns) == len(choice) {
			return columns, nil
		}
	}
	return nil, nil
}
