//go:build full

package e2e

import (
	"encoding/json"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/internal/testing/module"
	"github.com/iqbook/iqbook/internal/testing/testkit"
)

// author is someone with iqbook on their PATH, in a folder outside any clone.
type author struct {
	*testing.T
	dir string
}

func newAuthor(t *testing.T) author {
	module.Uncached()
	return author{t, t.TempDir()}
}

func (a author) types(script string) outcome {
	a.Helper()
	cmd := command(a.Context(), "sh", "-e", "-c", script)
	cmd.Dir = a.dir
	cmd.Env = append(cmd.Environ(), "PATH="+filepath.Dir(binary(a.T))+string(os.PathListSeparator)+os.Getenv("PATH"))
	return finish(a.T, cmd)
}

func (a author) read(path string) string {
	a.Helper()
	if !filepath.IsAbs(path) {
		path = filepath.Join(a.dir, path)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		a.Fatal(err)
	}
	return string(data)
}

func (a author) write(name, text string) { lessontest.Write(a.T, filepath.Join(a.dir, name), text) }

// editsInLab runs `iqbook lab ./FOLDER`, and saves a new cell through JupyterLab.
func (a author) editsInLab(folder string) {
	lab := newLab(a.T, binary(a.T))
	lab.cmd.Dir, lab.cmd.Args = a.dir, []string{lab.cmd.Args[0], "lab", folder, "--no-browser", "--port", "0"}
	lab.serve(a.T)
	lessontest.Mentions(a.T, lab.address.Path+lab.stderr.String(), "lesson.ipynb", "is a program")
	var file struct {
		Type    string         `json:"type"`
		Content map[string]any `json:"content"`
	}
	const path = "/api/contents/lesson.ipynb"
	lab.api(a.T, http.MethodGet, path, &file)
	file.Content["cells"] = append(file.Content["cells"].([]any), map[string]any{"cell_type": "markdown", "id": "new", "metadata": struct{}{}, "source": "Written in Jupyter."})
	body, _ := json.Marshal(file)
	request, _ := http.NewRequestWithContext(a.Context(), http.MethodPut, "http://"+lab.address.Host+path+"?token="+lab.token(), strings.NewReader(string(body)))
	if status, answer := exchange(a.T, request); status != http.StatusOK {
		a.Fatalf("saving gave %d: %s", status, answer)
	}
	lab.await(a.T, "the edit", func() bool { return strings.Contains(a.read(folder+"/lesson.md"), "Written in Jupyter.") })
	lab.stop(a.T, syscall.SIGINT)
}

// guideBlock captures what the guide says to do with a block and to which file, or else sh; and then the block.
var guideBlock = regexp.MustCompile("(?s)(?:(Save it as|Add this to the end of) `([^`]+)`:\n\n(?:````markdown\n(.*?)````|```go\n(.*?)```)|```sh\n(.*?)```)\n")

func TestTheGuideToWalkthroughsCanBeFollowed(t *testing.T) {
	a := newAuthor(t)
	guide := a.read(filepath.Join(module.Root, "docs", "walkthroughs.md"))
	lessontest.Mentions(t, guide, "cp docs/beeps.wav") // its first block installs iqbook, which is done
	a.write("beeps.wav", a.read(filepath.Join(module.Root, "docs", "beeps.wav")))
	var said string
	for _, block := range guideBlock.FindAllStringSubmatch(guide, -1) {
		verb, file, content, script := block[1], block[2], block[3]+block[4], block[5]
		switch folder, isLab := strings.CutPrefix(script, "iqbook lab "); {
		case isLab:
			a.editsInLab(strings.TrimSpace(folder))
		case script != "":
			said += a.types(script).expect(t, 0).String()
		case verb == "Save it as":
			a.write(file, content)
		default:
			a.write(file, a.read(file)+content)
		}
	}
	lessontest.Mentions(t, said, "beeps: flag{my_first_walkthrough}", "only fixed", "is a program", "Alan Turing")
	lessontest.Mentions(t, a.read("class/participants/ada-lovelace/24-beeps.ipynb"), "checkPower(power)", "func checkPower", "source_hidden")
	if a.read("class/participants/ada-lovelace/captures/beeps.wav") == a.read("class/participants/alan-turing/captures/beeps.wav") {
		t.Error("two people have one capture")
	}
	theirs := a.types("iqbook check class/participants/ada-lovelace/24-beeps.ipynb").expect(t, 0)
	if lessontest.Mentions(t, theirs.stdout, "flag{"); strings.Contains(theirs.stdout, "my_first") {
		t.Errorf("the flag is not personal: %v", theirs)
	}
	lessontest.Mentions(t, a.types("iqbook check beeps/lesson.ipynb").expect(t, 0).stdout, "my_first")
	tracked := a.types("cd beeps && git init -q && git add . && git ls-files").expect(t, 0).stdout
	if want := ".github/workflows/check.yml .gitignore captures/beeps.wav exercises.go lesson.md transmit.go walkthrough.json"; strings.Join(strings.Fields(tracked), " ") != want {
		t.Errorf("Git would take:\n%s", tracked)
	}
	a.write("beeps/transmit.go", strings.Replace(a.read("beeps/transmit.go"), "var x []float64", "var x []flaot64", 1))
	a.types("iqbook check ./beeps --fresh").expect(t, 1, "cannot build", "transmit.go:13", "flaot64")
}

func TestARealCaptureBecomesAWalkthroughForAClass(t *testing.T) {
	const flag = "HTB{RF_H4ck1n6_1s_c00l!!!}"
	original, a := testkit.Original(t, "unknown/htb-rflag/signal.cf32"), newAuthor(t)
	a.write("signal.cf32", a.read(original))
	a.types("iqbook new rflag --capture signal.cf32 --flag '"+flag+"'; iqbook new wrong --capture signal.cf32 --flag 'HTB{not_this}'; rm signal.cf32").expect(t, 0, "Left to do")
	for name, text := range lessontest.Files(t, filepath.Join(a.dir, "rflag")) {
		if strings.Contains(text, "H4ck1n6") {
			t.Errorf("%s holds the flag", name)
		}
	}
	lessontest.Mentions(t, a.types("iqbook check ./rflag").expect(t, 0, "is a program", "only fixed").stdout, flag)
	a.types("iqbook check ./wrong").expect(t, 1, "wrong flag")

	a.types("iqbook site pages --lesson ./rflag").expect(t, 0)
	lessontest.Mentions(t, a.read("pages/24-rflag.html"), "Manchester", "<img")

	a.write("roster.txt", "Ada\nAlan\n")
	a.types("iqbook workshop new roster.txt --dir class --lesson ./rflag; rm -r rflag").expect(t, 0)
	a.types("iqbook workshop pack --dir class; iqbook unpack class/handouts/ada.zip --dir laptop; iqbook check laptop/24-rflag.ipynb").expect(t, 0)
	a.types("iqbook handin --dir laptop --out ada.zip; iqbook workshop collect ada.zip --dir class").expect(t, 0)
	grades := gradesOf(t, "--dir", filepath.Join(a.dir, "class"))
	if p := grades.Participants; len(p) != 2 || p[0].Solved != 1 || p[1].Solved != 0 {
		t.Errorf("got %+v", grades)
	}
}
