package rule_test

import (
	"os"
	"regexp"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/erskit/erskit/internal/table/rule"
)

func TestManualListsEveryCode(t *testing.T) {
	page, err := os.ReadFile("../../../docs/findings.md")
	if err != nil {
		t.Fatal(err)
	}
	want, got := map[string]rule.Effect{}, map[string]rule.Effect{}
	for _, r := range rule.All {
		want[r.Code] = r.Effect
	}
	effects := map[string]rule.Effect{"info": rule.Informs, "warning": rule.Warns, "indeterminate": rule.Doubts, "invalid": rule.Refutes}
	for _, row := range regexp.MustCompile("(?m)^\\| `([a-z-]+)` \\| (info|warning|indeterminate|invalid) \\| .{20}").FindAllSubmatch(page, -1) {
		got[string(row[1])] = effects[string(row[2])]
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
