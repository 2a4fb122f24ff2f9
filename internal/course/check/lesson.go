package check

import (
	"cmp"
	"context"
	"fmt"
	"os"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/base/report"
	"github.com/iqbook/iqbook/internal/course/fetch"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/course/workspace"
)

// fixedFlag starts the note on a pass that no fresh flag backs.
const fixedFlag = "The flag is only fixed, so this pass does not prove that the notebook decodes any other. "

// Options says how a lesson is checked. The zero value checks it as shipped.
type Options struct {
	Fresh     bool // send a random flag, made from Seed
	Seed      uint64
	Solutions bool   // put the solutions in place
	Originals string // the folder of original captures to use in place of ours
}

// Lesson returns the job of running l in a scratch workspace.
func Lesson(course []lesson.Lesson, l lesson.Lesson, opts Options) (Job, error) {
	fill := notebook.Blanks
	if opts.Solutions {
		fill = notebook.Solutions
	}
	nb, err := notebook.Generate(course, l, fill)
	if err != nil {
		return Job{}, err
	}
	job := Job{Name: l.Name, title: notebook.FileNames(course)[l.Name], notebook: nb}
	c := lessonCheck{title: job.title, lesson: l, solutions: opts.Solutions, course: course, signal: lesson.OurSignal(l),
		personal: FreshSignal(opts.Seed, l.Name+" "+report.YourTurn)}
	if job.Fresh = opts.Fresh && !l.Fixed; job.Fresh {
		c.signal = FreshSignal(opts.Seed, l.Name)
	}
	if opts.Originals != "" {
		if c.originals, err = fetch.FromFolder(l, opts.Originals); err != nil {
			return Job{}, err
		}
		if len(c.originals) == 0 {
			job.Note = l.Name + " has no original captures, so it runs on ours."
		}
	}
	switch {
	case l.Fixed && opts.Fresh:
		c.caveat = fixedFlag + "The walkthrough has no transmitter, so --fresh changed nothing."
	case l.Fixed:
		c.caveat = fixedFlag + "The walkthrough has no transmitter to send a fresh one."
	case l.Folder != "" && !opts.Fresh:
		c.caveat = fixedFlag + "Add --fresh to send a random one."
	}
	job.stage, job.judge = c.stage, c.judge
	return job, nil
}

type lessonCheck struct {
	title     string
	course    []lesson.Lesson
	lesson    lesson.Lesson
	solutions bool
	signal    lesson.Signal
	personal  lesson.Signal // of the "your turn" capture
	originals fetch.Files
	caveat    string // what a pass does not prove, if that needs saying
}

func (c lessonCheck) stage(ctx context.Context) (dir string, release func(), err error) {
	if dir, err = os.MkdirTemp("", "iqbook-check-"); err != nil {
		return "", nil, err
	}
	release = func() { _ = os.RemoveAll(dir) }
	w, err := workspace.Open(ctx, dir, workspace.Options{
		Course:   c.course,
		Signal:   func(lesson.Lesson) lesson.Signal { return c.signal },
		Personal: func(lesson.Lesson) lesson.Signal { return c.personal },
	})
	if err != nil {
		return dir, release, err
	}
	defer w.Close()
	if err := w.UpdateOutline(); err != nil {
		return dir, release, err
	}
	if len(c.originals) > 0 {
		return dir, release, w.InstallOriginals(ctx, c.lesson, c.originals)
	}
	return dir, release, w.UpdateCaptures(ctx, c.lesson)
}

func (c lessonCheck) judge(executed *notebook.Notebook, _ string) (flag string, notes []string, err error) {
	flag, want := c.expected()
	var submitted secrets
	for i, cell := range executed.Cells {
		cause := c.exerciseFault(cell)
		for _, s := range submissions(cell) {
			submitted = append(submitted, s)
			if s.lesson != c.lesson.Name {
				cause = fmt.Sprintf("wrong flag: it is submitted for the lesson %q, not %q", s.lesson, c.lesson.Name)
			} else if s.digest != want.digest || want.text != "" && s.text != want.text || !s.isConsistent() {
				cause = fmt.Sprintf("wrong flag: got %s, want %s", s.text, describeWanted(flag, want))
			}
		}
		if cause != "" {
			return "", nil, failAt(c.title, executed, i, cause)
		}
	}
	if submitted == nil {
		return "", nil, &Failure{Notebook: c.title, Cause: "no flag: every cell ran, and none called exercise.Submit"}
	}
	flag = cmp.Or(flag, submitted[0].text)
	if notes, err = append(submitted, c.ownFlags()...).judge(c.title, executed); c.caveat != "" {
		notes = append(notes, c.caveat)
	}
	return flag, notes, err
}

// ownFlags are those of the lesson as shipped, which it must not hold whatever this run sent.
func (c lessonCheck) ownFlags() secrets {
	if c.lesson.FlagDigest != "" {
		return secrets{{digest: c.lesson.FlagDigest}}
	}
	return secrets{secretOf(c.lesson.Message), {digest: c.lesson.AnswerTo(c.lesson.Message).SHA256}}
}

// expected owes nothing to the workspace, which the notebook could write to.
// Where it can, it gives the text too: the digest alone is there to be copied.
// A picture's flag does not stand in for it here, as only its bytes prove that they were all decoded.
func (c lessonCheck) expected() (flag string, want submission) {
	if len(c.originals) > 0 && c.lesson.OriginalsHaveAnAnswer() {
		return c.lesson.OriginalAnswer.Flag, submission{digest: c.lesson.OriginalAnswer.SHA256}
	}
	if c.signal.Message == "" { // a walkthrough's own flag
		return "", submission{digest: c.lesson.AnswerTo("").SHA256}
	}
	answer := c.lesson.Answer(c.signal.Message)
	want = submission{digest: answers.Digest(answer), text: answers.Describe(answer)}
	if want.text == string(answer) {
		return want.text, want
	}
	return c.signal.Message, want // the answer is bytes, such as a picture of the flag
}

func describeWanted(flag string, want submission) string {
	switch {
	case want.text != "":
		return want.text
	case flag == "":
		return "the flag that the walkthrough has the hash of"
	case answers.Digest([]byte(flag)) == want.digest:
		return flag
	default:
		return fmt.Sprintf("the answer that holds %s, with SHA-256 %s", flag, want.digest)
	}
}

// exerciseFault holds a solution to passing, and a blank to not passing.
func (c lessonCheck) exerciseFault(cell notebook.Cell) string {
	checked := false
	for _, o := range cell.Outputs {
		name, isVerdict := o.Report(report.Exercise)
		if !isVerdict {
			continue
		}
		checked = checked || name == cell.Exercise
		verdict, _ := o.Report(report.Verdict)
		digest, _ := o.Report(report.YourTurnDigest)
		switch of, _ := o.Report(report.Lesson); {
		case of != c.lesson.Name:
			return fmt.Sprintf("exercise %s is checked for the lesson %q, not %q", name, of, c.lesson.Name)
		case name == report.YourTurn && verdict == report.Passed && digest != answers.Digest([]byte(c.personal.Message)):
			return "your turn passes without its flag, " + c.personal.Message
		case c.solutions && verdict != report.Passed:
			return withDetail(fmt.Sprintf("the solution of exercise %s does not pass: its verdict is %q", name, verdict), displayed(cell))
		case !c.solutions && verdict == report.Passed:
			return fmt.Sprintf("exercise %s passes with its blank unsolved", name)
		}
	}
	if cell.Exercise != "" && !checked {
		return fmt.Sprintf("exercise %s was not checked: no check of that name gave a verdict", cell.Exercise)
	}
	return ""
}
