package workshop

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/class/roster"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/pkg/exercise"
)

// scores words a report's counts, and who copied what from whom.
func scores(report Report) (text string) {
	for _, p := range report.Participants {
		text += fmt.Sprintf("%s %d, ", p.Name, p.Solved)
	}
	for _, c := range report.Copied {
		text += fmt.Sprintf("%s<%s %s, ", c.Name, c.Owner, c.Challenge)
	}
	return strings.TrimSuffix(text, ", ")
}

func (r *room) expect(report Report, want string) {
	r.Helper()
	if got := scores(report); got != want {
		r.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestOnlyYourOwnFlagCounts(t *testing.T) {
	r := newRoom(t)
	r.make(Plan{}, "Ada", "Bob", "Cy", "Di", "Eve")
	flag, picture := r.decode("ada/captures/text.txt"), r.course[1].Answer
	r.submit("ada", "text", flag)
	exercise.SubmitYourTurn("big", r.decode("ada/captures/your-turn/big.txt"))
	r.submit("bob", "text", flag+"\n")
	for i := range 50 {
		r.submit("bob", "text", fmt.Sprint("noise ", i))
	}
	if kept, _ := os.ReadDir(r.at("bob/.iqbook/progress/text")); len(kept) != 33 {
		t.Errorf("%d submissions were kept, want a flag and 32 others", len(kept))
	}

	// Cy takes Ada's progress, and then does some of the work.
	r.must(os.CopyFS(r.at("cy/.iqbook/progress"), os.DirFS(r.at("ada/.iqbook/progress"))))
	r.submit("cy", "text", r.decode("cy/captures/text.txt"))

	// Di takes Ada's captures, hashes and all.
	r.must(os.RemoveAll(r.at("di/captures")))
	lessontest.Write(t, r.at("di/"+answers.Path), r.read("ada/"+answers.Path))
	if !r.submit("di", "picture", string(picture(r.decode("ada/captures/picture.txt")))) {
		t.Error("the copied hashes should accept the copied answer")
	}

	// Eve writes records from the hashes in her folder.
	set, err := answers.Load(r.at("eve/" + answers.Path))
	r.must(err)
	for name, entry := range set {
		lessontest.Write(t, r.at("eve/.iqbook/progress/"+name+"/flag.json"), fmt.Sprintf(`{"version":1,"submitted":"44 bytes with SHA-256 %s","proof":"%[1]s"}`, entry.SHA256))
	}
	r.submit("eve", "text", "flag{guess}")

	report := r.grade()
	r.expect(report, "Ada 2, Bob 0, Cy 1, Di 0, Eve 0, Bob<Ada text, Cy<Ada text, Cy<Ada big/your-turn, Di<Ada picture")
	if len(report.UnknownFlags) != 1 || report.UnknownFlags[0] != (Finding{Name: "Eve", Flag: "flag{guess}"}) {
		t.Errorf("got %v", report.UnknownFlags)
	}
}

func TestAPictureCountsThoughALaterIqbookDrawsItDifferently(t *testing.T) {
	r := newRoom(t)
	r.make(Plan{}, "Ada")
	answer := r.course[1].Answer(r.decode("ada/captures/picture.txt"))
	r.course[1].Answer = func(string) []byte { return []byte("other bytes") }
	r.make(Plan{}, "Ada")
	if r.must(r.lab("ada")); !r.submit("ada", "picture", string(answer)) {
		t.Error("the workspace rejects it")
	}
	r.expect(r.grade(), "Ada 1")
}

func TestAPicturesFlagCountsBeforeTheWorkspaceCanConfirmIt(t *testing.T) {
	r := newRoom(t)
	r.make(Plan{}, "Ada")
	r.course[1].Pictured = true
	flag := r.decode("ada/captures/picture.txt")
	r.must(r.lab("ada"))
	t.Chdir(r.at("ada"))
	lessontest.Mentions(t, exercise.Submit("picture", flag).Message, "cannot be checked", "workshop new")
	r.expect(r.grade(), "Ada 1")
	if r.make(Plan{}, "Ada"); !r.submit("ada", "picture", flag) || r.submit("ada", "picture", "flag{guess}") {
		t.Error("the workspace does not tell her flag from another")
	}
}

func TestPeopleAreStuckInTheFurthestLessonThatTheyTouched(t *testing.T) {
	r := newRoom(t)
	r.make(Plan{}, "Ada", "Bob", "Cy")
	lessontest.Write(t, r.at("bob/.iqbook/progress/text/exercise-double.json"), "{}")
	r.submit("cy", "picture", r.decode("cy/captures/picture.txt"))
	lessontest.Mentions(t, fmt.Sprint(r.grade().Steps),
		"[{text exercise-double 1 []} {text flag 0 [Bob]} {text your-turn 0 []} {picture flag 1 []} {big your-turn 0 [Cy]}]")
}

func TestReceiversAreReportedAndEarnNoFlag(t *testing.T) {
	r := newRoom(t)
	r.course[0].Source += lessontest.Markdown("\n'''go receiver\nfunc receive() {}\n%%\ncheck(receive)\n'''\n\n> Hint: Join them.\n\n'''go solution\nfunc receive() { double() }\n'''\n")
	r.make(Plan{}, "Ada", "Bob")
	lessontest.Write(t, r.at("bob/.iqbook/progress/text/receiver.json"), "{}")
	report, file := r.grade(), new(strings.Builder)
	r.expect(report, "Ada 0, Bob 0")
	r.must(report.WriteCSV(file))
	lessontest.Mentions(t, fmt.Sprint(report.Steps, report.Participants[1].Receivers, file),
		"{text flag 0 []} {text receiver 1 []} {text your-turn", "] [text] ", "copied from,text/receiver,email,",
		"\nAda,participants/ada,0,0,0,0,0,,,0,", "\nBob,participants/bob,0,0,0,0,0,text/exercise-double,,1,")
}

func TestAnswersAreMatchedToPeople(t *testing.T) {
	r := newRoom(t)
	r.make(Plan{}, "José Núñez", "Li Wei", "Wei Li")
	text, picture := r.decode("jose-nunez/captures/text.txt"), r.decode("jose-nunez/captures/picture.txt")
	report, err := GradeAnswers(r.dir, r.course, []roster.Entry{
		{Line: 1, Name: "Nunez, Jose", Flags: []string{strings.ToUpper(text) + " " + picture, text, "flag{big}"}},
		{Line: 2, Name: "wei-li", Flags: []string{text, "what?"}},
		{Line: 3, Name: "Lì, Wei", Flags: []string{r.decode("li-wei/captures/text.txt")}},
	})
	r.must(err)
	r.expect(report, "José Núñez 2, Li Wei 0, Wei Li 0, Wei Li<José Núñez text")
	lessontest.Mentions(t, fmt.Sprint(report.UnknownFlags, report.UnknownNames, report.Notes),
		"[{Wei Li what?   2}] [{Lì, Wei flag{", "Li Wei text 3}]", `"Nunez, Jose" was taken to be "José Núñez"`, `could be "Li Wei" or "Wei Li"`)
}

func TestNoCellBecomesAFormula(t *testing.T) {
	var file strings.Builder
	report := Report{Copied: []Finding{{Name: "-2", Owner: "@x", Challenge: "c"}}}
	for _, name := range []string{"=1+1", "+1", "-2", "a; =1", "Anne-Marie"} {
		report.Participants = append(report.Participants, Score{Name: name, Label: name, Email: name, ID: name})
	}
	if err := report.WriteCSV(&file); err != nil {
		t.Fatal(err)
	}
	lessontest.Mentions(t, file.String(), "\n'=1+1,", "\n'+1,", "\n'-2,,0,,'@x (c),'-2,'-2,\n", "\na;' =1,", "\nAnne-Marie,")
}
