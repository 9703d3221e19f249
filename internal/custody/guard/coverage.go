package guard

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/custody/layout"
	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/work/parallel"
)

// coverages remembers what the records of the last few scopes cover, so that a
// run reads each record once, however many files it replaces.
type coverages struct {
	mu      sync.Mutex
	byScope map[string]*coverage
}

const (
	scopesKept = 64
	// namesKept bounds the records that a refusal can name. Of others only the hashes are kept.
	namesKept = 10_000
)

// coverage is what the records and containers of a tree, or of one directory, cover.
type coverage struct {
	once   sync.Once
	forms  []ers.Form
	leaves []uint64 // the first bytes of each, sorted
	names  map[uint64]string

	outsideOnce sync.Once
	outside     map[string]string // by the absolute path of a file, a container that covers it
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

// coveredBy names a record or container that covers the file at path, if there
// is one. record is the file's content, if that is known to be a record.
func (g *Guard) coveredBy(ctx context.Context, path string, record *ers.Record) (string, error) {
	scope, _ := g.scope(path)
	c, whole := g.coverages.of(scope), scope == g.Root
	c.once.Do(func() { c.gather(ctx, scope, whole) })
	if ctx.Err() != nil { // the search was cut short
		return "", ctx.Err()
	}
	file := ers.File(path)
	if record != nil {
		file = ers.Bytes(path, record.Bytes())
	}
	if name, err := c.lookUp(file); name != "" || err != nil {
		return name, err
	}
	if !whole && underStoredMap(scope) {
		paired, err := layout.RecordsOf(ctx, path)
		if err != nil {
			return "", err
		}
		var mapped coverage
		for _, record := range paired {
			mapped.add(listedBy(record, false))
		}
		slices.Sort(mapped.leaves)
		if name, err := mapped.lookUp(file); name != "" || err != nil {
			return name, err
		}
	}
	if record != nil {
		return "", nil
	}
	c.outsideOnce.Do(func() { c.gatherOutside(ctx, scope, whole) })
	return c.outside[absolute(path)], ctx.Err()
}

func absolute(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	full, _ := filepath.Abs(path) // it fails only where no file could be opened either
	return full
}

func underStoredMap(dir string) bool {
	for dir = absolute(dir); ; dir = filepath.Dir(dir) {
		if _, err := os.Lstat(filepath.Join(dir, layout.MapFile)); err == nil || dir == filepath.Dir(dir) {
			return err == nil
		}
	}
}

// listing is the hashes by which a record covers other files.
type listing struct {
	record string
	forms  []ers.Form
	leaves [][]byte
}

// listedBy leaves out a sealed source, whose bytes the record holds itself. With
// onlyGroups it leaves out a lone hash too.
func listedBy(path string, onlyGroups bool) (l listing) {
	record, err := anyers.ReadFile(path)
	if err != nil {
		return l // it covers nothing that could be shown
	}
	l.record = path
	for _, r := range historyOf(record) {
		form, leaves := r.Chains[0].Form(), slices.Clone(r.Initial().Leaves())
		for _, member := range r.SealedMembers() {
			own, _ := member.Digest(form.Plain())
			leaves = slices.DeleteFunc(leaves, func(leaf []byte) bool { return bytes.Equal(leaf, own) })
		}
		if form.Hash.Known() && (len(leaves) > 1 || !onlyGroups) {
			l.forms, l.leaves = append(l.forms, form.Plain()), append(l.leaves, leaves...)
			if _, known := c14n.ByURI(form.Canonicalization.URI); known {
				l.forms = append(l.forms, form)
			}
		}
	}
	return l
}

func (c *coverage) gather(ctx context.Context, scope string, whole bool) {
	tree := layout.Tree{Root: scope, NamesOnly: true, NoSniff: true, Flat: !whole}
	records := func(yield func(layout.Entry) bool) {
		for e := range tree.Entries(ctx) {
			if e.Kind == layout.Record && !yield(e) {
				return
			}
		}
	}
	list := func(e layout.Entry) listing {
		// The walk of a whole tree hands no plain data over for replacement.
		explained := whole && len(e.Data) == 1
		if explained {
			_, coversRecord := layout.Stem(e.Data[0])
			explained = !coversRecord
		}
		return listedBy(tree.PathOf(e), explained)
	}
	for l := range parallel.Map(ctx, records, 64, list, nil) {
		c.add(l)
	}
	slices.Sort(c.leaves)
}

func key(digest []byte) uint64 {
	return binary.BigEndian.Uint64(append(slices.Clip(digest), make([]byte, 8)...))
}

func (c *coverage) add(l listing) {
	for _, form := range l.forms {
		if !slices.Contains(c.forms, form) {
			c.forms = append(c.forms, form)
		}
	}
	if c.names == nil {
		c.names = map[uint64]string{}
	}
	for _, leaf := range l.leaves {
		if c.leaves = append(c.leaves, key(leaf)); len(c.names) < namesKept {
			c.names[key(leaf)] = l.record
		}
	}
	// The records of one batch may each list all the others' data.
	if len(c.leaves) > 1<<16 && cap(c.leaves)-len(c.leaves) < len(l.leaves) {
		slices.Sort(c.leaves)
		c.leaves = slices.Compact(c.leaves)
		c.leaves = slices.Grow(c.leaves, len(c.leaves))
	}
}

func (c *coverage) lookUp(file *ers.Object) (string, error) {
	file.Expect(c.forms...)
	for _, form := range c.forms {
		digest, err := file.Digest(form)
		if err != nil {
			return "", err
		}
		if _, found := slices.BinarySearch(c.leaves, key(digest)); found {
			return cmp.Or(c.names[key(digest)], "another record"), nil
		}
	}
	return "", nil
}

// gatherOutside notes the files that containers protect outside themselves.
func (c *coverage) gatherOutside(ctx context.Context, scope string, whole bool) {
	c.outside = map[string]string{}
	tree := layout.Tree{Root: scope, NamesOnly: true, Flat: !whole}
	for e := range tree.Entries(ctx) {
		if e.Kind != layout.Container {
			continue
		}
		for _, rel := range e.Data {
			c.outside[absolute(tree.DataPath(rel))] = tree.PathOf(e)
		}
	}
}
