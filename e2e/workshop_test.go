package e2e

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/class/workshop"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/lessons"
	"github.com/iqbook/iqbook/lessons/yellow6"
	"github.com/iqbook/iqbook/pkg/exercise"
)

// workshopOf makes a workshop of the named lessons, and returns its folder.
func workshopOf(t *testing.T, roster string, lessonNames ...string) string {
	t.Helper()
	dir := t.TempDir()
	lessontest.Write(t, filepath.Join(dir, "roster.csv"), roster)
	iqbook(t, "workshop", "new", filepath.Join(dir, "roster.csv"), "--dir", dir, "--lesson", strings.Join(lessonNames, ",")).expect(t, 0)
	return dir
}

// solved returns what `solve` finds in a participant's own captures of a lesson.
func solved(t *testing.T, dir, folder string, l lesson.Lesson) string {
	t.Helper()
	answer := solvedCapture(t, dir, folder, l, 0)
	if l.Name == "gps" { // its notebook submits the flag, and then the satellites
		answer += " " + solvedCapture(t, dir, folder, l, 1)
	}
	return answer
}

func solvedCapture(t *testing.T, dir, folder string, l lesson.Lesson, n int) string {
	t.Helper()
	out := filepath.Join(t.TempDir(), "payload")
	result := iqbook(t, "solve", l.Name, filepath.Join(dir, "participants", folder, "captures", l.Captures[n].File), "--out", out, "--json").expect(t, 0)
	var s lesson.Solution
	payload, err := os.ReadFile(out)
	if err != nil || json.Unmarshal([]byte(result.stdout), &s) != nil {
		t.Fatal(err, result)
	}
	for _, text := range []string{s.Text, s.Message} {
		if strings.HasPrefix(text, "flag{") {
			return text
		}
	}
	return string(payload)
}

// submitIn does what a participant's notebook does.
func submitIn(t *testing.T, dir, folder, lessonName, answer string) bool {
	t.Chdir(filepath.Join(dir, "participants", folder))
	return exercise.Submit(lessonName, answer).Passed
}

func gradesOf(t *testing.T, args ...string) (report workshop.Report) {
	t.Helper()
	result := iqbook(t, append([]string{"workshop", "grade", "--json"}, args...)...).expect(t, 0)
	if err := json.Unmarshal([]byte(result.stdout), &report); err != nil {
		t.Fatal(err, result)
	}
	return report
}

func TestAWorkshopOfThirtyIsSolvedAndGraded(t *testing.T) {
	roster, l := "\ufeffRadio day;\r\n\r\nName;Seat\r\n", yellow6.Lesson()
	for n := 1; n <= 30; n++ {
		roster += fmt.Sprintf("Élève %d;%d\r\n", n, n)
	}
	dir := workshopOf(t, roster, l.Name)
	answers, flag := "name,flag\n", ""
	for n := 1; n <= 4; n++ {
		folder, copies := fmt.Sprintf("eleve-%d", n), n == 4
		if !copies {
			flag = solved(t, dir, folder, l)
		}
		if submitIn(t, dir, folder, l.Name, flag) == copies {
			t.Errorf("the workspace of %s misjudges %s", folder, flag)
		}
		answers += fmt.Sprintf("élève %d,%s\n", n, flag)
	}
	answersFile, grades := filepath.Join(dir, "answers.csv"), filepath.Join(dir, "grades.csv")
	lessontest.Write(t, answersFile, answers)

	for _, report := range []workshop.Report{gradesOf(t, "--dir", dir), gradesOf(t, answersFile, "--dir", dir)} {
		var counts string
		for _, p := range report.Participants {
			counts += fmt.Sprint(p.Solved)
		}
		if c := report.Copied; counts != "111"+strings.Repeat("0", 27) || len(c) != 1 || c[0].Name != "Élève 4" || c[0].Owner != "Élève 3" {
			t.Errorf("solved %s, copied %v", counts, c)
		}
	}
	table := iqbook(t, "workshop", "grade", "--dir", dir, "--csv", grades).expect(t, 0).stdout
	lessontest.Mentions(t, table, "Élève 1    1 of 2   yellow6   -  ", "Where the room is stuck", "Not started (26): Élève 5;", flag+"   Élève 3 (yellow6)")
	written, _ := os.ReadFile(grades)
	lessontest.Mentions(t, string(written), "Élève 3,participants/eleve-3,1,1,0,")
	iqbook(t, "workshop", "grade", "--dir", dir, "--csv", grades).expect(t, 1, "--force")
	iqbook(t, "workshop", "grade", answersFile, "--dir", dir, "--csv", answersFile, "--force").expect(t, 2, "the input itself")
	iqbook(t, "fetch", l.Name, "--from", dir, "--dir", filepath.Join(dir, "participants", "eleve-1")).expect(t, 1, "carry your flag")
}

func TestEveryLessonCarriesAPersonalFlag(t *testing.T) {
	var names []string
	for _, l := range lessons.All() {
		names = append(names, l.Name)
	}
	dir, want := workshopOf(t, "Ada\n", names...), 0
	for _, l := range lessons.All() {
		if l.Shared {
			continue
		}
		if want++; !submitIn(t, dir, "ada", l.Name, solved(t, dir, "ada", l)) {
			t.Errorf("%s: the workspace rejects what solve finds", l.Name)
		}
	}
	if got := gradesOf(t, "--dir", dir).Participants[0]; got.Solved != want {
		t.Errorf("got %+v, want %d solved", got, want)
	}
}

func TestAGradebookFollowsItsPeopleFromCanvasToCTFd(t *testing.T) {
	const canvas = "Student,ID,SIS User ID,SIS Login ID,Section\n    Points Possible,,,,\n\"%s\",481,00123,ada@example.org,A\n" +
		"Li Wei,482,00124,li@example.org,A\nLi Wei,483,00125,wei@example.org,B\n"
	l := lessons.All()[0]
	dir := workshopOf(t, fmt.Sprintf(canvas, "Lovelase, Ada"), l.Name)
	file := func(name, content string) string {
		lessontest.Write(t, filepath.Join(dir, name), content)
		return filepath.Join(dir, name)
	}
	run := func(args ...string) outcome {
		return iqbook(t, slices.Concat([]string{"workshop"}, args, []string{"--dir", dir})...)
	}
	submitIn(t, dir, "lovelase-ada", l.Name, solved(t, dir, "lovelase-ada", l))
	corrected := file("roster.csv", fmt.Sprintf(canvas, "Lovelace, Ada"))
	lessontest.Mentions(t, run("new", corrected).expect(t, 0).stdout, "participants/lovelase-ada", "renamed from Lovelase, Ada")

	run("remove", "Li Wei").expect(t, 1, "li@example.org", "wei@example.org")
	run("remove", "li@example.org").expect(t, 0)
	run("rename", "Li", "Wei", "Wei", "Li").expect(t, 2, "quotation marks")
	run("rename", "125", "Wei Li").expect(t, 0)
	run("new", corrected).expect(t, 0, "who was removed")

	users := file("users.csv", "id,oauth_id,name,email\n7,,hacker,wei@example.org\n")
	submissions := file("submissions.csv", "id,challenge_id,user_id,team_id,ip,provided,type,date\n1,1,7,,,"+solved(t, dir, "li-wei-2", l)+",correct,2026-01-05 09:30:00.5\n")
	run("grade", submissions).expect(t, 1, "--users")
	run("grade", "--merge").expect(t, 2, "ANSWERS")
	run("grade", submissions, "--users", users, "--csv", users, "--force").expect(t, 2, "the input itself")
	table := run("grade", submissions, "--users", users, "--merge", "--times", "--csv", filepath.Join(dir, "grades.csv")).expect(t, 0).stdout
	lessontest.Mentions(t, table, "own word", "2026-01-05 09:30:00")
	written, _ := os.ReadFile(filepath.Join(dir, "grades.csv"))
	lessontest.Mentions(t, string(written), "name,folder,solved,start,stuck at,copied from,email,id,status,",
		"\n\"Lovelace, Ada\",participants/lovelase-ada,1,1,,,ada@example.org,00123,finished,", "\nWei Li,participants/li-wei-2,1,1,,,wei@example.org,00125,")
	if rows := strings.Count(string(written), "\n"); rows != 3 {
		t.Errorf("%d rows, want a header and two people", rows)
	}
}
