// Package journal reads and writes what a migration notes in its destination: lines
// of JSON, with a header, an entry for each record, and a summary once a run has
// ended. docs/contributing/formats.md gives the format.
package journal

import (
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"time"
	"unicode/utf8"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/table/method"
	"github.com/erskit/erskit/verify"
)

const (
	format  = "erskit-migration-journal"
	version = 1
)

type header struct {
	Format  string     `json:"format"`
	Version int        `json:"version"`
	To      ers.Syntax `json:"to"`
	Shard   string     `json:"shard"`
	// CopyData tells that some run was asked to copy the data. No later run clears it.
	CopyData bool `json:"copyData,omitempty"`
}

// Entry is what became of one record or container.
type Entry struct {
	Record string `json:"record"`
	// RecordBytes is the name where it is not UTF-8, which JSON cannot hold.
	RecordBytes []byte   `json:"recordBytes,omitempty"`
	Data        []string `json:"data,omitempty"`
	// Members are the files that a seal was found to cover besides the Data.
	Members []string `json:"members,omitempty"`
	// Source is the directory that the record came from. Early releases did not note it.
	Source       string           `json:"source,omitempty"`
	SourceSHA256 string           `json:"sourceSha256,omitempty"`
	Output       string           `json:"output,omitempty"`
	OutputSHA256 string           `json:"outputSha256,omitempty"`
	Method       method.Method    `json:"method,omitempty"`
	ExistedAt    *time.Time       `json:"existedAt,omitempty"`
	LatestAt     time.Time        `json:"latestAt,omitzero"` // of the output's last time-stamp
	Findings     []verify.Finding `json:"findings"`
	Error        string           `json:"error,omitempty"`
}

// Summary has the fields of convert.Summary.
type Summary struct {
	Records   int `json:"records"`
	Direct    int `json:"direct"`
	Carried   int `json:"carried"`
	Sealed    int `json:"sealed"`
	Restored  int `json:"restored"`
	Kept      int `json:"kept,omitempty"`
	Failed    int `json:"failed"`
	Unchanged int `json:"-"`
	Requests  int `json:"-"`
}

type closingLine struct {
	Summary Summary `json:"summary"`
}

// parseHeader reads the first line of a journal of a migration to the syntax.
func parseHeader(text []byte, to ers.Syntax) (h header, err error) {
	err = json.Unmarshal(text, &h)
	switch {
	case err != nil || h.Format != format:
		return h, errors.New("it is not a migration journal; move it away")
	case h.Version != version:
		return h, fmt.Errorf("it has format version %d, and this erskit reads version %d; upgrade erskit", h.Version, version)
	case h.To != to:
		return h, fmt.Errorf("it is of a migration to %s; use another directory for one to %s", h.To, to)
	}
	return h, nil
}

// Name returns the record's path in the source.
func (e *Entry) Name() string {
	if e.RecordBytes != nil {
		return string(e.RecordBytes)
	}
	return e.Record
}

// AsNoted returns a name as it is read back from a journal. JSON has U+FFFD for each
// byte that is not UTF-8.
func AsNoted(name string) string { return string([]rune(name)) }

// Line returns the entry as it is written.
func (e Entry) Line() []byte {
	if !utf8.ValidString(e.Record) {
		e.RecordBytes = []byte(e.Record)
	}
	return jsonLine(e)
}

func jsonLine[T header | Entry | closingLine](value T) []byte {
	text, _ := json.Marshal(value) // these types always encode
	return append(text, '\n')
}

// pathsIn returns the journals of a destination.
func pathsIn(system files.System, destination string) (paths []string) {
	dir := filepath.Join(destination, layout.Own)
	entries, _ := system.ReadDir(dir) // most trees have none
	for _, entry := range entries {
		if isJournal, _ := filepath.Match("journal*.jsonl", entry.Name()); isJournal {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	return paths
}

func fileTag(s layout.Shard) string {
	if s.Count <= 1 {
		return ""
	}
	return fmt.Sprintf("-%d-of-%d", s.Index, s.Count)
}

// TempTag marks a shard's temporary files, so that it sweeps only its own.
func TempTag(s layout.Shard) string { return "migrate" + fileTag(s) + "." }
