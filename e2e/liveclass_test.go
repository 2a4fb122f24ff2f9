//go:build full

package e2e

import (
	"path/filepath"
	"testing"

	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/internal/testing/livepage"
	"github.com/iqbook/iqbook/lessons/start"
)

// Ada has a browser and a file server, and Bob a laptop. The lesson that is added is the teacher's own.
func TestAClassWithALearnerInTheBrowser(t *testing.T) {
	class, own := classroom{t, workshopOf(t, "Ada\nBob\n", "start")}, lessontest.Walkthrough(t, "own", "flag{for_all}")
	pages := filepath.Join(t.TempDir(), "site")
	iqbook(t, "site", pages, "--lesson", "start", "--lesson", own).expect(t, 0)
	home := servePlainly(t, pages).home
	ownPage := home + filepath.Base(must(filepath.Glob(filepath.Join(pages, "*-own.html")))(t)[0])
	class.handOut()
	bob := class.laptop("bob")
	bob.unpack()
	bob.writeIn("01-start.ipynb", "by Bob")
	bob.captures("start", solved(t, bob.home, "bob", start.Lesson()))

	p, submits := openLive(t, ownPage), indexOf(t, "exercise.Submit")
	p.await("the flag to be folded", `!document.body.innerText.includes("for_all")`)
	p.runLive(0, "Flag captured: flag{for_all}")
	p.visit(home + pageOf("start"))
	p.runLive(submits, "Flag captured: "+start.Lesson().Message)
	p.give("load", bob.handIn())
	p.awaitText(button("warnings"), "is a hand-in")
	p.give("load", class.handout("ada"))
	p.awaitText(button("owner"), "Ada")
	p.awaitText(button("solved"), "0 of 5")
	p.runLive(submits, "Flag captured: "+solved(t, class.dir, "ada", start.Lesson()))
	p.try(indexOf(t, "func louder"), rightLouder, "Right on all")
	early := p.download("hand-in", "ada-handin.zip")

	class.handOut(own)
	p.visit(ownPage)
	p.awaitText(button("owner"), "Ada")
	p.give("load", class.handout("ada"))
	p.awaitText(button("notes"), "own, start")
	p.runLive(0, "Flag captured: flag{for_all}")
	p.tap(livepage.Cell(0) + `.querySelector("[aria-label^=Add]")`)
	p.await("a new cell", livepage.Cell(1))
	p.rewrite(1, "// a cell of Ada's")

	class.teacher("collect", p.download("hand-in", "ada-handin.zip"), bob.handIn(), early).expect(t, 0)
	class.received("ada", "01-start.ipynb", "dsp.Scale(x, factor)")
	class.received("ada", ".iqbook/progress/start/exercise-louder.json")
	class.received("ada", filepath.Base(must(filepath.Glob(filepath.Join(class.dir, "participants/ada/*-own.ipynb")))(t)[0]), "a cell of Ada's")
	class.received("bob", "01-start.ipynb", "by Bob")
	class.credits("ada", "start", "own")
	class.credits("bob", "start")
}
