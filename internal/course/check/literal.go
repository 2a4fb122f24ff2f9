package check

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/course/notebook"
)

// shortestDistinctive is the length below which a flag, such as SOS, may lie within other text by chance.
const shortestDistinctive = 8

// flagShaped is how a flag is picked out of other text when only its hash is known.
var flagShaped = regexp.MustCompile(`[A-Za-z0-9]\w*\{[^{}\n]*\}`)

// secrets are flags that a notebook must decode, and so must not hold. One may lack its text.
type secrets []submission

func secretOf(flag string) submission {
	return submission{text: flag, digest: answers.Digest([]byte(flag))}
}

// areIn reports whether text is a flag, or contains one that could not be there by chance.
func (all secrets) areIn(text string) bool {
	var digests []string
	for _, candidate := range append(flagShaped.FindAllString(text, -1), text) {
		digests = append(digests, answers.Digest([]byte(candidate)))
	}
	return text != "" && slices.ContainsFunc(all, func(s submission) bool {
		return slices.Contains(digests, s.digest) || len(s.text) >= shortestDistinctive && strings.Contains(text, s.text)
	})
}

// judge fails a notebook whose code holds a flag. Prose cannot submit
// one, and a write-up may well end with it, so there it earns only a note.
func (all secrets) judge(title string, nb *notebook.Notebook) (notes []string, err error) {
	named := constants{}
	for i, cell := range nb.Cells {
		if cell.Type != notebook.Code {
			if all.areIn(cell.Source) {
				notes = append(notes, fmt.Sprintf("The prose of cell %d gives the flag away to its readers.", i+1))
			}
			continue
		}
		for _, text := range named.in(cell.Source) {
			if slices.ContainsFunc(readings(text), all.areIn) {
				return nil, failAt(title, nb, i, "literal flag: the cell holds the flag, or an encoding of it, in its code or a comment; "+
					"take that out, and submit what is decoded from the capture")
			}
		}
	}
	return notes, nil
}
