// Package compat keeps erskit's two promises under test: what programs may rely
// on stays, and what users have stored opens. See docs/compatibility.md.
package compat

import (
	"os"
	"slices"
	"strings"
	"testing"
)

// Check compares what erskit offers with the lines in the file at path. A line
// that is no longer offered is a break. With ERSKIT_RECORD set, new lines are
// added to the file; none is ever removed.
func Check(t *testing.T, path string, offered []string) {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	promised := strings.FieldsFunc(string(content), func(r rune) bool { return r == '\n' || r == '\r' })
	for _, line := range lacking(promised, offered) {
		t.Errorf("promised in %s, but gone or changed: %s", path, line)
	}
	added := lacking(offered, promised)
	if os.Getenv("ERSKIT_RECORD") != "" {
		all := slices.Compact(slices.Sorted(slices.Values(append(promised, added...))))
		if err := os.WriteFile(path, []byte(strings.Join(all, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
		return
	}
	for _, line := range added {
		t.Errorf("not in %s; if it can be promised for good, run this test with ERSKIT_RECORD=1: %s", path, line)
	}
}

func lacking(wanted, held []string) []string {
	return slices.DeleteFunc(slices.Clone(wanted), func(line string) bool { return slices.Contains(held, line) })
}
