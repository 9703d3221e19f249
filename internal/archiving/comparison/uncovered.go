package comparison

import (
	"archive/zip"
	"bytes"
	"slices"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/disk/files"
)

// changedBesideRecords returns what differs between two containers although no
// record shows it, or "".
func changedBesideRecords(first, second *holder.Holder) string {
	source := first.Contents()
	sameRecord := func(a, b container.Record) bool {
		return a.Record != nil && b.Record != nil && bytes.Equal(a.Record.Bytes(), b.Record.Bytes())
	}
	if slices.EqualFunc(source.Records, second.Proofs(), sameRecord) {
		if guard.SameBytes(first.File(), second.File()) {
			return ""
		}
		return "it has the records of the source, but is not the original, byte for byte"
	}
	if source.Format != container.ASiC || len(source.Uncovered) == 0 {
		return ""
	}
	// Both have been opened within the limits on ZIP files.
	var entries [2]map[string]*ers.Object
	for i, h := range []*holder.Holder{first, second} {
		var archive *zip.Reader
		file, err := files.Spooled(guard.ContentOf(h))
		if err == nil {
			defer file.Close() //nolint:errcheck // only read
			archive, err = zip.NewReader(file, file.Size())
		}
		if err != nil {
			return "the content that no record protects cannot be compared: " + err.Error()
		}
		entries[i] = map[string]*ers.Object{}
		for _, entry := range archive.File {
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
