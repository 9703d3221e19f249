package layout

import (
	"cmp"
	"context"
	"path"
	"slices"
)

// Memory is what an inventory knows of a tree. It spares a walk the reading of
// files, and tells it of members that lie elsewhere. It serves one walk.
type Memory interface {
	// Enter is called for each directory, in the order of the walk.
	Enter(dir string)
	// Recall and MembersOf are for the files of that directory.
	Recall(rel string, inDataRoot bool) Known
	// MembersOf returns a record's members other than the named ones, and an error if one is amiss.
	MembersOf(ctx context.Context, rel string, named []string) ([]string, error)
	// HasRecord is for a record in any directory.
	HasRecord(rel string) bool
}

// Known is what a Memory says of one file.
type Known struct {
	// Kind is Record, Container, or Unprotected for any other file. It is empty if nothing is known.
	Kind Kind
	// OnlyStamps marks a Container that holds no record of its own.
	OnlyStamps bool
	// Outside is what a container protects outside itself.
	Outside []string
	// Records list the file as an unnamed member.
	Records []string
}

// recall marks the files that the Memory knows.
func (f *folder) recall() {
	f.Memory.Enter(cmp.Or(f.records.dir, f.data.dir))
	f.isRecalled = true
	for _, l := range f.listings() {
		for i := range l.files {
			file := &l.files[i]
			if file.aside == asOwn {
				continue
			}
			rel := l.rel(i)
			known := f.Memory.Recall(rel, l != f.records)
			file.known = known.Kind != "" && (!file.record || known.Kind == Record)
			file.isNotedHolder = known.Kind == Record || known.Kind == Container
			if known.OnlyStamps { // whether a record has taken over may have changed
				file.known = false
			}
			if known.Kind == Container && file.known {
				file.container = true
				f.noteOutside(l, i, known.Outside)
			}
			if l == f.data {
				f.recallRecords(rel, known.Records)
			}
		}
	}
}

func (f *folder) recallRecords(rel string, records []string) {
	for _, record := range records {
		if !slices.Contains(f.groups.records[rel], record) && !f.Exclude.Match(record) && f.CheckRecord(record) == nil {
			f.groups.records[rel] = append(f.groups.records[rel], record)
		}
	}
}

// isDataOfKnown reports whether a record that the Memory knows is named after file i.
func (f *folder) isDataOfKnown(l *listing, i int) bool {
	return l == f.data && slices.ContainsFunc(f.namedAfter(i), func(record int32) bool { return f.records.files[record].known })
}

// isKnown reports whether the Memory has the members of the record.
func (f *folder) isKnown(record string) bool {
	switch {
	case f.Memory == nil:
		return false
	case f.isRecalled && path.Dir(record) == f.records.dir:
		return f.Memory.Recall(record, false).Kind == Record
	}
	return f.Memory.HasRecord(record)
}

// newcomers returns those of the candidates that the Memory has not seen. Only they
// can be further members of a record that it knows.
func (c *candidates) newcomers() *candidates {
	fresh := c.noCandidates()
	for _, i := range c.files {
		if file := c.data.files[i]; !file.known && !file.record && c.ownRecords(i) == nil {
			fresh.files = append(fresh.files, i)
		}
	}
	return fresh
}

// isSettled reports whether the Memory has seen all in the folder, so that no group need be looked for.
func (f *folder) isSettled() bool {
	if !f.isRecalled || f.data.err != nil || len(f.mapping.rowsIn(f.data.dir)) > 0 {
		return false
	}
	for _, l := range f.listings() {
		for i, file := range l.files {
			if !file.known && file.aside != asOwn && (file.record || !f.isDataOfKnown(l, i)) {
				return false
			}
		}
	}
	return true
}

// addRecalled gives a record the members that the Memory knows.
func (f *folder) addRecalled(ctx context.Context, e *Entry) {
	members, err := f.Memory.MembersOf(ctx, e.Path, e.Data)
	e.Unread = cmp.Or(e.Unread, err)
	if len(members) > 0 {
		e.Members = slices.Compact(slices.Sorted(slices.Values(slices.Concat(e.Members, members))))
		e.Partial = false
	}
}

// recalledEntry is entry, with what the Memory adds.
func (f *folder) recalledEntry(ctx context.Context, l *listing, i int) Entry {
	e := f.entry(l, i)
	if e.Kind == Record && l.files[i].known && !f.NamesOnly {
		f.addRecalled(ctx, &e)
	}
	return e
}
