package layout

import (
	"bytes"
	"context"
	"slices"
	"sync"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/evidence/history"
	"github.com/erskit/erskit/internal/work/parallel"
)

// Contents finds any file of a tree by its digest, since the members of a
// group may lie anywhere in the tree. It hashes the tree when it is first asked.
type Contents struct {
	tree         Tree
	onlyUnpaired bool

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

func (c *Contents) index(ctx context.Context, form ers.Form) map[digestKey][]int32 {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.byForm == nil {
		c.byForm = map[ers.Form]map[digestKey][]int32{}
		for e := range c.tree.Entries(ctx) {
			isWanted := e.Kind == Unprotected || !c.onlyUnpaired && e.Kind != NotFollowed
			if isWanted && e.Err == nil && !IsSuperseded(e.Path) {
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

// Contents returns those of the whole tree, whatever its shard. With onlyUnpaired they
// leave out the files that have a record of their own, which are most.
func (t Tree) Contents(onlyUnpaired bool) *Contents {
	t.Shard = Shard{}
	t.Memory = nil
	t.NamesOnly = true
	t.NoSniff = true
	return &Contents{tree: t, onlyUnpaired: onlyUnpaired}
}

// MembersOf returns the files anywhere in the tree that a record proves besides its
// objects. A file that a record of its own proves from as early needs no other.
func (c *Contents) MembersOf(ctx context.Context, proof holder.Proof) (members []*ers.Object) {
	record := proof.Record
	form := record.Chains[0].Form()
	leaves := record.Initial().Leaves()
	if len(leaves) <= len(proof.Objects)+len(record.SealedMembers()) || !form.Hash.Known() {
		return nil
	}
	var known [][]byte
	for _, object := range holder.ObjectsOf(proof) {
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
			if !ProvedAsLong(ctx, c.tree.Files, member, file.records, record) && StillCovered(ctx, record, member) {
				members = append(members, member)
			}
		}
	}
	return members
}
