package journal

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

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/disk/files"
)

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

// Journal is the journal of one shard, with an index of all journals in its
// directory, so that a job may be resumed with another number of shards.
type Journal struct {
	job     Job
	path    string
	header  header
	tag     string // of its temporary files
	lock    *os.File
	files   []*os.File // its own is last, and is open for appending
	size    int64
	resumed bool
	sample  []Entry
	earlier map[recordKey]line // only read once the run has begun
	current []line             // of this run, in order
	visited map[recordKey]bool // kept only when resumed
}

// ErrBusy reports that another process is migrating the same shard.
var ErrBusy = errors.New("another migration is writing this journal")

// Job is what a run is to do.
type Job struct {
	Source, Destination string
	To                  ers.Syntax
	Shard               layout.Shard
	CopyData            bool
	DryRun              bool
}

// Open reads the journals of the destination. Unless in a dry run, it takes the shard's own.
func Open(job Job) (_ *Journal, err error) {
	j := &Journal{
		job: job, path: filepath.Join(job.Destination, layout.Own, "journal"+fileTag(job.Shard)+".jsonl"),
		header: header{format, version, job.To, job.Shard.String(), job.CopyData},
		tag:    TempTag(job.Shard), earlier: map[recordKey]line{}, visited: map[recordKey]bool{},
	}
	defer func() {
		if err != nil {
			j.Close()
		}
	}()
	for _, path := range pathsIn(files.Disk, job.Destination) {
		if path == j.path && !job.DryRun {
			continue
		}
		if err := j.index(path, os.O_RDONLY); err != nil {
			return nil, err
		}
	}
	if job.DryRun {
		return j, nil
	}
	if err := j.take(); err != nil {
		return nil, err
	}
	return j, nil
}

// Resumed reports whether an earlier run has written to the destination.
func (j *Journal) Resumed() bool { return j.resumed }

const sampleSize = 16

// Sample returns the first few successes that earlier runs had with a source of the job's name.
func (j *Journal) Sample() []Entry { return j.sample }

func (j *Journal) take() (err error) {
	dir := filepath.Dir(j.path)
	if j.lock, err = os.OpenFile(filepath.Join(dir, "journal"+fileTag(j.job.Shard)+".lock"), os.O_RDWR|os.O_CREATE, 0o666); err != nil {
		return &atomicfile.WriteError{Path: dir, Err: err}
	}
	if atomicfile.TryLock(j.lock) {
		return &atomicfile.WriteError{Path: j.path, Err: ErrBusy}
	}
	if err := errors.Join(atomicfile.Sweep(dir, j.tag), j.noteCopying(), j.index(j.path, os.O_RDWR|os.O_CREATE)); err != nil {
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

// noteCopying replaces the header of a journal whose runs copied no data so far.
// It comes before the first copy, since the run may be killed.
func (j *Journal) noteCopying() error {
	ends, readable := readEnds(files.Disk, j.path)
	isOfThisJob := readable && ends.header.Version == version && ends.header.To == j.header.To
	if !isOfThisJob || ends.header.CopyData || !j.header.CopyData {
		return nil
	}
	staged, err := atomicfile.Options{Mode: atomicfile.Replace, Tag: j.tag}.Stage(j.path, func(w io.Writer) error {
		f, err := os.Open(j.path)
		if err != nil {
			return err
		}
		defer f.Close() //nolint:errcheck // only read
		entries := bufio.NewReader(f)
		_, _ = entries.ReadBytes('\n') // a failure comes again below
		_, err = io.Copy(w, io.MultiReader(bytes.NewReader(jsonLine(j.header)), entries))
		return err
	})
	if err != nil {
		return err
	}
	return staged.Commit()
}

func (j *Journal) own() *os.File { return j.files[len(j.files)-1] }

// index notes the last entry for each of the shard's records in one journal.
func (j *Journal) index(path string, flag int) error {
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
			found, err := parseHeader(text, j.header.To)
			if err != nil {
				return fmt.Errorf("%s: %w", path, err)
			}
			j.header.CopyData = j.header.CopyData || found.CopyData
			continue
		}
		// A line that is damaged only means that its record is done again.
		// Failures are passed over: one must not hide that an output is ours.
		var entry Entry
		if json.Unmarshal(text, &entry) == nil && entry.Output != "" && j.job.Shard.Holds(entry.Name()) {
			j.earlier[keyOf(entry.Name())] = at
			if entry.Source == j.job.Source && len(j.sample) < sampleSize {
				j.sample = append(j.sample, entry)
			}
		}
	}
}

func (j *Journal) read(at line) ([]byte, error) {
	text := make([]byte, at.length)
	_, err := j.files[at.file].ReadAt(text, at.offset)
	return text, err
}

// Lookup returns the last success that an earlier run had with the record, or nil.
func (j *Journal) Lookup(record string) *Entry {
	at, found := j.earlier[keyOf(record)]
	if !found {
		return nil
	}
	var entry Entry
	if text, err := j.read(at); err != nil || json.Unmarshal(text, &entry) != nil {
		return nil
	}
	return &entry
}

func (j *Journal) write(text []byte) error {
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

// Visit is a record that this run has dealt with.
type Visit struct {
	Record string
	// Line is from Entry.Line, or nil to keep the earlier entry.
	Line   []byte
	Failed bool
}

// Add durably writes the entries of the visits.
func (j *Journal) Add(visits ...Visit) error {
	var text bytes.Buffer
	for _, visit := range visits {
		key := keyOf(visit.Record)
		at := j.earlier[key]
		if visit.Line != nil {
			at = line{j.size + int64(text.Len()), int32(len(visit.Line)), int32(len(j.files) - 1)}
			text.Write(visit.Line)
		}
		if j.resumed {
			j.current = append(j.current, at)
			j.visited[key] = !visit.Failed
		}
	}
	if text.Len() == 0 {
		return nil
	}
	return j.write(text.Bytes())
}

// Finish adds the summary. A journal of several runs is rewritten as one run
// would have left it, after the entries of outputs that have no source now.
func (j *Journal) Finish(summary Summary) error {
	closing := jsonLine(closingLine{summary})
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

func (j *Journal) closeFiles() {
	for _, f := range j.files {
		_ = f.Close() // every write was synced
	}
	j.files = nil
}

// Close releases the journal.
func (j *Journal) Close() {
	j.closeFiles()
	if j.lock != nil {
		_ = j.lock.Close() // it holds nothing
	}
}
