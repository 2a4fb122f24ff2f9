package workshop

import (
	"context"
	"os"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/base/progress"
	"github.com/iqbook/iqbook/internal/class/roster"
	"github.com/iqbook/iqbook/internal/course/lesson"
)

const largestRecord = 4096

// GradeFolders grades what notebooks recorded in the participants' folders, and changes nothing.
// Any rows of answers are graded with them, so that a flag counts from either.
func GradeFolders(ctx context.Context, dir string, course []lesson.Lesson, entries ...roster.Entry) (Report, error) {
	g, err := newGrader(dir, course)
	if err != nil {
		return Report{}, err
	}
	outline, err := g.commonHandout().Outline(course)
	if err != nil {
		return Report{}, err
	}
	for _, p := range g.Participants {
		if err := ctx.Err(); err != nil {
			return Report{}, err
		}
		f, err := g.openFolder(p)
		if err != nil {
			g.note("The folder of %s was not graded: %v", g.labels[p], err)
			g.unread[p] = true
			continue
		}
		for _, trouble := range g.troubles(f, p) {
			g.note("%s", trouble)
			g.unread[p] = true
		}
		for _, l := range outline {
			g.readLesson(f, p, l)
		}
		f.close()
	}
	g.noteStrays()
	g.readAnswers(entries)
	return g.finish(outline), nil
}

func (g *grader) readLesson(f *folder, p *participant, l progress.Lesson) {
	names, problem := f.list(progress.Folder(l.Name))
	// The participant's word is taken for exercises and receivers, which earn nothing.
	claims := map[string]progress.Goal{progress.Receiver.File(): progress.Receiver}
	for _, exercise := range progress.ExercisesIn(names) {
		claims[progress.Exercise(exercise).File()] = progress.Exercise(exercise)
	}
	for _, name := range slices.Sorted(slices.Values(names)) {
		if strings.HasPrefix(name, ".") { // a draft
			continue
		}
		data, err := f.read(progress.Folder(l.Name)+"/"+name, largestRecord)
		from := origin{time: progress.TimeOf(data)}
		if goal, claimed := claims[name]; claimed {
			g.reach(p, step{l.Name, goal}, from.time)
		}
		var s progress.Submission
		if err == nil {
			s, err = progress.DecodeSubmission(name, data)
		}
		if err != nil {
			problem = err
			continue
		}
		g.started[p] = true
		known := g.credit(p, s.Proof, from) || g.creditFixed(p, s.Submitted, from)
		if flags := answers.Flags(s.Submitted); flags != nil && !known {
			g.creditText(p, flags[0], from)
		}
	}
	if problem != nil {
		g.note("Not all of %s/%s could be read: %v", p.path(), progress.Folder(l.Name), problem)
		g.unread[p] = true
	}
	if slices.Contains(g.report.Shared, l.Name) && slices.Contains(names, progress.Flag.File()) && !g.did(p, step{l.Name, progress.Flag}) {
		g.note("The workspace of %s says that the flag of %s was captured, but does not hold its text, so it was not counted. They can send it as an answer.", g.labels[p], l.Name)
	}
}

// noteStrays catches a folder that came back under another name.
func (g *grader) noteStrays() {
	entries, _ := os.ReadDir(g.path(participantsDir)) // each folder that is missing has its note
	for _, entry := range entries {
		owned := slices.ContainsFunc(g.everyone(), func(p *participant) bool { return p.Folder == entry.Name() })
		if !owned && !strings.HasPrefix(entry.Name(), ".") {
			g.note("%s/%s is no participant's folder, and was not graded.", participantsDir, entry.Name())
		}
	}
}
