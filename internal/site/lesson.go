package site

import (
	"cmp"
	"fmt"
	"html"
	"regexp"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
)

// Lesson is one executed notebook. Its page folds away whatever shows its flag.
type Lesson struct {
	lesson.Lesson
	File     string // its notebook's name
	Notebook *notebook.Notebook
	Flag     string // as it was decoded, for a walkthrough, which has no Message
}

// stem is the name of its page, less the extension.
func (l Lesson) stem() string { return strings.TrimSuffix(l.File, ".ipynb") }

var (
	proseLink  = regexp.MustCompile(`\]\((\d\d-[a-z0-9-]+)\.ipynb`)
	outputLink = regexp.MustCompile(`href="(\d\d-([a-z0-9-]+))\.ipynb"`)
)

// markdown returns the lesson in MyST, the Markdown that Sphinx reads.
func (l Lesson) markdown(offered []lesson.Lesson) string {
	var page []string
	for _, cell := range l.Notebook.Cells {
		if cell.Type == notebook.Code {
			page = append(page, l.codeCell(cell, offered))
		} else {
			page = append(page, linkToPages(cell.Source, offered))
		}
	}
	return strings.Join(page, "\n\n") + "\n"
}

func (l Lesson) codeCell(cell notebook.Cell, offered []lesson.Lesson) string {
	code, result := notebook.Fenced("go", cell.Source), ""
	for _, o := range cell.Outputs {
		result += `<div class="iqbook-box">` + linkOutputToPages(outputHTML(o), offered) + "</div>"
	}
	if result != "" {
		result = "\n\n" + notebook.Fenced("{raw} html", `<div class="iqbook-output">`+result+"</div>")
	}
	wrapped := func(blocks string) string { return "<div class=\"iqbook-cell\">\n\n" + blocks + "\n\n</div>" }
	switch flag := secret(cmp.Or(l.Message, l.Flag)); {
	case cell.Folded:
		return "<details class=\"iqbook-spoiler\"><summary>Show the checks of the exercises</summary>\n\n" + wrapped(code+result) + "\n\n</details>"
	case flag.shownIn(cell.Source):
		return folded("cell", "\n\n"+wrapped(code+result))
	case result != "" && flag.givenAwayBy(cell):
		return wrapped(code + "\n\n" + folded("result", result))
	}
	return wrapped(code + result)
}

// folded hides blocks of Markdown, each of which starts with an empty line.
func folded(what, blocks string) string {
	return fmt.Sprintf("<details class=\"iqbook-spoiler\"><summary>Show the %s, which gives the flag away</summary>%s\n\n</details>", what, blocks)
}

// linkToPages makes links to notebooks lead to pages, or nowhere if the lesson is not offered.
func linkToPages(markdown string, offered []lesson.Lesson) string {
	return proseLink.ReplaceAllString(notebook.Unlink(markdown, offered), "]($1.md")
}

// linkOutputToPages is linkToPages for HTML.
func linkOutputToPages(page string, offered []lesson.Lesson) string {
	return outputLink.ReplaceAllStringFunc(page, func(link string) string {
		parts := outputLink.FindStringSubmatch(link)
		if !slices.ContainsFunc(offered, func(l lesson.Lesson) bool { return l.Name == parts[2] }) {
			return ""
		}
		return `href="` + parts[1] + `.html"`
	})
}

func outputHTML(o notebook.Output) string {
	if page := o.Content("text/html"); page != "" {
		return page
	}
	text := html.EscapeString(cmp.Or(string(o.Text), o.Content("text/plain")))
	if png := o.Content("image/png"); png != "" {
		size, _ := o.Metadata["image/png"].(map[string]any)
		return fmt.Sprintf(`<img class="iqbook-figure" alt="%s" width="%v" src="data:image/png;base64,%s">`, text, cmp.Or[any](size["width"], ""), png)
	}
	return "<pre>" + text + "</pre>"
}
