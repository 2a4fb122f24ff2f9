package workshop

import (
	"encoding/json"
	"errors"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/parcel"
	"github.com/iqbook/iqbook/internal/course/work"
	"github.com/iqbook/iqbook/internal/course/workspace"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
)

// pack returns a copy of Ada's handout. Her laptop is another room, where her workspace is "ada".
func (r *room) pack() string {
	r.Helper()
	_, err := Pack(r.Context(), r.dir, Plan{Course: r.course, Pages: pages, Log: &r.log})
	r.must(err)
	copied := filepath.Join(r.TempDir(), "ada.zip")
	r.must(os.Rename(filepath.Join(r.dir, "handouts/ada.zip"), copied))
	return copied
}

func (r *room) unpack(file string) error {
	p, done, err := parcel.OpenPath(file)
	r.must(err)
	defer done()
	_, err = workspace.Unpack(r.Context(), r.at("ada"), workspace.Options{Course: r.course, Log: &r.log}, p)
	return err
}

// refuses requires that a handout is refused, and changes nothing.
func (r *room) refuses(file string, phrases ...string) {
	r.Helper()
	before := lessontest.Files(r, r.dir)
	lessontest.Fails(r, r.unpack(file), phrases...)
	if !maps.Equal(before, lessontest.Files(r, r.dir)) {
		r.Error("a handout that was refused changed the folder")
	}
}

func (r *room) handin(extra ...workspace.File) string {
	r.Helper()
	files, notes, err := workspace.Handin(r.at("ada"))
	r.log.WriteString(strings.Join(notes, "\n"))
	file := filepath.Join(r.TempDir(), "handin.zip")
	r.must(errors.Join(err, parcel.Save(file, parcel.Label{Kind: parcel.Handin, Made: time.Now()}, append(files, extra...))))
	return file
}

func (r *room) collect(paths ...string) error {
	_, err := Collect(r.Context(), r.dir, paths, &r.log)
	return err
}

// edit adds words to the first notebook, and returns it.
func (r *room) edit(words string) string {
	edited := strings.Replace(r.read("ada/01-text.ipynb"), "func double() {}", "func double() {} // "+words, 1)
	lessontest.Write(r, r.at("ada/01-text.ipynb"), edited)
	return edited
}

func (r *room) solve() {
	r.Helper()
	if !r.submit("ada", "text", r.decode("ada/captures/text.txt")) {
		r.Fatal("the flag is not accepted")
	}
}

func (r *room) troublesOfAda() string {
	reg, err := loadRegister(r.dir)
	r.must(err)
	f, err := reg.openFolder(reg.Participants[0])
	r.must(err)
	defer f.close()
	return strings.Join(reg.troubles(f, reg.Participants[0]), "\n")
}

func newTrip(t *testing.T) (class, laptop *room, handout string) {
	class, laptop = newRoom(t), newRoom(t)
	class.make(Plan{Lessons: class.course[:1]}, "Ada", "Bob")
	handout = class.pack()
	laptop.must(laptop.unpack(handout))
	return class, laptop, handout
}

func TestTheTeachersTextsRuleInAnyIqbook(t *testing.T) {
	class, laptop, first := newTrip(t)
	laptop.course = laptop.course[2:] // it has never heard of text or picture
	class.course[0].Source += "\nThe teacher's words.\n"
	class.make(Plan{Lessons: class.course}, "Ada", "Bob")
	laptop.must(errors.Join(laptop.unpack(class.pack()), laptop.lab("ada")))
	lessontest.Mentions(t, laptop.read("ada/01-text.ipynb"), "The teacher's words")
	lessontest.Mentions(t, laptop.read("ada/glossary.md"), "02-picture.ipynb")
	if laptop.solve(); !laptop.submit("ada", "big", laptop.decode("ada/captures/big.txt")) {
		t.Error("the shared capture was not made")
	}

	edited, before := laptop.edit("mine"), lessontest.Files(t, laptop.at("ada"))
	laptop.must(errors.Join(os.Remove(laptop.at("ada/captures/text.txt")), laptop.unpack(first)))
	laptop.unchanged("ada", before)

	class.course[0].Source += "\nMore.\n"
	laptop.must(os.Remove(laptop.at("ada/.iqbook/workshop.json")))
	laptop.refuses(first, "unpack your latest")
	laptop.must(laptop.unpack(class.pack()))
	lessontest.Mentions(t, class.log.String(), "text differs from the one last handed out")
	lessontest.Mentions(t, laptop.log.String(), "is older", "Kept your edited 01-text.ipynb")
	laptop.must(laptop.open("ada", func(w *workspace.Workspace) error { return w.Reset(t.Context(), lesson.Lesson{Name: "text"}) }))
	if lessontest.Mentions(t, laptop.read("ada/01-text.ipynb"), "More."); laptop.read("ada/01-text.mine.ipynb") != edited {
		t.Error("the edit is lost")
	}
}

// The first release replaces a notebook whose fingerprint it finds in either of these places.
func TestTheFirstReleaseFindsNoLeaveToReplaceANotebook(t *testing.T) {
	_, laptop, _ := newTrip(t)
	var read struct {
		Lessons map[string]struct {
			Fingerprint, Written string
			Notebooks            []string
		}
	}
	laptop.must(json.Unmarshal([]byte(laptop.read("ada/.iqbook/state.json")), &read))
	state := read.Lessons["text"]
	laptop.must(json.Unmarshal([]byte(laptop.read("ada/.iqbook/workshop.json")), &read))
	if listed := read.Lessons["text"].Notebooks; state.Written == "" || state.Fingerprint != "" || listed[0] == state.Written {
		t.Errorf("it finds %+v and %q", state, listed)
	}
}

func TestUnpackRefusesWhatIsNotItsOwn(t *testing.T) {
	class, laptop, handout := newTrip(t)
	_, _, foreign := newTrip(t)
	laptop.refuses(foreign, "another workshop")
	laptop.refuses(filepath.Join(class.dir, "handouts/bob.zip"), "another person")
	laptop.refuses(laptop.handin(), "is a hand-in")

	p, done, err := parcel.OpenPath(handout)
	class.must(err)
	defer done()
	for _, change := range [][4]string{
		{parcel.HandoutPath, `"captures/text.txt"`, `"captures/../../text.txt"`, "damaged"},
		{parcel.HandoutPath, `"01-text.ipynb"`, `"../01-text.ipynb"`, "damaged"},
		{parcel.HandoutPath, `"glossary.md"`, `"../glossary.md"`, "damaged"},
		{parcel.HandoutPath, `"version": 1`, `"version": 2`, "update iqbook"},
		{"captures/text.txt", "flag", "flog", "not the capture"},
		{workspace.TextName("text.ipynb"), "{", "", "not a Jupyter notebook"},
	} {
		var files []parcel.File
		for _, name := range p.Names() {
			data, _ := p.Read(name)
			if name == change[0] {
				data = []byte(strings.Replace(string(data), change[1], change[2], 1))
			}
			files = append(files, parcel.File{Name: name, Data: data})
		}
		class.must(parcel.Save(foreign, p.Label, files))
		newRoom(t).refuses(foreign, change[3])
	}

	linked := newRoom(t)
	lessontest.Write(t, linked.at("outside/kept"), "")
	linked.must(errors.Join(os.Mkdir(linked.at("ada"), 0o777), os.Symlink("../outside", linked.at("ada/captures"))))
	linked.refuses(handout, "is a link")

	plain := newRoom(t)
	plain.must(plain.lab("ada"))
	unedited := plain.read("ada/01-text.ipynb")
	plain.edit("mine")
	plain.refuses(handout, "holds work (01-text.ipynb)")
	lessontest.Write(t, plain.at("ada/01-text.ipynb"), unedited)
	plain.must(errors.Join(plain.unpack(handout), plain.lab("ada")))
	if plain.solve(); len(lessontest.Files(t, plain.at("ada"))) != len(lessontest.Files(t, laptop.at("ada")))+2 {
		t.Errorf("beside the handout and two records, it has %q", lessontest.Files(t, plain.at("ada")))
	}
}

func TestCollectingInAnyOrderLosesNothing(t *testing.T) {
	class, laptop, _ := newTrip(t)
	handins, versions := []string{laptop.handin()}, []string{}
	for _, words := range []string{"one", "two", "three"} {
		laptop.submit("ada", "text", "flag{"+words+"}")
		versions, handins = append(versions, laptop.edit(words)), append(handins, laptop.handin())
	}
	var first map[string]string
	for seed := range uint64(4) {
		r := newRoom(t)
		r.must(os.CopyFS(r.dir, os.DirFS(class.dir)))
		for _, i := range rand.New(rand.NewPCG(seed, 0)).Perm(2 * len(handins)) {
			r.must(r.collect(handins[i%len(handins)]))
		}
		if seed == 0 {
			first = lessontest.Files(t, r.at("ada"))
		}
		if files := lessontest.Files(t, r.at("ada")); !maps.Equal(files, first) || files["01-text.ipynb"] != versions[2] {
			t.Errorf("order %d gives another folder:\n%s", seed, &r.log)
		}
	}
	for _, earlier := range versions[:2] {
		if first["01-text.version-"+answers.Digest([]byte(earlier))[:6]+".ipynb"] != earlier {
			t.Error("an earlier version is lost")
		}
	}
	for name, content := range lessontest.Files(t, laptop.at("ada")) {
		if workspace.IsProgress(name) && first[name] != content {
			t.Errorf("%s is lost", name)
		}
	}
}

func TestAHandinReplacesNothingOfTheTeachers(t *testing.T) {
	class, laptop, handout := newTrip(t)
	_, stranger, _ := newTrip(t)
	class.edit("marked")
	before := lessontest.Files(t, class.at("ada"))
	laptop.solve()
	laptop.edit("mine")
	lessontest.Write(t, laptop.at("ada/notes/idea.md"), "an idea")
	lessontest.Write(t, laptop.at("ada/long.wav"), "")
	laptop.must(errors.Join(os.Truncate(laptop.at("ada/long.wav"), 1<<30), os.Symlink(class.at("bob"), laptop.at("ada/link"))))
	var forged []workspace.File
	for _, name := range []string{answers.Path, "captures/TEXT.txt", "captures/your-turn/text.txt", ".iqbook/course.json", ".iqbook/handout/text.ipynb", ".bashrc"} {
		forged = append(forged, workspace.File{Name: name, Data: []byte("forged")})
	}
	err := class.collect(handout, stranger.handin(), "nothing.zip", laptop.handin(forged...))
	lessontest.Fails(t, err, "it is the handout", "anyone in this workshop", "no nothing.zip")
	lessontest.Mentions(t, laptop.log.String(), "Left out long.wav", "Left out link")
	lessontest.Mentions(t, class.log.String(), "01-text.ipynb was changed there, and stays")
	class.unchanged("ada", before)
	after := lessontest.Files(t, class.at("ada"))
	if len(after) != len(before)+4 || after["notes/idea.md"] != "an idea" || class.grade().Participants[0].Solved != 1 {
		t.Errorf("the folder has %q", after)
	}

	class.must(errors.Join(os.RemoveAll(class.at("ada/notes")), os.Symlink("../bob", class.at("ada/notes"))))
	laptop.edit("more")
	before = lessontest.Files(t, class.dir)
	if lessontest.Fails(t, class.collect(laptop.handin()), "is a link"); !maps.Equal(before, lessontest.Files(t, class.dir)) {
		t.Error("a hand-in that was refused changed the workshop")
	}
}

func TestABrowsersHandinBecomesNotebooks(t *testing.T) {
	class, laptop, _ := newTrip(t)
	laptop.solve()
	h, err := workspace.LoadHandout(laptop.at("ada"))
	class.must(err)
	nb, err := h.Notebook(nil, class.course[0])
	class.must(err)
	edit, _ := json.Marshal(struct {
		Version int `json:"version"`
		work.Edit
	}{1, work.Edit{Cell: nb.CodeCells()[0], Source: "// in a browser", Time: 1}})
	records := work.Records{"cells/text/a.json": string(edit), "cells/other/a.json": string(edit)}
	for name, content := range lessontest.Files(t, laptop.at("ada")) {
		if record := work.ProgressName(name); record != "" {
			records[record] = content
		}
	}
	saved, err := records.Encode()
	var file strings.Builder
	class.must(errors.Join(err, parcel.Write(&file, parcel.Label{Kind: parcel.Handin}, []parcel.File{{Name: parcel.HandoutPath, Data: []byte(laptop.read("ada/" + parcel.HandoutPath))}}, saved)))
	lessontest.Write(t, laptop.at("sent.zip"), file.String())
	class.must(class.collect(laptop.at("sent.zip")))
	lessontest.Mentions(t, class.read("ada/01-text.ipynb")+class.log.String(), "// in a browser", "Left out the work on other")
	if class.grade().Participants[0].Solved != 1 {
		t.Error("the flag did not arrive")
	}
}

func TestAFolderThatCameBackWrongIsExplained(t *testing.T) {
	class, laptop, _ := newTrip(t)
	explains := func(phrase string) {
		t.Helper()
		if got := class.troublesOfAda(); !strings.Contains(got, phrase) || (phrase == "") != (got == "") {
			t.Errorf("got %q, want %q", got, phrase)
		}
	}
	putBack := func(from, to string) {
		class.must(errors.Join(os.RemoveAll(class.at(to)), os.CopyFS(class.at(to), os.DirFS(from))))
	}
	laptop.solve()
	laptop.edit("mine")
	explains("")
	putBack(laptop.at(""), "ada/home")
	explains("ada/home/ada is a workspace that was copied in too deep")
	class.must(errors.Join(class.collect(class.at("ada/home")), os.RemoveAll(class.at("ada/home"))))
	if explains(""); class.grade().Participants[0].Solved != 1 {
		t.Error("the flag did not arrive")
	}
	class.make(Plan{Lessons: class.course[1:2]}, "Ada", "Bob")
	putBack(laptop.at("ada"), "ada")
	explains("lacks the lesson picture")
	class.must(os.RemoveAll(class.at("ada/.iqbook")))
	explains("leaves out the hidden .iqbook")
	class.make(Plan{}, "Ada", "Bob")
	explains("an edited notebook and no progress")
	putBack(class.at("bob"), "ada")
	explains("a workspace of Bob")
	class.must(errors.Join(os.RemoveAll(laptop.at("ada/.iqbook")), class.collect(laptop.at("ada"))))
	lessontest.Mentions(t, class.log.String(), "no flag in it counts")
}
