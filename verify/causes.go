package verify

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
)

// What follows only explains a mismatch that has been found: the mistakes of
// real producers, which leave a record invalid but tell its owner whom to ask.

// rootCause returns a clause on why the tree of s misses its token, or "".
func rootCause(s *stamp) string {
	if s.Hash.Size()*countValues(s.Tree) > limits.ExplainedBytes {
		return ""
	}
	asSigned := func(a, b []byte) int {
		return slices.CompareFunc(a, b, func(x, y byte) int { return int(int8(x)) - int(int8(y)) })
	}
	var node [][]byte
	for _, list := range s.Tree {
		if node = slices.Concat(node, list); len(node) > 1 {
			slices.SortFunc(node, asSigned)
			node = [][]byte{s.Hash.Sum(node...)}
		}
	}
	if contains(node, s.token.Imprint) {
		return "; its producer sorted the hashes as signed bytes, where the RFC sorts them as unsigned ones"
	}
	return ""
}

// laterList returns a clause that says which later list of s holds one of the
// digests, or "".
func laterList(s *stamp, digests ...[]byte) string {
	if i := slices.IndexFunc(s.Tree, func(list [][]byte) bool { return containsAny(list, digests) }); i > 0 {
		return fmt.Sprintf("that digest is in list %d of the hash tree, but only the first list counts", i+1)
	}
	return ""
}

const indented = "the record was indented or reformatted afterwards, for the link holds once the white space is removed"

// linkCause says why s misses the stamp before it, which has the digests.
func (r *run) linkCause(previous, s *stamp, digests [][]byte) string {
	if cause := laterList(s, digests...); cause != "" {
		return cause
	}
	for _, compact := range r.unindented() {
		if digests, err := compact.StampDigests(previous.chain, previous.index, s.Hash); err == nil && containsAny(s.leaves(), digests) {
			return indented
		}
	}
	return "one of the two was changed"
}

// sequenceCause says why s misses the earlier chains, which have the digest.
func (r *run) sequenceCause(s *stamp, digest []byte) string {
	if cause := laterList(s, digest); cause != "" {
		return cause
	}
	for _, compact := range r.unindented() {
		r.explained++
		if r.explained > limits.Explanations {
			break
		}
		links, _ := compact.ChainLinks(s.chain, r.record.Chains[s.chain].Form())
		if slices.ContainsFunc(links, func(link ers.ChainLink) bool { return contains(s.leaves(), link.Sequence) }) {
			return indented
		}
	}
	return "they were changed, perhaps only reformatted"
}

var indentations = []*regexp.Regexp{regexp.MustCompile(`(>)\s+(<)`), regexp.MustCompile(`(>)\s+|\s+(<)`)}

// unindented returns an XML record as it may have been before it was indented:
// with no white space between tags, and with none next to a tag.
func (r *run) unindented() []*ers.Record {
	stored := r.record.Bytes()
	if r.compact != nil || r.record.Syntax != ers.XML || len(stored) > limits.ExplainedBytes {
		return r.compact
	}
	r.compact = []*ers.Record{}
	for _, space := range indentations {
		text := space.ReplaceAll(stored, []byte("$1$2"))
		if compact, err := anyers.Parse(text); err == nil && !bytes.Equal(text, stored) && sameShape(compact, r.record) {
			r.compact = append(r.compact, compact)
		}
	}
	return r.compact
}

func sameShape(a, b *ers.Record) bool {
	return slices.EqualFunc(a.Chains, b.Chains, func(x, y ers.Chain) bool { return len(x.Stamps) == len(y.Stamps) })
}
