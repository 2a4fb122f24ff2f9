package cli

import (
	"encoding/json"
	"maps"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/course/check"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
)

func TestCheckReportsNotebooksThatCouldNotRun(t *testing.T) {
	home := atHome(t)
	lessontest.Write(t, "bad.ipynb", "{")
	for range 2 { // the second report replaces the first
		stdout, _ := run(t, toys, 1, "check", "one", "bad.ipynb", "--json", "--junit", "report.xml", "--seed", "18446744073709551615")
		var r check.Report
		if err := json.Unmarshal([]byte(stdout), &r); err != nil || r.Passed || len(r.Notebooks) != 2 ||
			!strings.HasPrefix(*r.Notebooks[0].Error, "not run") || !strings.Contains(*r.Notebooks[1].Error, "damaged") {
			t.Fatalf("got %s, %v", stdout, err)
		}
		lessontest.Mentions(t, stdout, `"seed":"18446744073709551615"`)
		lessontest.Mentions(t, lessontest.Files(t, home)["report.xml"], `tests="2" failures="0" errors="2"`, `name="bad.ipynb"`)
	}
}

func TestCheckRefusesABadReportBeforeItRuns(t *testing.T) {
	home := atHome(t)
	lessontest.Write(t, "mine.ipynb", "{}")
	before := lessontest.Files(t, home)
	for _, c := range []struct {
		path, want string
		code       int
	}{
		{"", "needs a file name", 2},
		{"mine.ipynb", "is not a JUnit report", 2},
		{".", "not a regular file", 1},
		{"nowhere/report.xml", "cannot write nowhere/report.xml", 1},
	} {
		_, stderr := run(t, toys, c.code, "check", "one", "--junit", c.path)
		lessontest.Mentions(t, stderr, c.want)
	}
	if after := lessontest.Files(t, home); !maps.Equal(before, after) {
		t.Errorf("the folder now holds %q", after)
	}
}
