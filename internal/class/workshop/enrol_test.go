package workshop

import (
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/class/roster"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
)

// rowsOf reads "name,address,ID|name,…".
func rowsOf(text string) (entries []roster.Entry) {
	for i, row := range strings.Split(text, "|") {
		cells := strings.Split(row+",,,", ",")
		entries = append(entries, roster.Entry{Line: i + 1, Name: cells[0], Email: cells[1], ID: cells[2], Flags: strings.Fields(cells[3])})
	}
	return entries
}

func (r *register) worded() string {
	var people []string
	for _, p := range r.Participants {
		people = append(people, strings.TrimRight(fmt.Sprintf("%s=%s,%s,%s", p.Folder, p.Name, p.Email, p.ID), ","))
	}
	return strings.Join(people, "|")
}

func TestALaterRosterFindsTheSamePeopleOrStops(t *testing.T) {
	for _, c := range []struct{ first, then, want string }{
		{"Ada|Bob", "Bob,b@x.org,0042|Ada,a@x.org", "ada=Ada,a@x.org|bob=Bob,b@x.org,0042"},
		{"Adda,a@x.org", "Ada King,A@x.org", "adda=Ada King,a@x.org"},
		{"Adda,,0042", "Ada,,42", "adda=Ada,,0042"},
		{"Ada,a@x.org,1001", "Ada,new@x.org,1001", "ada=Ada,new@x.org,1001"},
		{"Ada,a@x.org,1001", "Ada", "ada=Ada,a@x.org,1001"},
		{"Ada,a@x.org,1001", "Ada,,1", "ada=Ada,a@x.org,1001"},
		{"Li,a@x.org", "Li,b@x.org|Li,a@x.org", "li=Li,a@x.org|li-2=Li,b@x.org"},
		{"Li,,1|Li,,2", "Li,,2|Li,,1", "li=Li,,1|li-2=Li,,2"},
		{"Ada,,1|Bob,,2", "Bob,,1", "ada=Ada|bob=Bob,,1"},
		{"Ada,,1|Bob,,2", "Al,,1|Ada,,2|Bob,,3", "ada=Ada,,2|bob=Bob,,3|al=Al,,1"},
		{"Li,a@x.org|Lee,b@x.org", "Li,b@x.org|Li,a@x.org", "li=Li,a@x.org|lee=Li,b@x.org"},
		{"Ada Kign,,1", "Ada King,,1", "ada-kign=Ada King,,1"},
		{"Ada,,1", "Zed,,1", `line 1 of the roster: "Zed" may be "Ada"`},
		{"Li", "Li,a@x.org|Li,b@x.org", "say whose folder participants/li is"},
		{"Li,a@x.org", "Li,b@x.org", "has another address or ID than Li (a@x.org)"},
		{"Li,a@x.org|Li,b@x.org", "Li", "could be Li (a@x.org) or Li (b@x.org)"},
		{"Ada,a@x.org|Bob,b@x.org", "Ada,b@x.org|Bob,a@x.org", "the name is that of Ada (a@x.org), but"},
		{"Ada,a@x.org,1001|Bob,b@x.org,1002", "Ada,a@x.org,1002", "could be Ada (a@x.org) or Bob"},
		{"Ada,a@x.org,1001", "Ada,a@x.org|Al,,1001", "this and line 1 each have"},
	} {
		r := newRegister(t.TempDir())
		if _, err := r.enrol(rowsOf(c.first), t.Errorf); err != nil {
			t.Fatal(err)
		}
		if _, err := r.enrol(rowsOf(c.then), t.Errorf); err == nil && r.worded() != c.want || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s, then %s: got %s, %v", c.first, c.then, r.worded(), err)
		}
	}
}

func TestAnAddressKeepsItsFolderThroughAnyOrderAndSpelling(t *testing.T) {
	random, r, folders := rand.New(rand.NewPCG(1, 2)), newRegister(t.TempDir()), map[string]string{}
	for round := range 50 {
		var entries []roster.Entry
		for line, n := range random.Perm(12)[:1+random.IntN(12)] {
			entries = append(entries, roster.Entry{Line: line + 1, Name: fmt.Sprint("P", n, " v", random.IntN(3)), Email: fmt.Sprint(n, "@x.org"), ID: fmt.Sprint(line + 1)})
		}
		if _, err := r.enrol(entries, t.Errorf); err != nil {
			t.Fatal(round, err)
		}
		for _, p := range r.Participants {
			if was, known := folders[p.Email]; known && was != p.Folder {
				t.Fatalf("round %d: %s had %s, and has %s", round, p.Email, was, p.Folder)
			}
			folders[p.Email] = p.Folder
		}
	}
	if len(r.Participants) != 12 {
		t.Errorf("got %s", r.worded())
	}
}

func TestRenamingKeepsTheFlagsAndOutlastsTheOldRoster(t *testing.T) {
	r, plan := newRoom(t), Plan{Lessons: course()[:1], Roster: rowsOf("Adda,a@x.org|Bob")}
	r.make(plan)
	flag := r.decode("adda/captures/text.txt")
	r.submit("adda", "text", flag)
	_, err := Rename(r.dir, "A@x.org", Correction{Name: new("Ada"), ID: new("007")})
	r.must(err)
	r.make(plan)
	r.make(Plan{}, "Adda", "Bob")
	r.expect(r.grade(), "Ada 1, Bob 0")
	report, err := GradeAnswers(r.dir, r.course, rowsOf("Adda,,,"+flag))
	r.must(err)
	r.expect(report, "Ada 1, Bob 0")

	before := lessontest.Files(t, r.dir)[registerPath]
	for phrase, c := range map[string]Correction{
		"has that name already": {Name: new("ADA")}, "is not a name": {Name: new(" ")}, "not an e-mail address": {Email: new("bob")},
		"a@x.org belongs to Ada": {Email: new("a@x.org")}, "7 belongs to": {ID: new("7")},
	} {
		_, err := Rename(r.dir, "Bob", c)
		lessontest.Fails(t, err, phrase)
	}
	_, err = Remove(r.dir, "Bòb")
	lessontest.Fails(t, err, "did you mean Bob")
	_, err = Remove(r.at("nowhere"), "Bob")
	lessontest.Fails(t, err, "is not a workshop")
	if _, err := os.Stat(r.at("nowhere")); err == nil || lessontest.Files(t, r.dir)[registerPath] != before {
		t.Error("what failed left a change")
	}
}

func TestADoubleThatACorrectedSpellingMadeCanBeTakenOut(t *testing.T) {
	r, corrected := newRoom(t), Plan{Roster: rowsOf("Ada,a@x.org")}
	r.make(Plan{Lessons: r.course[:1]}, "Adda")
	r.submit("adda", "text", r.decode("adda/captures/text.txt"))
	r.make(corrected)
	_, err := Remove(r.dir, "Ada")
	r.must(err)
	_, err = Rename(r.dir, "Adda", Correction{Name: new("Ada")})
	r.must(err)
	_, err = r.try(corrected)
	lessontest.Fails(t, err, "workshop rename")
	_, err = Rename(r.dir, "Ada", Correction{Email: new("a@x.org")})
	r.must(err)
	lessontest.Mentions(t, fmt.Sprint(r.make(corrected), r.grade().Participants[0].Label+"."), "Ada participants/adda kept", "Ada.")
	r.expect(r.grade(), "Ada 1")
}

func TestRemovingKeepsTheWorkAndCanBeUndone(t *testing.T) {
	r := newRoom(t)
	r.make(Plan{Lessons: r.course[:1]}, "Ada", "Bob")
	flag := r.decode("ada/captures/text.txt")
	r.submit("ada", "text", flag)
	r.submit("bob", "text", flag)
	before := lessontest.Files(t, r.at("ada"))
	_, err := Remove(r.dir, r.at("ada")+"/")
	r.must(err)
	if seats := r.make(Plan{}, "Ada", "Bob"); len(seats) != 1 || strings.Contains(lessontest.Files(t, r.dir)[CTFdPath], flag) {
		t.Errorf("she is still in %v, or in the file for CTFd", seats)
	}
	lessontest.Mentions(t, r.log.String(), "lists Ada, who was removed", "participants/ada --undo")
	r.unchanged("ada", before)
	report := r.grade()
	if r.expect(report, "Bob 0, Bob<Ada text"); len(report.Notes) > 0 {
		t.Error(report.Notes)
	}
	_, err = Readmit(r.dir, "participants/ada")
	r.must(err)
	r.expect(r.grade(), "Bob 0, Ada 1, Bob<Ada text")
}
