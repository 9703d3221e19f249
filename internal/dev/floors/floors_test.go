package floors_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
)

const (
	module   = "github.com/erskit/erskit/"
	checkout = "../../.."
)

// floors reads the diagram in the architecture page: a floor on each line, from the top.
func floors(t *testing.T) (all [][]string) {
	page := string(Must(os.ReadFile(checkout + "/docs/contributing/architecture.md")))
	_, diagram, _ := strings.Cut(page, "```floors\n")
	diagram, _, _ = strings.Cut(diagram, "```")
	for line := range strings.Lines(diagram) {
		folders, _, _ := strings.Cut(line, "  ")
		all = append(all, regexp.MustCompile(`[a-z0-9/]+`).FindAllString(folders, -1))
	}
	if len(all) < 10 {
		t.Fatalf("the diagram has %d floors", len(all))
	}
	return all
}

// place returns the floor of a package, counted from the top, and the folder that it is in.
func place(t *testing.T, floors [][]string, pkg string) (int, string) {
	for i, folders := range floors {
		for _, folder := range folders {
			if pkg == folder || strings.HasPrefix(pkg, folder+"/") {
				return i, folder
			}
		}
	}
	t.Fatalf("%s is on no floor", pkg)
	return 0, ""
}

func list(t *testing.T, args ...string) string {
	listed := strings.ReplaceAll(string(peer.Run(t, checkout, "go", append([]string{"list"}, args...)...)), module, "./")
	return strings.ReplaceAll(listed, strings.TrimSuffix(module, "/"), "./erskit") // the root package
}

func TestImportsPointDown(t *testing.T) {
	floors := floors(t)
	for line := range strings.Lines(list(t, "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...")) {
		own := slices.DeleteFunc(strings.Fields(line), func(pkg string) bool { return !strings.HasPrefix(pkg, "./") })
		floor, folder := place(t, floors, own[0][2:])
		for _, imported := range own[1:] {
			if other, otherFolder := place(t, floors, imported[2:]); other <= floor && otherFolder != folder {
				t.Errorf("%s imports %s, which is not below it", own[0], imported)
			}
		}
	}
}

func TestTheCommandLinksNoDevelopmentCode(t *testing.T) {
	development := regexp.MustCompile(`(?m)^(\./internal/dev\b.*|\./conformance/internal/(generator|mutate|regenerate).*|testing|.*/(rapid|go-cmp|chromedp|testscript|digitorus)\b.*)$`)
	if linked := development.FindAllString(list(t, "-deps", "./cmd/erskit"), -1); linked != nil {
		t.Errorf("the command links %q", linked)
	}
	if strings.Contains(list(t, "-deps", "./verify"), "./internal/testtsa") {
		t.Error("the verifier links the test authority")
	}
}

func TestInternalHasFewFolders(t *testing.T) {
	if folders := Must(os.ReadDir(checkout + "/internal")); len(folders) > 12 {
		t.Errorf("it has %d", len(folders))
	}
}

// TestTheLibraryNamesNoFlag reads the strings of all code below the command.
func TestTheLibraryNamesNoFlag(t *testing.T) {
	flag := regexp.MustCompile(`(^|[\s(])--[a-z]{2}|\berskit (c14n|cms|create|verify|renew|convert|unwrap|extract|lists|migrate)\b`)
	for file := range strings.Lines(list(t, "-f", `{{range .GoFiles}}{{$.ImportPath}}/{{.}}{{"\n"}}{{end}}`, "./...")) {
		if file = strings.TrimSpace(file); file == "" || regexp.MustCompile(`^\./(cmd|internal/dev|conformance/internal)/`).MatchString(file) {
			continue
		}
		ast.Inspect(Must(parser.ParseFile(token.NewFileSet(), checkout+"/"+strings.TrimPrefix(file, "./erskit/"), nil, 0)), func(node ast.Node) bool {
			if text, ok := node.(*ast.BasicLit); ok && flag.MatchString(strings.Trim(text.Value, "\"`")) {
				t.Errorf("%s: %s", file, text.Value)
			}
			return true
		})
	}
}
