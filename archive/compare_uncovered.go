package archive

import (
	"archive/zip"
	"bytes"
	"slices"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/guard"
)

// changedBesideRecords returns what differs between two containers although no
// record shows it, or "".
func changedBesideRecords(source, counterpart *container.Contents, sourcePath, counterpartPath string) string {
	sameRecord := func(a, b container.Record) bool {
		return a.Record != nil && b.Record != nil && bytes.Equal(a.Record.Bytes(), b.Record.Bytes())
	}
	if slices.EqualFunc(source.Records, counterpart.Records, sameRecord) {
		if guard.SameBytes(ers.File(sourcePath), ers.File(counterpartPath)) {
			return ""
		}
		return "it has the records of the source, but is not the original, byte for byte"
	}
	if source.Format != container.ASiC || len(source.Uncovered) == 0 {
		return ""
	}
	// Both have been opened within the limits on ZIP files.
	var entries [2]map[string]*ers.Object
	for i, path := range []string{sourcePath, counterpartPath} {
		parcel, err := zip.OpenReader(path)
		if err != nil {
			return "the content that no record protects cannot be compared: " + err.Error()
		}
		defer parcel.Close() //nolint:errcheck // only read
		entries[i] = map[string]*ers.Object{}
		for _, entry := range parcel.File {
			entries[i][entry.Name] = ers.Open(entry.Name, entry.Open)
		}
	}
	for _, name := range source.Uncovered {
		if ours, theirs := entries[0][name], entries[1][name]; ours != nil && (theirs == nil || !guard.SameBytes(ours, theirs)) {
			return "content that no record protects has changed: " + name
		}
	}
	return ""
}
