package workshop

import (
	"slices"

	"github.com/iqbook/iqbook/internal/base/progress"
)

type step struct {
	lesson string
	goal   progress.Goal
}

func (s step) name() string { return s.lesson + "/" + string(s.goal) }

// isFlag tells what the register can prove from what is the workspace's own word.
func (s step) isFlag() bool { return s.goal == progress.Flag || s.goal == progress.YourTurn }

func (c challenge) step() step { return step{c.lesson.Name, c.goal} }

// steps lists all that there is to do, in order. The outline supplies the exercises and receivers, if there is word of them.
func (g *grader) steps(outline progress.Outline) (steps []step) {
	for i, l := range g.lessons {
		if outline != nil {
			for _, name := range outline[i].Exercises {
				steps = append(steps, step{l.Name, progress.Exercise(name)})
			}
		}
		if !l.Shared {
			steps = append(steps, step{l.Name, progress.Flag})
		}
		if outline != nil && outline[i].Receiver {
			steps = append(steps, step{l.Name, progress.Receiver})
		}
		if l.YourTurn != nil {
			steps = append(steps, step{l.Name, progress.YourTurn})
		}
	}
	return steps
}

func (g *grader) did(p *participant, s step) bool {
	_, done := g.reached[attainment{p, s}]
	return done
}

// skipped reports whether a person left out an exercise or a receiver, and captured a flag that follows it in its lesson.
func (g *grader) skipped(p *participant, steps []step, i int) bool {
	return !steps[i].isFlag() && !g.did(p, steps[i]) && slices.ContainsFunc(steps[i:], func(later step) bool {
		return later.lesson == steps[i].lesson && later.isFlag() && g.did(p, later)
	})
}

// standing says how a person stands and, if they are stuck, at which step.
func (g *grader) standing(p *participant, steps []step) (Standing, int) {
	if !g.started[p] && g.unread[p] {
		return Unknown, -1
	} else if !g.started[p] {
		return NotStarted, -1
	}
	start := 0 // of the furthest lesson in which they have done anything: the lessons that they passed over do not hold them up
	for _, s := range steps {
		if g.did(p, s) {
			start = slices.IndexFunc(steps, func(first step) bool { return first.lesson == s.lesson })
		}
	}
	for n := range steps {
		if i := (start + n) % len(steps); !g.did(p, steps[i]) && !g.skipped(p, steps, i) {
			return Stuck, i
		}
	}
	return Finished, -1
}

// score totals one person, and adds them to the report's steps.
func (g *grader) score(p *participant, steps []step) Score {
	score := Score{Name: p.Name, Label: g.labels[p], Email: p.Email, ID: p.ID, Folder: p.path(),
		Challenges: []string{}, Receivers: []string{}, Exercises: []string{}, Skipped: []string{}, Done: []Deed{}}
	for i, s := range steps {
		when, done := g.reached[attainment{p, s}]
		if g.skipped(p, steps, i) {
			score.Skipped = append(score.Skipped, s.name())
		}
		if !done {
			continue
		}
		g.report.Steps[i].Done++
		score.Done = append(score.Done, Deed{s.lesson, string(s.goal), !s.isFlag(), when})
		switch s.goal {
		case progress.Flag:
			score.Challenges = append(score.Challenges, s.lesson)
		case progress.YourTurn:
			score.Challenges = append(score.Challenges, s.name())
		case progress.Receiver:
			score.Receivers = append(score.Receivers, s.lesson)
		default:
			score.Exercises = append(score.Exercises, s.name())
		}
	}
	var at int
	score.Solved = len(score.Challenges)
	if score.Status, at = g.standing(p, steps); at >= 0 {
		score.StuckAt = steps[at].name()
		g.report.Steps[at].Stuck = append(g.report.Steps[at].Stuck, score.Label)
	}
	return score
}
