package ers

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
)

// ReducedTree is the lists of hash values that lead from one archive object to
// a root (RFC 4998 §4.2, RFC 6283 §3.2.2). The first list holds the object's
// own digests; each later one holds the siblings of the node computed so far.
type ReducedTree [][][]byte

// Root returns the value that the lists lead to, or nil if there are none. A
// first list of one value is passed up unhashed (RFC 6283 §3.1.1).
func (t ReducedTree) Root(h Hash) []byte {
	if len(t) == 0 {
		return nil
	}
	node := join(h, t[0])
	if len(t) == 1 {
		return node
	}
	if !h.Known() {
		return nil
	}
	// This is Node at each level, with one hash and one list for all.
	hash := h.algorithm().New()
	node = bytes.Clone(node)
	var children [][]byte
	for _, siblings := range t[1:] {
		children = append(append(children[:0], siblings...), node)
		slices.SortFunc(children, bytes.Compare)
		hash.Reset()
		for _, child := range children {
			hash.Write(child)
		}
		node = hash.Sum(node[:0])
	}
	return node
}

// WithoutParents returns t less each computed node that is also stored in the
// next list, which makes the dialect parent-listed standard. Two equal siblings
// look the same, so use it only if Root does not fit the token.
func (t ReducedTree) WithoutParents(h Hash) ReducedTree {
	if len(t) == 0 {
		return t
	}
	standard := ReducedTree{t[0]}
	node := join(h, t[0])
	for _, siblings := range t[1:] {
		if i := slices.IndexFunc(siblings, func(v []byte) bool { return bytes.Equal(v, node) }); i >= 0 {
			siblings = slices.Concat(siblings[:i], siblings[i+1:])
		}
		standard = append(standard, siblings)
		node = h.Node(append(slices.Clip(siblings), node)...)
	}
	return standard
}

// Node returns the hash of the children in binary ascending order.
func (h Hash) Node(children ...[]byte) []byte { return h.Sum(sorted(children)...) }

// join is Node, except that a lone value stands for itself.
func join(h Hash, values [][]byte) []byte {
	if len(values) == 1 {
		return values[0]
	}
	return h.Node(values...)
}

func sorted(values [][]byte) [][]byte {
	values = slices.Clone(values)
	slices.SortFunc(values, bytes.Compare)
	return values
}

// Tree is a whole hash tree. Most callers use a Batch, which builds one.
type Tree struct {
	size, arity int
	levels      [][]byte // each level's nodes, joined; the leaves first
}

// BuildTree returns the tree over the leaves, in their order, in which a node
// has up to arity children. The leaf of a group is the Node of its members'
// digests. A child with no sibling moves up unhashed.
func BuildTree(h Hash, arity int, leaves [][]byte) (*Tree, error) {
	if err := h.check(); err != nil {
		return nil, err
	}
	if arity < 2 || len(leaves) == 0 {
		return nil, errors.New("a hash tree needs a leaf, and an arity of two or more")
	}
	t := &Tree{size: h.Size(), arity: arity}
	for _, leaf := range leaves {
		if len(leaf) != t.size {
			return nil, fmt.Errorf("a leaf of %d bytes is not a %s digest", len(leaf), h)
		}
	}
	level := slices.Concat(leaves...)
	for t.levels = append(t.levels, level); len(level) > t.size; t.levels = append(t.levels, level) {
		var parents []byte
		for first := 0; first*t.size < len(level); first += arity {
			parents = append(parents, join(h, t.family(level, first))...)
		}
		level = parents
	}
	return t, nil
}

// family returns the nodes of level that share a parent with the one at index.
func (t *Tree) family(level []byte, index int) [][]byte {
	first := index - index%t.arity
	count := min(t.arity, len(level)/t.size-first)
	return slices.Collect(slices.Chunk(level[first*t.size:(first+count)*t.size], t.size))
}

// Root returns the value to time-stamp.
func (t *Tree) Root() []byte { return t.levels[len(t.levels)-1] }

// Reduce returns the proof for the leaf at index, whose members are the digests
// that it was made from: the leaf itself, or those of its group. It returns nil
// where a lone digest is the root. It panics if index is out of range.
func (t *Tree) Reduce(index int, members ...[]byte) ReducedTree {
	_ = t.levels[0][index*t.size]
	reduced := ReducedTree{sorted(members)}
	for _, level := range t.levels {
		position := index % t.arity
		if siblings := slices.Delete(t.family(level, index), position, position+1); len(siblings) > 0 {
			reduced = append(reduced, sorted(siblings))
		}
		index /= t.arity
	}
	if len(reduced) == 1 && len(members) == 1 {
		return nil
	}
	return reduced
}
