package licence

import (
	"path/filepath"
	"slices"
	"testing"

	. "github.com/erskit/erskit/internal/dev/fixture"
)

func TestLicencesOfPartsAndNoneAtAll(t *testing.T) {
	root := t.TempDir()
	part := []linked{{Dir: filepath.Dir(Write(t, root, "a/b/license.go", "package b"))}}
	Write(t, root, "PATENTS", "patents")
	if _, err := licencesOf(part, root); err == nil {
		t.Error("code with no licence would be passed on")
	}
	Write(t, root, "a/COPYING.txt", "terms")
	Write(t, root, "unlinked/LICENSE", "other terms")
	var got []string
	for _, text := range Must(licencesOf(part, root)) {
		got = append(got, text.Name)
	}
	if !slices.Equal(got, []string{"licenses/go/PATENTS", "licenses/go/a/COPYING.txt"}) {
		t.Error(got)
	}
}
