package guard

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/work/parallel"
)

// coverages remembers what the records of the last few scopes cover, so that a
// run reads each record once, however many files it replaces.
type coverages struct {
	mu      sync.Mutex
	byScope map[string]*coverage
}

const scopesKept = 64

// coverage is what the records and containers of a tree, or of one directory, cover.
type coverage struct {
	once sync.Once
	index

	outsideOnce sync.Once
	outside     map[string]string // by the absolute path of a file, a container or the record of a XAIP that covers it
	// unsniffed could not be read, and so may be containers.
	unsniffed []unreadFile
}

func (c *coverages) of(scope string) *coverage {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.byScope[scope] == nil {
		if c.byScope == nil || len(c.byScope) == scopesKept {
			c.byScope = map[string]*coverage{}
		}
		c.byScope[scope] = &coverage{}
	}
	return c.byScope[scope]
}

// CheckUncovered fails with ErrCovered if a record or container covers the file at
// path as it is, and with ErrUnreadRecord if one may. Stage does this too. file has
// its bytes, and paired are further files that a walk pairs with it.
func (g *Guard) CheckUncovered(ctx context.Context, path string, file *ers.Object, paired ...string) error {
	other, err := g.search(ctx, path, file, paired)
	if errors.Is(err, ErrUnreadRecord) {
		return &atomicfile.WriteError{Path: path, Err: err}
	}
	if err == nil && other != "" {
		err = &atomicfile.WriteError{Path: path, Err: fmt.Errorf("%w: %s", ErrCovered, covers(other))}
	}
	return err
}

func covers(other string) string { return other + " covers it as it is" }

// coveredBy names a file for whose sake the one at path must be kept.
func (g *Guard) coveredBy(ctx context.Context, path string, file *ers.Object, paired []string) (string, error) {
	other, err := g.search(ctx, path, file, paired)
	if unread, ok := errors.AsType[unreadFile](err); ok {
		return unread.path + " cannot be read, and perhaps", nil
	}
	return other, err
}

// search names a file that covers the one at path. If none is known to, but one
// that cannot be read may, that is the error.
func (g *Guard) search(ctx context.Context, path string, file *ers.Object, paired []string) (string, error) {
	scope, _ := g.scope(path)
	c := g.coverages.of(scope)
	whole := scope == g.Root
	c.once.Do(func() { c.gather(ctx, scope, whole) })
	if ctx.Err() != nil { // the search was cut short
		return "", ctx.Err()
	}

	var named index
	for _, other := range paired {
		named.add(listedBy(other, nil))
	}
	named.sort()
	for _, known := range []*index{&c.index, &named} {
		if name, err := known.lookUp(file); name != "" || err != nil {
			return name, err
		}
	}
	c.outsideOnce.Do(func() { c.gatherOutside(ctx, scope, whole) })
	if len(c.outside) > 0 && c.outside[absolute(path)] != "" {
		return c.outside[absolute(path)], ctx.Err()
	}
	unread := slices.Concat(named.unread, c.unread)
	if g.Force { // only then is data replaced, which is what containers refer to
		unread = append(unread, c.unsniffed...)
	}
	return "", cmp.Or(ctx.Err(), firstCovering(unread, path))
}

func (c *coverage) gather(ctx context.Context, scope string, whole bool) {
	tree := layout.Tree{Root: scope, NamesOnly: true, NoSniff: true, Flat: !whole}
	records := func(yield func(layout.Entry) bool) {
		for e := range tree.Entries(ctx) {
			isRecord := e.Kind == layout.Record || layout.IsSuperseded(e.Path) && mayBeRecord(e.Path)
			if isRecord && !yield(e) {
				return
			}
		}
	}
	list := func(e layout.Entry) listing {
		var data []*ers.Object
		if e.Err == nil {
			data = tree.Objects(e.Data)
		}
		l := listedBy(tree.PathOf(e), data)
		if l.unread != nil && len(e.Data) > 0 {
			l.unread.dirs = dirsOf(data)
		}
		return l
	}
	c.outside = map[string]string{}
	for l := range parallel.Map(ctx, records, 64, list, nil) {
		c.add(l)
		for _, file := range l.outside {
			c.outside[absolute(file)] = l.record
		}
	}
	for _, record := range mappedInto(scope, whole) {
		c.add(listedBy(record, nil))
	}
	for _, kept := range (&layout.Replaced{}).From(scope) {
		if mayBeRecord(kept) {
			c.add(listedBy(kept, nil))
		}
	}
	c.sort()
}

// mayBeRecord is for superseded files. Such a record still proves what it covers.
func mayBeRecord(path string) bool { return layout.RecordStem(path) != path }

// mappedInto returns the records to which the stored map of a tree around scope
// gives data within it.
func mappedInto(scope string, whole bool) (records []string) {
	for top, rel := absolute(scope), "."; ; top, rel = filepath.Dir(top), path.Join(filepath.Base(top), rel) {
		stored, _ := layout.ReadStored(files.Disk, top) // a damaged one pairs nothing
		if rel == "." && whole && stored != nil {       // the walk has applied it
			return nil
		}
		for record, data := range stored {
			within := func(file string) bool { return path.Dir(file) == rel || whole && strings.HasPrefix(file, rel+"/") }
			if filepath.IsLocal(record) && slices.ContainsFunc(data, within) {
				records = append(records, filepath.Join(top, record))
			}
		}
		if stored != nil || top == filepath.Dir(top) {
			return records
		}
	}
}

func absolute(path string) string {
	if resolved, err := files.Disk.Resolve(path); err == nil {
		return resolved
	}
	full, _ := filepath.Abs(path) // it fails only where no file could be opened either
	return full
}

// gatherOutside notes the files that containers protect outside themselves.
func (c *coverage) gatherOutside(ctx context.Context, scope string, whole bool) {
	tree := layout.Tree{Root: scope, NamesOnly: true, Flat: !whole}
	for e := range tree.Entries(ctx) {
		if e.Kind == layout.Unprotected && e.Err != nil {
			file := tree.PathOf(e)
			c.unsniffed = append(c.unsniffed, unreadFile{path: file, err: e.Err, below: absolute(filepath.Dir(file))})
		}
		if e.Kind != layout.Container {
			continue
		}
		for _, rel := range e.Data {
			c.outside[absolute(tree.DataPath(rel))] = tree.PathOf(e)
		}
	}
}
