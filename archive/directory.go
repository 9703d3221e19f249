package archive

import (
	"context"
	"iter"

	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"
)

// Directory is a tree of records.
type Directory struct {
	Path string
	// DataRoot, if set, holds the data, in the same relative places.
	DataRoot string
	// Map, if set, names a CSV file of record,data rows.
	Map string
	// Exclude holds patterns of entries to leave out, one a line. A pattern
	// without a slash matches a name at any depth, and one with a slash a path
	// from the top, where ** stands for any number of directories.
	Exclude string
	// Shard is the part to work on. Each entry is in exactly one.
	Shard convert.Shard
}

// Kind is what an entry of a directory is. Each has exactly one.
type Kind = layout.Kind

// The kinds.
const (
	KindRecord      = layout.Record
	KindData        = layout.Data      // a record pairs with it
	KindContainer   = layout.Container // it holds records
	KindUnprotected = layout.Unprotected
	KindExcluded    = layout.Excluded
	KindNotFollowed = layout.NotFollowed // a link to a directory or out of the tree, a device, a pipe
)

// File is an entry of a directory: its Path, its Kind, the Records that pair
// with it, and the Reason why it is excluded or not followed. Its JSON form is stable.
type File = layout.File

// Entry is the path of a record, with its data. With Err it is a file that a
// walk could not use, which is reported and not worked on.
type Entry struct {
	Record string
	Data   []*ers.Object
	// Members are the files beside the data that have no record of their own,
	// and that the record covers as a group with it. A record with no Data has
	// Members only if they are the whole group.
	Members []*ers.Object
	Err     error
	// File is set by a walk. A record or a container that other records pair with
	// is their data, so changing it would end their proof.
	File File
}

func (d Directory) tree() (layout.Tree, error) {
	return layout.Open(d.Path, d.DataRoot, d.Map, d.Exclude, layout.Shard(d.Shard))
}

// Walk returns every entry of d and of its DataRoot, once and in a fixed order.
// Record is set for a record or a container, and for what has an Err. No link or
// row of the map leads outside the tree. The error is about the map or a pattern.
func (d Directory) Walk(ctx context.Context) (iter.Seq[Entry], error) {
	tree, err := d.tree()
	if err != nil {
		return nil, err
	}
	return func(yield func(Entry) bool) {
		for e := range tree.Entries(ctx) {
			if !yield(entryOf(tree, e)) {
				return
			}
		}
	}, nil
}

// Entries is Walk for the detached records alone, and for what has an Err.
func (d Directory) Entries() (iter.Seq[Entry], error) {
	all, err := d.Walk(context.Background())
	if err != nil {
		return nil, err
	}
	return func(yield func(Entry) bool) {
		for e := range all {
			if (e.File.Kind == KindRecord || e.Err != nil) && !yield(e) {
				return
			}
		}
	}, nil
}

func entryOf(tree layout.Tree, e layout.Entry) Entry {
	objects := func(names []string) (found []*ers.Object) {
		for _, rel := range names {
			found = append(found, ers.File(tree.DataPath(rel)))
		}
		return found
	}
	entry := Entry{File: tree.FileOf(e), Data: objects(e.Data), Err: e.Err}
	if e.Kind == KindRecord || e.Kind == KindContainer || e.Err != nil {
		entry.Record = entry.File.Path
	}
	if !e.Partial {
		entry.Members = objects(e.Members)
	}
	return entry
}
