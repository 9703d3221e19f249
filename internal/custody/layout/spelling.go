package layout

import (
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/text/unicode/norm"
)

// spellings returns name as it is, and then with its accents composed and
// decomposed: a map made on macOS has the one, and a disk elsewhere the other.
func spellings(name string) []string {
	return slices.Compact([]string{name, norm.NFC.String(name), norm.NFD.String(name)})
}

// take removes the record from m, and returns its data.
func (m Map) take(record string) (data []string, found bool) {
	if len(m) == 0 {
		return nil, false
	}
	for _, name := range spellings(record) {
		if data, found = m[name]; found {
			delete(m, name)
			break
		}
	}
	return data, found
}

// spelledOnDisk returns the spelling of rel that exists below root, or else rel.
func spelledOnDisk(root, rel string) string {
	if names := spellings(rel); len(names) > 1 && filepath.IsLocal(rel) {
		for _, name := range names {
			if _, err := os.Lstat(filepath.Join(root, name)); err == nil {
				return name
			}
		}
	}
	return rel
}
