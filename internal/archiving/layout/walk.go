package layout

import (
	"cmp"
	"context"
	"io/fs"
	"iter"
	"path"
	"slices"
	"strings"

	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/work/progress"
)

// Tree is a directory of records.
type Tree struct {
	Files    files.System
	Root     string
	DataRoot string // where the data is, in the same relative places; Root if empty
	Map      Map    // MapFile if nil
	MapPath  string // the file that Map was read from
	Exclude  Globs
	Shard    Shard
	// NamesOnly leaves out the search for unnamed members.
	NamesOnly bool
	// Suspecting finds the Suspicions even with NamesOnly.
	Suspecting bool
	// Completing finds the Twins of each record.
	Completing bool
	// Creating is for shards that add records to the tree while others walk it.
	// A record then falls in the shard of its data, and nothing that another
	// shard writes changes what this one finds.
	Creating bool
	// Renewing is for hash-tree renewals and seals. Any file may then be a member,
	// a record or litter too, unless a record of its own proves it from as early.
	Renewing bool
	// SealsCarried is Renewing for the carried records alone, whose every renewal is a seal.
	SealsCarried bool
	// NoSniff leaves out the search for containers, which then come as Unprotected.
	NoSniff bool
	Stamps  StampMode
	// Verifying leaves to Item.WithAllCovers what only a holder that has lapsed needs.
	Verifying bool
	// Memory, if set, spares the walk the reading of what it knows.
	Memory Memory
	// SniffsData looks for containers even among the data of records that the Memory knows.
	SniffsData bool
	// Flat leaves out the directories below the top.
	Flat bool
}

// Open returns the Tree for what a user names: a map file if any, and patterns, one a line.
func Open(system files.System, root, dataRoot, mapPath, exclude string, shard Shard) (t Tree, err error) {
	t = Tree{Files: system, Root: root, DataRoot: dataRoot, MapPath: mapPath, Shard: shard}
	if t.Exclude, err = ParseGlobs(exclude); err == nil && mapPath != "" {
		t.Map, err = ReadMap(system, mapPath)
	}
	return t, err
}

// walker is one pass over a Tree.
type walker struct {
	Tree
	mapping  *mapping
	mapErr   error // of the MapFile
	groups   groups
	replaced *Replaced
	// Where one root lies within the other, it is walked only as itself.
	dataInRoot, rootInData string

	surveyed map[string]bool // directories of data whose members are known
	phase    *progress.Phase
	yield    func(Entry) bool
}

func (t Tree) walker() *walker {
	w := &walker{Tree: t, groups: newGroups(), replaced: &Replaced{Files: t.Files}, surveyed: map[string]bool{}}
	if t.DataRoot != "" {
		// A root that cannot be resolved is reported when it is listed.
		w.dataInRoot, _ = t.Files.Within(t.Root, t.DataRoot)
		w.rootInData, _ = t.Files.Within(t.DataRoot, t.Root)
		if w.dataInRoot == "." {
			w.DataRoot = ""
		}
	}
	m, err := t.Rows()
	w.mapErr = err
	w.mapping = newMapping(m, t.Map == nil, w.recordTop(), w.dataTop(), t.Exclude)
	return w
}

// Entries yields each entry of the tree that is in the shard, once and in a
// fixed order, holding one directory in memory at a time. With a DataRoot that
// includes the entries there. It stops early if ctx ends.
func (t Tree) Entries(ctx context.Context) iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		phase := progress.Begin(ctx, "reading", progress.Unknown)
		defer phase.End()
		w := t.walker()
		w.phase = phase
		w.yield = yield
		if phase != nil && !w.Flat {
			go func() {
				phase.SetTotal(w.recordTop().count(ctx, ".", w.dataInRoot) + place{w.Files, w.DataRoot}.count(ctx, ".", w.rootInData))
			}()
		}
		if w.mapErr != nil && !w.offer(Entry{Path: MapFile, Kind: Record, Err: w.mapErr}) {
			return
		}
		w.surveyMapped(ctx)
		// A map of our own may name records that a migration has yet to write.
		if !w.visit(ctx, ".", ".") || t.Map == nil || t.Flat {
			return
		}
		for _, r := range w.mapping.records {
			if !r.met && !w.Exclude.Match(r.record) && !w.offer(Entry{Path: r.record, Kind: Record, Err: t.unmet(r.record)}) {
				return
			}
		}
	}
}

func (t Tree) readsRecords() bool { return !t.NamesOnly || t.Suspecting }

func (w *walker) offer(e Entry) bool { return !w.Shard.Holds(e.Path) || w.yield(e) }

// count returns the number of entries below dir, for a progress bar.
func (p place) count(ctx context.Context, dir, skip string) (n int) {
	if p.root == "" || ctx.Err() != nil {
		return 0
	}
	_ = p.system.List(p.path(dir), func(e fs.DirEntry) { // the walk reports any fault
		if !e.IsDir() {
			n++
		} else if sub := path.Join(dir, e.Name()); sub != skip {
			n += p.count(ctx, sub, skip)
		}
	})
	return n
}

// open lists a directory of records and one of data. Either is "" if there is none.
func (w *walker) open(recordDir, dataDir string) *folder {
	listIfAny := func(top place, dir string) *listing {
		if dir == "" {
			return &listing{top: top}
		}
		return top.list(dir)
	}
	records := listIfAny(w.recordTop(), recordDir)
	if w.DataRoot == "" {
		return w.pair(records, records)
	}
	return w.pair(records, listIfAny(w.dataTop(), dataDir))
}

// surveyMapped finds members where the map has data, since their records may
// come long before or after them in the walk.
func (w *walker) surveyMapped(ctx context.Context) {
	for _, dir := range w.mapping.dataDirs() {
		if !w.readsRecords() || ctx.Err() != nil {
			return
		}
		if w.Flat && dir != "." || !w.dataTop().isRealDir(dir) {
			continue
		}
		recordDir := w.recordTop().spelling(dir)
		if !w.recordTop().isRealDir(recordDir) {
			recordDir = ""
		}
		f := w.open(recordDir, dir)
		f.findMembers(ctx, f.candidates())
		w.surveyed[dir] = true
	}
}

func (w *walker) visit(ctx context.Context, recordDir, dataDir string) bool {
	f := w.open(recordDir, dataDir)
	if w.Verifying {
		f.findCovers = f.allCovers()
	}
	if w.Memory != nil {
		f.recall()
	}
	if w.readsRecords() && !w.surveyed[f.data.dir] && !f.isSettled() {
		f.findMembers(ctx, f.candidates())
	}
	if !w.NoSniff {
		f.findContainers(ctx)
	}
	if w.Stamps != IgnoreStamps {
		f.findStamps(ctx)
	}
	for _, l := range f.listings() {
		if !f.yieldAll(ctx, l) {
			return false
		}
	}
	for _, sub := range f.subfolders() {
		if !w.Flat && !w.visit(ctx, sub.records, sub.data) {
			return false
		}
	}
	return true
}

func (f *folder) yieldAll(ctx context.Context, l *listing) bool {
	if l.err != nil {
		e := Entry{Path: l.dir, Kind: NotFollowed, InDataRoot: l != f.records, Reason: "a directory that cannot be read", Err: l.err}
		if pattern := f.Exclude.match(l.dir, true); pattern != "" && l.dir != "." {
			e.Kind = Excluded
			e.Err = nil
		}
		if !f.offer(e) {
			return false
		}
	}
	for i := range l.files {
		if ctx.Err() != nil || f.inShard(l, i) && !f.yield(f.recalledEntry(ctx, l, i)) {
			return false
		}
		f.forget(l, i)
		f.phase.Step()
	}
	return ctx.Err() == nil
}

func (f *folder) inShard(l *listing, i int) bool {
	file := l.files[i]
	switch {
	case f.mapErr != nil && l == f.records && l.rel(i) == MapFile: // it was yielded with its fault
		return false
	case f.Shard.Count <= 1:
		return true
	case f.Creating && atomicfile.IsTemp(file.name):
		return false
	case f.Creating && file.record && file.data >= 0:
		return f.Shard.Holds(f.data.rel(int(file.data)))
	}
	return f.Shard.Holds(l.rel(i))
}

// subfolder is the arguments of open.
type subfolder struct{ records, data string }

func (f *folder) subfolders() (subs []subfolder) {
	taken := map[string]bool{f.rootInData: true}
	for _, name := range f.records.dirs {
		sub := subfolder{records: path.Join(f.records.dir, name)}
		if sub.records == f.dataInRoot {
			continue
		}
		// A directory of data goes with the one that is spelled like it, if there is one.
		other := f.data.subdirectory(name)
		spelledAlike := other != "" && (other == name || f.records.subdirectory(other) == name)
		if f.data != f.records && spelledAlike {
			if data := path.Join(f.data.dir, other); !taken[data] {
				sub.data = data
				taken[data] = true
			}
		}
		subs = append(subs, sub)
	}
	if f.data == f.records {
		return subs
	}
	for _, name := range f.data.dirs {
		if data := path.Join(f.data.dir, name); !taken[data] {
			subs = append(subs, subfolder{data: data})
		}
	}
	slices.SortStableFunc(subs, func(a, b subfolder) int { return strings.Compare(cmp.Or(a.records, a.data), cmp.Or(b.records, b.data)) })
	return subs
}
