package casebook

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"github.com/iqbook/iqbook/internal/system/terminal"
	"github.com/iqbook/iqbook/pkg/chain"
)

var (
	// looseEnds are what the templates leave between paragraphs.
	looseEnds = regexp.MustCompile(` *\n{2,}`)
	// tame text means nothing to Markdown, HTML or MathJax in the middle of a line, unless it is linkLike.
	tame     = regexp.MustCompile(`^[\pL\pN ,.;:%()+=/'±°…-]*$`)
	linkLike = regexp.MustCompile(`(?i):\S|www\.`)
)

// prose returns Markdown that shows text as it is, in the middle of a line.
func prose(text string) string {
	if tame.MatchString(text) && !linkLike.MatchString(text) {
		return text
	}
	return codeSpan(text)
}

// codeSpan is prose in the type of code. Entities hide the text from Markdown,
// and the element hides it from MathJax, which reads the finished page.
func codeSpan(text string) string {
	var span strings.Builder
	for _, r := range terminal.Line(text) {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(" ,-", r) || r == '.' && !linkLike.MatchString(text) {
			span.WriteRune(r)
		} else {
			fmt.Fprintf(&span, "&#%d;", r)
		}
	}
	return "<code>" + span.String() + "</code>"
}

// quoted words findings, each as a quotation.
func quoted(findings []chain.Finding) string {
	var text strings.Builder
	for _, f := range findings {
		fmt.Fprintf(&text, "\n\n> **%s:** %s. %s", prose(strings.ToUpper(f.What[:1])+f.What[1:]), prose(f.Value), prose(f.Evidence))
		if len(f.Rivals) > 0 {
			text.WriteString("\n>")
		}
		for _, rival := range f.Rivals {
			fmt.Fprintf(&text, "\n> - Rival: %s", prose(rival))
		}
	}
	return text.String() + "\n\n"
}
