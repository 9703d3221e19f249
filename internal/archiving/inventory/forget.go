package inventory

import (
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/disk/atomicfile"
)

// Forgotten is what Forget has done.
type Forgotten struct {
	// Files are the holders and members that the inventory no longer expects as they were.
	Files []string
	// Copies are those of them under layout.Superseded. They are gone if removal was asked for.
	Copies []string
}

// ErrNotListed reports a path to forget of which the inventory knows nothing.
var ErrNotListed = errors.New("the inventory lists nothing there")

// Forget says that the loss or change of what lay at the paths was meant. A path
// names a holder, a document with the records that are named after it, a member, or
// a directory. It starts from the tree's top, unless it leads into the tree as it is.
func (inv *Inventory) Forget(paths []string, removeCopies bool) (done Forgotten, err error) {
	var wishes []*wish
	for _, given := range paths {
		w, err := inv.wishFor(given)
		if err != nil {
			return done, err
		}
		wishes = append(wishes, w)
	}
	f := &forgetting{inv: inv, wishes: wishes, removeCopies: removeCopies, day: time.Now().UTC().Format(time.DateOnly), changes: map[key]*entry{}}
	for e, err := range inv.entries {
		if err != nil {
			return done, err
		}
		f.consider(e)
	}
	for _, rel := range layout.AllSuperseded(inv.system, inv.tree.Root) {
		if f.meets(layout.LivePlace(rel)) {
			f.Copies = append(f.Copies, inv.tree.RecordPath(rel))
		}
	}
	for _, w := range wishes {
		if !w.isMet {
			return done, fmt.Errorf("%s: %w", w.given, ErrNotListed)
		}
	}
	if err := f.write(); err != nil || !removeCopies {
		return f.Forgotten, err
	}
	for _, path := range f.Copies {
		if err := os.Remove(path); err != nil {
			return f.Forgotten, &atomicfile.WriteError{Path: path, Err: errors.Unwrap(err)}
		}
	}
	return f.Forgotten, nil
}

// wish is one path to forget.
type wish struct {
	given, rel string
	isMet      bool
}

func (inv *Inventory) wishFor(given string) (*wish, error) {
	for _, root := range []string{inv.tree.Root, inv.tree.DataPath(".")} {
		if rel := relative(inv.system, root, given); rel != "" && given != "" {
			return &wish{given: given, rel: rel}, nil
		}
	}
	if !filepath.IsLocal(given) {
		return nil, fmt.Errorf("%s lies outside %s", given, inv.tree.Root)
	}
	return &wish{given: given, rel: path.Clean(filepath.ToSlash(given))}, nil
}

type forgetting struct {
	Forgotten
	inv          *Inventory
	wishes       []*wish
	removeCopies bool
	day          string
	changes      map[key]*entry
	// members are those that have left an entry.
	members []string
}

// meets reports whether the file at rel is to be forgotten.
func (f *forgetting) meets(rel string) (met bool) {
	stem, _ := layout.Stem(rel)
	names := []string{".", rel, stem, layout.PackageOf(stem)} // a record goes with its data
	for _, w := range f.wishes {
		if slices.Contains(names, w.rel) || strings.HasPrefix(rel, w.rel+"/") {
			w.isMet = true
			met = true
		}
	}
	return met
}

// goes is meets, and is also true of a superseded copy that will be removed.
func (f *forgetting) goes(rel string) bool {
	if f.meets(rel) {
		return true
	}
	return layout.IsSuperseded(rel) && f.meets(layout.LivePlace(rel)) && f.removeCopies
}

func (f *forgetting) consider(e *entry) {
	if len(e.forgotten) > 0 { // to forget twice is no error
		f.meets(e.path)
	}
	if e.kind == other && slices.ContainsFunc(e.records, f.goes) {
		next := *e
		next.records = slices.DeleteFunc(slices.Clone(e.records), f.goes)
		f.changes[e.key] = &next
	}
	if !e.isHolder() {
		return
	}
	if f.goes(e.path) {
		f.changes[e.key] = new(f.stamped(e.successor(e.key, none)))
		f.Files = append(f.Files, f.inv.pathOf(e.key))
		for _, m := range e.members {
			f.leave(m.path)
		}
		return
	}
	next := *e
	next.revision++
	next.members = slices.DeleteFunc(slices.Clone(e.members), func(m member) bool { return f.leave(m.path) })
	if len(next.members) < len(e.members) {
		f.changes[e.key] = &next
	}
}

// leave reports whether a member is to be forgotten, and keeps its path if so.
func (f *forgetting) leave(rel string) bool {
	goes := f.goes(rel)
	if goes {
		f.members = append(f.members, rel)
	}
	return goes
}

func (f *forgetting) stamped(e entry) entry {
	if !slices.Contains(e.forgotten, f.day) {
		e.forgotten = append(slices.Clip(e.forgotten), f.day)
	}
	return e
}

// write gives each member a line with the day too.
func (f *forgetting) write() error {
	var keys []key
	for _, rel := range f.members {
		keys = append(keys, key{rel, f.inv.tree.DataRoot != ""})
	}
	slices.SortFunc(keys, key.compare)
	c := f.inv.cursor()
	for _, k := range slices.Compact(keys) {
		old := c.find(k)
		if !old.isHolder() || f.changes[k] == nil {
			gone := f.stamped(old.successor(k, none))
			gone.records = nil
			f.changes[k] = &gone
			f.Files = append(f.Files, f.inv.pathOf(k))
		}
	}
	c.stop()
	if c.err != nil {
		return c.err
	}
	for _, e := range f.changes {
		f.inv.put(*e)
	}
	return f.inv.flush()
}
