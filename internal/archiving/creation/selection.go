package creation

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"path/filepath"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/disk/files"
)

// ErrMayBeMember refuses a file whose fresh record would hide that it is damaged.
var ErrMayBeMember = errors.New("it may be a changed member of a group")

// Selection says which files get a record.
type Selection struct {
	// OnlyUnprotected passes over a file that a record pairs with, lists as a member or is embedded in.
	OnlyUnprotected bool
	// Complete picks the records whose data has none of the other syntax. It needs OnlyUnprotected.
	Complete bool
	// Adopting gives no record to a bare time-stamp, and passes over what holds records.
	Adopting bool
}

// Item is an entry of a tree, or a file that was named. A file that is to get a
// record is its one Data, and other items have none.
type Item struct {
	layout.Item
	// Stamps are the paths of the bare time-stamps of its one Data.
	Stamps []string
	// Completion is set if a record is to be written in the other syntax too.
	Completion *Completion
}

func (s Selection) applyTo(tree layout.Tree) layout.Tree {
	tree.NamesOnly = !s.OnlyUnprotected && !s.Adopting
	tree.Stamps = layout.NoteStamps
	tree.Suspecting = true
	tree.Completing = s.Complete
	tree.Renewing = s.Complete // a conversion may have to seal
	return tree
}

// faultOf returns why an entry must not get a record, or nil.
func faultOf(ctx context.Context, batches *layout.Batches, e layout.Entry) error {
	if record := batches.Suspect(ctx, e); record != "" {
		return fmt.Errorf("%s: %w, that of %s", batches.Tree.PathOf(e), ErrMayBeMember, record)
	}
	return e.Err
}

// Walk yields every entry of the tree.
func (s Selection) Walk(ctx context.Context, tree layout.Tree) iter.Seq[Item] {
	tree = s.applyTo(tree)
	tree.Creating = tree.Shard.Count > 1
	dataIsApart := tree.DataRoot != "" && !tree.Files.Same(tree.DataRoot, tree.Root)
	return func(yield func(Item) bool) {
		batches := &layout.Batches{Tree: tree}
		for e := range tree.Entries(ctx) {
			item := Item{Item: layout.Item{File: tree.FileOf(e)}, Stamps: e.Stamps}
			isProtected := e.Kind == layout.Data || e.Kind == layout.Container
			wanted := e.Kind == layout.Unprotected || isProtected && !s.OnlyUnprotected
			if s.Adopting && (e.IsBesideStamp() || e.Kind == layout.Container) {
				wanted = false
				item.File = layout.SetAside(item.File)
			}
			canPair := e.InDataRoot || !dataIsApart
			switch {
			case wanted && canPair:
				item.Data = []*ers.Object{ers.FileIn(tree.Files, item.File.Path)}
				item.Err = faultOf(ctx, batches, e)
			case e.Kind == layout.Record && e.Err == nil, e.Kind == layout.Data:
				item.Err = checkReadable(tree.Files, item.File.Path)
			case e.Kind != layout.Record:
				item.Err = e.Err
			}
			mayGetRecord := item.Data != nil && e.Err == nil
			if mayGetRecord && e.InDataRoot && tree.Files.IsDisk(tree.Root) {
				item.Record = tree.RecordPath(e.Path) + layout.Suffix(false)
				if err := makeRoom(tree, filepath.Dir(e.Path)); err != nil {
					item.Err = err
				}
			}
			if s.Complete && item.Err == nil {
				item.Completion = completionOf(tree, e)
			}
			if !yield(item) {
				return
			}
		}
	}
}

// makeRoom makes a directory for records, unless a link would put them among the data.
func makeRoom(tree layout.Tree, dir string) error {
	place := layout.NearestExisting(tree.RecordPath(dir))
	if inRoot, _ := tree.Files.Within(tree.Root, place); inRoot == "" {
		if inData, _ := tree.Files.Within(tree.DataRoot, place); inData != "" {
			return fmt.Errorf("%s is a link into %s, which is not written to; move it away", place, tree.DataRoot)
		}
	}
	return guard.MirrorDirs(tree.Root, tree.DataRoot, dir)
}

// checkReadable keeps a run from passing over a file that no later one could check.
func checkReadable(system files.System, path string) error {
	file, err := system.Read(path)
	if err != nil {
		return err
	}
	return file.Close()
}

// Named yields an item for each data object, with the records of its file if pair is set.
func (s Selection) Named(ctx context.Context, system files.System, data []*ers.Object, pair bool) iter.Seq[Item] {
	return func(yield func(Item) bool) {
		folders := map[string]*folder{} // so that each is read once
		for _, object := range data {
			items := []Item{{Item: layout.Item{Data: []*ers.Object{object}}}}
			if path := object.Path(); path != "" && !system.Holds(path) {
				dir := filepath.Dir(path)
				if folders[dir] == nil {
					folders[dir] = s.readFolder(ctx, layout.Tree{Files: system, Root: dir, NoSniff: true, Flat: true})
				}
				items = folders[dir].itemsOf(ctx, object, pair)
			}
			for _, item := range items {
				if !yield(item) {
					return
				}
			}
		}
	}
}

// folder is what the directory of a named file says of its files.
type folder struct {
	Selection
	batches     layout.Batches
	entries     map[string]layout.Entry // by name: those with a record or under suspicion
	completions map[string]*Completion  // by the name of the record
}

func (s Selection) readFolder(ctx context.Context, tree layout.Tree) *folder {
	tree = s.applyTo(tree)
	f := &folder{Selection: s, batches: layout.Batches{Tree: tree}, entries: map[string]layout.Entry{}, completions: map[string]*Completion{}}
	for e := range tree.Entries(ctx) {
		if len(e.Records)+len(e.Suspicions)+len(e.Stamps) > 0 || e.IsBesideStamp() {
			f.entries[e.Path] = e
		}
		if s.Complete {
			f.completions[e.Path] = completionOf(tree, e)
		}
	}
	return f
}

// itemsOf returns the file's own item, and one for each of its records that is to be completed.
func (f *folder) itemsOf(ctx context.Context, object *ers.Object, pair bool) []Item {
	e := f.entries[filepath.Base(object.Path())]
	own := layout.Item{Data: []*ers.Object{object}, Err: faultOf(ctx, &f.batches, e)}
	if pair {
		own.File.Records = f.batches.Tree.FileOf(e).Records
	}
	if f.OnlyUnprotected && len(own.File.Records) > 0 {
		own.Data = nil
	}
	if f.Adopting && e.IsBesideStamp() { // a wildcard names these too
		own.Data = nil
	}
	items := []Item{{Item: own, Stamps: e.Stamps}}
	for _, record := range e.Records {
		if completion := f.completions[record]; completion != nil {
			items = append(items, Item{Completion: completion})
			delete(f.completions, record) // another member of its group may be named too
		}
	}
	return items
}
