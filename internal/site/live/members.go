package live

import (
	"go/ast"
	"go/doc"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"strings"

	"github.com/iqbook/iqbook/internal/site/catalogue"
)

// members returns what a package exports.
func members(l listed) (map[string]catalogue.Member, error) {
	all, ours := map[string]catalogue.Member{}, strings.HasPrefix(l.ImportPath, module+"/")
	add := func(name *ast.Ident, signature string, comment *ast.CommentGroup) {
		if member := (catalogue.Member{}); name.IsExported() {
			if ours {
				member = catalogue.Member{Signature: signature, Summary: new(doc.Package).Synopsis(comment.Text())}
			}
			all[name.Name] = member
		}
	}
	for _, name := range l.GoFiles {
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(l.Dir, name), nil, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		for _, decl := range file.Decls {
			switch decl := decl.(type) {
			case *ast.FuncDecl:
				if decl.Recv == nil {
					add(decl.Name, strings.TrimPrefix(types.ExprString(decl.Type), "func"), decl.Doc)
				}
			case *ast.GenDecl:
				for _, spec := range decl.Specs {
					switch spec := spec.(type) {
					case *ast.TypeSpec:
						add(spec.Name, "", decl.Doc)
					case *ast.ValueSpec:
						for _, name := range spec.Names {
							add(name, "", decl.Doc)
						}
					}
				}
			}
		}
	}
	return all, nil
}
