package archive

import (
	"context"
	"iter"

	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/creation"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/disk/files"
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
	// Unread is set if the record may have a further member, which could not be read.
	// It then gets no hash-tree renewal and no seal.
	Unread error
	Err    error
	// File is set by a walk. A record or a container that other records pair with
	// is their data, so changing it would end their proof.
	File File
}

func (d Directory) tree() (layout.Tree, error) {
	return layout.Open(files.Disk, d.Path, d.DataRoot, d.Map, d.Exclude, layout.Shard(d.Shard))
}

// Walk returns every entry of d and of its DataRoot, once and in a fixed order.
// Record is set for a record or a container, and for what has an Err. No link or
// row of the map leads outside the tree. The error is about the map or a pattern.
func (d Directory) Walk(ctx context.Context) (iter.Seq[Entry], error) {
	return d.walk(func(tree layout.Tree) iter.Seq[layout.Item] { return tree.Items(ctx) })
}

// Entries is Walk for the detached records alone, and for what has an Err.
//
// Deprecated: it passes over containers. Use erskit.Verify, or Walk.
func (d Directory) Entries() (iter.Seq[Entry], error) {
	all, err := d.Walk(context.Background())
	if err != nil {
		return nil, err
	}
	return only(all, func(e Entry) bool { return e.File.Kind == KindRecord || e.Err != nil }), nil
}

// ToRenew is Walk for RenewFiles. Where the options may start new chains, a file
// whose own record is younger than a group's counts among that group's Members too.
//
// Deprecated: use erskit.Renew.
func (d Directory) ToRenew(ctx context.Context, options RenewOptions) (iter.Seq[Entry], error) {
	return d.walk(func(tree layout.Tree) iter.Seq[layout.Item] { return options.planner().Walk(ctx, tree) })
}

// DataFiles is Walk for CreateFiles: each file that could get a record is the one
// Data of its entry, and other entries have none. With onlyUnprotected, a file
// could not if a record pairs with it, lists it as a member or is embedded in it.
//
// Deprecated: use erskit.Create.
func (d Directory) DataFiles(ctx context.Context, onlyUnprotected bool) (iter.Seq[Entry], error) {
	return d.walk(func(tree layout.Tree) iter.Seq[layout.Item] {
		return func(yield func(layout.Item) bool) {
			all := creation.Selection{OnlyUnprotected: onlyUnprotected}.Walk(ctx, tree)
			all(func(item creation.Item) bool {
				if item.Err != nil && item.Data == nil { // only an entry with data is worked on, and so reported
					item.Data = []*ers.Object{ers.File(item.File.Path)}
				}
				return yield(item.Item)
			})
		}
	})
}

// DataFiles returns an Entry for each file below dir that is not a record.
//
// Deprecated: use erskit.Create.
func DataFiles(dir string) iter.Seq[Entry] {
	entries, _ := Directory{Path: dir}.DataFiles(context.Background(), false) // it has neither a map nor patterns
	return only(entries, func(e Entry) bool { return len(e.Data) > 0 })
}

func itemsOf(entries iter.Seq[Entry]) iter.Seq[layout.Item] {
	return func(yield func(layout.Item) bool) {
		entries(func(e Entry) bool { return yield(layout.Item(e)) })
	}
}

// walk returns the entries that a way through the tree yields.
func (d Directory) walk(through func(layout.Tree) iter.Seq[layout.Item]) (iter.Seq[Entry], error) {
	tree, err := d.tree()
	if err != nil {
		return nil, err
	}
	return func(yield func(Entry) bool) {
		through(tree)(func(item layout.Item) bool { return yield(Entry(item)) })
	}, nil
}

func only(entries iter.Seq[Entry], wanted func(Entry) bool) iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		entries(func(e Entry) bool { return !wanted(e) || yield(e) })
	}
}
