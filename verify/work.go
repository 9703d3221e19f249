package verify

import (
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/wire/extended"
)

// hashingCost is the work of hashing so many bytes, in bytes of SHA-2.
func hashingCost(h ers.Hash, size int) int {
	if slices.Contains([]ers.Hash{ers.SHA1, ers.SHA224, ers.SHA256, ers.SHA384, ers.SHA512}, h) {
		return size
	}
	return 3 * size
}

// treeValueCost is the work of sorting and hashing a value of a tree, in every reading.
const treeValueCost = 500

func countValues(tree ers.ReducedTree) (count int) {
	for _, list := range tree {
		count += len(list)
	}
	return count
}

// xmlCost returns the nodes in an XML record, and the work of its canonical
// forms that its size does not show.
func xmlCost(record *ers.Record) (nodes, work int) {
	if xml, ok := record.Coding.(extended.XMLCoding); ok {
		return xml.Cost()
	}
	return 0, 0
}

// chargeLinks refuses, before any is hashed, links that are too much work: each
// hash-tree renewal covers all earlier chains and any source again. It notes
// the cost at each such stamp, for the other links that may be tried there.
func (r *run) chargeLinks() error {
	source := len(r.record.Source())
	// The size of the chains so far is the record's, less what is known to lie elsewhere.
	earlier := len(r.record.Bytes()) - source
	hashes := []ers.Hash{}
	values := 0
	for _, s := range slices.Backward(r.stamps) {
		values += countValues(s.Tree)
		earlier -= len(s.Token)
		if len(s.Tree) > 0 {
			earlier -= s.Hash.Size() * len(s.Tree[0])
		}
		if s.index > 0 {
			continue
		}
		if s.chain > 0 {
			s.linkCost = hashingCost(s.Hash, max(earlier, 0))
		}
		cost := s.linkCost
		if !slices.Contains(hashes, s.Hash) {
			hashes = append(hashes, s.Hash)
			cost += hashingCost(s.Hash, source)
		}
		if err := r.work.Bytes(cost); err != nil {
			return err
		}
	}
	_, rendering := xmlCost(r.record)
	return r.work.Bytes(rendering + treeValueCost*values)
}
