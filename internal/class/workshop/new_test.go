package workshop

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/walkthrough"
	"github.com/iqbook/iqbook/internal/course/workspace"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
)

func TestEachFlagIsPersonalAndOnlyInItsCapture(t *testing.T) {
	seen, shape := map[string]bool{}, regexp.MustCompile(`^flag\{[a-z0-9]{16}\}$`)
	for range 2 {
		r := newRoom(t)
		r.make(Plan{}, "Ada", "Bob")
		r.must(r.lab("ada"))
		files := lessontest.Files(t, r.at(""))
		for _, folder := range []string{"ada", "bob"} {
			for _, capture := range []string{"text.txt", "picture.txt", "your-turn/text.txt", "your-turn/big.txt"} {
				flag := r.decode(folder + "/captures/" + capture)
				if !shape.MatchString(flag) || seen[flag] {
					t.Errorf("%s of %s carries %s", capture, folder, flag)
				}
				seen[flag] = true
				for name, content := range files {
					ownCapture := strings.HasPrefix(name, folder) && strings.HasSuffix(name, ".txt")
					if strings.Contains(name+content, flag[5:20]) && !ownCapture {
						t.Errorf("%s holds %s", name, flag)
					}
				}
			}
		}
		if info, err := os.Stat(filepath.Join(r.dir, teacherDir)); err != nil || info.Mode().Perm() != 0o700 {
			t.Errorf("the teacher's folder: %v, %v", info, err)
		}
	}
}

func TestFoldersCanServeAsLogins(t *testing.T) {
	long := strings.Repeat("Wolfe ", 9)
	var folders []string
	for _, seat := range newRoom(t).make(Plan{Lessons: course()[1:2]}, "José Ørsted", "Jose Orsted", "../../x", "李雷", "韩梅", "7 of 9", "CON", long, long+"II") {
		folders = append(folders, strings.TrimPrefix(seat.Folder, "participants/"))
	}
	const want = "jose-orsted jose-orsted-2 x participant participant-2 participant-7-of-9 participant-con wolfe-wolfe-wolfe-wolfe-wolf wolfe-wolfe-wolfe-wolfe-wo-2"
	if got := strings.Join(folders, " "); got != want {
		t.Errorf("got %s", got)
	}
}

func TestARerunAddsAndRestoresAndChangesNoWork(t *testing.T) {
	r := newRoom(t)
	r.make(Plan{Lessons: r.course[:1]}, "Ada", "Bob")
	lessontest.Write(t, r.at("ada/01-text.ipynb"), "mine")
	lessontest.Write(t, r.at("ada/captures/text-2.txt"), "changed")
	r.submit("ada", "text", r.decode("ada/captures/text.txt"))
	before := lessontest.Files(t, r.at(""))
	r.must(os.Remove(r.at("ada/captures/your-turn/text.txt")))

	seats := r.make(Plan{}, "Cy", "ADA")
	r.unchanged("", before)
	lessontest.Mentions(t, fmt.Sprint(seats), "{Ada participants/ada kept} {Bob participants/bob kept, though", "{Cy participants/cy new}")
	lessontest.Mentions(t, r.log.String(), "Restoring participants/ada/captures/your-turn/text.txt", "Kept participants/ada/captures/text-2.txt")

	r.make(Plan{Lessons: r.course[1:2]}, "Ada")
	if !r.submit("bob", "picture", string(r.course[1].Answer(r.decode("bob/captures/picture.txt")))) || r.read("ada/01-text.ipynb") != "mine" {
		t.Error("the added lesson does not work, or cost Ada her notebook")
	}
	lessontest.Mentions(t, strings.Join(r.grade().Challenges, " ")+".", "text text/your-turn picture.")

	_, err := r.try(Plan{}, "Àda")
	lessontest.Fails(t, err, `line 1 of the roster: "Àda" may be "Ada"`)
}

func TestALostOrStrangeSecretIsNeverReplaced(t *testing.T) {
	r := newRoom(t)
	r.make(Plan{}, "Ada")
	before, secret := lessontest.Files(t, r.at("")), filepath.Join(r.dir, registerPath)
	for content, phrase := range map[string]string{"{": "is damaged", `{"version": 1}`: "is damaged", `{"version": 2}`: "update iqbook", "": "is missing"} {
		if lessontest.Write(t, secret, content); content == "" {
			r.must(os.Remove(secret))
		}
		_, err := r.try(Plan{}, "Ada", "Bob")
		lessontest.Fails(t, err, phrase)
		if found, _ := os.ReadFile(secret); string(found) != content {
			t.Errorf("the secret is now %q", found)
		}
	}
	r.unchanged("", before)
}

func TestARunInterruptedAtAnyCaptureRecovers(t *testing.T) {
	for stopAt := range 7 {
		r, calls := newRoom(t), 0
		ctx, cancel := context.WithCancel(t.Context())
		r.context = ctx
		for _, l := range r.course {
			transmit := l.Captures[0].Transmit
			l.Captures[0].Transmit = func(ctx context.Context, w io.WriteSeeker, message string, seed uint64, p lesson.Progress) error {
				if calls++; calls == stopAt+1 {
					cancel()
					return ctx.Err()
				}
				return transmit(ctx, w, message, seed, p)
			}
		}
		if _, err := r.try(Plan{}, "Ada", "Bob"); !errors.Is(err, context.Canceled) {
			t.Fatalf("stopped at %d: %v", stopAt, err)
		}
		cancel()
		r.context = t.Context()
		r.make(Plan{}, "Ada", "Bob")
		for i, folder := range []string{"ada", "bob"} {
			if !r.submit(folder, "text", r.decode(folder+"/captures/text.txt")) || r.grade().Participants[i].Solved != 1 {
				t.Errorf("stopped at %d: %s cannot score", stopAt, folder)
			}
		}
	}
}

func TestLaterCommandsKeepToWhatTheTeacherChose(t *testing.T) {
	r := newRoom(t)
	text := r.course[0]
	r.make(Plan{Lessons: r.course[:1]}, "Ada")
	before := lessontest.Files(t, r.at("ada"))
	reset := func(l lesson.Lesson) error {
		return r.open("ada", func(w *workspace.Workspace) error { return w.Reset(t.Context(), l) })
	}
	r.log.Reset()
	r.must(errors.Join(r.lab("ada"), reset(text), os.Remove(r.at("ada/.iqbook/state.json")), r.lab("ada")))
	lessontest.Fails(t, reset(r.course[1]), "ask your teacher", "--lesson picture")
	lessontest.Fails(t, r.open("ada", func(w *workspace.Workspace) error { return w.InstallOriginals(t.Context(), text, nil) }), "carry your flag")
	if r.unchanged("ada", before); r.log.Len() > 0 {
		t.Errorf("said %s", &r.log)
	}

	// A newer iqbook has another order and another text, which count only once the teacher has it.
	text.Source += "\nNew words.\n"
	r.course = []lesson.Lesson{r.course[1], text}
	r.must(errors.Join(os.Remove(r.at("ada/captures/text.txt")), r.lab("ada")))
	lessontest.Mentions(t, r.log.String(), "only your teacher can restore captures/text.txt")
	lessontest.Fails(t, reset(text), "the notebook is restored", "workshop new")
	if r.read("ada/01-text.ipynb") != before["01-text.ipynb"] {
		t.Error("the teacher's text gave way")
	}
	for name, content := range lessontest.Files(t, r.at("ada")) {
		if strings.Contains(content, "worked()") || strings.Contains(name+content, "picture.") || name == "captures/text.txt" {
			t.Errorf("%s holds what it should not:\n%s", name, content)
		}
	}

	r.must(os.Remove(r.at("ada/.iqbook/workshop.json")))
	lessontest.Fails(t, r.lab("ada"), "has lost", "ask your teacher")
	r.make(Plan{Solutions: new(true)}, "Ada")
	r.must(r.lab("ada"))
	lessontest.Mentions(t, r.read("ada/02-text.ipynb"), "worked()", "New words", "Add it to itself", "See the picture")
	if r.read("ada/captures/text.txt") != before["captures/text.txt"] {
		t.Error("the restored capture differs")
	}
}

func TestASharedCaptureIsStoredOnceAndRemadeElsewhere(t *testing.T) {
	r := newRoom(t)
	r.make(Plan{}, "Ada", "Bob")
	r.must(r.lab("ada"))
	ada, _ := os.Stat(r.at("ada/captures/big.txt"))
	if bob, _ := os.Stat(r.at("bob/captures/big.txt")); !os.SameFile(ada, bob) || ada.Mode().Perm() != 0o444 {
		t.Errorf("got %v and %v, want one read-only file", ada, bob)
	}
	if !r.submit("ada", "big", "flag{big}") || r.grade().Participants[0].Solved != 0 || len(r.grade().UnknownFlags) > 0 {
		t.Error("the shared flag must be accepted, and neither graded nor reported")
	}
	laptop := newRoom(t)
	r.must(errors.Join(os.MkdirAll(laptop.at(""), 0o777), os.Rename(r.at("bob"), laptop.at("bob")), laptop.lab("bob")))
	if !laptop.submit("bob", "big", laptop.decode("bob/captures/big.txt")) || !laptop.submit("bob", "text", laptop.decode("bob/captures/text.txt")) {
		t.Error("a folder that was moved does not work")
	}
}

func TestCTFdGetsEveryonesFlagForEachChallenge(t *testing.T) {
	r := newRoom(t)
	r.make(Plan{}, "Ada", "Bob")
	rows, err := csv.NewReader(strings.NewReader(lessontest.Files(t, r.dir)[CTFdPath])).ReadAll()
	if r.must(err); len(rows) != 5 || strings.Join(rows[0], ",") != "name,description,category,value,type,state,max_attempts,flags" {
		t.Fatalf("got %q", rows)
	}
	const flags = `[{"type":"static","content":%q,"data":"case_insensitive"},{"type":"static","content":%q,"data":"case_insensitive"}]`
	if want := fmt.Sprintf(flags, r.decode("ada/captures/your-turn/big.txt"), r.decode("bob/captures/your-turn/big.txt")); rows[4][0] != "big/your-turn" || rows[4][7] != want {
		t.Errorf("got %q, want the flags %s", rows[4], want)
	}
	lessontest.Write(t, filepath.Join(r.dir, CTFdPath), "edited")
	r.make(Plan{}, "Ada", "Bob", "Cy")
	files := lessontest.Files(t, r.dir)
	lessontest.Mentions(t, files[CTFdPath], r.decode("cy/captures/text.txt"))
	lessontest.Mentions(t, files["teacher/ctfd-challenges.mine.csv"], "edited")
}

func TestAWalkthroughsFlagIsFixedUntilItHasATransmitter(t *testing.T) {
	r := newRoom(t)
	for _, flag := range []string{"flag{first}", "flag{corrected}"} {
		l, err := walkthrough.Load(lessontest.Walkthrough(t, "own", flag), nil)
		r.must(err)
		r.course = []lesson.Lesson{l}
		r.make(Plan{}, "Ada", "Bob")
		if r.decode("bob/captures/own.txt") != flag || !r.submit("ada", "own", flag) || r.submit("ada", "own", "") {
			t.Errorf("%s is not everyone's flag", flag)
		}
	}
	lessontest.Mentions(t, r.log.String(), "The flag of own is the same for all")
	r.course[0].Fixed, r.course[0].Captures = false, lessontest.New("own").Captures
	r.make(Plan{}, "Ada", "Bob")
	if !r.submit("ada", "own", r.decode("ada/captures/own.txt")) || r.submit("ada", "own", r.decode("bob/captures/own.txt")) {
		t.Error("the flags are not personal")
	}
}
