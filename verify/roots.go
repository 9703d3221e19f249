package verify

import (
	"encoding/binary"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/work/cache"
)

// ownLists is how many lists of a tree are always hashed. In a binary tree,
// eight records share all that lies above them.
const ownLists = 4

// upperRoots maps the upper part of a tree, with its algorithm, to its root.
var upperRoots = cache.Cache[string]{Budget: 1 << 20, Parse: func(key []byte) (string, error) {
	h, tree := decodeTree(key)
	return string(tree.Root(h)), nil
}}

// sharedRoot is tree.Root(h), with the upper nodes of a batch hashed once.
func sharedRoot(h ers.Hash, tree ers.ReducedTree) []byte {
	if len(tree) < 2*ownLists {
		return tree.Root(h)
	}
	// A first list of one value is passed up, so the node stands for all below it.
	node := [][]byte{tree[:ownLists].Root(h)}
	key := make([]byte, 0, (len(tree)-ownLists+2)*(h.Size()+2))
	key = appendList(appendValue(key, []byte(h)), node)
	for _, list := range tree[ownLists:] {
		key = appendList(key, list)
	}
	root, _ := upperRoots.Get(key) // its Parse does not fail
	return []byte(root)
}

func appendValue(key, value []byte) []byte {
	return append(binary.AppendUvarint(key, uint64(len(value))), value...)
}

func appendList(key []byte, list [][]byte) []byte {
	key = binary.AppendUvarint(key, uint64(len(list)))
	for _, value := range list {
		key = appendValue(key, value)
	}
	return key
}

// decodeTree reads what sharedRoot wrote.
func decodeTree(key []byte) (h ers.Hash, tree ers.ReducedTree) {
	count := func() uint64 {
		n, size := binary.Uvarint(key)
		key = key[size:]
		return n
	}
	value := func() (v []byte) {
		size := count()
		v = key[:size]
		key = key[size:]
		return v
	}
	for h = ers.Hash(value()); len(key) > 0; {
		list := make([][]byte, count())
		for i := range list {
			list[i] = value()
		}
		tree = append(tree, list)
	}
	return h, tree
}
