package workspace

import (
	"context"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
)

// learner is someone with a workspace. Each action returns what iqbook said.
type learner struct {
	*testing.T
	dir string
}

func newLearner(t *testing.T) learner { return learner{t, t.TempDir()} }

func (l learner) do(course []lesson.Lesson, action func(*Workspace) error) string {
	l.Helper()
	var log strings.Builder
	w, err := Open(l.Context(), l.dir, Options{Course: course, Log: &log})
	l.must(err)
	defer w.Close()
	l.must(action(w))
	return log.String()
}

func (l learner) lab(course ...lesson.Lesson) string {
	l.Helper()
	return l.do(course, func(w *Workspace) error { return w.Update(l.Context()) })
}

// reset resets the last lesson of the course.
func (l learner) reset(course ...lesson.Lesson) string {
	l.Helper()
	return l.do(course, func(w *Workspace) error { return w.Reset(l.Context(), course[len(course)-1]) })
}

func (l learner) fetch(of lesson.Lesson) string {
	l.Helper()
	folder, paths := lessontest.OriginalsFolder(l, of), map[string]string{}
	for _, c := range of.Captures {
		paths[c.File] = filepath.Join(folder, c.Original.Path)
	}
	return l.do([]lesson.Lesson{of}, func(w *Workspace) error { return w.InstallOriginals(l.Context(), of, paths) })
}

func (l learner) must(err error) {
	l.Helper()
	if err != nil {
		l.Fatal(err)
	}
}

func (l learner) path(name string) string    { return filepath.Join(l.dir, name) }
func (l learner) files() map[string]string   { return lessontest.Files(l, l.dir) }
func (l learner) write(name, content string) { lessontest.Write(l, l.path(name), content) }
func (l learner) remove(name string)         { l.must(os.RemoveAll(l.path(name))) }

// change replaces text in a file, and returns the new content.
func (l learner) change(name, from, to string) string {
	l.Helper()
	lessontest.Mentions(l, l.files()[name], from)
	content := strings.Replace(l.files()[name], from, to, 1)
	l.write(name, content)
	return content
}

func (l learner) edit() string { return l.change(toyNotebook, "Println(1)", "Println(42)") }

// run saves a notebook as Jupyter would after running it.
func (l learner) run(name string) string {
	l.change(name, `"execution_count": null`, `"execution_count":1`)
	return l.change(name, `"outputs": []`, `"outputs": [{"output_type": "stream", "name": "stdout", "text": "1"}]`)
}

func (l learner) has(name, content string) {
	l.Helper()
	if got, ok := l.files()[name]; !ok || got != content {
		l.Errorf("%s holds %q (exists: %v), want %q", name, got, ok, content)
	}
}

// sees compares the files outside .iqbook with names.
func (l learner) sees(names ...string) {
	l.Helper()
	got := slices.DeleteFunc(slices.Sorted(maps.Keys(l.files())), func(name string) bool { return strings.HasPrefix(name, privateDir) })
	if slices.Sort(names); !slices.Equal(got, names) {
		l.Errorf("the workspace has %q, want %q", got, names)
	}
}

func (l learner) answerIs(name, flag string, original bool) {
	l.Helper()
	set, err := answers.Load(l.path(answers.Path))
	l.must(err)
	if want := (answers.Entry{SHA256: answers.Digest([]byte(flag)), Original: original}); set[name] != want {
		l.Errorf("the answer to %s is %+v, want %+v", name, set[name], want)
	}
}

func (l learner) hearsNothing(log string) {
	l.Helper()
	if log != "" {
		l.Errorf("want silence, got:\n%s", log)
	}
}

const (
	toyNotebook = "01-toy.ipynb"
	toyCapture  = "captures/toy.txt"
	oursContent = "flag{toy}\n1\n"
)

var (
	toy     = lessontest.New("toy")
	ahead   = lessontest.New("ahead")
	contest = lessontest.WithOriginals("toy", "")
)

// revised is l in a later release, with new text and a new transmitter.
func revised(l lesson.Lesson) lesson.Lesson {
	l.Source += "\nRevised.\n"
	l.Captures = slices.Clone(l.Captures)
	l.Captures[0].Transmit = func(_ context.Context, w io.WriteSeeker, _ string, _ uint64, _ lesson.Progress) error {
		_, err := io.WriteString(w, "revised")
		return err
	}
	return l
}

func TestANewWorkspaceSpoilsNothing(t *testing.T) {
	l := newLearner(t)
	lessontest.Mentions(t, l.lab(ahead, toy), "Making captures/toy.txt")
	l.sees("01-ahead.ipynb", "02-toy.ipynb", "captures/ahead.txt", toyCapture, answers.Path)
	l.has(toyCapture, oursContent)
	l.answerIs("ahead", "flag{ahead}", false)
	l.answerIs("toy", "flag{toy}", false)
	nb, err := notebook.Read(l.path("02-toy.ipynb"))
	if err != nil || nb.Lesson != "toy" || nb.Cells[1].Count != nil || len(nb.Cells[1].Outputs) > 0 {
		t.Errorf("got %+v, %v", nb, err)
	}
	for name, content := range l.files() {
		if strings.Contains(content, toy.Message) && name != toyCapture {
			t.Errorf("%s gives the flag away", name)
		}
	}
}

func TestASecondLabChangesNothing(t *testing.T) {
	l := newLearner(t)
	l.lab(toy)
	before := l.files()
	l.hearsNothing(l.lab(toy))
	if !maps.Equal(before, l.files()) {
		t.Errorf("%q became %q", before, l.files())
	}
}

func TestMissingFilesComeBack(t *testing.T) {
	l := newLearner(t)
	l.lab(toy)
	before := l.files()
	l.remove(toyNotebook)
	l.remove("captures")
	l.lab(toy)
	for _, name := range []string{toyNotebook, toyCapture, answers.Path} {
		l.has(name, before[name])
	}
	l.write(answers.Path, "{")
	l.lab(toy)
	l.has(answers.Path, before[answers.Path])
}

func TestALostOrDamagedStateLosesNoWork(t *testing.T) {
	for _, damage := range []string{"lost", "", "{", "null", `{"version": 1, "lessons": 7}`,
		`{"version": 1, "lessons": {"toy": {"notebook": "../01-toy.ipynb"}}}`} {
		t.Run(damage, func(t *testing.T) {
			l := newLearner(t)
			l.lab(toy, ahead)
			edited := l.edit()
			l.write(toyCapture, "my recording")
			if l.write(statePath, damage); damage == "lost" {
				l.remove(privateDir)
			}
			l.lab(toy, ahead)
			l.lab(revised(toy), revised(ahead))
			l.has(toyNotebook, edited)
			l.has(toyCapture, "my recording")
			// What was untouched is known to be ours again.
			l.has("captures/ahead.txt", "revised")
			lessontest.Mentions(t, l.files()["02-ahead.ipynb"], "Revised.")
		})
	}
}

func TestANewerWorkspaceIsLeftAlone(t *testing.T) {
	l := newLearner(t)
	l.write(statePath, `{"version": 2, "lessons": ["of another shape"]}`)
	before := l.files()
	_, err := Open(t.Context(), l.dir, Options{})
	lessontest.Fails(t, err, "version 2", "update iqbook")
	if !maps.Equal(before, l.files()) {
		t.Errorf("%q became %q", before, l.files())
	}
}

// The fixture must never be regenerated: it stands for the workspaces that people have.
func TestAWorkspaceOfFormat1StillOpens(t *testing.T) {
	l := newLearner(t)
	l.must(os.CopyFS(l.dir, os.DirFS("testdata/format1")))
	edited := l.files()["02-toy.ipynb"]
	l.remove(toyCapture)
	lessontest.Mentions(t, l.lab(revised(ahead), revised(contest)), "Refreshing 01-ahead.ipynb", "Kept your edited 02-toy.ipynb")
	l.has("02-toy.ipynb", edited)
	l.has("captures/ahead.txt", "revised")
	l.has(toyCapture, lessontest.OriginalContent("toy.txt"))
	l.answerIs("toy", lessontest.OriginalFlag, true)
}

func TestAFileIsNoWorkspace(t *testing.T) {
	l := newLearner(t)
	l.write("file", "mine")
	_, err := Open(t.Context(), l.path("file"), Options{})
	lessontest.Fails(t, err, l.path("file"), "--dir")
}

// onWrite is a log that acts when it is written to.
type onWrite func()

func (f onWrite) Write(p []byte) (int, error) { f(); return len(p), nil }

func TestOpenWaitsForTheLock(t *testing.T) {
	l := newLearner(t)
	holder, err := Open(t.Context(), l.dir, Options{})
	l.must(err)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := Open(ctx, l.dir, Options{Log: onWrite(cancel)}); !errors.Is(err, context.Canceled) {
		t.Fatalf("opening a locked workspace gave %v", err)
	}
	next, err := Open(t.Context(), l.dir, Options{Log: onWrite(holder.Close)})
	l.must(err)
	next.Close()
}

func TestResetsAtOnceSetTheWorkAsideOnce(t *testing.T) {
	l := newLearner(t)
	l.lab(toy)
	edited := l.edit()
	var resets sync.WaitGroup
	for range 4 {
		resets.Go(func() { l.reset(toy) })
	}
	resets.Wait()
	l.sees(toyNotebook, "01-toy.mine.ipynb", toyCapture, answers.Path)
	l.has("01-toy.mine.ipynb", edited)
}
