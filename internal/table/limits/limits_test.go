package limits_test

import (
	"errors"
	"go/ast"
	"go/constant"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/limits"
)

var units = map[string]int64{"": 1, "KiB": 1 << 10, "MiB": 1 << 20, "GiB": 1 << 30, "s": int64(time.Second), "min": int64(time.Minute)}

func TestManualListsEveryLimit(t *testing.T) {
	positions := token.NewFileSet()
	var files []*ast.File
	for _, name := range Must(filepath.Glob("*.go")) {
		if name != "read.go" && !strings.HasSuffix(name, "_test.go") {
			files = append(files, Must(parser.ParseFile(positions, name, nil, 0)))
		}
	}
	scope := Must((&types.Config{Importer: importer.Default()}).Check("limits", positions, files, nil)).Scope()
	want, got := map[string]int64{}, map[string]int64{}
	for _, name := range scope.Names() {
		if limit, ok := scope.Lookup(name).(*types.Const); ok && limit.Exported() {
			want[name], _ = constant.Int64Val(limit.Val())
		}
	}
	row := regexp.MustCompile("(?m)\\| ([0-9,]+) ?(\\w*) \\| `(\\w+)` \\|$")
	pages := string(Must(os.ReadFile("../../../docs/limits.md"))) + string(Must(os.ReadFile("../../../docs/contributing/bounds.md")))
	for _, cells := range row.FindAllStringSubmatch(pages, -1) {
		got[cells[3]] = Must(strconv.ParseInt(strings.ReplaceAll(cells[1], ",", ""), 10, 64)) * units[cells[2]]
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestReadFile(t *testing.T) {
	for _, size := range []int64{0, 1, 256<<10 - 1, 256 << 10, 256<<10 + 1, 1_000_000} {
		content := strings.Repeat("0123456789", 100_000)[:size]
		path := Write(t, t.TempDir(), "file", content)
		if got, err := limits.ReadFile(path, size); err != nil || got == nil || string(got) != content {
			t.Errorf("%d bytes give %d: %v", size, len(got), err)
		}
		if _, err := limits.ReadFile(path, size-1); !errors.As(err, new(*limits.Error)) {
			t.Errorf("%d bytes, one too many: %v", size, err)
		}
	}
	if _, err := limits.ReadFile(t.TempDir(), 10); err == nil {
		t.Error("a directory was read")
	}
}
