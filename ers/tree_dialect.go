package ers

import (
	"bytes"
	"slices"

	"github.com/erskit/erskit/internal/trust/token"
)

// Regrouped returns the standard tree for the archive object with these
// digests, where s holds it in one of two forms that Bouncy Castle wrote in
// versions 1.69 to 1.71. Without a tree, the imprint may be the node of all the
// digests (the dialect group-without-tree). With one, each list may be an object
// of a batch, and one of them holds all the digests (batch-in-one-record).
// Otherwise it returns nil. Use it only where the standard reading fails.
func (s Stamp) Regrouped(digests ...[]byte) ReducedTree {
	t, err := token.Parse(s.Token)
	if err != nil || Hash(t.ImprintHash) != s.Hash || !s.Hash.Known() || len(digests) == 0 {
		return nil
	}
	if len(s.Tree) == 0 {
		for _, members := range [][][]byte{sorted(digests), slices.CompactFunc(sorted(digests), bytes.Equal)} {
			if len(members) > 1 && bytes.Equal(s.Hash.Node(members...), t.Imprint) {
				return ReducedTree{members}
			}
		}
		return nil
	}
	objects := make([][]byte, len(s.Tree))
	for i, list := range s.Tree {
		objects[i] = join(s.Hash, list)
	}
	// A short standard tree can have the same root. Its later lists are then
	// taken for objects only if all looks as Bouncy Castle left it, with no
	// sibling in the first: otherwise any record would pass for its neighbour's.
	asWritten := len(s.Tree[0]) == 1 && slices.IsSortedFunc(objects, bytes.Compare) && t.ImprintID.Parameters == nil
	if !asWritten && bytes.Equal(s.Tree.Root(s.Hash), t.Imprint) {
		return nil
	}
	batch, err := BuildTree(s.Hash, 2, objects)
	index := slices.IndexFunc(s.Tree, func(list [][]byte) bool { return containsAll(list, digests) })
	if err != nil || index < 0 || len(objects) == 1 || !bytes.Equal(batch.Root(), t.Imprint) {
		return nil
	}
	return batch.Reduce(index, s.Tree[index]...)
}

func containsAll(list, values [][]byte) bool {
	held := make(map[string]bool, len(list))
	for _, value := range list {
		held[string(value)] = true
	}
	return !slices.ContainsFunc(values, func(value []byte) bool { return !held[string(value)] })
}
