package journal

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/disk/files"
)

// CopiedData reports whether a journal of the destination shows that a migration
// was asked to copy the data. Journals of early releases never show it.
func CopiedData(system files.System, destination string) bool {
	return slices.ContainsFunc(pathsIn(system, destination), func(path string) bool {
		ends, _ := readEnds(system, path)
		return ends.header.CopyData
	})
}

// Unfinished returns a sentence for each sign, in the journals of a destination,
// that the migration is not complete.
func Unfinished(system files.System, destination string) (signs []string) {
	jobs := map[int]*shardedJob{}
	for _, path := range pathsIn(system, destination) {
		ends, readable := readEnds(system, path)
		if !readable {
			signs = append(signs, "the migration's journal "+path+" cannot be read")
			continue
		}
		if jobs[ends.shard.Count] == nil {
			jobs[ends.shard.Count] = &shardedJob{count: ends.shard.Count, present: map[int]bool{}}
		}
		jobs[ends.shard.Count].add(path, ends)
	}
	// A job may be resumed with another number of shards, which leaves the earlier journals behind.
	var last *shardedJob
	for _, job := range jobs {
		if last == nil || job.rank().After(last.rank()) {
			last = job
		}
	}
	if last != nil {
		signs = append(signs, last.signs()...)
	}
	return signs
}

// shardedJob is the journals that have the same number of shards.
type shardedJob struct {
	count, failed int
	present       map[int]bool
	open          []string // journals with no closing line
	written       time.Time
}

func (j *shardedJob) add(path string, ends journalEnds) {
	j.present[ends.shard.Index] = true
	if ends.written.After(j.written) {
		j.written = ends.written
	}
	if ends.summary == nil {
		j.open = append(j.open, path)
	} else {
		j.failed += ends.summary.Failed
	}
}

// rank prefers a job that ended, among those whose journals were copied together.
func (j *shardedJob) rank() time.Time {
	if len(j.open) == 0 && len(j.present) == j.count {
		return j.written.Add(time.Second)
	}
	return j.written
}

func (j *shardedJob) signs() (signs []string) {
	if len(j.open) > 0 {
		sign := "the migration is unfinished: its journal " + j.open[0] + " has no closing line"
		if len(j.open) > 1 {
			sign += fmt.Sprintf(", and nor have %d more", len(j.open)-1)
		}
		signs = append(signs, sign)
	}
	if missing := layout.NameMissing(j.count, j.present); missing != "" {
		signs = append(signs, "the migration is unfinished: there is no journal of "+missing)
	}
	if j.failed > 0 {
		signs = append(signs, fmt.Sprintf("the migration is incomplete: by its journal, %d of the records failed", j.failed))
	}
	return signs
}

// journalEnds is what the first and the last line of a journal say.
type journalEnds struct {
	header  header
	shard   layout.Shard
	summary *Summary // nil if the run did not end
	written time.Time
}

// endBytes holds a header, or a closing line.
const endBytes = 4 << 10

func readEnds(system files.System, path string) (ends journalEnds, readable bool) {
	info, err := system.Lstat(path)
	if err != nil || !info.Mode().IsRegular() {
		return ends, false
	}
	f, err := system.Section(path)
	if err != nil {
		return ends, false
	}
	defer f.Close() //nolint:errcheck // only read
	if json.NewDecoder(io.NewSectionReader(f, 0, endBytes)).Decode(&ends.header) != nil || ends.header.Format != format {
		return ends, false
	}
	if ends.shard, err = layout.ParseShard(ends.header.Shard); err != nil {
		return ends, false
	}
	tail, err := io.ReadAll(io.NewSectionReader(f, max(info.Size()-endBytes, 0), endBytes))
	tail = bytes.TrimRight(tail, "\r\n")
	last := tail[bytes.LastIndexByte(tail, '\n')+1:]
	var closing closingLine
	if bytes.HasPrefix(last, []byte(`{"summary":`)) && json.Unmarshal(last, &closing) == nil {
		ends.summary = &closing.Summary
	}
	ends.written = info.ModTime()
	return ends, err == nil
}
