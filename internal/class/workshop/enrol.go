package workshop

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/class/roster"
)

const longestFolder = 28

var (
	// folderName can serve as a login name.
	folderName = regexp.MustCompile(`^[a-z][a-z0-9-]{0,27}$`)
	notASCII   = regexp.MustCompile(`[^a-z0-9]`)
	// deviceName cannot be a folder on Windows.
	deviceName = regexp.MustCompile(`^(con|prn|aux|nul|com\d|lpt\d)$`)
)

// enrol brings the register up to date with a roster, and returns everyone's status.
func (r *register) enrol(entries []roster.Entry, say func(string, ...any)) (map[*participant]Status, error) {
	people, err := r.recognise(entries)
	if err != nil {
		return nil, err
	}
	statuses := map[*participant]Status{}
	for _, p := range r.Participants {
		statuses[p] = Unlisted
	}
	for i, e := range entries {
		p := people[i]
		switch {
		case p == nil:
			p = &participant{Name: e.Name, Folder: r.freeFolder(e.Name), Lessons: map[string]issued{}}
			r.Participants, statuses[p] = append(r.Participants, p), Added
		case slices.Contains(r.Removed, p):
			say("Line %d of the roster lists %s, who was removed and stays so. `workshop remove %s --undo` brings them back.", e.Line, e.Name, p.path())
			continue
		default:
			statuses[p] = Kept
			if was := p.Name; p.takesName(e) {
				p.rename(e.Name)
				p.Renamed, statuses[p] = false, Status("kept, and renamed from "+was)
			}
		}
		r.takeKeys(p, e)
	}
	return statuses, nil
}

// takesName reports whether the row corrects the person's name, as only one with their address or ID can.
func (p *participant) takesName(e roster.Entry) bool {
	keyed := e.Email != "" && roster.Key(e.Email) == roster.Key(p.Email) || e.ID != "" && roster.IDKey(e.ID) == roster.IDKey(p.ID)
	outdated := p.Renamed && p.answersTo(e.Name)
	return keyed && !outdated && e.Name != p.Name
}

// takeKeys keeps a row's address and ID. One that differs only in form stays as it was, with its leading zeros.
func (r *register) takeKeys(p *participant, e roster.Entry) {
	if e.Email != "" && roster.Key(e.Email) != roster.Key(p.Email) {
		p.Email = e.Email
	}
	id := roster.IDKey(e.ID)
	if id == "" || id == roster.IDKey(p.ID) || roster.IsSerial(e.ID) && p.ID != "" && !roster.IsSerial(p.ID) {
		return
	}
	for _, other := range r.everyone() {
		if roster.IDKey(other.ID) == id { // the rows were numbered afresh
			other.ID = ""
		}
	}
	p.ID = e.ID
}

// recognise returns whom each row means, or nil for a newcomer. It goes from the surest sign to the
// least, so that the order of the rows does not matter, and stops where a guess could give away a folder.
func (r *register) recognise(entries []roster.Entry) ([]*participant, error) {
	d, people := r.directory(), make([]*participant, len(entries))
	unclaimed := func(found []*participant) []*participant {
		return slices.DeleteFunc(slices.Clone(found), func(p *participant) bool { return slices.Contains(people, p) })
	}
	const twoPeople = "if they are two people, list both"
	byKey := func(e roster.Entry) ([]*participant, error) {
		found := d.keyed(e)
		if len(found) == 1 && slices.Contains(people, found[0]) {
			return nil, fmt.Errorf("this and line %d each have the address or the ID of %s; correct one", entries[slices.Index(people, found[0])].Line, found[0].described())
		}
		named := d.named(e)
		if len(found) != 1 || len(named) != 1 || named[0] == found[0] || slices.Contains(r.Removed, named[0]) {
			return found, nil
		}
		listedToo := slices.ContainsFunc(entries, func(other roster.Entry) bool {
			return named[0].answersTo(other.Name) && slices.Contains(d.keyed(other), named[0])
		})
		if namesake := found[0].answersTo(e.Name) && named[0].contradicts(e); !listedToo && !namesake {
			return nil, fmt.Errorf("the name is that of %s, but the address or the ID is that of %s; correct the line, or use `workshop rename`", named[0].described(), found[0].described())
		}
		return found, nil
	}
	namesakes := map[string]int{} // the rows that are still to be placed, by name
	byName := func(e roster.Entry) ([]*participant, error) {
		found := unclaimed(d.named(e))
		switch {
		case len(found) != 1:
		case found[0].contradicts(e) && slices.Contains(r.Removed, found[0]):
			return nil, nil
		case found[0].contradicts(e):
			return nil, fmt.Errorf("%q has another address or ID than %s; if it has changed, say so with `workshop rename %s` and --email or --id; %s", e.Name, found[0].described(), found[0].path(), twoPeople)
		case namesakes[roster.Key(e.Name)] > 1 && !slices.Contains(d.byID[roster.IDKey(e.ID)], found[0]):
			return nil, fmt.Errorf("more than one line has the name %q; say whose folder %s is with `workshop rename %[2]s` and --email or --id", e.Name, found[0].path())
		}
		return found, nil
	}
	byLikeness := func(e roster.Entry) ([]*participant, error) {
		numbered := unclaimed(d.byID[roster.IDKey(e.ID)])
		if len(numbered) == 1 && shareAWord(numbered[0].Name, e.Name) && !numbered[0].contradicts(e) {
			return numbered, nil
		}
		for _, p := range slices.Concat(unclaimed(d.byLooseName[roster.LooseKey(e.Name)]), numbered) {
			if !p.contradicts(e) && !slices.Contains(r.Removed, p) {
				return nil, fmt.Errorf("%q may be %q, who has a folder already; spell the name as before, or correct it with `workshop rename %s NAME`; %s", e.Name, p.Name, p.path(), twoPeople)
			}
		}
		return nil, nil
	}
	for _, find := range []func(roster.Entry) ([]*participant, error){byKey, byName, byLikeness} {
		clear(namesakes)
		for i, e := range entries {
			if people[i] == nil {
				namesakes[roster.Key(e.Name)]++
			}
		}
		for i, e := range entries {
			if people[i] != nil {
				continue
			}
			found, err := find(e)
			if len(found) > 1 {
				err = fmt.Errorf("%q could be %s; give it the address and the ID of one", e.Name, either(found))
			}
			if err != nil {
				return nil, fmt.Errorf("line %d of the roster: %w", e.Line, err)
			}
			if len(found) == 1 {
				people[i] = found[0]
			}
		}
	}
	return people, nil
}

func (r *register) freeFolder(name string) string {
	words := slices.DeleteFunc(roster.Words(name), notASCII.MatchString)
	stem := strings.Join(words, "-")
	if stem == "" || stem[0] < 'a' || deviceName.MatchString(stem) {
		stem = "participant-" + stem
	}
	for n, suffix := 2, ""; ; n, suffix = n+1, fmt.Sprintf("-%d", n) {
		folder := strings.TrimRight(stem[:min(len(stem), longestFolder-len(suffix))], "-") + suffix
		_, err := os.Lstat(r.path(participantsDir + "/" + folder))
		if err != nil && !slices.ContainsFunc(r.everyone(), func(p *participant) bool { return p.Folder == folder }) {
			return folder
		}
	}
}
