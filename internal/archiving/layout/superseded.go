package layout

import (
	"context"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/disk/files"
)

// Superseded is the directory of the files that were replaced. Each lies in
// Superseded/ANY/PATH, where PATH leads from the directory around Own to its old place.
const Superseded = Own + "/superseded"

// ShelfOf returns the directory below root that first keeps a file with this SHA-256, given in hex.
func ShelfOf(root, sum string) string {
	return filepath.Join(root, Superseded, fmt.Sprintf("%.16s", sum))
}

// IsSuperseded reports whether rel, a path with slashes within a tree, lies under Superseded.
func IsSuperseded(rel string) bool { return strings.Contains("/"+rel, "/"+Superseded+"/") }

// placeOf returns where the file at rel lay before it was superseded, and the directory that keeps it.
func placeOf(rel string) (live, shelf string) {
	before, after, found := strings.Cut("/"+rel, "/"+Superseded+"/")
	if !found {
		return rel, ""
	}
	_, within, _ := strings.Cut(after, "/")
	live, _ = placeOf(path.Join(".", before, within))
	return live, path.Join(".", before, Superseded)
}

// Shelves pairs the superseded holders of a tree with their data. It is for one goroutine.
type Shelves struct {
	tree    Tree
	walker  *walker                // see start
	copies  map[string][]string    // by the place that they were taken from
	listed  map[string]bool        // the shelves that are in copies
	folders map[string]*candidates // by directory
}

// foldersKept bounds the listings that Shelves holds.
const foldersKept = 256

// Shelves returns the Shelves of t. They read nothing until they are asked.
func (t Tree) Shelves() *Shelves {
	t.Renewing = true // a member's own record may be the one that took the group's place
	return &Shelves{tree: t}
}

func (s *Shelves) start(shelf string) {
	if s.walker == nil {
		s.walker = s.tree.walker()
		s.copies = map[string][]string{}
		s.listed = map[string]bool{}
		s.folders = map[string]*candidates{}
	}
	if !s.listed[shelf] {
		s.listed[shelf] = true
		for _, rel := range shelved(s.tree.Files, s.tree.Root, shelf) {
			live, _ := placeOf(rel)
			s.copies[live] = append(s.copies[live], rel)
		}
	}
}

// shelved returns the files below dir. All paths have slashes and start from root.
func shelved(system files.System, root, dir string) (rels []string) {
	entries, _ := system.ReadDir(filepath.Join(root, dir)) // a walk reports any fault
	for _, e := range entries {
		rel := path.Join(dir, e.Name())
		if e.IsDir() {
			rels = append(rels, shelved(system, root, rel)...)
		} else if e.Type().IsRegular() {
			rels = append(rels, rel)
		}
	}
	return rels
}

// CoversOf returns the holders that may cover e, which may be a superseded file.
func (s *Shelves) CoversOf(e Entry) []holder.Cover {
	_, shelf := placeOf(e.Path)
	if shelf == "" {
		return e.covers
	}
	s.start(shelf)
	return s.tree.follow(s.recordsNamedAfter(e.Path), s.recordsNamedAfter)
}

// Kept is a holder that was superseded.
type Kept struct {
	// Readings are the holder with each choice of its data, the live files first.
	Readings []Item
	// Bare is the holder with no data.
	Bare Item
	// Live are the holders that may have taken its place.
	Live []Item
}

// Open returns the holder that e is, if it is a superseded one and no pattern excludes it.
func (s *Shelves) Open(ctx context.Context, e Entry) (_ Kept, isKept bool) {
	t := s.tree
	if e.Kind != Excluded || e.InDataRoot || !IsSuperseded(e.Path) {
		return Kept{}, false
	}
	live, shelf := placeOf(e.Path)
	if t.Exclude.Match(e.Path) || t.Exclude.Match(live) || t.CheckRecord(e.Path) != nil {
		return Kept{}, false
	}
	s.start(shelf)
	old := s.itemAt(ctx, e.Path, live)
	if old.Record == "" {
		return Kept{}, false
	}
	old.File.covers = s.CoversOf(e)
	kept := Kept{Readings: s.readings(ctx, old, live), Bare: Item{Record: old.Record, File: old.File}}
	places := []string{live}
	if old.File.Kind == Record {
		places = append(places, namesOfRecords(RecordStem(live))...)
	}
	slices.Sort(places)
	for _, rel := range slices.Compact(places) {
		if t.CheckRecord(rel) == nil {
			kept.Live = append(kept.Live, s.itemAt(ctx, rel, rel))
		}
	}
	return kept, true
}

// recordsNamedAfter returns the files, live or superseded, whose names make them records of the one at rel.
func (s *Shelves) recordsNamedAfter(rel string) (records []string) {
	live, _ := placeOf(rel)
	for _, name := range namesOfRecords(live) {
		records = append(records, name)
		records = append(records, s.copies[name]...)
	}
	return records
}

func (s *Shelves) folder(dir string) *candidates {
	if s.folders[dir] == nil {
		if len(s.folders) == foldersKept {
			clear(s.folders)
		}
		s.folders[dir] = s.walker.open(dir, s.tree.dataTop().spelling(dir)).candidates()
	}
	return s.folders[dir]
}

// itemAt returns the file at rel with the data that it would have in the place live.
// Its Record is empty unless it is a holder.
func (s *Shelves) itemAt(ctx context.Context, rel, live string) Item {
	t := s.tree
	item := Item{Record: t.RecordPath(rel), File: File{Path: t.RecordPath(rel), Kind: Record}}
	_, isNamed := Stem(live)
	if !isNamed {
		found, _ := holder.Sniff(t.Files, item.Record, t.DataPath(path.Dir(live)))
		if found.Container {
			item.File.Kind = Container
			slices.Sort(found.Outside)
			for _, file := range slices.Compact(found.Outside) {
				item.Data = append(item.Data, ers.FileIn(t.Files, file))
			}
			return item
		}
		if !anyers.LooksLikeRecord(t.Files.Head(item.Record, make([]byte, 4<<10))) {
			return Item{}
		}
	}
	record, err := anyers.ReadFS(t.Files, item.Record)
	if err != nil { // opening it reports that
		return item
	}
	item.Data = t.Objects(s.dataOf(live))
	var named []string
	for _, object := range item.Data {
		named = append(named, object.Path())
	}
	f := s.folder(path.Dir(live))
	g := f.groupOf(ctx, record, named)
	item.Unread = g.unread
	for _, i := range g.members {
		if !g.partial {
			item.Members = append(item.Members, ers.FileIn(t.Files, f.data.path(i)))
		}
	}
	return item
}

// dataOf returns what the map or its name pairs with a record in the place live.
// That may be a file which is left only among the superseded ones.
func (s *Shelves) dataOf(live string) []string {
	// A migration renames the live record and its row, but not the superseded one.
	for _, name := range append([]string{live}, namesOfRecords(RecordStem(live))...) {
		row := s.walker.mapping.find(name)
		if row == nil {
			continue
		}
		if names, err := s.walker.mapping.dataOf(row); err == nil {
			return names
		}
		return nil
	}
	data := s.folder(path.Dir(live)).data
	stem := RecordStem(live)
	switch i := int(data.dataIndex(path.Base(stem))); {
	case stem == live:
	case i >= 0 && data.check(i) == nil:
		return []string{data.rel(i)}
	case len(s.copies[stem]) > 0:
		return []string{stem}
	}
	return nil
}

// readings returns old as it is, and then with superseded versions of its data.
func (s *Shelves) readings(ctx context.Context, old Item, live string) []Item {
	t := s.tree
	readings := []Item{old}
	record, _ := anyers.ReadFS(t.Files, old.Record) // a container has none
	covered := old
	covered.Data = slices.Clone(old.Data)
	for i, object := range old.Data {
		rel, _ := t.Files.Within(t.dataTop().root, object.Path())
		if rel == "" { // the live file is gone
			rel = RecordStem(live)
		}
		for _, version := range s.copies[rel] {
			other := old
			other.Data = slices.Clone(old.Data)
			other.Data[i] = ers.FileIn(t.Files, t.RecordPath(version))
			readings = append(readings, other)
			if record != nil && len(old.Data) > 1 && StillCovered(ctx, record, other.Data[i]) {
				covered.Data[i] = other.Data[i]
			}
		}
	}
	if !slices.Equal(covered.Data, old.Data) { // several files of a group may have been replaced
		readings = append(readings, covered)
	}
	return readings
}

// Unjudged returns the excluded entry of a superseded holder, marked as one that
// may prove more than the live files, but could not be judged.
func (k Kept) Unjudged(why string) Item {
	return Item{File: File{Path: k.Bare.Record, Kind: Excluded, Reason: why, unjudged: true}}
}

// IsUnjudged reports whether f is from Kept.Unjudged.
func IsUnjudged(f File) bool { return f.unjudged }
