package layout_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/erskit/erskit/internal/archiving/layout"
)

func TestIDsBecomeSafeAndDistinctNames(t *testing.T) {
	safe := regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_+-]{0,100}$`)
	long := strings.Repeat("x", 300)
	taken := map[string]string{}
	for _, id := range []string{
		"a", "A", "a/b", "a_b", `a\b`, "a:b", "a.", "a.ers", "a.xaip.record-2", "../../a", "/etc/a", ".erskit", "-rf", "=1+1", "..", "?", "ä", "a\u0308",
		"con", "NUL", "com1", long, long + "y", "a+ca978112ca1bbdcafac2", "A+559aead08264d5795d39",
	} {
		name := layout.NameOfID(id)
		if other, isTaken := taken[strings.ToLower(name)]; isTaken || !safe.MatchString(name) || name == "con" || name == "com1" {
			t.Errorf("%q becomes %q, as %q does", id, name, other)
		}
		taken[strings.ToLower(name)] = id
	}
	// A later release must find what this one has fetched. The digest is that of sha256sum.
	for id, want := range map[string]string{"aoid-44aad496": "aoid-44aad496", "A": "A+559aead08264d5795d39"} {
		if got := layout.NameOfID(id); got != want {
			t.Errorf("%s becomes %s", id, got)
		}
	}
}
