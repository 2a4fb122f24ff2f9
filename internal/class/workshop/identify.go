package workshop

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/class/roster"
)

// directory finds people by what a file or a teacher calls them. It includes those who were removed.
type directory struct {
	byEmail, byID, byName, byLooseName, byFolder map[string][]*participant
}

func (r *register) everyone() []*participant { return slices.Concat(r.Participants, r.Removed) }

func (r *register) directory() directory {
	index := func(key func(string) string, values func(*participant) []string) map[string][]*participant {
		found := map[string][]*participant{}
		for _, p := range r.everyone() {
			for _, value := range values(p) {
				if k := key(value); k != "" {
					found[k] = including(found[k], p)
				}
			}
		}
		return found
	}
	names := func(p *participant) []string { return append([]string{p.Name}, p.Formerly...) }
	d := directory{
		byEmail:     index(roster.Key, func(p *participant) []string { return []string{p.Email} }),
		byID:        index(roster.IDKey, func(p *participant) []string { return []string{p.ID} }),
		byFolder:    index(roster.Key, func(p *participant) []string { return []string{p.Folder, p.path(), p.path() + "/"} }),
		byName:      index(roster.Key, names),
		byLooseName: index(roster.LooseKey, names),
	}
	// A name means whoever has it now, and only failing that someone who had it or was removed.
	maps.Copy(d.byName, index(roster.Key, func(p *participant) []string {
		if slices.Contains(r.Removed, p) {
			return nil
		}
		return []string{p.Name}
	}))
	return d
}

// keyed returns those who have the row's address or ID: one, unless the two disagree.
// An ID that may be only a row's number is not enough.
func (d directory) keyed(e roster.Entry) []*participant {
	found := slices.Clone(d.byEmail[roster.Key(e.Email)])
	for _, p := range d.byID[roster.IDKey(e.ID)] {
		if !roster.IsSerial(p.ID) {
			found = including(found, p)
		}
	}
	return found
}

// named returns those who have the row's name. Its ID, even a row's number, chooses among namesakes.
func (d directory) named(e roster.Entry) []*participant {
	found := d.byName[roster.Key(e.Name)]
	if i := slices.IndexFunc(found, func(p *participant) bool { return slices.Contains(d.byID[roster.IDKey(e.ID)], p) }); i >= 0 {
		return found[i : i+1]
	}
	return found
}

// called returns those whom one text means: a name, or else a folder, an address or an ID.
func (d directory) called(text string) []*participant {
	key := roster.Key(text)
	return firstOf(d.byName[key], d.byFolder[key], d.byEmail[key], d.byID[roster.IDKey(text)])
}

func firstOf(choices ...[]*participant) []*participant {
	if i := slices.IndexFunc(choices, func(found []*participant) bool { return len(found) > 0 }); i >= 0 {
		return choices[i]
	}
	return nil
}

// contradicts reports whether the row has another address or ID than the person.
func (p *participant) contradicts(e roster.Entry) bool {
	return roster.Differ(roster.Key(p.Email), roster.Key(e.Email)) ||
		!roster.IsSerial(p.ID) && !roster.IsSerial(e.ID) && e.ID != e.Name && roster.Differ(roster.IDKey(p.ID), roster.IDKey(e.ID))
}

// answersTo reports whether the person has this name, or had it.
func (p *participant) answersTo(name string) bool {
	return slices.ContainsFunc(append([]string{p.Name}, p.Formerly...), func(own string) bool { return roster.Key(own) == roster.Key(name) })
}

func shareAWord(a, b string) bool {
	return slices.ContainsFunc(roster.Words(a), func(word string) bool { return slices.Contains(roster.Words(b), word) })
}

// described is a name with what tells it from its namesakes.
func (p *participant) described() string {
	return fmt.Sprintf("%s (%s)", p.Name, cmp.Or(p.Email, p.ID, p.Folder))
}

// either words a choice of people.
func either(people []*participant) string {
	var names []string
	for _, p := range people {
		names = append(names, p.described())
	}
	return strings.Join(names, " or ")
}

// caller is what a row of a file calls its person.
func caller(e roster.Entry) string { return cmp.Or(e.Name, e.Email, e.ID) }
