package layout

import (
	"context"
	"slices"
	"sync"

	"github.com/erskit/erskit/internal/archiving/holder"
)

// A shard that only verifies reads the files of other shards only where they may
// bear on its own. What they could add to a holder's covers is found on demand.

// isAnothers reports whether the file at rel may be left unread for now.
func (t Tree) isAnothers(rel string) bool { return t.Verifying && !t.Shard.Holds(rel) }

// hasOwn reports whether one of the candidates is this shard's, and so must be accounted for.
func (c *candidates) hasOwn() bool {
	return slices.ContainsFunc(c.files, func(i int) bool { return !c.isAnothers(c.data.rel(i)) })
}

// sniffOwnFirst looks into other shards' files only if a file of this one may be their data.
func (f *folder) sniffOwnFirst(ctx context.Context, l *listing, files []int) {
	isUnpaired := func(i int) bool { return l != f.data || f.recordsOf(i) == nil }
	isAnothers := func(i int) bool { return f.isAnothers(l.rel(i)) && isUnpaired(i) }
	own := slices.DeleteFunc(slices.Clone(files), isAnothers)
	f.sniffAll(ctx, l, own)
	mayBeData := slices.ContainsFunc(own, func(i int) bool { return !l.files[i].container && isUnpaired(i) })
	if len(own) < len(files) && (mayBeData || len(f.data.dirs) > 0 || f.data != f.records) {
		f.sniffAll(ctx, l, slices.DeleteFunc(files, func(i int) bool { return !isAnothers(i) }))
	}
}

// allCovers returns what finds the covers of a holder in the folder by reading all
// of it, records too, since a group may have taken over from one. That is done once.
func (f *folder) allCovers() func(context.Context, string) []holder.Cover {
	tree := f.Tree
	recordDir := f.records.dir
	dataDir := f.data.dir
	var once sync.Once
	var whole *folder
	return func(ctx context.Context, rel string) []holder.Cover {
		once.Do(func() {
			tree.Verifying = false
			tree.Renewing = true
			whole = tree.walker().open(recordDir, dataDir)
			whole.findMembers(ctx, whole.candidates())
			whole.findContainers(ctx)
		})
		return whole.follow(whole.pairedWith(rel), whole.pairedWith)
	}
}

// WithAllCovers returns the item with the covers that only a reading of its whole
// directory shows, and whether there are any. It is for a holder that has lapsed by itself.
func (i Item) WithAllCovers(ctx context.Context) (Item, bool) {
	if i.File.allCovers == nil {
		return i, false
	}
	found := i.File.allCovers(ctx, i.File.rel)
	i.File.covers = slices.Concat(i.File.covers, found)
	return i, len(found) > 0
}
