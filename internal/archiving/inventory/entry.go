// Package inventory is an archive's memory of the files that it should hold. It is
// no evidence: it can add a failure or save work, and never improves a verdict.
//
// An inventory is a directory of sorted text files, which are merged as they are read.
// No file is ever changed. A writer adds one, so shards need no lock, and a kill
// leaves at worst an entry that is older than its holder.
package inventory

import (
	"bytes"
	"cmp"
	"io/fs"
	"path"
	"strings"
	"time"
)

// kind is what an entry knows its file to be.
type kind string

const (
	record    kind = "record"
	container kind = "container"
	// stamped is a container that holds only time-stamps.
	stamped kind = "stamped"
	// other is a file that was looked into and holds no evidence. It only saves work.
	other kind = "other"
	// none stands where an entry was forgotten or has moved, or an other file has gone.
	none kind = "none"
)

// key is where a file lies.
type key struct {
	// path has slashes, and starts from the top of the records, or of the data with inDataRoot.
	path       string
	inDataRoot bool
}

// compare orders keys as a walk meets them: the files of a directory, then its directories.
func (k key) compare(o key) int {
	dir, name := path.Split(k.path)
	otherDir, otherName := path.Split(o.path)
	if order := cmp.Or(compareDirs(dir, otherDir), strings.Compare(name, otherName)); order != 0 || k == o {
		return order
	}
	if k.inDataRoot {
		return 1
	}
	return -1
}

// compareDirs takes directories that are empty or end in a slash.
func compareDirs(a, b string) int {
	for a != b && a != "" && b != "" {
		first, restOfA, _ := strings.Cut(a, "/")
		second, restOfB, _ := strings.Cut(b, "/")
		if first != second {
			return strings.Compare(first, second)
		}
		a = restOfA
		b = restOfB
	}
	return cmp.Compare(len(a), len(b))
}

// state is a file as it was seen.
type state struct {
	size     int64
	modified time.Time
	// digest is its SHA-256 in hex. It is empty where the content may change.
	digest string
}

func stateOf(info fs.FileInfo) state { return state{size: info.Size(), modified: info.ModTime()} }

// isAsSeen reports whether the file need not be read again.
func (s state) isAsSeen(info fs.FileInfo) bool {
	return info.Mode().IsRegular() && s.size == info.Size() && s.modified.Equal(info.ModTime())
}

// member is a file that a holder protects outside itself.
type member struct {
	// path starts from the top of the data.
	path string
	state
	// isNamed tells that a name, the map or the container pairs it, so that every verification reads it.
	isNamed bool
}

// entry is one line.
type entry struct {
	key
	kind kind
	// revision grows where an entry must win over one with more time-stamps.
	revision int
	noted    time.Time
	state

	proves time.Time
	stamps stamps
	// due is when the holder must be renewed, if it is judged under the terms.
	due   time.Time
	terms string

	members []member
	// records are those that list the file as an unnamed member.
	records []string
	// forgotten has each day on which the user said that a loss here was meant.
	forgotten []string
	movedTo   string
}

func (e *entry) isHolder() bool {
	return e != nil && (e.kind == record || e.kind == container || e.kind == stamped)
}

// supersedes tells which of two entries for a file counts. No order of reading
// changes the answer, so writers need not know of one another.
func (e *entry) supersedes(o *entry) bool {
	order := cmp.Or(cmp.Compare(e.revision, o.revision), cmp.Compare(e.stamps.count, o.stamps.count), e.noted.Compare(o.noted))
	if order == 0 {
		order = bytes.Compare(e.appendTo(nil), o.appendTo(nil))
	}
	return order > 0
}

// successor returns a blank entry that takes the place of e, which may be nil, and keeps its past.
func (e *entry) successor(at key, k kind) entry {
	next := entry{key: at, kind: k}
	if e != nil {
		next.revision = e.revision
		next.forgotten = e.forgotten
		next.records = e.records
	}
	if e.isHolder() {
		next.revision++
	}
	return next
}
