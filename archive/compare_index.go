package archive

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"iter"
	"os"
	"slices"
	"unique"

	"golang.org/x/text/unicode/norm"

	"github.com/erskit/erskit/internal/custody/layout"
)

// counterparts is an index of the destination. It holds digests and not names,
// so that an entry takes 32 bytes.
type counterparts struct {
	Destination
	tree  layout.Tree
	files []counterpart // by key
}

// counterpart is a record, known by its stem and its suffix, or another file, known by its path.
type counterpart struct {
	key    nameKey
	suffix unique.Handle[string]
	record bool
	// plain marks what can be read, as against a link out of the tree or a pipe.
	plain   bool
	claimed bool // by an entry of the source
}

type nameKey [16]byte

func keyOf(rel string) nameKey {
	sum := sha256.Sum256([]byte(norm.NFC.String(rel)))
	return nameKey(sum[:16])
}

func counterpartOf(e layout.Entry) counterpart {
	stem := e.Path
	if e.Kind == KindRecord {
		stem = layout.RecordStem(e.Path)
	}
	return counterpart{key: keyOf(stem), suffix: unique.Make(e.Path[len(stem):]), record: e.Kind == KindRecord, plain: e.Kind != KindNotFollowed}
}

func (c *counterparts) read(ctx context.Context, source layout.Tree) {
	for e := range c.tree.Entries(ctx) {
		if c.Files++; e.Kind == KindExcluded {
			continue
		}
		file := counterpartOf(e)
		if e.Kind == KindRecord && e.Err != nil {
			_, err := layout.Within(c.tree.Root, e.Path)
			file.plain = err == nil && isRegular(c.tree.RecordPath(e.Path))
		}
		c.files = append(c.files, file)
		c.HoldsData = c.HoldsData || (e.Kind == KindData || e.Kind == KindUnprotected) && isCopy(source, e)
	}
	slices.SortStableFunc(c.files, func(a, b counterpart) int { return bytes.Compare(a.key[:], b.key[:]) })
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func isCopy(source layout.Tree, e layout.Entry) bool {
	root := cmp.Or(source.DataRoot, source.Root)
	return isRegular(source.DataPath(layout.SpelledOnDisk(root, e.Path)))
}

// called returns the entries with the stem, or the path.
func (c *counterparts) called(stem string) []counterpart {
	key := keyOf(stem)
	first, _ := slices.BinarySearchFunc(c.files, key, func(f counterpart, key nameKey) int { return bytes.Compare(f.key[:], key[:]) })
	end := first
	for end < len(c.files) && c.files[end].key == key {
		end++
	}
	return c.files[first:end]
}

// at returns the entry at rel, or nil.
func (c *counterparts) at(rel string) *counterpart {
	for _, stem := range slices.Compact([]string{rel, layout.RecordStem(rel)}) {
		found := c.called(stem)
		for i := range found {
			if found[i].suffix.Value() == rel[len(stem):] {
				return &found[i]
			}
		}
	}
	return nil
}

// holds reports whether a file at rel can be read. Unlike claim it is safe for concurrent use.
func (c *counterparts) holds(rel string) bool {
	file := c.at(rel)
	return file != nil && file.plain
}

func (c *counterparts) path(rel string) string {
	return c.tree.RecordPath(layout.SpelledOnDisk(c.tree.Root, rel))
}

// claim marks what goes by the name of an entry of the source, and returns those
// that can be read.
func (c *counterparts) claim(e layout.Entry) (names []string) {
	if e.Kind == KindExcluded {
		return nil
	}
	if file := c.at(e.Path); file != nil && (e.Kind == KindNotFollowed) != file.plain && !(e.Kind == KindRecord && file.record) {
		if file.claimed = true; file.plain {
			names = append(names, e.Path)
		}
	}
	if e.Kind != KindRecord {
		return names
	}
	// The first release called the counterpart of a mapped FILE.xml FILE.xml.ers.
	stem, _ := layout.Stem(e.Path)
	for _, stem := range slices.Compact([]string{layout.RecordStem(e.Path), stem}) {
		found := c.called(stem)
		for i := range found {
			if found[i].record && found[i].plain {
				found[i].claimed, names = true, append(names, stem+found[i].suffix.Value())
			}
		}
	}
	return names
}

// unclaimed walks the destination again for the names of what nothing has claimed, if there is any.
func (c *counterparts) unclaimed(ctx context.Context, shard layout.Shard) iter.Seq[layout.Entry] {
	return func(yield func(layout.Entry) bool) {
		if !slices.ContainsFunc(c.files, func(f counterpart) bool { return !f.claimed }) {
			return
		}
		tree := c.tree
		tree.Shard = shard
		var last *counterpart
		for e := range tree.Entries(ctx) {
			// Two names that differ only in the spelling of accents cannot both be claimed.
			file := c.at(e.Path)
			if twin := file == last; e.Kind != KindExcluded && (file == nil || !file.claimed || twin) && !yield(e) {
				return
			}
			last = file
		}
	}
}
