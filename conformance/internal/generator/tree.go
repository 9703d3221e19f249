package generator

import (
	"bytes"
	"slices"

	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

// hash is an algorithm with its identifiers.
type hash struct{ *hashalg.Algorithm }

var (
	sha1   = hash{hashalg.ByName("sha1")}
	sha256 = hash{hashalg.ByName("sha256")}
	sha384 = hash{hashalg.ByName("sha384")}
	sha512 = hash{hashalg.ByName("sha512")}
	// unassigned computes SHA-256, so that a verifier that guesses is caught.
	unassigned = hash{&hashalg.Algorithm{OID: exampleOID, URI: "urn:example:hash", New: sha256.New}}
)

// exampleOID lies under the arc for examples (X.660), so no one knows it.
var exampleOID = ber.MustOID("2.999.4998.9")

// list is a PartialHashtree or a <Sequence>, and tree a reduced hash tree.
type (
	list [][]byte
	tree []list
)

func ascending(values ...[]byte) list { return slices.SortedFunc(slices.Values(values), bytes.Compare) }

// node is the parent of the children (RFC 4998 §4.2 step 4).
func (h hash) node(children ...[]byte) []byte { return h.Sum(ascending(children...)...) }

// other is the digest of something else in the archive.
func (h hash) other(label string) []byte { return h.Sum([]byte("another object: " + label)) }

// root follows RFC 6283 §3.1.1, which RFC 4998 §4.3 matches wherever the first
// list has more than one value.
func (h hash) root(t tree) []byte {
	value := t[0][0]
	if len(t[0]) > 1 {
		value = h.node(t[0]...)
	}
	for _, siblings := range t[1:] {
		value = h.node(slices.Concat(siblings, list{value})...)
	}
	return value
}

// shape arranges the digests that a time-stamp must cover, and returns the
// value to stamp.
type shape func(h hash, own list) (tree, []byte)

func (h hash) rooted(t ...list) (tree, []byte) { return t, h.root(t) }

// bare leaves the tree out.
func bare(_ hash, own list) (tree, []byte) { return nil, own[0] }

// ownListFirst keeps siblings out of the first list, as RFC 6283 §3.2.2 does.
func ownListFirst(h hash, own list) (tree, []byte) {
	return h.rooted(ascending(own...), list{h.other("a")}, list{h.other("b")})
}

// siblingInFirstList is RFC 4998 §4.2's reduction for a single object.
func siblingInFirstList(h hash, own list) (tree, []byte) {
	return h.rooted(ascending(append(own, h.other("a"))...), list{h.other("b")})
}

// flipped returns b with its last bit changed.
func flipped(b []byte) []byte {
	b = slices.Clone(b)
	b[len(b)-1] ^= 1
	return b
}
