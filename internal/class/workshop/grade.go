package workshop

import (
	"fmt"
	"slices"
	"time"

	"github.com/iqbook/iqbook/internal/base/progress"
	"github.com/iqbook/iqbook/internal/class/roster"
	"github.com/iqbook/iqbook/internal/course/lesson"
)

// grader judges submissions by the register alone.
type grader struct {
	*register
	lessons []lesson.Lesson
	labels  map[*participant]string
	owners  map[string]owner       // by the progress.Proof of a right submission
	shared  map[string]bool        // likewise, the answers that are no one's and earn nothing
	fixed   map[string][]challenge // by the answers.Digest of a flag that is everyone's, and counts

	reached map[attainment]time.Time // zero if no record says when
	started map[*participant]bool    // those who passed or submitted anything
	unread  map[*participant]bool    // those whose folder may hide work
	report  Report
}

type owner struct {
	*participant
	challenge challenge
	flag      string
}

type attainment struct {
	who *participant
	step
}

func newGrader(dir string, course []lesson.Lesson) (*grader, error) {
	r, err := existingRegister(dir)
	if err != nil {
		return nil, err
	}
	g := &grader{register: r, labels: r.labels(), owners: map[string]owner{}, shared: map[string]bool{}, fixed: map[string][]challenge{},
		reached: map[attainment]time.Time{}, started: map[*participant]bool{}, unread: map[*participant]bool{},
		report: Report{Shared: []string{}, Receivers: []string{}, Exercises: []string{}, Participants: []Score{}, NotStarted: []string{},
			Copied: []Finding{}, UnknownNames: []Finding{}, UnknownFlags: []Finding{}, Notes: []string{}}}
	if g.lessons, err = r.offered(course); err != nil {
		return nil, err
	}
	for _, l := range g.lessons {
		if l.Shared {
			g.shared[progress.Proof(l.Answer(l.Message))] = true
		}
	}
	for _, c := range challengesOf(g.lessons...) {
		if g.report.Challenges = append(g.report.Challenges, c.name()); c.fixed() {
			g.report.Shared = append(g.report.Shared, c.name())
			g.fixed[c.lesson.FlagDigest] = append(g.fixed[c.lesson.FlagDigest], c)
			continue
		}
		for _, p := range r.everyone() {
			o := owner{p, c, r.signal(p, c).Message}
			g.owners[progress.Proof([]byte(o.flag))] = o
			if c.goal == progress.Flag {
				for _, proof := range p.Lessons[c.lesson.Name].Proofs {
					g.owners[proof] = o
				}
			}
		}
	}
	return g, nil
}

// labels returns what a report calls each person: their name, and more only if they have a namesake.
func (r *register) labels() map[*participant]string {
	labels, count := map[*participant]string{}, map[string]int{}
	for _, p := range r.Participants {
		count[roster.Key(p.Name)]++
	}
	for _, p := range r.everyone() {
		if labels[p] = p.Name; count[roster.Key(p.Name)] > 1 || count[roster.Key(p.Name)] == 1 && slices.Contains(r.Removed, p) {
			labels[p] = p.described()
		}
	}
	return labels
}

// reach records a step, with the earliest time that is known for it.
func (g *grader) reach(p *participant, s step, when time.Time) {
	if known := g.reached[attainment{p, s}]; known.IsZero() || !when.IsZero() && when.Before(known) {
		g.reached[attainment{p, s}] = when.Truncate(time.Second)
	}
	g.started[p] = true
}

// credit counts or reports a submission, and says whether it was anyone's answer.
func (g *grader) credit(p *participant, proof string, from origin) bool {
	o, known := g.owners[proof]
	if o.participant == p {
		g.reach(p, o.challenge.step(), from.time)
	} else if known {
		g.report.Copied = including(g.report.Copied, Finding{Name: g.labels[p], Flag: o.flag, Owner: g.labels[o.participant], Challenge: o.challenge.name(), Line: from.line})
	}
	return known || g.shared[proof]
}

func (g *grader) note(format string, args ...any) {
	g.report.Notes = including(g.report.Notes, fmt.Sprintf(format, args...))
}

// finish totals the scores. The outline is nil if no folder was read.
func (g *grader) finish(outline progress.Outline) Report {
	steps := g.steps(outline)
	for _, s := range steps {
		g.report.Steps = append(g.report.Steps, Step{Lesson: s.lesson, Step: string(s.goal), Stuck: []string{}})
		if s.goal == progress.Receiver {
			g.report.Receivers = append(g.report.Receivers, s.lesson)
		} else if !s.isFlag() {
			g.report.Exercises = append(g.report.Exercises, s.name())
		}
	}
	for _, p := range g.Participants {
		score := g.score(p, steps)
		if g.report.Participants = append(g.report.Participants, score); score.Status == NotStarted {
			g.report.NotStarted = append(g.report.NotStarted, score.Label)
		}
	}
	return g.report
}
