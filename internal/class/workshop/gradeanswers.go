package workshop

import (
	"slices"
	"strings"
	"time"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/base/progress"
	"github.com/iqbook/iqbook/internal/class/roster"
	"github.com/iqbook/iqbook/internal/course/lesson"
)

// GradeAnswers grades rows of people and flags, and reads no participant's folder.
func GradeAnswers(dir string, course []lesson.Lesson, entries []roster.Entry) (Report, error) {
	g, err := newGrader(dir, course)
	if err != nil {
		return Report{}, err
	}
	g.readAnswers(entries)
	return g.finish(nil), nil
}

func (g *grader) readAnswers(entries []roster.Entry) {
	d := g.directory()
	for _, e := range entries {
		p, from := g.sender(d, e), origin{e.Line, e.Time}
		if slices.Contains(g.Removed, p) {
			g.note("%s was removed from the workshop, so their answers were not graded.", p.described())
			continue
		}
		for _, cell := range e.Flags {
			if p == nil {
				g.reportUnknown(e, cell)
				continue
			}
			if g.started[p] = true; g.creditFixed(p, cell, from) {
				continue
			}
			for _, flag := range flagsIn(cell) {
				g.creditText(p, flag, from)
			}
		}
	}
}

func (g *grader) reportUnknown(e roster.Entry, cell string) {
	for _, flag := range flagsIn(cell) {
		finding := Finding{Name: caller(e), Flag: flag, Line: e.Line}
		if o, known := g.owners[proofOfText(flag)]; known {
			finding.Owner, finding.Challenge = g.labels[o.participant], o.challenge.name()
		}
		g.report.UnknownNames = append(g.report.UnknownNames, finding)
	}
}

// flagsIn returns the flags in a cell, or the cell itself if it has none.
func flagsIn(cell string) []string {
	if found := answers.Flags(cell); found != nil {
		return found
	}
	return []string{cell}
}

// proofOfText forgives the capitals that a spreadsheet or a phone adds.
func proofOfText(flag string) string { return progress.Proof([]byte(strings.ToLower(flag))) }

func (g *grader) creditText(p *participant, flag string, from origin) {
	if !g.shared[progress.Proof([]byte(flag))] && !g.creditFixed(p, flag, from) && !g.credit(p, proofOfText(flag), from) {
		g.report.UnknownFlags = including(g.report.UnknownFlags, Finding{Name: g.labels[p], Flag: flag, Line: from.line})
	}
}

// creditFixed counts a text that is the flag of a fixed challenge. Of that we have only
// a hash, so a change of case can be undone only if the flag has one case throughout.
func (g *grader) creditFixed(p *participant, text string, from origin) (counted bool) {
	for _, spelling := range []string{text, strings.ToLower(text), strings.ToUpper(text)} {
		for _, c := range g.fixed[answers.Digest([]byte(spelling))] {
			g.reach(p, c.step(), from.time)
			counted = true
		}
	}
	return counted
}

// origin is where a submission was found. Either part may be zero.
type origin struct {
	line int // in a file of answers
	time time.Time
}

// sender returns the one person whom a row means, or nil. It notes whatever it guesses, or cannot.
func (g *grader) sender(d directory, e roster.Entry) *participant {
	keyed, named := d.keyed(e), d.named(e)
	if len(keyed) > 1 || len(keyed) == 1 && named != nil && !keyed[0].answersTo(e.Name) {
		g.note("Line %d could be from %s, as its name, address and ID disagree; correct the one that is wrong.", e.Line, either(slices.Concat(keyed, named[:min(len(named), 1)])[:2]))
		return nil
	}
	exact := firstOf(keyed, named, d.called(caller(e)))
	numbered := slices.DeleteFunc(slices.Clone(d.byID[roster.IDKey(e.ID)]), func(p *participant) bool { return !shareAWord(p.Name, e.Name) })
	found := firstOf(exact, d.byLooseName[roster.LooseKey(e.Name)], numbered)
	switch {
	case len(found) == 0:
		return nil
	case len(found) > 1 && exact != nil:
		g.note("%q could be %s; add a column of addresses or IDs.", caller(e), either(found))
		return nil
	case len(found) > 1:
		g.note("%q could be %q or %q; spell it as the roster does.", e.Name, g.labels[found[0]], g.labels[found[1]])
		return nil
	case keyed == nil && found[0].contradicts(e):
		g.note("Line %d was taken by its name to be from %s, though it has another address or ID.", e.Line, found[0].described())
	case exact == nil:
		g.note("%q was taken to be %q.", e.Name, found[0].Name)
	}
	return found[0]
}
