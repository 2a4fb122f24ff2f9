package workshop

import (
	"encoding/csv"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/class/roster"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
)

// cells returns a report's spreadsheet, a map from heading to cell for each person.
func (r *room) cells(report Report) (people []map[string]string) {
	var file strings.Builder
	r.must(report.WriteCSV(&file))
	rows, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(file.String(), "\ufeff"))).ReadAll()
	r.must(err)
	for _, row := range rows[1:] {
		person := map[string]string{}
		for i, heading := range rows[0] {
			person[heading] = row[i]
		}
		people = append(people, person)
	}
	return people
}

func TestAnswersAreMatchedByAddressAndID(t *testing.T) {
	r := newRoom(t)
	r.make(Plan{Lessons: r.course[:1], Roster: rowsOf("Li,a@x.org,0042|Li,b@x.org,0043|Bob,bob@x.org,1")})
	flags := strings.NewReplacer("$A", r.decode("li/captures/text.txt"), "$B", r.decode("li-2/captures/text.txt"), "$C", r.decode("bob/captures/text.txt"))
	for _, c := range []struct{ rows, solved, note string }{
		{",A@x.org,,$A|,,43,$B|,,1,$C", "111", ""},
		{"Lee,a@x.org,,$A|Li,,0043,$B|bob@x.org,,,$C", "111", ""},
		{"Li,a@x.org,1,$A|Bob,,2,$C", "101", ""}, // a form numbers its rows
		{"Zed,,1,$C", "000", ""},
		{"Li,,,$A", "000", "could be Li (a@x.org) or Li (b@x.org); add a column"},
		{"Bob,a@x.org,,$A $C", "000", "Line 1 could be from Li (a@x.org) or Bob"},
		{",a@x.org,0043,$A", "000", "disagree"},
		{"Bob,home@x.org,,$C", "001", "though it has another address"},
	} {
		report, err := GradeAnswers(r.dir, r.course, rowsOf(flags.Replace(c.rows)))
		r.must(err)
		p, notes := report.Participants, strings.Join(report.Notes, "\n")
		if got := fmt.Sprintf("%d%d%d", p[0].Solved, p[1].Solved, p[2].Solved); got != c.solved || len(report.Copied) > 0 || !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
			t.Errorf("%s: solved %s, copied %v, notes %s", c.rows, got, report.Copied, notes)
		}
	}
	report, err := GradeAnswers(r.dir, r.course, rowsOf(flags.Replace(",b@x.org,,$A")))
	r.must(err)
	people := r.cells(report)
	lessontest.Mentions(t, fmt.Sprint(people[0]), "copied from: ", "email:a@x.org", "id:0042", "status:not started")
	lessontest.Mentions(t, fmt.Sprint(people[1]), "copied from:Li (a@x.org) (text)", "name:Li ", "stuck at:text/flag")
}

func TestThoseWhoSkippedTriedAndDidNothingAreToldApart(t *testing.T) {
	r := newRoom(t)
	r.make(Plan{Lessons: r.course[:1]}, "Idle", "Tried", "Skipped", "Done", "Gone")
	r.submit("tried", "text", "no idea")
	r.submit("skipped", "text", r.decode("skipped/captures/text.txt"))
	r.submit("done", "text", r.decode("done/captures/text.txt"))
	r.must(os.RemoveAll(r.at("gone")))
	report, err := GradeFolders(t.Context(), r.dir, r.course, rowsOf("Done,,,"+r.decode("done/captures/your-turn/text.txt"))...)
	r.must(err)
	r.expect(report, "Idle 0, Tried 0, Skipped 1, Done 2, Gone 0")
	var got string
	for _, p := range report.Participants {
		got += fmt.Sprintln(p.Status, p.StuckAt, p.Skipped)
	}
	lessontest.Mentions(t, fmt.Sprint(got, report.NotStarted, report.Steps),
		"not started  []\nstuck text/exercise-double []\nstuck text/your-turn [text/exercise-double]\nfinished  [text/exercise-double]\nunknown  []\n",
		"[Idle] [{text exercise-double 0 [Tried]} {text flag 2 []} {text your-turn 1 [Skipped]}]")
}

func TestWorkThatWasCopiedBackBadlyIsNeverASilentZero(t *testing.T) {
	r := newRoom(t)
	r.make(Plan{Lessons: r.course[:1]}, "Ada", "Bob", "Cy")
	r.must(os.CopyFS(r.at("ada/ada"), os.DirFS(r.at("cy"))))
	r.must(os.RemoveAll(r.at("bob/.iqbook")))
	report := r.grade()
	lessontest.Mentions(t, fmt.Sprint(report.Notes, report.NotStarted), "participants/ada/ada is a workspace that was copied in too deep", "leaves out the hidden .iqbook", "] [Cy]")
}

func TestEachStepHasItsEarliestTimeAndSaysWhoseWordItIs(t *testing.T) {
	r := newRoom(t)
	r.make(Plan{Lessons: r.course[:1]}, "Ada")
	flag := r.decode("ada/captures/text.txt")
	for name, record := range map[string]string{
		"exercise-double": `"2020-01-05T10:00:00+01:00"`,
		"flag":            `"2020-01-05T09:30:00Z","submitted":"` + flag + `"`,
		"submitted-flag":  `"2020-01-05T09:20:00Z","submitted":"` + flag + `"`,
	} {
		lessontest.Write(t, r.at("ada/.iqbook/progress/text/"+name+".json"), `{"version":1,"time":`+record+"}")
	}
	r.submit("ada", "text", flag)
	report, err := GradeFolders(t.Context(), r.dir, r.course, rowsOf("Ada,,,"+flag)...)
	r.must(err)
	lessontest.Mentions(t, fmt.Sprint(report.Participants[0].Done, r.cells(report)),
		"[{text exercise-double true 2020-01-05 09:00:00 +0000 UTC} {text flag false 2020-01-05 09:20:00 +0000 UTC}]", "exercises (own word):1 ",
		"text/exercise-double (own word):1 ", "text/exercise-double at UTC (own word):2020-01-05 09:00:00", "text/flag at UTC:2020-01-05 09:20:00", "text/your-turn at UTC:]")
}

func TestAFixedFlagCountsForEveryoneWhoHasItsText(t *testing.T) {
	for _, flag := range []string{"flag{one_for_all}", "ctf{one, for all}", "HELLO WORLD", "myflag{x}"} {
		r, l := newRoom(t), lessontest.New("own")
		l.Message, l.Fixed, l.Folder, l.FlagDigest = "", true, t.TempDir(), answers.Digest([]byte(flag))
		r.course = append(r.course[:0], l)
		r.make(Plan{}, "Ada", "Bob", "Cy", "Eve")
		r.submit("ada", "own", flag)
		lessontest.Write(t, r.at("eve/.iqbook/progress/own/flag.json"), fmt.Sprintf(`{"version":1,"submitted":"9 bytes with SHA-256 %s","proof":"%[1]s"}`, l.FlagDigest))
		report, err := GradeFolders(t.Context(), r.dir, r.course,
			roster.Entry{Name: "Bob", Flags: []string{strings.ToUpper(flag[:1]) + strings.ToLower(flag[1:])}}, roster.Entry{Name: "Cy", Flags: []string{l.FlagDigest}})
		r.must(err)
		r.expect(report, "Ada 1, Bob 1, Cy 0, Eve 0")
		lessontest.Mentions(t, fmt.Sprint(report.Shared, report.Notes, r.cells(report)), "[own] [", "Eve says that the flag of own was captured", "(shared flag)")
		lessontest.Mentions(t, lessontest.Files(t, r.dir)[CTFdPath]+r.log.String(), ",standard,hidden,0,[]\n", "hidden challenge with no flag")
	}
}
