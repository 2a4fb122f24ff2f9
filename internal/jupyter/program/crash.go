package program

import (
	"go/token"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// What Go's runtime prints, and GoNB adds to it.
var (
	crashStart = regexp.MustCompile(`(?m)^(panic: |fatal error: |runtime: |SIG[A-Z]+: |unexpected fault address)`)
	gonbNote   = regexp.MustCompile(` \x1b\[7m\[\[ Cell [^\x1b]*\x1b\[0m `)
	crashCause = regexp.MustCompile(`(?ms)^(?:panic: (?:runtime error: )?|fatal error: )(.*?)(?: \[recovered[^\]]*\])?(?:\n\[signal |\n\tpanic: |\n\n|\n?\z)`)
	waiting    = regexp.MustCompile(`(?m)^goroutine .*\[(select|chan |sync\.Wait|sleep).*\n(.+\n)*`)
	frameLines = regexp.MustCompile(`(?m)^(\S+)\(.*\)\n\t(.*):(\d+)`)
)

// CrashStart returns where, in what a program has written to standard error, a crash's report starts; or else -1.
func CrashStart(written string) int {
	if at := crashStart.FindStringIndex(written); at != nil {
		return at[0]
	}
	return -1
}

// mostCallers keeps a deep stack short. The nearest are the ones that matter.
const mostCallers = 4

const recursionAdvice = "Such recursion needs a case that returns without calling again, and each call must come nearer to it."

// Crashed explains a crash's report. If the program was made to crash, why says what for.
// mainGo is the file that GoNB made of the program.
func (p *Program) Crashed(printed, mainGo, why string) *Report {
	printed = gonbNote.ReplaceAllString(printed, "")
	kind, f := Stopped, fault{cause: why}
	if why == "" {
		kind, f.cause = Panic, "panic: "+strings.SplitN(printed, "\n", 2)[0]
		if found := crashCause.FindStringSubmatch(printed); found != nil {
			f.cause = "panic: " + strings.ReplaceAll(found[1], "\n\t", "\n")
		}
	}
	if why != "" {
		// The line of a goroutine that was only waiting is not to blame, and Go may not show the one that was at work.
		printed = waiting.ReplaceAllString(printed, "")
	}
	library, stack := p.stack(printed, mainGo)
	if len(stack) > 0 {
		f.place = stack[0].place
	}
	if again, endless := repeated(stack); endless && (why != "" || strings.Contains(f.cause, "stack overflow")) {
		f.place, f.cause = again.place, "panic: stack overflow: "+again.function+" calls itself without end"
		return p.report(Panic, f.advised(recursionAdvice))
	}
	if library != "" && why == "" {
		f = f.advised("It happened inside %s, so look at what this line gives it.", library)
	}
	shown := []place{f.place}
	for _, caller := range stack {
		if !slices.Contains(shown, caller.place) && len(shown) <= mostCallers {
			shown, f = append(shown, caller.place), f.advised("Called from %s:\n    %s", caller.from(p.cell), caller.text())
		}
	}
	if told := p.adviseReplaced(f); len(told.advice) > len(f.advice) || why != "" {
		return p.report(kind, told)
	}
	return p.report(kind, p.mentionReplaced(f))
}

// mentionReplaced tells of a name that the program uses and two cells declare, since that can fail far from either.
func (p *Program) mentionReplaced(f fault) fault {
	for _, d := range p.all {
		if name := d.names[0].text; p.taken[d] && p.byName[name] == d && p.replaced[name] != nil && p.cell.Number > 0 {
			return f.advised("It may matter that %s, from %s, is replaced in %s.", name, p.replaced[name].place().from(p.cell), d.place().from(p.cell))
		}
	}
	return f
}

// call is a step of the learner's own code.
type call struct {
	place
	function string
}

// stack returns the calls of the first goroutine that has any of the learner's,
// innermost first, and the library function that the innermost had called.
func (p *Program) stack(printed, mainGo string) (library string, stack []call) {
	for goroutine := range strings.SplitSeq(printed, "\n\n") {
		library = ""
		for _, frame := range frameLines.FindAllStringSubmatch(goroutine, -1) {
			function, ours := strings.CutPrefix(frame[1], "main.")
			number, _ := strconv.Atoi(frame[3])
			switch {
			case ours || strings.HasSuffix(frame[2], "/main_test.go"):
				if at := p.locate(mainGo, number); at.cell != nil {
					stack = append(stack, call{at, function})
				}
			case stack == nil && strings.Contains(function, "/") && !strings.HasPrefix(function, "internal/"):
				library = strings.NewReplacer("(*", "", ")", "", "[...]", "").Replace(path.Base(function))
			}
		}
		if stack != nil {
			return library, stack
		}
	}
	return "", nil
}

// repeated returns the call that fills a stack, if one does.
func repeated(stack []call) (call, bool) {
	const often = 10 // Go shows a hundred calls of a long stack
	counts := map[call]int{}
	for _, c := range stack {
		if counts[c]++; counts[c] == often {
			return c, true
		}
	}
	return call{}, false
}

// Overflowed explains a stack that a browser found too deep, which leaves no trace.
// It blames the nearest function that the cell needs and that can come to call itself.
func (p *Program) Overflowed() *Report {
	f := fault{cause: "panic: stack overflow: a function calls itself without end"}
	for _, d := range p.all {
		called := map[*declaration]bool{}
		for _, used := range d.uses {
			p.reach(p.byName[used], called)
		}
		if p.taken[d] && d.kind == token.FUNC && called[d] && !strings.Contains(d.names[0].text, ".") {
			f = fault{place: d.place(), cause: "panic: stack overflow: " + d.names[0].text + " calls itself without end"}
		}
	}
	return p.report(Panic, f.advised(recursionAdvice).advised("A browser allows only some thousands of calls at once, so write anything deeper as a loop."))
}
