package cli

import (
	"encoding/base64"
	"html"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/course/walkthrough"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/pkg/bits"
)

const ownFlag = "CTF{quartz_zebra}"

// keyed is a capture, in the format s8, of a level that is high for each 1 of text.
func keyed(text string) string {
	var samples strings.Builder
	for _, bit := range bits.Unpack([]byte(text), bits.HighFirst) {
		samples.WriteString(strings.Repeat(string(rune(100*bit)), 8))
	}
	return samples.String()
}

func TestNewKeepsNothingOfTheFlag(t *testing.T) {
	for _, message := range []string{"The flag is " + ownFlag + ", well done.", base64.StdEncoding.EncodeToString([]byte("The flag is " + ownFlag))} {
		atHome(t)
		lessontest.Write(t, "ctf quartz zebra.sigmf-data", keyed(message))
		lessontest.Write(t, "ctf quartz zebra.sigmf-meta", `{"global": {"core:datatype": "ri8", "core:sample_rate": 8000}}`)
		stdout, stderr := run(t, toys, 0, "new", "deep/One", "--capture", "ctf quartz zebra.sigmf-meta", "--flag", ownFlag, "--modulation", "ook")
		lessontest.Mentions(t, stdout+stderr, "my-one in ./deep/One", "The draft reads the flag")
		files := lessontest.Files(t, "deep/One")
		want := []string{walkthrough.WorkflowFile, ".gitignore", "captures/my-one-capture.sigmf-data", "captures/my-one-capture.sigmf-meta", "lesson.md", "walkthrough.json"}
		if got := slices.Sorted(maps.Keys(files)); !slices.Equal(got, want) {
			t.Errorf("got %q", got)
		}
		for name, text := range files {
			if text = html.UnescapeString(text); strings.Contains(text, "quartz") || strings.Contains(text, message[12:24]) {
				t.Errorf("%s gives the flag away:\n%s", name, text)
			}
		}
		if l, err := walkthrough.Load("deep/One", nil); err != nil || filepath.Ext(l.Captures[0].File) != ".sigmf-data" {
			t.Errorf("got %+v, %v", l.Captures, err)
		}
	}
}

func TestNewSaysWhatIsLeftToDo(t *testing.T) {
	atHome(t)
	for name, c := range map[string][2]string{"stuck": {silence, "decode got stuck"}, "other": {keyed("Nothing to see in this message"), "does not hold your flag"}} {
		lessontest.Write(t, name+".s8", c[0])
		_, stderr := run(t, toys, 0, "new", name, "--capture", name+".s8", "--format", "s8", "--modulation", "ook", "--flag", ownFlag)
		lessontest.Mentions(t, stderr, "Left to do", c[1])
		lessontest.Mentions(t, lessontest.Files(t, name)["lesson.md"], "**Left to do:**", `exercise.Submit("`+name+`", answer)`)
	}
}

func TestAMistakeWithAFolderChangesNothing(t *testing.T) {
	clash, broken := lessontest.Walkthrough(t, "one", ownFlag), lessontest.Walkthrough(t, "broken", ownFlag)
	twin, otherTwin := lessontest.Walkthrough(t, "twin", ownFlag), lessontest.Walkthrough(t, "twin", ownFlag)
	lessontest.Write(t, filepath.Join(broken, "lesson.md"), "# Title\n```go\n")
	home := atHome(t)
	for name, text := range map[string]string{"full/.notes": "mine", "a.s8": silence, "mine/walkthrough.json": "{"} {
		lessontest.Write(t, name, text)
	}
	before := lessontest.Files(t, home)
	for _, c := range []struct {
		code         int
		call, phrase string
	}{
		{2, "new x --capture a.s8", "--flag TEXT"},
		{2, "new x --flag f", "--capture FILE"},
		{2, "new x --capture a.s8 --flag a\x07", "printable"},
		{2, "new x/y --capture a.s8 --flag f --start 9999999", "nothing lies"},
		{1, "new x --capture gone.s8 --flag f", "gone.s8"},
		{1, "new full --capture a.s8 --flag f", "already holds .notes"},
		{1, "new a.s8 --capture a.s8 --flag f", "not a directory"},
		{2, "lab ./x", "there is no folder ./x"},
		{2, "lab ./full", "is not a walkthrough"},
		{2, "lab mine", "./FOLDER"},
		{2, "lab ./mine --dir x", "leave out --dir"},
		{1, "lab ./mine", "is damaged"},
		{2, "site --lesson mine", "write ./mine"},
		{2, "solve ./mine a.s8", "no reference receiver"},
		{2, "reset ./mine", "nothing to be restored"},
		{1, "check " + clash, "another lesson is named one"},
		{1, "check " + broken, "broken/lesson.md: line 2"},
		{1, "site --lesson " + twin + " --lesson " + otherTwin, "another lesson is named twin"},
		{1, "workshop new gone.txt --dir x --lesson " + twin, "gone.txt"},
	} {
		_, stderr := run(t, toys, c.code, strings.Fields(c.call)...)
		if _, err := os.Stat("x"); err == nil || !maps.Equal(before, lessontest.Files(t, home)) {
			t.Fatalf("%s changed the folder", c.call)
		}
		lessontest.Mentions(t, stderr, c.phrase)
	}
}

func TestAWorkshopKeepsItsWalkthroughs(t *testing.T) {
	zulu, alpha := lessontest.Walkthrough(t, "zulu", ownFlag), lessontest.Walkthrough(t, "alpha", ownFlag)
	atHome(t)
	lessontest.Write(t, "roster.txt", "Ada\n")
	again := []string{"workshop", "new", "roster.txt", "--dir", "class"}
	if _, stderr := run(t, toys, 0, append(again, "--lesson", zulu, "--lesson", zulu+"/")...); strings.Count(stderr, "is a program") != 1 {
		t.Errorf("want one notice in:\n%s", stderr)
	}
	lessontest.Write(t, filepath.Join(zulu, "lesson.md"), lessontest.Files(t, zulu)["lesson.md"]+"\nA change.\n")
	run(t, toys, 0, append(again, "--lesson", alpha, "--lesson", zulu)...)
	for _, dir := range []string{zulu, alpha} {
		if err := os.RemoveAll(dir); err != nil {
			t.Fatal(err)
		}
	}
	lessontest.Write(t, "roster.txt", "Ada\nAlan\n")
	run(t, toys, 0, again...)
	files := lessontest.Files(t, "class/participants/alan")
	lessontest.Mentions(t, files["03-zulu.ipynb"], "A change.")
	lessontest.Mentions(t, files["captures/alpha.txt"], ownFlag)
	lessontest.Write(t, "class/participants/alan/03-zulu.ipynb", "spoilt")
	run(t, toys, 0, "reset", "zulu", "--dir", "class/participants/alan")
	lessontest.Mentions(t, lessontest.Files(t, "class/participants/alan")["03-zulu.ipynb"], "A change.")
	stdout, _ := run(t, toys, 0, "workshop", "grade", "--dir", "class")
	lessontest.Mentions(t, stdout, "zulu", "alpha")
}
