package program

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Library is what a program can import where there is no GoNB, and so no goimports.
type Library interface {
	Has(path string) bool
	// Find returns the path of a package with this name and these members, or "".
	Find(name string, members []string) string
}

// File returns the main.go that GoNB would make of the program, and the paths that it imports.
// The report is for a program that cannot be made, and is nil otherwise.
func (p *Program) File(library Library) (mainGo string, imports []string, report *Report) {
	if report = cmp.Or(p.needsGoNB(), p.Unreadable()); report != nil {
		return "", nil, report
	}
	body := p.body()
	used := qualifiers(body)
	var head strings.Builder
	for _, d := range p.all {
		name := d.names[0].text
		_, wanted := used[name]
		if d.kind != token.IMPORT || p.byName[name] != d || !wanted && !strings.Contains(name, " ") {
			continue
		}
		path := d.importPath()
		if !library.Has(path) {
			return "", nil, p.report(CompileError, fault{place: d.place(), cause: "this page has no package " + path}.
				advised("Check its spelling. It has iqbook's packages, and the common ones of Go and gonum; `iqbook lab` has the rest."))
		}
		head.WriteString(joined(d.lines))
		imports = append(imports, path)
	}
	for _, name := range slices.Sorted(maps.Keys(used)) {
		if path := library.Find(name, used[name]); path != "" && p.byName[name] == nil {
			fmt.Fprintf(&head, "import %q\n", path)
			imports = append(imports, path)
		}
	}
	return "package main\n" + head.String() + body, imports, nil
}

// plainCommand matches those of GoNB's special lines that [Cell.split] carries out in full.
var plainCommand = regexp.MustCompile(`^(//gonb:)?(%%|%main|%exec \S+)[ \t]*$`)

// needsGoNB reports a line that only GoNB can carry out.
func (p *Program) needsGoNB() *Report {
	for i, text := range strings.Split(p.cell.Source, "\n") {
		if command.MatchString(text) && !plainCommand.MatchString(text) && !nearlyMain.MatchString(text) {
			return p.report(CompileError, fault{place: place{p.cell, i + 1}, cause: "this is a command for GoNB, which a web page does not have"}.
				advised("Here a cell holds Go, and at most one line with only %%%% on it. For GoNB's commands, use `iqbook lab`."))
		}
	}
	return nil
}

// body returns the declarations in GoNB's order, by name, which decides
// the order of init functions, and of variables that do not depend on each other.
func (p *Program) body() string {
	kept := slices.DeleteFunc(slices.Clone(p.all), func(d *declaration) bool {
		stands := slices.ContainsFunc(d.names, func(n name) bool { return n.text == "_" || p.byName[n.text] == d })
		return !p.taken[d] || !stands || d.kind == token.IMPORT
	})
	slices.SortStableFunc(kept, func(a, b *declaration) int { return cmp.Compare(a.names[0].text, b.names[0].text) })
	var body strings.Builder
	for _, d := range kept {
		lines := p.current(d)
		if n := d.names[0]; d.kind == token.FUNC && strings.HasPrefix(n.text, "init_") {
			lines[n.line].text = strings.Replace(lines[n.line].text, n.text, "init", 1)
		}
		body.WriteString(joined(lines))
	}
	if p.byName["main"] == nil {
		body.WriteString("func main() { flag.Parse() }\n")
	}
	return body.String()
}

// qualifiers returns each x of an x.Y in source that source does not declare, with its Ys.
func qualifiers(source string) map[string][]string {
	used := map[string][]string{}
	file, _, _ := parse([]line{{text: source}}) // each of its declarations has been parsed before
	for n := range ast.Preorder(file) {
		if selector, ok := n.(*ast.SelectorExpr); ok {
			//nolint:staticcheck // As in references.
			if x, ok := selector.X.(*ast.Ident); ok && x.Obj == nil {
				used[x.Name] = append(used[x.Name], selector.Sel.Name)
			}
		}
	}
	return used
}

func (d *declaration) importPath() string {
	file, _, _ := parse(d.lines)
	if len(file.Imports) == 0 {
		return ""
	}
	path, _ := strconv.Unquote(file.Imports[0].Path.Value) // specNames has done so
	return path
}

// Imported returns the path that the cells import under a name, or "".
func (p *Program) Imported(name string) string {
	if d := p.byName[name]; d != nil && d.kind == token.IMPORT {
		return d.importPath()
	}
	return ""
}
