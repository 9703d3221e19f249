package layout

import (
	"cmp"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/erskit/erskit/internal/disk/files"
)

// Names are matched whichever way their accents are composed: a tool on macOS
// writes the one form, and a tool elsewhere the other.

func isASCII(name string) bool {
	for i := range len(name) {
		if name[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// spellings returns name as it is, and then with its accents composed and decomposed.
func spellings(name string) []string {
	return slices.Compact([]string{name, norm.NFC.String(name), norm.NFD.String(name)})
}

// SpelledIn returns the spelling of rel that exists below root, or else rel.
func SpelledIn(system files.System, root, rel string) string {
	return place{system, root}.spelling(rel)
}

func (p place) spelling(rel string) string {
	if isASCII(rel) || !filepath.IsLocal(rel) {
		return rel
	}
	found := "."
	for part := range strings.SplitSeq(rel, "/") {
		names := spellings(part)
		i := slices.IndexFunc(names, func(name string) bool {
			_, err := p.system.Lstat(p.path(path.Join(found, name)))
			return err == nil
		})
		if i < 0 {
			return rel
		}
		found = path.Join(found, names[i])
	}
	return found
}

// sortKey returns what compareKeys orders a name by. For most names it is the
// name itself, which halves the memory that a large directory takes.
func sortKey(name string) string {
	if isASCII(name) {
		return name
	}
	return strings.ToLower(norm.NFC.String(name))
}

// compareKeys ignores the case of ASCII letters.
func compareKeys(a, b string) int {
	for i := range min(len(a), len(b)) {
		if a[i] != b[i] && lower(a[i]) != lower(b[i]) {
			return cmp.Compare(lower(a[i]), lower(b[i]))
		}
	}
	return cmp.Compare(len(a), len(b))
}

func lower(c byte) byte {
	if 'A' <= c && c <= 'Z' {
		c += 'a' - 'A'
	}
	return c
}
