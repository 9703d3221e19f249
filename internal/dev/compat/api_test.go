package compat_test

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/erskit/erskit/internal/dev/compat"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/table/rule"
)

const module = "github.com/erskit/erskit/"

func TestExportedAPI(t *testing.T) {
	exportData := map[string]string{}
	var public []string
	for line := range strings.Lines(string(peer.Run(t, "../../..", "go", "list", "-export", "-deps", "-f", "{{.ImportPath}} {{.Name}} {{.Export}}", "./..."))) {
		fields := strings.SplitN(strings.TrimRight(line, "\r\n"), " ", 3)
		if exportData[fields[0]] = fields[2]; strings.HasPrefix(fields[0]+"/", module) && !strings.Contains(fields[0], "/internal") && fields[1] != "main" {
			public = append(public, fields[0])
		}
	}
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exportData[path]) })
	var lines []string
	for _, path := range public {
		scope := Must(packages.Import(path)).Scope()
		for _, name := range scope.Names() {
			if token.IsExported(name) {
				lines = append(lines, describe(strings.TrimPrefix(strings.TrimPrefix(path, module), "github.com/erskit/")+"."+name, scope.Lookup(name))...)
			}
		}
	}
	compat.Check(t, "testdata/api.txt", lines)
}

func describe(name string, object types.Object) []string {
	switch object := object.(type) {
	case *types.Const:
		return []string{fmt.Sprintf("%s const %s = %s", name, spell(object.Type()), object.Val().ExactString())}
	case *types.TypeName:
		return describeType(name, types.Unalias(object.Type()))
	case *types.Var:
		return []string{name + " var " + spell(object.Type())}
	}
	return []string{name + " " + spell(object.Type())}
}

// describeType gives each field and method a line, so that more may be added.
// An interface is one line: a new method would break those who implement it.
func describeType(name string, t types.Type) []string {
	lines := []string{name + " type " + spell(t.Underlying())}
	if fields, ok := t.Underlying().(*types.Struct); ok {
		lines[0] = name + " type struct"
		for i := range fields.NumFields() {
			if field := fields.Field(i); field.Exported() {
				lines = append(lines, strings.TrimSpace(fmt.Sprintf("%s.%s field %s %s", name, field.Name(), spell(field.Type()), fields.Tag(i))))
			}
		}
	}
	for method := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		receiver := "pointer"
		if types.NewMethodSet(t).Lookup(nil, method.Obj().Name()) != nil {
			receiver = "value"
		}
		if method.Obj().Exported() {
			lines = append(lines, fmt.Sprintf("%s.%s %s method %s", name, method.Obj().Name(), receiver, spell(method.Type())))
		}
	}
	return lines
}

// The names of parameters and results are no part of the promise.
var (
	parameterName = regexp.MustCompile(`(\(|, )[#\w]+ `)
	loneResult    = regexp.MustCompile(`\) \(([^,()]+)\)`)
)

func spell(t types.Type) string {
	return loneResult.ReplaceAllString(parameterName.ReplaceAllString(types.TypeString(t, (*types.Package).Name), "$1"), ") $1")
}

func TestFindingCodes(t *testing.T) {
	var codes []string
	for _, r := range rule.All {
		codes = append(codes, r.Code)
	}
	compat.Check(t, "testdata/findings.txt", codes)
}
