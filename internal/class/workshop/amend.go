package workshop

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/iqbook/iqbook/internal/class/roster"
)

// Correction is what to change of a person. A nil field stays, and an empty address or ID is forgotten.
type Correction struct{ Name, Email, ID *string }

// Rename corrects a person, who keeps their folder and so their flags. It returns who they are now.
func Rename(dir, who string, c Correction) (Seat, error) {
	return amend(dir, who, func(r *register, p *participant) error {
		if c.Email != nil {
			address := roster.Address(*c.Email)
			if address == "" && *c.Email != "" {
				return fmt.Errorf("%q is not an e-mail address", *c.Email)
			}
			if err := r.assign(p, address, roster.Key, func(p *participant) *string { return &p.Email }); err != nil {
				return err
			}
		}
		if c.ID != nil {
			if err := r.assign(p, roster.Tidy(*c.ID), roster.IDKey, func(p *participant) *string { return &p.ID }); err != nil {
				return err
			}
		}
		if c.Name == nil {
			return nil
		}
		name := roster.Tidy(*c.Name)
		for _, other := range r.Participants {
			apart := roster.Differ(p.Email, other.Email) || roster.Differ(p.ID, other.ID)
			if other != p && roster.Key(other.Name) == roster.Key(name) && !apart {
				return fmt.Errorf("%s has that name already. If they are one person, use `workshop remove` on the folder that is not in use; if two, give each an address with --email", other.described())
			}
		}
		p.rename(name)
		p.Renamed = true
		return roster.CheckName(name)
	})
}

// assign gives a person an address or an ID. It takes it only from someone who was removed, as a double of theirs may have been.
func (r *register) assign(p *participant, value string, key func(string) string, field func(*participant) *string) error {
	for _, other := range r.everyone() {
		if other == p || value == "" || key(*field(other)) != key(value) {
			continue
		}
		if !slices.Contains(r.Removed, other) {
			return fmt.Errorf("%s belongs to %s; change theirs first, or remove them", value, other.described())
		}
		*field(other) = ""
	}
	*field(p) = value
	return nil
}

func (p *participant) rename(name string) {
	p.Formerly = slices.DeleteFunc(including(p.Formerly, p.Name), func(former string) bool { return former == name })
	p.Name = name
}

// Remove takes a person out of the grades and of all that is handed out, and leaves their folder as it is.
func Remove(dir, who string) (Seat, error) {
	return amend(dir, who, func(r *register, p *participant) error {
		if !move(p, &r.Participants, &r.Removed) {
			return fmt.Errorf("%s was removed already; --undo brings them back", p.described())
		}
		return nil
	})
}

// Readmit undoes [Remove].
func Readmit(dir, who string) (Seat, error) {
	return amend(dir, who, func(r *register, p *participant) error {
		if !move(p, &r.Removed, &r.Participants) {
			return fmt.Errorf("%s is in the workshop, so there is nothing to undo", p.described())
		}
		return nil
	})
}

func move(p *participant, from, to *[]*participant) bool {
	i := slices.Index(*from, p)
	if i >= 0 {
		*from, *to = slices.Delete(*from, i, i+1), append(*to, p)
	}
	return i >= 0
}

// amend changes one person in the register, and saves it unless the change fails.
func amend(dir, who string, change func(*register, *participant) error) (Seat, error) {
	r, unlock, err := openLocked(dir)
	if err != nil {
		return Seat{}, err
	}
	defer unlock()
	d := r.directory()
	found := d.called(who)
	if found == nil && filepath.Base(filepath.Dir(filepath.Clean(who))) == participantsDir { // as a shell completes it
		found = d.byFolder[filepath.Base(who)]
	}
	if alike := d.byLooseName[roster.LooseKey(who)]; found == nil && alike != nil {
		return Seat{}, fmt.Errorf("no one in the workshop is called %q; did you mean %s?", who, either(alike))
	} else if found == nil {
		return Seat{}, fmt.Errorf("no one in the workshop is called %q; give a name, an address, an ID or a folder, as `workshop grade --csv` lists them", who)
	} else if len(found) > 1 {
		return Seat{}, fmt.Errorf("%q could be %s; give the address, the ID or the folder, such as %s", who, either(found), found[0].path())
	}
	if err := change(r, found[0]); err != nil {
		return Seat{}, err
	}
	return Seat{Name: found[0].described(), Folder: found[0].path()}, r.save()
}
