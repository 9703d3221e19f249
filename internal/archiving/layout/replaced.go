package layout

import (
	"context"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/disk/files"
)

// Replaced finds the files that lay in a directory until they were superseded. They
// still count there, as members of its groups and as records that cover its files.
// It is safe for concurrent use.
type Replaced struct {
	Files files.System

	mu sync.Mutex
	// byTop has, for a directory that may keep such files, their paths by the directory below it that they left.
	byTop map[string]map[string][]string
}

// From returns the paths of the files that were superseded in dir.
func (r *Replaced) From(dir string) (paths []string) {
	top, err := r.Files.Abs(dir)
	if err != nil {
		return nil
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	for rel := "."; ; top = filepath.Dir(top) {
		paths = append(paths, r.keptIn(top)[rel]...)
		if top == filepath.Dir(top) {
			return paths
		}
		rel = path.Join(filepath.Base(top), rel)
	}
}

func (r *Replaced) keptIn(top string) map[string][]string {
	if kept, isListed := r.byTop[top]; isListed {
		return kept
	}
	if !r.Files.IsDir(filepath.Join(top, Superseded)) {
		return nil
	}
	kept := map[string][]string{}
	for _, rel := range shelved(r.Files, top, Superseded) {
		live, _ := placeOf(rel)
		kept[path.Dir(live)] = append(kept[path.Dir(live)], filepath.Join(top, rel))
	}
	if r.byTop == nil {
		r.byTop = map[string]map[string][]string{}
	}
	r.byTop[top] = kept
	return kept
}

// replacedIndex returns the files that were superseded in the folder, by their digests.
func (c *candidates) replacedIndex(ctx context.Context, form ers.Form) map[string]string {
	c.mu.Lock()
	defer c.mu.Unlock()
	if index := c.replacedByDigest[form]; index != nil || !c.Renewing {
		return index
	}
	index := map[string]string{}
	for _, file := range c.replaced.From(c.data.top.path(c.data.dir)) {
		for _, digest := range c.hash(ctx, file, form).digests {
			index[digest] = file
		}
	}
	c.replacedByDigest[form] = index
	return index
}

// replacedMembers returns the files of the index that have one of the hashes, and that every chain covers.
func (c *candidates) replacedMembers(ctx context.Context, record *ers.Record, index map[string]string, hashes [][]byte) (paths []string) {
	for _, hash := range hashes {
		if file := index[string(hash)]; file != "" && StillCovered(ctx, record, ers.FileIn(c.Files, file)) {
			paths = append(paths, file)
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}

// KeptCopies returns where the file at rel was kept, if it was replaced when it had
// this SHA-256. A run on one file keeps it in the file's own directory.
func KeptCopies(system files.System, root, rel, sum string) (rels []string) {
	for dir := path.Dir(rel); sum != ""; dir = path.Dir(dir) {
		within := strings.TrimPrefix(rel, dir+"/")
		kept := path.Join(filepath.ToSlash(ShelfOf(dir, sum)), within)
		if system.IsRegular(filepath.Join(root, kept)) {
			rels = append(rels, kept)
		}
		if dir == "." {
			break
		}
	}
	return rels
}

// LivePlace returns where the file at rel lay before it was superseded, or else rel.
func LivePlace(rel string) string {
	live, _ := placeOf(rel)
	return live
}

// AllSuperseded returns the superseded files anywhere below root.
func AllSuperseded(system files.System, root string) []string {
	var below func(dir string) []string
	below = func(dir string) (rels []string) {
		if IsSuperseded(dir + "/") {
			return shelved(system, root, dir)
		}
		for _, name := range (place{system, root}).list(dir).dirs {
			rels = append(rels, below(path.Join(dir, name))...)
		}
		return rels
	}
	return below(".")
}
