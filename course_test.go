package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/docs"
	"github.com/iqbook/iqbook/internal/base/report"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/lessons"
)

// These tests hold every lesson to the shape that docs/writing-a-lesson.md describes.

func TestEveryLessonOpensAndClosesAlike(t *testing.T) {
	course := lessons.All()
	for i, l := range course {
		parts := []string{"**You will be able to**", "**It builds on**", "**It takes**"}
		if i > 0 {
			parts = append(parts, "\n## Build it yourself\n", "\n```go receiver\n", "\n## What you found\n", "\n## Your turn\n", "\n```go your-turn\n")
		} else {
			parts = append(parts, "\n## What you found\n")
		}
		parts = append(parts, "\n## Read on\n")
		if i+1 < len(course) {
			parts = append(parts, "**Next:** ", "](lesson:"+course[i+1].Name+")")
		}
		rest := l.Source
		for _, part := range parts {
			var found bool
			if _, rest, found = strings.Cut(rest, part); !found {
				t.Errorf("%s lacks %q, or has it out of order", l.Name, part)
				break
			}
		}
		if (l.YourTurn != nil) != (i > 0) || l.Solve == nil {
			t.Errorf("%s lacks a receiver or a personal capture, or is the first and has the latter", l.Name)
		}
		for _, imported := range regexp.MustCompile(`"github.com/iqbook/iqbook/([^"]*)"`).FindAllStringSubmatch(l.Source, -1) {
			if path := imported[1]; !strings.HasPrefix(path, "pkg/") && path != "lessons/"+l.Name+"/exercises" {
				t.Errorf("%s imports %s, which could do its work for it", l.Name, path)
			}
		}
		if strings.Contains(strings.ToLower(l.Source), strings.ToLower(l.Message)) {
			t.Errorf("%s holds its own flag", l.Name)
		}
	}
}

func TestEveryNotebookIsRichAndLight(t *testing.T) {
	for name, file := range notebook.FileNames(lessons.All()) {
		path := filepath.Join("notebooks", file)
		nb, err := notebook.Read(path)
		if err != nil {
			t.Fatalf("%v%s", err, regenerate)
		}
		var figures, exercises int
		var lengths []int
		for _, cell := range nb.Cells {
			if cell.Type == notebook.Code {
				lengths = append(lengths, strings.Count(cell.Source, "\n")+1)
			}
			if cell.Exercise == "" {
				figures += cell.FiguresDrawn()
			} else if report.IsFunction(cell.Exercise) {
				exercises++
			}
		}
		slices.Sort(lengths)
		stat, err := os.Stat(path)
		if err != nil {
			t.Fatal(err)
		}
		median := lengths[len(lengths)/2]
		t.Logf("%s: %d figures, %d exercises, a median cell of %d lines, %d bytes", name, figures, exercises, median, stat.Size())
		if figures < 8 || exercises < 4 || median > 10 || stat.Size() >= 1_000_000 {
			t.Errorf("%s needs at least 8 figures and 4 exercises, a median of at most 10 lines, and under 1 MB", name)
		}
	}
}

var (
	fencedCode = regexp.MustCompile("(?ms)^```.*?^```$")
	boldText   = regexp.MustCompile(`(?s)\*\*(.+?)\*\*`)
	// notATerm matches the bold labels and the names of keys and menus.
	notATerm = regexp.MustCompile(`^(You will be able to|It builds on|It takes|Things to try|Next:|.*\+.*|.*[.?!:])$`)
)

// termsIn returns what text sets in bold, in lower case and in the singular.
func termsIn(text string) (terms []string) {
	for _, match := range boldText.FindAllStringSubmatch(fencedCode.ReplaceAllString(text, ""), -1) {
		if term := strings.Join(strings.Fields(match[1]), " "); !notATerm.MatchString(term) {
			terms = append(terms, strings.TrimSuffix(strings.ToLower(term), "s"))
		}
	}
	return terms
}

// lessonLink matches a page's link to a lesson, and gives the lesson's name and its notebook.
const lessonLink = `\[([^\[\]]+)\]\(\.\./notebooks/([^)]+)\)`

func pageForLearners(t *testing.T, name string) string {
	t.Helper()
	text, err := fs.ReadFile(docs.ForLearners, name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// glossary returns the lessons that the glossary names for each term: one for each of its meanings.
func glossary(t *testing.T) map[string][]string {
	t.Helper()
	ending, taughtIn := regexp.MustCompile(lessonLink+`\n`), map[string][]string{}
	for entry := range strings.Lines(pageForLearners(t, "glossary.md")) {
		if !strings.HasPrefix(entry, "- ") {
			continue
		}
		link := ending.FindStringSubmatch(entry)
		if link == nil {
			t.Fatalf("this entry of the glossary does not end with a link to a lesson: %s", entry)
		}
		for _, term := range termsIn(entry) {
			taughtIn[term] = append(taughtIn[term], link[1])
		}
	}
	return taughtIn
}

func TestTheGlossaryHasEveryTermThatALessonDefines(t *testing.T) {
	known := glossary(t)
	for _, l := range lessons.All() {
		for _, term := range termsIn(l.Source) {
			if known[term] == nil {
				t.Errorf("%s sets %q in bold; add it to docs/glossary.md, or use italics if it is not a term", l.Name, term)
			}
		}
	}
}

func TestOnlyTheLessonThatTheGlossaryNamesSetsATermInBold(t *testing.T) {
	known := glossary(t)
	for _, l := range lessons.All() {
		for _, term := range termsIn(l.Source) {
			if known[term] != nil && !slices.Contains(known[term], l.Name) {
				t.Errorf("%s sets %q in bold, which the glossary gives to %v; use plain type, or add an entry for its other meaning", l.Name, term, known[term])
			}
		}
	}
}

func TestTheCourseUsesTheFieldsWords(t *testing.T) {
	var words []string
	for _, l := range lessons.All() {
		words = append(words, strings.Fields(fencedCode.ReplaceAllString(l.Source, ""))...)
	}
	prose := strings.Join(words, " ")
	for _, term := range []string{
		"phasor", "sampling theorem", "dBFS", "PSD", "interpolation", "group delay", "AWGN",
		"frequency offset", "samples per symbol", "EVM", "PLL", "FEC", "demodulat(e|es|ed|ing|ion)",
	} {
		if !regexp.MustCompile(`\b` + term + `\b`).MatchString(prose) {
			t.Errorf("no lesson's prose says %q", term)
		}
	}
}

func TestLinksToLessonsOpenTheLessonThatTheyName(t *testing.T) {
	files := notebook.FileNames(lessons.All())
	for _, page := range []string{"glossary.md", "what-to-try.md"} {
		for _, link := range regexp.MustCompile(lessonLink).FindAllStringSubmatch(pageForLearners(t, page), -1) {
			if files[link[1]] != link[2] {
				t.Errorf("%s: %s is not a lesson's name with its notebook", page, link[0])
			}
		}
	}
	row := regexp.MustCompile(`^\|(.* \| Lesson |[-|]+|.* \| (` + lessonLink + `,? )+)\|\n`)
	for line := range strings.Lines(pageForLearners(t, "what-to-try.md")) {
		if strings.HasPrefix(line, "|") && !row.MatchString(line) {
			t.Errorf("this row of what-to-try.md does not end with links to lessons: %s", line)
		}
	}
}

// A site carries these pages and no others of the manual, and is not built if a link leads nowhere.
func TestPagesForLearnersLinkOnlyToEachOther(t *testing.T) {
	for _, page := range []string{"glossary.md", "what-to-try.md"} {
		for _, link := range regexp.MustCompile(`\]\(([^):]+\.md)`).FindAllStringSubmatch(pageForLearners(t, page), -1) {
			if _, err := fs.Stat(docs.ForLearners, link[1]); err != nil {
				t.Errorf("%s links to %s, which a learner may not have", page, link[1])
			}
		}
	}
}

func TestLinksInTheManualLeadSomewhere(t *testing.T) {
	pages, _ := filepath.Glob("docs/*.md")
	link := regexp.MustCompile(`\]\(([^)#:]+)(#[^)]*)?\)|src="([^":]+)"`)
	for _, page := range append(pages, "README.md") {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range link.FindAllStringSubmatch(string(text), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), match[1]+match[3])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}
