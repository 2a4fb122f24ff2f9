package exercise

import (
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/iqbook/iqbook/internal/base/chance"
	"github.com/iqbook/iqbook/internal/base/progress"
	"github.com/iqbook/iqbook/internal/base/report"
	"github.com/iqbook/iqbook/pkg/show"

	"github.com/iqbook/iqbook/internal/base/browser"
)

// Value is what an exercise's function may return.
type Value interface {
	int | float64 | complex128 | []byte | []int | []float64 | []complex128
}

// Check tests a learner's function on random inputs.
type Check[In any, Out Value] struct {
	// Lesson is the lesson's name, and Name the exercise's in its lesson.md.
	Lesson, Name string
	// Input makes one input, from random alone. It is called afresh for every
	// use, so an answer may overwrite its arguments.
	Input func(random *rand.Rand) In
	// Describe words an input for a message, such as "a period of 12". It may be nil.
	Describe func(In) string
	// Want is the right answer.
	Want func(In) Out
	// Tolerance is the largest error allowed in any value. Zero allows for rounding only.
	Tolerance float64
	// Mistakes are wrong answers that people give, most likely first.
	Mistakes []Mistake[In, Out]
	// Axes labels the figure's horizontal and vertical axes.
	Axes [2]string
}

// Mistake is a known wrong answer. A function that behaves as Does is told Say.
type Mistake[In any, Out Value] struct {
	Does func(In) Out
	Say  string
}

// Result is the outcome of a check.
type Result struct {
	Passed  bool
	Message string
}

const trials = 24

const blankMessage = "Not solved yet. Write the function and run this cell again: the figure shows the target. The lesson goes on without it."

// patience is how long an answer may take over one input.
var patience = browser.Allow(5 * time.Second)

// Run tries answer, says how it did, and draws its result beside the target.
// Whatever answer does, short of ending the program, the cell goes on.
func (c Check[In, Out]) Run(answer func(In) Out) Result {
	t := trialRun[In, Out]{Check: c}
	shown, verdict, message := t.judge(answer)
	o := outcome{c.Name, verdict, message, func() { t.draw(shown, verdict == report.Blank) }}
	if verdict == report.Passed {
		defer remember(c.Lesson, progress.Exercise(c.Name), "")
	}
	if examined != nil {
		*examined = append(*examined, o)
		return o.result()
	}
	tell(verdict, message, map[string]string{report.Lesson: c.Lesson, report.Exercise: c.Name, report.Verdict: verdict})
	tryDrawing(o.draw)
	return o.result()
}

// outcome is a verdict that is yet to be shown.
type outcome struct {
	name, verdict, message string
	draw                   func()
}

func (o outcome) result() Result {
	return Result{Passed: o.verdict == report.Passed, Message: o.message}
}

// examined gathers the outcomes of checks, in place of their being shown, while a receiver's parts are checked.
var examined *[]outcome

func examine(checks func()) (outcomes []outcome) {
	examined = &outcomes
	defer func() { examined = nil }()
	checks()
	return outcomes
}

// seedOf returns the seed of a trial. The first few are always the same, so that
// the figure holds still while the learner works. The rest cannot be learnt by heart.
func seedOf(trial, fixed int) uint64 {
	if trial < fixed {
		return uint64(trial)
	}
	return chance.Seed(trial)
}

// trialRun is a check in progress.
type trialRun[In any, Out Value] struct {
	Check[In, Out]
	seeds     []uint64
	got, want []values
}

func (t *trialRun[In, Out]) input(trial int) In {
	return t.Input(rand.New(rand.NewPCG(t.seeds[trial], 0)))
}

// judge returns the trial that is worth drawing, a report verdict, and words for the learner.
func (t *trialRun[In, Out]) judge(answer func(In) Out) (shown int, verdict, message string) {
	for trial := range trials {
		t.seeds = append(t.seeds, seedOf(trial, trials/2))
		t.want = append(t.want, valuesOf(t.Want(t.input(trial))))
	}
	for trial := range trials {
		out, trouble := attempt(answer, t.input(trial))
		if trouble != "" {
			return trial, report.Failed, t.given(trial) + "your function " + trouble
		}
		t.got = append(t.got, valuesOf(out))
	}
	for trial := range trials {
		if !t.got[trial].near(t.want[trial], t.Tolerance) {
			if t.untouched() && !written(t.Name) {
				return trial, report.Blank, blankMessage
			}
			return trial, report.Failed, t.diagnose(trial)
		}
	}
	return 0, report.Passed, fmt.Sprintf("Right on all %d random inputs.", trials)
}

// untouched reports whether the function still returns nil or 0, whatever it is given.
func (t *trialRun[In, Out]) untouched() bool {
	for _, got := range t.got {
		if len(got.list) > 0 && (!got.scalar || got.list[0] != 0) {
			return false
		}
	}
	return true
}

func (t *trialRun[In, Out]) diagnose(trial int) string {
	for _, mistake := range t.Mistakes {
		if t.behavesAs(mistake.Does) {
			return mistake.Say
		}
	}
	if got, want := t.got[trial], t.want[trial]; got.isZerosThen(want, t.Tolerance) {
		return "Your values are right, but come after a run of zeros. make with a length already holds that many: either index into it, or append to an empty slice."
	}
	if pattern := commonPattern(t.got, t.want, t.Tolerance); pattern != "" {
		return pattern
	}
	return t.given(trial) + difference(t.got[trial], t.want[trial], t.Tolerance)
}

func (t *trialRun[In, Out]) behavesAs(wrong func(In) Out) bool {
	for trial, got := range t.got {
		out, trouble := attempt(wrong, t.input(trial))
		if trouble != "" || !got.near(valuesOf(out), t.Tolerance) {
			return false
		}
	}
	return true
}

// given opens a sentence about one trial.
func (t *trialRun[In, Out]) given(trial int) string {
	if t.Describe == nil {
		return "On one input, "
	}
	return "Given " + t.Describe(t.input(trial)) + ", "
}

func (t *trialRun[In, Out]) draw(trial int, blank bool) {
	var got values
	want, across := t.want[trial], t.Axes[0]
	if trial < len(t.got) {
		got = t.got[trial]
	}
	if want.scalar {
		got, want, across = joined(t.got[:min(len(t.got), trials/2)]), joined(t.want[:trials/2]), "Random input"
	}
	if blank {
		got = values{}
	}
	drawPair(got, want, "Yours", "Target", append(rangesOf(got, want, 0), show.Axes(across, t.Axes[1])))
}
