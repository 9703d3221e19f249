// Package layout sorts every entry of a directory tree, and pairs the records
// with their data. Paths within a tree are relative and use slashes.
package layout

import (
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
