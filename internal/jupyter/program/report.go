package program

import (
	"fmt"
	"slices"
	"strings"
)

// Kind is a way in which a cell fails. It is the name of its error in a notebook.
type Kind string

// The kinds.
const (
	CompileError Kind = "compile error"
	Panic        Kind = "panic"   // or any other crash
	Stopped      Kind = "stopped" // by the learner, or for using too much
	Exit         Kind = "exit"    // with a status other than 0
)

// Report tells a learner why a cell failed.
type Report struct {
	Kind Kind
	Text string
}

// Interrupted is the report on a cell that the learner stopped.
var Interrupted = &Report{Stopped, "Interrupted."}

// Ended returns the report on a program that failed with no crash, in a way such as "exit status 1".
func Ended(how string) *Report { return &Report{Exit, "The cell ended early, with " + how + "."} }

// fault is one thing that is wrong.
type fault struct {
	place  // its cell is nil if it has none
	cause  string
	advice []string // sentences
}

func (f fault) advised(format string, args ...any) fault {
	f.advice = append(slices.Clone(f.advice), fmt.Sprintf(format, args...))
	return f
}

// report gives each fault's place and cause, its line, and any advice that has not been given.
func (p *Program) report(kind Kind, faults ...fault) *Report {
	var paragraphs, given []string
	for _, f := range faults {
		text := f.cause
		if f.cell != nil {
			text = fmt.Sprintf("In %s: %s\n    %s", f.from(p.cell), f.cause, f.text())
		} else if kind == Stopped {
			text = "This cell was " + text
		}
		if slices.Contains(given, text) {
			continue
		}
		given = append(given, text)
		for _, advice := range f.advice {
			if !slices.Contains(given, advice) {
				text, given = text+"\n"+advice, append(given, advice)
			}
		}
		paragraphs = append(paragraphs, text)
	}
	return &Report{kind, strings.Join(paragraphs, "\n\n")}
}
