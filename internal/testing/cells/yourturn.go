package cells

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/base/report"
	"github.com/iqbook/iqbook/internal/course/check"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/course/workspace"
)

// Shortcut is a way round what a "your turn" teaches, as edits to its worked solution.
type Shortcut struct {
	Name  string
	Edits []Edit
	// Pasted says that it writes in the numbers that the solution measures with
	// `scripts/cells -seed 1`. So it must pass on that seed.
	Pasted bool
}

// ProveYourTurn holds a lesson's worked "your turn" to passing on 20 seeds, and each shortcut to failing on most.
// The solution must also read what the transmitters of earlier releases made.
func ProveYourTurn(t *testing.T, course []lesson.Lesson, name string, shortcuts ...Shortcut) {
	t.Helper()
	const seeds = 20
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	if !slices.ContainsFunc(shortcuts, func(s Shortcut) bool { return s.Pasted }) {
		t.Fatal("one shortcut must be the solution with another seed's numbers written in")
	}
	l, dir := course[slices.IndexFunc(course, func(l lesson.Lesson) bool { return l.Name == name })], t.TempDir()
	w, err := workspace.Open(t.Context(), dir, workspace.Options{Course: course})
	must(err)
	defer w.Close()
	must(w.UpdateCaptures(t.Context(), l))

	routes := append([]Shortcut{{Name: "the solution"}}, shortcuts...)
	programs, passed := make([]*Program, len(routes)), make([][]uint64, len(routes))
	for i, route := range routes {
		programs[i], err = Build(t.Context(), t.TempDir(), course, l, Options{Solutions: true, Edits: route.Edits})
		must(err)
	}
	send := func(transmit lesson.Transmitter, seed uint64) (flag string) {
		signal := check.FreshSignal(seed, name+" "+report.YourTurn)
		file, err := os.Create(filepath.Join(dir, lesson.YourTurnName(*l.YourTurn)))
		must(err)
		must(errors.Join(transmit(t.Context(), file, signal.Message, signal.Seed, func(float64) {}), file.Close()))
		return signal.Message
	}
	attempt := func(p *Program) Cell {
		c := p.cells[slices.IndexFunc(p.cells, Exercise(report.YourTurn))]
		c.Outputs, err = p.runCell(t.Context(), c.Number, dir, check.DefaultTimeout)
		must(err)
		return c
	}
	for _, earlier := range l.YourTurn.Earlier {
		if flag, c := send(earlier, 1), attempt(programs[0]); !submits(c.Outputs, flag) {
			t.Errorf("the solution does not read an earlier release's capture:\n%s", c.Text())
		}
	}
	for seed := uint64(1); seed <= seeds; seed++ {
		flag := send(l.YourTurn.Transmit, seed)
		for i, p := range programs {
			if c := attempt(p); submits(c.Outputs, flag) {
				passed[i] = append(passed[i], seed)
			} else if i == 0 || routes[i].Pasted && seed == 1 {
				t.Errorf("on seed %d, %s does not submit %s:\n%s", seed, routes[i].Name, flag, c.Text())
			}
		}
	}
	for i, route := range routes {
		t.Logf("%s passes on %d of %d seeds", route.Name, len(passed[i]), seeds)
		if i > 0 && 2*len(passed[i]) >= seeds {
			t.Errorf("%s should fail on most seeds, and passes on %v", route.Name, passed[i])
		}
	}
}

func submits(outputs []notebook.Output, flag string) bool {
	return slices.ContainsFunc(outputs, func(o notebook.Output) bool {
		digest, _ := o.Report(report.YourTurnDigest)
		return digest == answers.Digest([]byte(flag))
	})
}
