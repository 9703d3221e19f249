package comparison

import (
	"bytes"
	"context"
	"slices"
	"sync"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/evidence/history"
	"github.com/erskit/erskit/internal/work/parallel"
)

// contents finds any file of the source by its digest, since the members of a
// group may lie anywhere in the tree. It hashes the tree when it is first asked.
type contents struct {
	tree layout.Tree

	mu     sync.Mutex
	files  []treeFile
	byForm map[ers.Form]map[digestKey][]int32
}

type treeFile struct {
	path string
	// records are those that pair with the file by name or by the map.
	records []string
}

// digestKey is the start of a digest. A chance collision only makes a candidate.
type digestKey [8]byte

func keyOfDigest(digest []byte) (key digestKey) {
	copy(key[:], digest)
	return key
}

func (c *contents) index(ctx context.Context, form ers.Form) map[digestKey][]int32 {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.byForm == nil {
		c.byForm = map[ers.Form]map[digestKey][]int32{}
		for e := range c.tree.Entries(ctx) {
			if e.Kind != layout.NotFollowed && e.Err == nil && !guard.IsKept(e.Path) {
				file := c.tree.FileOf(e)
				c.files = append(c.files, treeFile{file.Path, file.Records})
			}
		}
	}
	if c.byForm[form] != nil {
		return c.byForm[form]
	}
	index := map[digestKey][]int32{}
	hash := func(f treeFile) [][]byte {
		file := ers.FileIn(c.tree.Files, f.path)
		defer file.Watch(ctx)()
		digests, _ := history.ListedAs(file, form) // the walk reports a file that cannot be read
		return digests
	}
	next := int32(0)
	for digests := range parallel.Map(ctx, slices.Values(c.files), window, hash, nil) {
		for _, digest := range digests {
			key := keyOfDigest(digest)
			index[key] = append(index[key], next)
		}
		next++
	}
	c.byForm[form] = index
	return index
}

// droppedMember returns a file anywhere in the source that the one record proves and
// the other does not, or "". A file that a record of its own proves from as early needs neither.
func (c *contents) droppedMember(ctx context.Context, source holder.Proof, counterpart *ers.Record) string {
	record := source.Record
	form := record.Chains[0].Form()
	leaves := record.Initial().Leaves()
	if len(leaves) <= len(source.Objects)+len(record.SealedMembers()) || !form.Hash.Known() {
		return ""
	}
	var known [][]byte
	for _, object := range holder.ObjectsOf(source) {
		digests, _ := history.ListedAs(object, form) // it has been verified
		known = append(known, digests...)
	}
	for _, leaf := range leaves {
		if slices.ContainsFunc(known, func(digest []byte) bool { return bytes.Equal(digest, leaf) }) {
			continue
		}
		for _, i := range c.index(ctx, form)[keyOfDigest(leaf)] {
			file := c.files[i]
			member := ers.FileIn(c.tree.Files, file.path)
			if layout.ProvedAsLong(ctx, c.tree.Files, member, file.records, record) {
				continue
			}
			if layout.StillCovered(ctx, record, member) && !layout.StillCovered(ctx, counterpart, member) {
				return file.path
			}
		}
	}
	return ""
}
