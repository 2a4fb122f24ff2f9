package lessons

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/base/report"
	"github.com/iqbook/iqbook/internal/course/check"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/testing/cells"
)

// These tests run the cells of each lesson.md. The tag full makes them thorough.
var thorough bool

// claims is what must hold of a lesson on every flag, beside the flag itself and "your turn".
type claims struct {
	// margin makes the work harder, to show that the method has room to spare.
	margin []cells.Edit
	// shows gives, by a piece of a cell's source, a pattern for what the prose
	// says that the cell displays. FLAG stands for the flag.
	shows map[string]string
	// shortcuts are the ways round "your turn" that must fail.
	shortcuts []cells.Shortcut
	// hard are seeds whose captures hold a rare trap.
	hard []uint64
	slow bool // one flag takes seconds
}

// noisier wraps an expression for samples in a call that adds noise.
func noisier(samples, call string) cells.Edit {
	return cells.Edit{Old: samples, New: strings.ReplaceAll(call, "SAMPLES", samples)}
}

// claimsOf is filled in by each NAME_test.go.
var claimsOf = map[string]claims{}

// seeds is how many flags are tried.
func (c claims) seeds() uint64 {
	switch {
	case c.slow && thorough:
		return 6
	case c.slow:
		return 1
	case thorough:
		return 25
	}
	return quickSeeds
}

const quickSeeds = 3

func eachLesson(t *testing.T, test func(*testing.T, lesson.Lesson)) {
	t.Parallel()
	for _, l := range All() {
		t.Run(l.Name, func(t *testing.T) {
			t.Parallel()
			test(t, l)
		})
	}
}

func build(t *testing.T, l lesson.Lesson, opts cells.Options) *cells.Program {
	t.Helper()
	p, err := cells.Build(t.Context(), t.TempDir(), All(), l, opts)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// pass stops the test unless check would pass the cells that the trial runs.
func pass(t *testing.T, p *cells.Program, trial cells.Trial) cells.Result {
	t.Helper()
	r, err := p.Run(t.Context(), trial)
	if err != nil {
		t.Fatal(err)
	}
	if r.Fault != nil {
		t.Fatalf("seed %d: %v", trial.Seed, r.Fault)
	}
	return r
}

func isExercise(c cells.Cell) bool { return c.Exercise != "" }

func TestTheCellsReadAnyFlag(t *testing.T) {
	eachLesson(t, func(t *testing.T, l lesson.Lesson) {
		claims, only := claimsOf[l.Name], []cells.Choice{cells.Flag}
		if l.YourTurn != nil {
			only = append(only, cells.Exercise(report.YourTurn))
		}
		for source := range claims.shows {
			only = append(only, cells.Containing(source))
		}
		p := build(t, l, cells.Options{Solutions: true, Edits: claims.margin})
		for _, seed := range claims.hard {
			pass(t, p, cells.Trial{Fresh: true, Seed: seed, Only: only})
		}
		for seed := range claims.seeds() {
			trial := cells.Trial{Fresh: true, Seed: seed, Only: only}
			if seed == 0 { // the other exercises do not depend on the seed
				trial.Only = append(trial.Only, isExercise)
			} else if seed >= quickSeeds && l.YourTurn != nil { // which has 20 seeds of its own
				trial.Only = slices.Delete(slices.Clone(only), 1, 2)
			}
			flag := regexp.QuoteMeta(check.FreshSignal(seed, l.Name).Message)
			for _, c := range pass(t, p, trial).Cells {
				for source, pattern := range claims.shows {
					if strings.Contains(c.Source, source) && !regexp.MustCompile(strings.ReplaceAll(pattern, "FLAG", flag)).MatchString(c.Text()) {
						t.Errorf("seed %d: lesson.md:%d should show %s, and shows:\n%s", seed, c.Line, pattern, c.Text())
					}
				}
			}
		}
	})
}

func TestTheCellsAsShippedReadOurCapturesAndLeaveEachBlankBlank(t *testing.T) {
	eachLesson(t, func(t *testing.T, l lesson.Lesson) {
		var trial cells.Trial
		if !thorough {
			trial.Only = []cells.Choice{cells.Flag, isExercise}
		}
		r := pass(t, build(t, l, cells.Options{}), trial)
		for _, c := range r.Cells {
			if isExercise(c) && r.Verdict(c.Exercise) != report.Blank {
				t.Errorf("the blank of %s is taken for an attempt:\n%s", c.Exercise, c.Text())
			}
		}
	})
}
