// Package layout finds the records in a directory tree and pairs them with
// their data. Paths within a tree are relative and use slashes.
package layout

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// Own is the directory, at the top of a tree, of erskit's own files.
const Own = ".erskit"

// MapFile is a map that Walk applies unasked. Migration leaves one.
const MapFile = Own + "/map.csv"

// Suffix returns what the name of a record adds to that of its data.
func Suffix(xml bool) string {
	if xml {
		return ".ers.xml"
	}
	return ".ers"
}

// Stem returns name without a record's suffix, and whether it had one.
func Stem(name string) (string, bool) {
	for _, suffix := range []string{".ers", ".ers.xml", ".er", ".er.xml"} {
		if cut := len(name) - len(suffix); cut > 0 && strings.EqualFold(name[cut:], suffix) && name[cut-1] != '/' {
			return name[:cut], true
		}
	}
	return name, false
}

// Within returns the file at rel below root. It refuses a path that leads
// outside root, by ".." or by a symbolic link.
func Within(root, rel string) (string, error) {
	if !filepath.IsLocal(filepath.FromSlash(rel)) {
		return "", fmt.Errorf("%s leads outside %s: use paths relative to it", rel, root)
	}
	path := filepath.Join(root, filepath.FromSlash(rel))
	inside, err := Contains(root, path)
	if err == nil && !inside {
		err = fmt.Errorf("%s is a link that leads outside %s: copy the file in", rel, root)
	}
	return path, err
}

// Contains reports whether path is root or lies below it, links resolved. Both must exist.
func Contains(root, path string) (bool, error) {
	var resolved [2]string
	for i, p := range []string{root, path} {
		p, err := filepath.Abs(p)
		if err == nil {
			p, err = filepath.EvalSymlinks(p)
		}
		if resolved[i] = p; err != nil {
			return false, err
		}
	}
	rel, err := filepath.Rel(resolved[0], resolved[1])
	return err == nil && filepath.IsLocal(rel), nil
}

// SameFile reports whether both paths exist and name one file.
func SameFile(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}
