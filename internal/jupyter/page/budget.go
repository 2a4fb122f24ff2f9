package page

import "strings"

// A cell's text is capped at what can still be read. The course's cells print under twenty lines.
const (
	mostLines = 500
	mostText  = 50_000

	tailLines = 5
	tailBytes = 1000
)

// budget is how much text a cell has shown, and the end of what it has not.
type budget struct {
	lines, bytes int
	over         bool
	hiddenLines  int
	tail         string
}

// take spends the budget on text if all of it fits, and reports whether it did.
func (b *budget) take(text string) bool {
	lines := b.lines + strings.Count(text, "\n")
	if b.over || lines > mostLines || b.bytes+len(text) > mostText {
		return false
	}
	b.lines, b.bytes = lines, b.bytes+len(text)
	return true
}

// cut returns as much of text as fits, and whether this is the first that does not.
func (b *budget) cut(text string) (shown string, justFull bool) {
	if text == "" || b.take(text) {
		return text, false
	}
	if justFull = !b.over; justFull {
		end := 0
		for lines := b.lines; end < min(len(text), mostText-b.bytes) && lines < mostLines; end++ {
			if text[end] == '\n' {
				lines++
			}
		}
		shown, text, b.over = strings.ToValidUTF8(text[:end], ""), text[end:], true
	}
	b.hiddenLines += strings.Count(text, "\n")
	b.tail += text[max(0, len(text)-tailBytes):]
	b.tail = b.tail[max(0, len(b.tail)-tailBytes):]
	return shown, justFull
}

// leftOut returns the last few lines that were not shown, and how many came before them.
func (b *budget) leftOut() (lines int, tail string) {
	last := strings.SplitAfter(strings.TrimSuffix(b.tail, "\n"), "\n")
	last = last[max(0, len(last)-tailLines):]
	return max(0, b.hiddenLines-len(last)), strings.ToValidUTF8(strings.Join(last, ""), "")
}
