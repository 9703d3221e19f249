// Package layout sorts every entry of a directory tree, and pairs the records
// with their data. Paths within a tree are relative and use slashes.
package layout

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// Own is the directory, at the top of a tree, of erskit's own files.
const Own = ".erskit"

// MapFile is a map that a walk applies unasked. Migration leaves one.
const MapFile = Own + "/map.csv"

// Suffix returns what the name of a record adds to that of its data.
func Suffix(xml bool) string {
	if xml {
		return ".ers.xml"
	}
	return ".ers"
}

var (
	// A file with one of these suffixes is a record, or else a damaged one.
	recordSuffixes = []string{".ers", ".ers.xml", ".er", ".er.xml"}
	// One with these is a record only if its content says so.
	possibleSuffixes = []string{".evr", ".evr.xml", ".xml"}
)

func cutSuffix(name string, suffixes []string) (string, bool) {
	for _, suffix := range suffixes {
		if cut := len(name) - len(suffix); cut > 0 && strings.EqualFold(name[cut:], suffix) && name[cut-1] != '/' {
			return name[:cut], true
		}
	}
	return name, false
}

// Stem is for any file: it returns name without a suffix that only records
// have, and whether it had one.
func Stem(name string) (string, bool) { return cutSuffix(name, recordSuffixes) }

// RecordStem is for a file that is known to be a record: it returns the name of
// its data, or name itself if that has no suffix that producers use.
func RecordStem(name string) string {
	stem, found := Stem(name)
	if !found {
		stem, _ = cutSuffix(name, possibleSuffixes)
	}
	return stem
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
	rel, err := below(root, path)
	return rel != "", err
}

// NearestExisting returns path if it exists, and otherwise the closest directory above it that does.
func NearestExisting(path string) string {
	for {
		if _, err := os.Stat(path); err == nil || path == filepath.Dir(path) {
			return path
		}
		path = filepath.Dir(path)
	}
}

// below returns where path lies within root, links resolved, or "" if it does not.
func below(root, path string) (string, error) {
	var resolved [2]string
	for i, p := range []string{root, path} {
		p, err := filepath.Abs(p)
		if err == nil {
			p, err = filepath.EvalSymlinks(p)
		}
		resolved[i] = p
		if err != nil {
			return "", err
		}
	}
	if rel, err := filepath.Rel(resolved[0], resolved[1]); err == nil && filepath.IsLocal(rel) {
		return filepath.ToSlash(rel), nil
	}
	return "", nil
}

// checkFile refuses anything but a regular file within root, or a link to one.
func checkFile(root, rel string) error {
	full, err := Within(root, rel)
	if err != nil {
		return err
	}
	info, err := os.Stat(full)
	if err == nil && !info.Mode().IsRegular() {
		err = fmt.Errorf("%s is not a regular file", rel)
	}
	return err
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
