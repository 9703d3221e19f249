package inventory

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/work/parallel"
)

// Inventory is that of one tree, for one run. A nil Inventory is that of a tree
// with none: it remembers nothing, and notes nothing.
type Inventory struct {
	store
	tree layout.Tree
	// isShared tells that other runs may be reading it.
	isShared bool

	mu      sync.Mutex
	pending []*entry
	failure error // of writing
}

// Open returns the inventory of the tree, or nil if it has none. place is where
// that lies, if not at Default.
func Open(tree layout.Tree, place string) (*Inventory, error) {
	inv := at(tree, place)
	_, err := tree.Files.Lstat(inv.dir)
	if errors.Is(err, fs.ErrPermission) && tree.Files.IsDir(filepath.Dir(inv.dir)) {
		return nil, fmt.Errorf("cannot tell whether there is an inventory: %w", err)
	}
	if place == "" && err != nil {
		return nil, nil
	}
	if place != "" && inv.isBlank() {
		return nil, fmt.Errorf("%s: %w", place, ErrNone)
	}
	if !tree.Files.IsDir(inv.dir) {
		return nil, fmt.Errorf("%s: line 1: %w: it should be a directory", inv.dir, ErrDamaged)
	}
	return inv, nil
}

// Start is Open, but makes an empty inventory where there is none.
func Start(tree layout.Tree, place string) (*Inventory, error) {
	inv := at(tree, place)
	if _, err := os.Lstat(inv.dir); err != nil || place != "" && inv.isBlank() {
		like, err := os.Stat(tree.Root)
		if err == nil {
			err = inv.start(like)
		}
		if err != nil {
			return nil, err
		}
	}
	return Open(tree, place)
}

// Around returns the inventory of the nearest tree that holds the directory, or nil.
func Around(dir string) (*Inventory, error) {
	top, err := filepath.Abs(dir)
	for ; err == nil; top = filepath.Dir(top) {
		inv, err := Open(layout.Tree{Root: top}, "")
		if errors.Is(err, fs.ErrPermission) { // the top may be another user's
			err = nil
		}
		if inv != nil {
			inv.isShared = true // a run on one file may be one of many
		}
		if inv != nil || err != nil || top == filepath.Dir(top) {
			return inv, err
		}
	}
	return nil, err
}

func at(tree layout.Tree, place string) *Inventory {
	return &Inventory{store: store{tree.Files, cmp.Or(place, filepath.Join(tree.Root, Default))}, tree: tree, isShared: tree.Shard.Count > 1}
}

// isBlank reports whether the place is absent, or a directory with no file of an inventory.
func (inv *Inventory) isBlank() bool {
	names, err := inv.list()
	return len(names) == 0 && (errors.Is(err, ErrDamaged) || errors.Is(err, fs.ErrNotExist))
}

func (inv *Inventory) pathOf(k key) string {
	return inv.tree.PathOf(layout.Entry{Path: k.path, InDataRoot: k.inDataRoot})
}

func keyOf(e layout.Entry) key { return key{e.Path, e.InDataRoot} }

// isInScope reports whether this run answers for the file.
func (inv *Inventory) isInScope(k key) bool {
	return inv.tree.Shard.Holds(k.path) && !inv.tree.Exclude.Match(k.path)
}

// entriesPerPart bounds the memory of a run, and what a kill can leave unnoted.
const entriesPerPart = 10_000

// put notes an entry. It is safe for concurrent use, and flush reports any failure.
func (inv *Inventory) put(e entry) {
	e.noted = time.Now()
	inv.mu.Lock()
	defer inv.mu.Unlock()
	inv.pending = append(inv.pending, &e)
	if len(inv.pending) == entriesPerPart {
		inv.writePending()
	}
}

func (inv *Inventory) flush() error {
	inv.mu.Lock()
	defer inv.mu.Unlock()
	inv.writePending()
	return inv.failure
}

func (inv *Inventory) writePending() {
	pending := inv.pending
	inv.pending = nil
	if len(pending) == 0 || inv.failure != nil {
		return
	}
	slices.SortStableFunc(pending, func(a, b *entry) int { return a.compare(b.key) })
	inv.failure = inv.add(partPrefix, func(yield func(*entry, error) bool) {
		for i, e := range pending {
			isLastWord := i == len(pending)-1 || pending[i+1].key != e.key
			if isLastWord && !yield(e, nil) {
				return
			}
		}
	})
}

// mostParts is how many files shards may leave before one of them merges these.
const mostParts = 200

// save writes what is pending. A shard seldom merges the files, since on shared
// storage another machine cannot go on reading one that is removed.
func (inv *Inventory) save() error {
	if err := inv.flush(); err != nil {
		return err
	}
	names, _ := inv.list()
	if inv.isShared && len(names) < mostParts {
		return nil
	}
	return inv.compact()
}

// cursor looks entries up for keys, or directories, that come in order.
type cursor struct {
	next func() (*entry, error, bool)
	stop func()
	head *entry
	err  error
}

func (inv *Inventory) cursor() *cursor {
	c := &cursor{}
	c.next, c.stop = iter.Pull2(inv.entriesAhead)
	c.advance()
	return c
}

func (c *cursor) advance() {
	if c.err == nil {
		c.head, c.err, _ = c.next()
	}
}

// find returns the entry with the key, or nil.
func (c *cursor) find(k key) *entry {
	for c.head != nil && c.head.compare(k) < 0 {
		c.advance()
	}
	if c.head != nil && c.head.key == k {
		return c.head
	}
	return nil
}

// folder adds the entries of a directory to the map.
func (c *cursor) folder(dir string, into map[key]*entry) {
	wanted := strings.TrimPrefix(dir+"/", "./")
	for ; c.head != nil; c.advance() {
		own, _ := path.Split(c.head.path)
		switch order := compareDirs(own, wanted); {
		case order > 0:
			return
		case order == 0:
			into[c.head.key] = c.head
		}
	}
}

// Place returns the inventory's directory.
func (inv *Inventory) Place() string { return inv.dir }

// batch is entries in order, or else why there are no more.
type batch struct {
	entries []*entry
	err     error
}

func (inv *Inventory) batches(yield func(batch) bool) {
	var next batch
	for e, err := range inv.entries {
		if err != nil {
			next.err = err
			break
		}
		next.entries = append(next.entries, e)
		if len(next.entries) == batchSize {
			if !yield(next) {
				return
			}
			next = batch{}
		}
	}
	yield(next)
}

// entriesAhead is entries, read on another core than that of the walk.
func (inv *Inventory) entriesAhead(yield func(*entry, error) bool) {
	itself := func(b batch) batch { return b }
	for b := range parallel.Map(context.Background(), inv.batches, 2*window, itself, nil) {
		for _, e := range b.entries {
			if !yield(e, nil) {
				return
			}
		}
		if b.err != nil {
			yield(nil, b.err)
		}
	}
}
