package e2e

import (
	"archive/zip"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/internal/testing/module"
	"github.com/iqbook/iqbook/lessons/start"
	"github.com/iqbook/iqbook/lessons/yellow6"
)

// classroom is a teacher's workshop, whose roster.csv lies in its folder.
type classroom struct {
	*testing.T
	dir string
}

func (c classroom) teacher(args ...string) outcome {
	c.Helper()
	return iqbook(c, slices.Concat([]string{"workshop"}, args, []string{"--dir", c.dir})...)
}

// handOut adds any lessons, and packs.
func (c classroom) handOut(lessons ...string) {
	c.Helper()
	for _, name := range lessons {
		c.teacher("new", filepath.Join(c.dir, "roster.csv"), "--lesson", name).expect(c, 0)
	}
	c.teacher("pack").expect(c, 0)
}

func (c classroom) handout(folder string) string {
	return filepath.Join(c.dir, "handouts", folder+".zip")
}

// received requires a participant's file to hold the words.
func (c classroom) received(folder, name string, words ...string) {
	c.Helper()
	data, err := os.ReadFile(filepath.Join(c.dir, "participants", folder, name))
	if err != nil {
		c.Fatal(err)
	}
	lessontest.Mentions(c, string(data), words...)
}

// credits requires a participant to have solved just these challenges.
func (c classroom) credits(folder string, challenges ...string) {
	c.Helper()
	var got []string
	for _, p := range gradesOf(c.T, "--dir", c.dir).Participants {
		if p.Folder == "participants/"+folder {
			got = p.Challenges
		}
	}
	if !slices.Equal(got, challenges) {
		c.Errorf("%s has solved %q, want %q", folder, got, challenges)
	}
}

// laptop is a learner's machine. Its workspace lies where [solved] and [submitIn] look for one.
type laptop struct {
	classroom
	home, folder string
}

func (c classroom) laptop(folder string) laptop { return laptop{c, c.TempDir(), folder} }

func (l laptop) at(name string) string { return filepath.Join(l.home, "participants", l.folder, name) }

func (l laptop) unpack() outcome {
	l.Helper()
	return iqbook(l, "unpack", l.handout(l.folder), "--dir", l.at("")).expect(l, 0)
}

// writeIn adds a cell to a notebook.
func (l laptop) writeIn(name, words string) {
	l.Helper()
	nb, err := notebook.Read(l.at(name))
	if err != nil {
		l.Fatal(err)
	}
	nb.Cells = append(nb.Cells, notebook.Cell{Type: notebook.Markdown, Source: words})
	data, err := nb.Encode()
	if err != nil {
		l.Fatal(err)
	}
	lessontest.Write(l, l.at(name), string(data))
}

func (l laptop) captures(lessonName, answer string) {
	l.Helper()
	if !submitIn(l.T, l.home, l.folder, lessonName, answer) {
		l.Fatalf("%s does not accept %q for %s", l.folder, answer, lessonName)
	}
}

func (l laptop) handIn() string {
	l.Helper()
	file := filepath.Join(l.TempDir(), "handin.zip")
	iqbook(l, "handin", "--dir", l.at(""), "--out", file).expect(l, 0)
	return file
}

// zipByHand packs the whole home, so that the workspace lies two folders down.
func (l laptop) zipByHand() string {
	l.Helper()
	var content strings.Builder
	archive, file := zip.NewWriter(&content), filepath.Join(l.TempDir(), "my work.zip")
	if err := errors.Join(archive.AddFS(os.DirFS(l.home)), archive.Close()); err != nil {
		l.Fatal(err)
	}
	lessontest.Write(l, file, content.String())
	return file
}

func TestAClassGoesToLaptopsAndComesBackWhole(t *testing.T) {
	class := classroom{t, workshopOf(t, "Ada\nBob\n", "start")}
	class.handOut()
	laptops := []laptop{class.laptop("ada"), class.laptop("bob")}
	for _, l := range laptops {
		l.unpack()
		l.writeIn("01-start.ipynb", "first by "+l.folder)
		l.captures("start", solved(t, l.home, l.folder, start.Lesson()))
	}
	ada, bob := laptops[0], laptops[1]
	early := ada.handIn()

	class.handOut("yellow6")
	iqbook(t, "unpack", class.handout("bob"), "--dir", ada.at("")).expect(t, 1, "another person's")
	for _, l := range laptops {
		added := strings.TrimSpace(l.unpack().stdout)
		l.writeIn(added, "second by "+l.folder)
		l.writeIn("01-start.ipynb", "third by "+l.folder)
		lessontest.Write(t, l.at("notes/mine.md"), "notes of "+l.folder)
		l.captures("yellow6", solved(t, l.home, l.folder, yellow6.Lesson()))
	}
	late := ada.handIn()
	class.teacher("collect", late, filepath.Join(class.dir, "roster.csv"), bob.zipByHand(), early).expect(t, 1, "roster.csv is not a zip")
	class.teacher("collect", early, late).expect(t, 0)
	for _, l := range laptops {
		class.received(l.folder, "01-start.ipynb", "first by "+l.folder, "third by "+l.folder)
		class.received(l.folder, "07-yellow6.ipynb", "second by "+l.folder)
		class.received(l.folder, "notes/mine.md", "notes of "+l.folder)
		class.credits(l.folder, "start", "yellow6")
	}
	iqbook(t, "handin", "--dir", ada.at(""), "--out", class.handout("ada")).expect(t, 1, "not an earlier hand-in")
}

func TestAWorkshopOfTheFirstReleaseGoesToLaptopsAndComesBackWhole(t *testing.T) {
	release, class := filepath.Join(module.Root, "testdata/release/4e3d162"), classroom{t, t.TempDir()}
	ada, zoe := class.laptop("ada"), class.laptop("zoe-two")
	err := os.CopyFS(class.dir, os.DirFS(filepath.Join(release, "workshop")))
	for _, l := range []laptop{ada, zoe} { // each has the folder, with the work done in it so far
		given := filepath.Join(class.dir, "participants", l.folder)
		err = errors.Join(err, os.CopyFS(l.at(""), os.DirFS(given)), os.RemoveAll(filepath.Join(given, ".iqbook/progress")))
	}
	if err != nil {
		t.Fatal(err)
	}
	lessontest.Write(t, filepath.Join(class.dir, "roster.csv"), "name\nAda\nZoë Two\n")
	ada.writeIn("01-start.ipynb", "before the handout")
	class.teacher("collect", zoe.handIn()).expect(t, 0)
	class.credits("zoe-two", "iq")

	class.handOut(lessontest.Walkthrough(t, "own", "flag{for_all}"))
	iqbook(t, "unpack", class.handout("zoe-two"), "--dir", ada.at("")).expect(t, 1, "another person's")
	added := strings.TrimSpace(ada.unpack().stdout)
	ada.writeIn(added, "after the handout")
	ada.captures("own", "flag{for_all}")
	ada.captures("yellow6", solved(t, ada.home, "ada", yellow6.Lesson()))
	lessontest.Mentions(t, iqbook(t, "progress", "--dir", ada.at("")).expect(t, 0).stdout, "\nown ")
	class.teacher("collect", ada.handIn()).expect(t, 0, "01-start.ipynb was changed there")

	beside, _ := filepath.Glob(filepath.Join(class.dir, "participants/ada/01-start.version-*.ipynb"))
	if len(beside) != 1 {
		t.Fatalf("beside the notebook that was edited in place lie %q", beside)
	}
	class.received("ada", filepath.Base(beside[0]), "before the handout")
	class.received("ada", added, "after the handout")
	class.credits("ada", "start", "iq/your-turn", "yellow6", "ofdm", "own")
}
