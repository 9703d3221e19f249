package layout

import (
	"context"
	"iter"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/disk/files"
)

// Item is an entry with its data at hand. It converts to archive.Entry, which
// explains the fields.
type Item struct {
	Record  string
	Data    []*ers.Object
	Members []*ers.Object
	Unread  error
	Err     error
	File    File
}

// ItemOf returns e with its data. Its Record is set if it is something to open, or has an Err.
func (t Tree) ItemOf(e Entry) Item {
	item := Item{File: t.FileOf(e), Data: t.Objects(e.Data), Unread: e.Unread, Err: e.Err}
	if e.HoldsEvidence() || e.Err != nil {
		item.Record = item.File.Path
	}
	if !e.Partial {
		item.Members = t.Objects(e.Members)
	}
	if len(item.Data)+len(item.Members) > 0 {
		item.Members = append(item.Members, filesAt(t.Files, e.Replaced)...)
	}
	return item
}

func filesAt(system files.System, paths []string) (objects []*ers.Object) {
	for _, path := range paths {
		objects = append(objects, ers.FileIn(system, path))
	}
	return objects
}

// Objects returns the files at these places among the data.
func (t Tree) Objects(names []string) (objects []*ers.Object) {
	for _, rel := range names {
		objects = append(objects, ers.FileIn(t.Files, t.DataPath(rel)))
	}
	return objects
}

// Items is Entries, with the data at hand.
func (t Tree) Items(ctx context.Context) iter.Seq[Item] {
	return func(yield func(Item) bool) {
		for e := range t.Entries(ctx) {
			if !yield(t.ItemOf(e)) {
				return
			}
		}
	}
}

// Source returns what opens the item's Record, with the holders that cover it.
func (i Item) Source(system files.System) holder.Source {
	return holder.Source{Files: system, Path: i.Record, Data: i.Data, Members: i.Members, Unread: i.Unread, Covers: i.File.covers, Err: i.Err}
}
