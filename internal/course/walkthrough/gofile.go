package walkthrough

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"strconv"
	"strings"
)

const module = "github.com/iqbook/iqbook/"

// goFile is one of the optional Go files.
type goFile struct {
	syntax *ast.File
	body   string // all that follows its package clause
	line   int    // on which that starts
}

// readGo returns nil if there is no such file.
func readGo(dir, name string) (*goFile, error) {
	text, err := readOptional(dir, name)
	if text == "" {
		return nil, err
	}
	files := token.NewFileSet()
	syntax, err := parser.ParseFile(files, filepath.Join(dir, name), text, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	for _, imported := range syntax.Imports {
		path, _ := strconv.Unquote(imported.Path.Value) // it has been parsed
		if strings.Contains("/"+path+"/", "/internal/") || strings.HasPrefix(path, module) && !strings.HasPrefix(path, module+"pkg/") {
			return nil, fmt.Errorf("%s: %s is not public, and may change in any release; of iqbook, import only %spkg/…", files.Position(imported.Pos()), path, module)
		}
	}
	head, body := cutPackageClause(text)
	return &goFile{syntax: syntax, body: body, line: 1 + strings.Count(head, "\n")}, nil
}

// cutPackageClause works whatever mistakes follow the clause. With none, all is body.
func cutPackageClause(text string) (head, body string) {
	syntax, err := parser.ParseFile(token.NewFileSet(), "", text, parser.PackageClauseOnly)
	if err != nil {
		return "", text
	}
	end := syntax.Name.End() - syntax.FileStart
	return text[:end], strings.TrimPrefix(text[end:], ";")
}
