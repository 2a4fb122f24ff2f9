//go:build full

package lessons

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/cli"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
)

// A command that the guide lists need only be right sometimes, so it has more tries.
const triesIfListed = 6

// Each of these tries costs a whole failed search, which for decode is long.
var triesIfUnlisted = map[string]int{"solve": 3, "decode": 1}

var giveawayRow = regexp.MustCompile(`(?m)^\| (\w+) \| (.*?) \|`)

func TestTheTeachersGuideListsEachYourTurnThatACommandGivesAway(t *testing.T) {
	page, err := os.ReadFile("../docs/teaching.md")
	if err != nil {
		t.Fatal(err)
	}
	_, section, _ := strings.Cut(string(page), "\n## What to assess\n")
	section, _, _ = strings.Cut(section, "\n## ")
	listed := map[string]string{}
	for _, row := range giveawayRow.FindAllStringSubmatch(section, -1) {
		listed[row[1]] = row[2]
	}
	delete(listed, "Lesson") // the heading
	captures, givenAway := 0, 0
	for _, l := range All() {
		if l.YourTurn == nil {
			continue
		}
		if captures++; strings.Contains(listed[l.Name], "`") {
			givenAway++
		}
		for _, call := range [][]string{{"solve", l.Name}, {"decode"}} {
			t.Run(l.Name+"/"+call[0], func(t *testing.T) {
				want, tries := strings.Contains(listed[l.Name], "`"+call[0]+"`"), triesIfUnlisted[call[0]]
				if want {
					tries = triesIfListed
				}
				if got := printsTheFlag(t, l, call, tries); got != want {
					t.Errorf("it prints the flag: %v; docs/teaching.md says: %v", got, want)
				}
			})
		}
	}
	if givenAway != len(listed) {
		t.Errorf("only %d of these rows name a lesson and a command: %q", givenAway, listed)
	}
	lessontest.Mentions(t, section, fmt.Sprintf("%d of the %d", givenAway, captures))
}

// printsTheFlag runs a command as a learner would, with no hint, until it prints a personal flag.
func printsTheFlag(t *testing.T, l lesson.Lesson, call []string, tries int) bool {
	path := filepath.Join(t.TempDir(), l.YourTurn.File)
	for try := range tries {
		signal := lesson.PersonalSignal(fmt.Sprint(l.Name, try))
		lessontest.Transmit(t, *l.YourTurn, path, signal.Message, signal.Seed)
		var printed strings.Builder
		app := cli.App{Course: All(), Stdout: &printed, Stderr: &printed}
		if code := app.Run(t.Context(), append(call, path)); code > 1 {
			t.Fatalf("a wrong call: %s", &printed)
		}
		text := printed.String()
		if l.Name == "doppler" { // a report follows each character, and the line may start after the first
			text, signal.Message = statusReport.ReplaceAllString(text, ""), signal.Message[1:]
		}
		if strings.Contains(text, signal.Message) || strings.Contains(text, fmt.Sprintf("%x", signal.Message)) {
			return true
		}
	}
	return false
}
