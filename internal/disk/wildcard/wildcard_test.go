package wildcard_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/erskit/erskit/internal/disk/wildcard"
)

func TestExpand(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, path := range []string{"a.ers", "B.ERS", "[1].ers", "Ä.txt", "plain", ".erskit/map.csv", "x/1.ers", "y/1.ers", "y/2.ers"} {
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, nil, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for pattern, want := range map[string]string{
		"*.ers":    "B.ERS [1].ers a.ers",
		"?.ers":    "B.ERS a.ers",
		"[1]*":     "[1].ers",
		"ä.*":      "Ä.txt",
		"*.*":      "B.ERS [1].ers a.ers plain x y Ä.txt",
		"*/2.ers":  "y/2.ers",
		"*/*":      "x/1.ers y/1.ers y/2.ers",
		"./y/*":    "./y/1.ers ./y/2.ers",
		"*/":       "x/ y/",
		".e*/*":    ".erskit/map.csv",
		"*.none":   "*.none",
		"none/*":   "none/*",
		"[ab].ers": "[ab].ers",
	} {
		got := filepath.ToSlash(strings.Join(wildcard.Expand(pattern), " "))
		if got != want {
			t.Errorf("%s gives %s, and not %s", pattern, got, want)
		}
	}
}
