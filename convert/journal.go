package convert

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/verify"
)

// A journal is lines of JSON: a header, an entry for each record, and a
// summary once a run has ended. docs/migration.md gives the format.
const (
	journalFormat  = "erskit-migration-journal"
	journalVersion = 1
)

type journalHeader struct {
	Format  string     `json:"format"`
	Version int        `json:"version"`
	To      ers.Syntax `json:"to"`
	Shard   string     `json:"shard"`
}

type journalEntry struct {
	Record string `json:"record"`
	// RecordBytes is the name where it is not UTF-8, which JSON cannot hold.
	RecordBytes  []byte           `json:"recordBytes,omitempty"`
	Data         []string         `json:"data,omitempty"`
	SourceSHA256 string           `json:"sourceSha256,omitempty"`
	Output       string           `json:"output,omitempty"`
	OutputSHA256 string           `json:"outputSha256,omitempty"`
	Method       Method           `json:"method,omitempty"`
	ExistedAt    *time.Time       `json:"existedAt,omitempty"`
	LatestAt     time.Time        `json:"latestAt,omitzero"` // of the output's last time-stamp
	Findings     []verify.Finding `json:"findings"`
	Error        string           `json:"error,omitempty"`
}

type journalSummary struct {
	Summary Summary `json:"summary"`
}

// recordKey stands for a path, to keep the index small.
type recordKey [16]byte

func keyOf(record string) recordKey {
	sum := sha256.Sum256([]byte(record))
	return recordKey(sum[:16])
}

// line is where an entry stands.
type line struct {
	offset int64
	length int32
	file   int32
}

// journal is the journal of one shard, with an index of all journals in its
// directory, so that a job may be resumed with another number of shards.
type journal struct {
	path    string
	header  journalHeader
	tag     string // of its temporary files
	lock    *os.File
	files   []*os.File // its own is last, and is open for appending
	size    int64
	resumed bool
	earlier map[recordKey]line // only read once the run has begun
	current []line             // of this run, in order
	visited map[recordKey]bool // kept only when resumed
}

// ErrBusy reports that another process is migrating the same shard.
var ErrBusy = errors.New("another migration is writing this journal")

// openJournal reads the journals in dir. Unless readOnly, it takes the shard's own.
func openJournal(dir string, to ers.Syntax, shard Shard, readOnly bool) (_ *journal, err error) {
	j := &journal{
		path:   filepath.Join(dir, "journal"+shard.fileTag()+".jsonl"),
		header: journalHeader{journalFormat, journalVersion, to, shard.String()},
		tag:    shard.tempTag(), earlier: map[recordKey]line{}, visited: map[recordKey]bool{},
	}
	defer func() {
		if err != nil {
			j.close()
		}
	}()
	entries, _ := os.ReadDir(dir) // there is none before the first run
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		if isJournal, _ := filepath.Match("journal*.jsonl", entry.Name()); isJournal && (path != j.path || readOnly) {
			if err := j.index(path, os.O_RDONLY, shard); err != nil {
				return nil, err
			}
		}
	}
	if readOnly {
		return j, nil
	}
	if err := j.take(dir, shard); err != nil {
		return nil, err
	}
	return j, nil
}

func (j *journal) take(dir string, shard Shard) (err error) {
	if j.lock, err = os.OpenFile(filepath.Join(dir, "journal"+shard.fileTag()+".lock"), os.O_RDWR|os.O_CREATE, 0o666); err != nil {
		return &atomicfile.WriteError{Path: dir, Err: err}
	}
	if atomicfile.TryLock(j.lock) {
		return &atomicfile.WriteError{Path: j.path, Err: ErrBusy}
	}
	if err := errors.Join(atomicfile.Sweep(dir, j.tag), j.index(j.path, os.O_RDWR|os.O_CREATE, shard)); err != nil {
		return err
	}
	j.resumed = j.size > 0 || len(j.earlier) > 0
	if err := j.own().Truncate(j.size); err != nil { // drops a line that a kill cut short
		return &atomicfile.WriteError{Path: j.path, Err: err}
	}
	if j.size == 0 {
		return errors.Join(j.write(jsonLine(j.header)), atomicfile.SyncDir(dir))
	}
	return nil
}

func (j *journal) own() *os.File { return j.files[len(j.files)-1] }

// index notes the last entry for each of the shard's records in one journal.
func (j *journal) index(path string, flag int, shard Shard) error {
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a regular file", path)
	}
	f, err := os.OpenFile(path, flag, 0o666)
	if err != nil {
		return err
	}
	j.files = append(j.files, f)
	j.size = 0
	for r := bufio.NewReader(f); ; {
		text, err := r.ReadBytes('\n')
		if err == io.EOF {
			return nil
		}
		if err != nil {
			return err
		}
		at := line{j.size, int32(len(text)), int32(len(j.files) - 1)}
		j.size += int64(len(text))
		if at.offset == 0 {
			if err := j.checkHeader(text); err != nil {
				return fmt.Errorf("%s: %w", path, err)
			}
			continue
		}
		// A line that is damaged only means that its record is done again.
		// Failures are passed over: one must not hide that an output is ours.
		var entry journalEntry
		if json.Unmarshal(text, &entry) == nil && entry.Output != "" && shard.holds(entry.name()) {
			j.earlier[keyOf(entry.name())] = at
		}
	}
}

func (j *journal) checkHeader(text []byte) error {
	var header journalHeader
	switch err := json.Unmarshal(text, &header); {
	case err != nil || header.Format != journalFormat:
		return errors.New("it is not a migration journal; move it away")
	case header.Version != journalVersion:
		return fmt.Errorf("it has format version %d, and this erskit reads version %d; upgrade erskit", header.Version, journalVersion)
	case header.To != j.header.To:
		return fmt.Errorf("it is of a migration to %s; use another directory for one to %s", header.To, j.header.To)
	}
	return nil
}

func (e *journalEntry) name() string {
	if e.RecordBytes != nil {
		return string(e.RecordBytes)
	}
	return e.Record
}

func jsonLine[T journalHeader | journalEntry | journalSummary](value T) []byte {
	text, _ := json.Marshal(value) // these types always encode
	return append(text, '\n')
}

func (e journalEntry) line() []byte {
	if !utf8.ValidString(e.Record) {
		e.RecordBytes = []byte(e.Record)
	}
	return jsonLine(e)
}

func (j *journal) read(at line) ([]byte, error) {
	text := make([]byte, at.length)
	_, err := j.files[at.file].ReadAt(text, at.offset)
	return text, err
}

// lookup returns the last success that an earlier run had with the record, or nil.
func (j *journal) lookup(record string) *journalEntry {
	at, found := j.earlier[keyOf(record)]
	if !found {
		return nil
	}
	var entry journalEntry
	if text, err := j.read(at); err != nil || json.Unmarshal(text, &entry) != nil {
		return nil
	}
	return &entry
}

func (j *journal) write(text []byte) error {
	_, err := j.own().WriteAt(text, j.size)
	j.size += int64(len(text))
	if err == nil {
		err = j.own().Sync()
	}
	if err != nil {
		return &atomicfile.WriteError{Path: j.path, Err: err}
	}
	return nil
}

// record durably adds the entries of the transfers. A transfer with no line keeps its earlier entry.
func (j *journal) record(transfers ...*transfer) error {
	var text bytes.Buffer
	for _, t := range transfers {
		key := keyOf(t.entry.Path)
		at := j.earlier[key]
		if t.line != nil {
			at = line{j.size + int64(text.Len()), int32(len(t.line)), int32(len(j.files) - 1)}
			text.Write(t.line)
		}
		if j.resumed {
			j.current = append(j.current, at)
			j.visited[key] = t.outcome.Err == nil
		}
	}
	if text.Len() == 0 {
		return nil
	}
	return j.write(text.Bytes())
}

// finish adds the summary. A journal of several runs is rewritten as one run
// would have left it, after the entries of outputs that have no source now.
func (j *journal) finish(summary Summary) error {
	closing := jsonLine(journalSummary{summary})
	if !j.resumed {
		return j.write(closing)
	}
	maps.DeleteFunc(j.earlier, func(key recordKey, _ line) bool { return j.visited[key] })
	orphans := slices.SortedFunc(maps.Values(j.earlier), func(a, b line) int { return int(a.offset - b.offset) })
	staged, err := atomicfile.Options{Mode: atomicfile.Replace, Tag: j.tag}.Stage(j.path, func(w io.Writer) error {
		out := bufio.NewWriter(w)
		_, _ = out.Write(jsonLine(j.header)) // Flush reports any failure
		for _, at := range append(orphans, j.current...) {
			text, err := j.read(at)
			if err != nil {
				return err
			}
			_, _ = out.Write(text)
		}
		_, _ = out.Write(closing)
		return out.Flush()
	})
	if err != nil {
		return err
	}
	j.closeFiles() // Windows does not replace a file that is open
	return staged.Commit()
}

func (j *journal) closeFiles() {
	for _, f := range j.files {
		_ = f.Close() // every write was synced
	}
	j.files = nil
}

func (j *journal) close() {
	j.closeFiles()
	if j.lock != nil {
		_ = j.lock.Close() // it holds nothing
	}
}
