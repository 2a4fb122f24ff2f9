package notebook

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/iqbook/iqbook/internal/base/report"
)

type fenceKind int

const (
	shownFence fenceKind = iota // stays in the prose
	cellFence
	exerciseFence
	solutionFence
)

// fence is a fenced code block of a lesson.md.
type fence struct {
	kind    fenceKind
	start   int // index of its opening line
	body    []string
	figures int
	spoiler bool
	name    string // of an exercise
}

var (
	// fenceLine captures the indent, the marks and the info.
	fenceLine    = regexp.MustCompile("^([ \t]*)(`{3,}|~{3,})([^`]*)$")
	exerciseName = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_-]*$`)
)

func (p *parser) atFence() bool {
	return p.at < len(p.lines) && fenceLine.MatchString(p.lines[p.at])
}

// takeFence reads the fence that opens on the next line.
func (p *parser) takeFence() (fence, error) {
	opening := fenceLine.FindStringSubmatch(p.lines[p.at])
	f := fence{start: p.at}
	if err := f.readInfo(strings.Fields(opening[3])); err != nil {
		return f, err
	}
	if f.kind != shownFence && opening[1] != "" {
		return f, mistake(f.start, `a cell's fence starts at the margin; for Go that is only shown, write "golang"`)
	}
	end, err := fenceEnd(p.lines, f.start)
	if err != nil {
		return f, err
	}
	f.body, p.at = p.lines[f.start+1:end], end+1
	if f.kind != shownFence && joinTrimmed(f.body) == "" {
		return f, mistake(f.start, "the fence holds no code")
	}
	return f, nil
}

// fenceEnd returns the index of the line that closes the fence which lines[start] opens.
func fenceEnd(lines []string, start int) (int, error) {
	marks := fenceLine.FindStringSubmatch(lines[start])[2]
	for at := start + 1; at < len(lines); at++ {
		line := fenceLine.FindStringSubmatch(lines[at])
		if line == nil || !strings.HasPrefix(line[2], marks) {
			continue
		}
		if !isBlank(line[3]) {
			return 0, mistake(start, "this fence is still open when another opens on line %d; close it with %s", at+1, marks)
		}
		return at, nil
	}
	return 0, mistake(start, "this fence is never closed; close it with %s", marks)
}

func (f *fence) readInfo(words []string) error {
	if len(words) == 0 || words[0] != "go" {
		return nil
	}
	f.kind = cellFence
	if f.spoiler = words[len(words)-1] == "spoiler"; f.spoiler {
		words = words[:len(words)-1]
	}
	option := strings.Join(words[1:], " ")
	key, value, _ := strings.Cut(option, "=")
	switch {
	case option == "":
	case option == "figure":
		f.figures = 1
	case option == "solution":
		f.kind = solutionFence
	case option == report.Receiver, option == report.YourTurn:
		f.kind, f.name = exerciseFence, option
	case key == "figures":
		n, err := strconv.Atoi(value)
		if err != nil || n < 1 {
			return mistake(f.start, "figures= takes a count from 1 up, not %q", value)
		}
		f.figures = n
	case key == "exercise":
		if !exerciseName.MatchString(value) || !report.IsFunction(value) {
			return mistake(f.start, "exercise= takes a name of letters, digits, - and _, not %q", value)
		}
		f.kind, f.name, f.figures = exerciseFence, value, 1
	default:
		return mistake(f.start, `unknown %q after "go"; use one of figure, figures=N, exercise=NAME, receiver, your-turn and solution`, option)
	}
	return nil
}

// Fenced returns a block of Markdown that shows body as it is, whatever that holds.
func Fenced(info, body string) string {
	marks := "```"
	for strings.Contains(body, marks) {
		marks += "`"
	}
	return marks + info + "\n" + body + "\n" + marks
}
