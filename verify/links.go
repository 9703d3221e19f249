package verify

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/dialect"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/wire/c14n"
)

func contains(values [][]byte, value []byte) bool {
	return slices.ContainsFunc(values, func(v []byte) bool { return bytes.Equal(v, value) })
}

func containsAny(values, wanted [][]byte) bool {
	return slices.ContainsFunc(wanted, func(value []byte) bool { return contains(values, value) })
}

// canHash reports whether the algorithms of the stamp and its chain are known.
func (r *run) canHash(s *stamp) bool {
	_, known := c14n.ByURI(r.record.Chains[s.chain].Canonicalization.URI)
	return s.Hash.Known() && (known || r.record.Syntax == ers.ASN1)
}

// checkAlgorithms judges the stamp's algorithms against its chain and its token.
func (r *run) checkAlgorithms(s *stamp) {
	chain := r.record.Chains[s.chain]
	switch first := chain.Stamps[0].Hash; {
	case s.Hash == "": // it would have come from a token that cannot be read
		return
	case s.Hash != first && first != "":
		r.add(rule.ChainHashMixed, s.place, fmt.Sprintf("the time-stamp uses %s in a chain that uses %s", s.Hash, first))
	case s.index > 0:
	case !s.Hash.Known():
		r.add(rule.HashUnknown, s.place, fmt.Sprintf("the hash algorithm %.100s is unknown, so this chain cannot be checked", s.Hash))
	case !r.canHash(s):
		r.add(rule.CanonicalizationUnknown, s.place, fmt.Sprintf("the canonicalisation %.100q is unknown, so this chain cannot be checked", chain.Canonicalization.URI))
	case r.record.Syntax == ers.ASN1 && !slices.Contains(r.record.Hashes, s.Hash):
		r.add(rule.HashUnlisted, s.place, fmt.Sprintf("digestAlgorithms does not list %s", s.Hash))
	}
	if s.token == nil || !s.Hash.Known() || ers.Hash(s.token.ImprintHash) == s.Hash {
		return
	}
	// RFC 4998 §4.2 lets a tree's algorithm differ from its token's; §4.3 does not.
	broken := r.raisedIn(rule.TokenHashDiffers, rule.Refutes, TRESOR)
	if r.record.Syntax == ers.XML || r.record.Draft || len(s.Tree) == 0 {
		broken = broken.Raised(rule.Refutes)
	}
	r.add(broken, s.place, fmt.Sprintf("the record names %s, but the token's imprint is made with %s", s.Hash, s.token.ImprintHash))
}

// checkTree ties the first list of hashes to the token.
func (r *run) checkTree(s *stamp) {
	r.checkAlgorithms(s)
	if len(s.Tree) == 0 || !s.Hash.Known() {
		return
	}
	// With values of other lengths, one concatenation could be split in two ways.
	size := s.Hash.Size()
	wrongSize := func(value []byte) bool { return len(value) != size }
	if len(s.Tree[0]) == 0 || slices.ContainsFunc(s.Tree, func(list [][]byte) bool { return slices.ContainsFunc(list, wrongSize) }) {
		r.add(rule.TreeMalformed, s.place, fmt.Sprintf("the hash tree starts with an empty list, or holds a value that is not a %s digest", s.Hash))
	}
	if s.token == nil {
		return
	}
	imprintHash := ers.Hash(s.token.ImprintHash)
	stamped := func(tree ers.ReducedTree) bool {
		root := tree.Root(s.Hash)
		if bytes.Equal(root, s.token.Imprint) {
			return true
		}
		rootHashedAgain := imprintHash != s.Hash && imprintHash.Known()
		return rootHashedAgain && bytes.Equal(imprintHash.Sum(root), s.token.Imprint)
	}
	if stamped(s.Tree) {
		return
	}
	// Each further reading sorts the lists again, which is quick once they are in order.
	ordered := s.Stamp
	ordered.Tree = nil
	for _, list := range s.Tree {
		ordered.Tree = append(ordered.Tree, slices.SortedFunc(slices.Values(list), bytes.Compare))
	}
	if r.record.Syntax == ers.ASN1 {
		for _, reading := range dialectReadings(s.Hash, ordered.Tree) {
			if stamped(reading.tree) {
				for _, name := range reading.dialects {
					r.dialect(name, s.place)
				}
				return
			}
		}
	}
	if r.mayBeRegrouped(s) && ordered.Regrouped(s.Tree[0]...) != nil {
		s.batch = true
		r.dialect(dialect.BatchInOneRecord, s.place)
		return
	}
	if !imprintHash.Known() && r.record.Syntax == ers.ASN1 {
		r.add(rule.HashUnknown, s.place, fmt.Sprintf("the token's hash algorithm %s is unknown, so the tree cannot be tied to it", imprintHash))
		return
	}
	r.add(rule.RootMismatch, s.place, fmt.Sprintf("the hash tree leads to %x, but the token covers %x%s", ordered.Tree.Root(s.Hash), s.token.Imprint, rootCause(s)))
}

// mayBeRegrouped reports whether s is where the dialects of Stamp.Regrouped
// occur: their producer wrote ASN.1, and renewed nothing.
func (r *run) mayBeRegrouped(s *stamp) bool {
	return r.record.Syntax == ers.ASN1 && !r.record.Draft && s == r.stamps[0]
}

// reading is a tree in a dialect, rewritten so that Root gives what its producer got.
type reading struct {
	tree     ers.ReducedTree
	dialects []string
}

func dialectReadings(h ers.Hash, tree ers.ReducedTree) []reading {
	readings := []reading{{tree.WithoutParents(h), []string{dialect.ParentListed}}}
	if len(tree[0]) == 1 {
		hashed := append(ers.ReducedTree{{h.Sum(tree[0][0])}}, tree[1:]...)
		readings = append(readings,
			reading{hashed, []string{dialect.SingleLeafHashed}},
			reading{hashed.WithoutParents(h), []string{dialect.SingleLeafHashed, dialect.ParentListed}})
	}
	return readings
}

// checkSuccession judges s as the renewal of previous. How a new chain covers
// the earlier ones depends on the data: see checkData. The error is about a limit.
func (r *run) checkSuccession(previous, s *stamp) error {
	if s.index == 0 {
		if s.Hash.Known() && s.Hash.WeakerThan(previous.Hash) {
			broken := rule.HashWeakened
			if r.record.Syntax == ers.XML {
				broken = r.raisedIn(broken, rule.Refutes, Strict)
			}
			r.add(broken, s.place, fmt.Sprintf("the new chain uses %s, which is weaker than %s before it", s.Hash, previous.Hash))
		}
		return nil
	}
	leaves := s.leaves()
	if !r.canHash(s) || leaves == nil {
		return nil
	}
	digests, err := r.record.StampDigests(previous.chain, previous.index, s.Hash)
	switch {
	case limits.WasExceeded(err):
		return err
	case err != nil:
		r.add(rule.CanonicalizationUnknown, s.place, fmt.Sprintf("time-stamp %s cannot be canonicalised: %v", previous.place, err))
	case !containsAny(leaves, digests):
		r.add(rule.LinkMismatch, s.place, fmt.Sprintf("the renewal does not cover time-stamp %s, whose digest is %x; %s", previous.place, digests[0], r.linkCause(previous, s, digests)))
	}
	return nil
}
