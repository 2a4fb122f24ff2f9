package release

import (
	"path"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/docs"
	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/course/workspace"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/lessons"
	"github.com/iqbook/iqbook/lessons/ofdm"
	"github.com/iqbook/iqbook/pkg/exercise"
)

// lab updates a workspace as that command would once every lesson has been revised.
func lab(t *testing.T, dir string, mustSay ...string) {
	course, log := slices.Clone(lessons.All()), new(strings.Builder)
	for i := range course {
		if course[i].Source += "\nRevised.\n"; course[i].Shared {
			course[i].Captures = nil // hundreds of megabytes
		}
	}
	w, err := workspace.Open(t.Context(), dir, workspace.Options{Course: course, Pages: docs.ForLearners, Log: log})
	check(t, err)
	defer w.Close()
	check(t, w.Update(t.Context()))
	lessontest.Mentions(t, log.String(), mustSay...)
	for line := range strings.Lines(log.String()) {
		if !strings.HasPrefix(line, "Making ") && !strings.HasPrefix(line, "Refreshing ") && !strings.Contains(line, " 01-start.ipynb") {
			t.Errorf("%s does not open cleanly: %s", dir, line)
		}
	}
}

// staysWhole requires people's work to keep its bytes, and our records their fields while their format is the same.
func staysWhole(t *testing.T, before map[string]string, dir, edited string) {
	type versioned struct{ Version int }
	for name, was := range before {
		switch is := read(t, path.Join(dir, name)); {
		case is == was:
		case name == edited || strings.Contains(name, "/progress/") || strings.Contains(name, "/your-turn/"):
			t.Errorf("%s was changed", name)
		case path.Ext(name) == ".json" && parse[versioned](t, is) == parse[versioned](t, was):
			keepsFields(t, name, was, is)
		}
	}
}

// keepsProgress allows the course to have gained lessons, and gained or lost exercises.
func keepsProgress(t *testing.T) {
	type summary struct {
		Lessons []struct {
			Name     string
			Flag     bool
			YourTurn bool     `json:"your_turn"`
			Done     []string `json:"exercises_done"`
			Left     []string `json:"exercises_left"`
		}
	}
	const line = "progress --dir workspace"
	stdout, _, _ := iqbook(t, line+" --json")
	today := parse[summary](t, stdout).Lessons
	for i, was := range parse[summary](t, printed(t)[line]).Lessons {
		is := today[i]
		undone := slices.ContainsFunc(was.Done, func(name string) bool { return slices.Contains(is.Left, name) })
		if undone || is.Name != was.Name || is.Flag != was.Flag || is.YourTurn != was.YourTurn {
			t.Errorf("progress was %+v, and is %+v", was, is)
		}
	}
}

func TestTheWorkspaceOpensWhole(t *testing.T) {
	eachRelease(t, func(t *testing.T) {
		before := lessontest.Files(t, "workspace")
		lab(t, "workspace", "Kept your edited 01-start.ipynb", "Refreshing 03-iq.ipynb")
		staysWhole(t, before, "workspace", "01-start.ipynb")
		keepsProgress(t)
		flags := parse[map[string]string](t, read(t, "your-turn.json"))
		t.Chdir("workspace")
		for name, flag := range flags {
			if !exercise.SubmitYourTurn(name, flag).Passed || exercise.SubmitYourTurn(name, "flag{another}").Passed {
				t.Errorf("%s does not tell its personal flag from another", name)
			}
		}
		if result := exercise.Submit("ofdm", ofdm.Lesson().Message); !result.Passed {
			t.Errorf("the flag that the picture shows: %s", result.Message)
		}
	})
}

func restoreWorkshop(t *testing.T) {
	if _, stderr, code := iqbook(t, "workshop new roster.csv --dir workshop"); code != 0 || strings.Contains(stderr, "Kept ") {
		t.Fatal(stderr)
	}
}

func keepsMarks(t *testing.T) {
	type findings []struct{ Name, Flag, Owner, Challenge string }
	type marks struct {
		Participants []struct {
			Name, Folder string
			Solved       int
			Challenges   []string
		}
		Copied       findings
		UnknownNames findings `json:"unknown_names"`
		UnknownFlags findings `json:"unknown_flags"`
	}
	for _, line := range []string{"workshop grade --dir workshop", "workshop grade answers.csv --dir workshop"} {
		stdout, stderr, code := iqbook(t, line+" --json")
		if code != 0 {
			t.Fatal(stderr)
		}
		if was, is := parse[marks](t, printed(t)[line]), parse[marks](t, stdout); !reflect.DeepEqual(is, was) {
			t.Errorf("%s gave\n%+v, and gives\n%+v", line, was, is)
		}
	}
}

// takesTheFlagInAPicture types, in Ada's folder, each flag that the teacher's list has for ofdm. Hers is the first.
func takesTheFlagInAPicture(t *testing.T) {
	_, row, _ := strings.Cut(read(t, "workshop/teacher/ctfd-challenges.csv"), "\nofdm,")
	flags := answers.Flags(row)
	t.Chdir("workshop/participants/ada")
	if own, other := exercise.Submit("ofdm", flags[0]), exercise.Submit("ofdm", flags[1]); !own.Passed || other.Passed {
		t.Errorf("her own: %s\nanother's: %s", own.Message, other.Message)
	}
}

func TestTheWorkshopOpensWhole(t *testing.T) {
	eachRelease(t, func(t *testing.T) {
		before := lessontest.Files(t, "workshop")
		keepsMarks(t)
		restoreWorkshop(t)
		for name, digest := range parse[map[string]string](t, read(t, "captures.json")) {
			// Other processors round differently, as they fuse a product with a sum.
			if answers.Digest([]byte(read(t, name))) != digest && runtime.GOARCH == "amd64" {
				t.Errorf("%s is not restored as it was handed out", name)
			}
		}
		lab(t, "workshop/participants/ada", "Kept ", " 01-start.ipynb, ")
		lab(t, "workshop/participants/zoe-two", "Refreshing 01-start.ipynb")
		staysWhole(t, before, "workshop", "participants/ada/01-start.ipynb")
		keepsMarks(t)
		takesTheFlagInAPicture(t)
	})
}

func TestTodayIsALaterEditionThanEveryRelease(t *testing.T) {
	if releases, _ := filepath.Glob(filepath.Join(repository, "testdata/release/*/api")); workspace.Edition <= len(releases) {
		t.Error("raise workspace.Edition, or the last release will put its lessons in place of today's")
	}
}
