package workspace

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
)

func TestARunNotebookIsLeftUntilOursChanges(t *testing.T) {
	l := newLearner(t)
	l.lab(toy)
	ran := l.run(toyNotebook)
	l.hearsNothing(l.lab(toy))
	l.has(toyNotebook, ran)
	lessontest.Mentions(t, l.lab(revised(toy)), "Refreshing "+toyNotebook)
	lessontest.Mentions(t, l.files()[toyNotebook], "Revised.")
}

func TestAnEditedNotebookIsNeverOverwritten(t *testing.T) {
	l := newLearner(t)
	l.lab(toy)
	edited := l.edit()
	l.hearsNothing(l.lab(toy))
	for range 2 {
		lessontest.Mentions(t, l.lab(revised(toy)), "ours is newer", "iqbook reset toy")
		l.has(toyNotebook, edited)
	}
}

func TestWhateverElseHasTheNameIsKept(t *testing.T) {
	for _, content := range []string{"", "not JSON", `{"nbformat": 4, "cells": [{"cell_type": "code", "source": "print(1)"}]}`} {
		l := newLearner(t)
		l.write(toyNotebook, content)
		lessontest.Mentions(t, l.lab(toy), "Kept "+toyNotebook, "iqbook reset toy")
		l.has(toyNotebook, content)
		l.reset(toy)
		l.has("01-toy.mine.ipynb", content)
	}
	l := newLearner(t)
	l.must(os.Symlink("on-an-unplugged-disk", l.path(toyNotebook)))
	l.lab(toy)
	if _, err := os.Readlink(l.path(toyNotebook)); err != nil {
		t.Errorf("the broken link was replaced: %v", err)
	}
}

func TestResetKeepsEveryEditedVersion(t *testing.T) {
	l := newLearner(t)
	l.lab(toy)
	ours := l.files()[toyNotebook]
	first := l.edit()
	lessontest.Mentions(t, l.reset(toy), "Your 01-toy.ipynb is now 01-toy.mine.ipynb")
	second := l.change(toyNotebook, "# toy", "# my notes")
	l.reset(toy)
	l.run(toyNotebook)
	l.hearsNothing(l.reset(toy))
	l.sees(toyNotebook, "01-toy.mine.ipynb", "01-toy.mine-2.ipynb", toyCapture, answers.Path)
	l.has(toyNotebook, ours)
	l.has("01-toy.mine.ipynb", first)
	l.has("01-toy.mine-2.ipynb", second)
}

func TestWorkFollowsItsLessonToANewNumber(t *testing.T) {
	for _, stateLost := range []bool{false, true} {
		l := newLearner(t)
		l.lab(toy)
		edited := l.edit()
		if stateLost {
			l.remove(statePath)
		}
		lessontest.Mentions(t, l.lab(ahead, toy), "01-toy.ipynb is now 02-toy.ipynb")
		l.sees("01-ahead.ipynb", "02-toy.ipynb", "captures/ahead.txt", toyCapture, answers.Path)
		l.has("02-toy.ipynb", edited)
	}
}

func TestRenumberingTakesNoNameThatIsInUse(t *testing.T) {
	l := newLearner(t)
	l.lab(toy)
	edited := l.edit()
	l.write("02-toy.ipynb", "something else")
	lessontest.Mentions(t, l.lab(ahead, toy), "02-toy.ipynb is taken")
	l.has(toyNotebook, edited)
	l.has("02-toy.ipynb", "something else")
	l.do([]lesson.Lesson{ahead, toy}, func(w *Workspace) error {
		if got := w.Notebook(toy); got != toyNotebook {
			t.Errorf("lab would open %s", got)
		}
		return nil
	})
	l.reset(ahead, toy)
	l.has("01-toy.mine.ipynb", edited)
	l.has("02-toy.mine.ipynb", "something else")
	lessontest.Mentions(t, l.files()["02-toy.ipynb"], "Println(1)")
}

func TestResetLeavesNoUntouchedNotebookUnderAnOldNumber(t *testing.T) {
	l := newLearner(t)
	l.lab(toy)
	if log := l.reset(ahead, toy); strings.Contains(log, "mine") {
		t.Errorf("got:\n%s", log)
	}
	l.sees("02-toy.ipynb", toyCapture, answers.Path)
}

func TestWhatALaterIqbookWroteIsLeftAlone(t *testing.T) {
	l := newLearner(t)
	l.lab(ahead, revised(toy))
	l.change(statePath, fmt.Sprintf(`"edition": %d`, Edition), fmt.Sprintf(`"edition": %d`, Edition+1))
	before := l.files()
	lessontest.Mentions(t, l.lab(toy), "A later iqbook")
	for name, content := range before {
		l.has(name, content)
	}
	l.reset(toy)
	l.has("02-toy.mine.ipynb", before["02-toy.ipynb"])
}

func TestATeachersTextSurvivesInTheFirstReleasesHandout(t *testing.T) {
	l := newLearner(t)
	l.lab(revised(toy))
	l.remove(statePath)
	given := l.files()[toyNotebook]
	nb, err := notebook.Decode([]byte(given))
	l.must(err)
	l.write(handoutPath, fmt.Sprintf(`{"version": 1, "lessons": {"toy": {"answer": "a", "notebooks": [%q]}}}`, nb.Fingerprint()))
	l.hearsNothing(l.lab(toy))
	l.has(toyNotebook, given)
}
