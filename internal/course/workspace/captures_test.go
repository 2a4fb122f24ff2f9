package workspace

import (
	"context"
	"errors"
	"io"
	"os"
	"testing"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
)

const secondCapture = "captures/toy-2.txt"

func (l learner) hasOriginals() {
	l.Helper()
	l.has(toyCapture, lessontest.OriginalContent("toy.txt"))
	l.has(secondCapture, lessontest.OriginalContent("toy-2.txt"))
	l.answerIs("toy", lessontest.OriginalFlag, true)
}

func TestAnUntouchedCaptureFollowsTheLesson(t *testing.T) {
	l := newLearner(t)
	l.lab(toy)
	l.lab(revised(toy))
	l.has(toyCapture, "revised")
	l.sees(toyNotebook, toyCapture, answers.Path)
}

func TestAPicturesFlagIsAcceptedForTheCaptureInPlace(t *testing.T) {
	l, pictured := newLearner(t), contest
	pictured.Answer, pictured.Pictured = func(message string) []byte { return []byte("\x89" + message) }, true
	pictured.OriginalAnswer.SHA256 = answers.Digest(pictured.Answer(lessontest.OriginalFlag))
	accepts := func(right, wrong string) {
		t.Helper()
		set, err := answers.Load(l.path(answers.Path))
		l.must(err)
		if e := set["toy"]; !e.Accepts(answers.Digest([]byte(right))) || !e.Accepts(answers.Digest(pictured.Answer(right))) || e.Accepts(answers.Digest([]byte(wrong))) {
			t.Errorf("%+v should accept %s and its picture, and not %s", e, right, wrong)
		}
	}
	l.lab(pictured)
	accepts(pictured.Message, lessontest.OriginalFlag)
	l.fetch(pictured)
	accepts(lessontest.OriginalFlag, pictured.Message)
}

func TestAnOriginalThatCarriesNoFlagLeavesTheAnswerOurs(t *testing.T) {
	l, sideshow := newLearner(t), contest
	sideshow.OriginalAnswer = lesson.OriginalAnswer{}
	l.fetch(sideshow)
	l.has(secondCapture, lessontest.OriginalContent("toy-2.txt"))
	l.answerIs("toy", sideshow.Message, true)
}

func TestACaptureFollowsItsAnswer(t *testing.T) {
	l := newLearner(t)
	l.lab(toy)
	rebuilt := revised(toy)
	rebuilt.Source, rebuilt.Message = toy.Source, toy.Message
	rebuilt.Answer = func(string) []byte { return []byte("the same picture, compressed another way") }
	l.lab(rebuilt)
	l.has(toyCapture, "revised")
}

func TestAChangedCaptureIsKeptByLabAndSetAsideByResetAndFetch(t *testing.T) {
	l := newLearner(t)
	l.lab(contest)
	l.write(toyCapture, "first recording")
	for _, release := range []lesson.Lesson{contest, revised(contest)} {
		lessontest.Mentions(t, l.lab(release), "Kept "+toyCapture, "iqbook reset toy")
		l.has(toyCapture, "first recording")
	}
	lessontest.Mentions(t, l.reset(contest), "is now captures/toy.mine.txt")
	l.has(toyCapture, oursContent)

	l.write(toyCapture, "second recording")
	lessontest.Mentions(t, l.fetch(contest), "is now captures/toy.mine-2.txt")
	l.hasOriginals()

	l.write(toyCapture, "an edited original")
	l.lab(contest)
	l.has(toyCapture, "an edited original")
	l.has("captures/toy.mine.txt", "first recording")
	l.has("captures/toy.mine-2.txt", "second recording")
	l.sees(toyNotebook, toyCapture, secondCapture, "captures/toy.mine.txt", "captures/toy.mine-2.txt", answers.Path)
}

// A change that keeps the size and the time shows whether the file was read.
func TestACaptureIsReadAgainOnlyBeforeItIsReplaced(t *testing.T) {
	l := newLearner(t)
	l.lab(toy)
	stat, err := os.Stat(l.path(toyCapture))
	l.must(err)
	changed := l.change(toyCapture, "toy", "TOY")
	l.must(os.Chtimes(l.path(toyCapture), stat.ModTime(), stat.ModTime()))
	l.hearsNothing(l.lab(toy))
	lessontest.Mentions(t, l.lab(revised(toy)), "Kept "+toyCapture)
	l.has(toyCapture, changed)
}

func TestOriginalsSurviveUntilReset(t *testing.T) {
	l := newLearner(t)
	l.lab(contest)
	l.hearsNothing(l.fetch(contest))
	l.hasOriginals()
	for _, lost := range []string{"nothing", toyCapture, "captures", privateDir} {
		l.remove(lost)
		l.lab(revised(contest))
		l.hasOriginals()
	}
	l.reset(contest)
	l.lab(contest)
	l.has(toyCapture, oursContent)
	l.answerIs("toy", toy.Message, false)
	l.sees(toyNotebook, toyCapture, secondCapture, answers.Path)
	if spares := Spares(l.dir, contest); len(spares) != 2 {
		t.Errorf("reset kept only %q of the originals", spares)
	}
}

func TestAnOriginalThatCannotComeBackIsExplained(t *testing.T) {
	l := newLearner(t)
	l.fetch(contest)
	l.remove(toyCapture)
	l.remove(privateDir + "/originals")
	lessontest.Mentions(t, l.lab(contest), "back on ours", "iqbook fetch toy")
	l.has(toyCapture, oursContent)
	l.has(secondCapture, lessontest.OriginalContent("toy-2.txt"))
	l.answerIs("toy", toy.Message, false)
}

func TestFetchKnowsOurCapturesWithoutTheState(t *testing.T) {
	l := newLearner(t)
	l.lab(ahead, contest)
	l.remove(statePath)
	l.fetch(contest)
	l.hasOriginals()
	l.answerIs("ahead", ahead.Message, false)
	l.sees("01-ahead.ipynb", "02-toy.ipynb", "captures/ahead.txt", toyCapture, secondCapture, answers.Path)
}

func TestAnInterruptedTransmitterLeavesNoPartialCapture(t *testing.T) {
	l := newLearner(t)
	l.lab(toy)
	broken := revised(toy)
	broken.Captures[0].Transmit = func(_ context.Context, w io.WriteSeeker, _ string, _ uint64, _ lesson.Progress) error {
		_, err := io.WriteString(w, "half")
		return errors.Join(err, context.Canceled)
	}
	l.do([]lesson.Lesson{broken}, func(w *Workspace) error {
		lessontest.Fails(t, w.Update(t.Context()), "toy.txt", "canceled")
		return nil
	})
	l.has(toyCapture, oursContent)
	l.sees(toyNotebook, toyCapture, answers.Path)

	l.write("captures/.toy.txt.draft-iqbook-0123456789abcdef", "half")
	l.lab(revised(toy))
	l.has(toyCapture, "revised")
	l.sees(toyNotebook, toyCapture, answers.Path)
}
