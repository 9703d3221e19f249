package ers

import (
	"errors"
	"fmt"

	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/extended"
)

// Draft is a new or renewed record that lacks only its time-stamp, which a
// Batch supplies. It has nothing to do with the field Record.Draft.
//
// The functions that return a Draft check neither the record nor the data.
// Most callers want packages archive and convert, which do.
type Draft struct {
	hash     Hash
	leaves   [][]byte
	keepTree bool
	finish   func(Stamp) (*Record, error)
}

// newDraft keeps equal leaves, since a group lists each member (RFC 6283 §3.2.1).
func newDraft(h Hash, leaves [][]byte, finish func(Stamp) (*Record, error)) *Draft {
	return &Draft{hash: h, leaves: sorted(leaves), finish: finish}
}

// KeepTree makes the time-stamp have a hash tree even where the token covers one
// digest directly. EU DSS demands that of records within containers.
func (d *Draft) KeepTree() { d.keepTree = true }

// Errors of the functions that return a Draft.
var (
	ErrNoData  = errors.New("the data objects are needed")
	ErrCarried = errors.New("a renewal would leave the carried history unprotected: seal the record instead")
	ErrDraft   = errors.New("a draft-01 record cannot be renewed: convert it first")
	ErrWeaker  = errors.New("the new hash algorithm is weaker than the record's")
)

// forXMLData is the method that leaves least of an XML document uncovered. The
// exclusive one drops namespaces that only text uses, and the others comments.
var forXMLData = Canonicalization{URI: c14n.Method{Kind: c14n.Inclusive10, Comments: true}.URI()}

// preferred returns f as a new chain in the syntax hashes XML data.
func (f Form) preferred(syntax Syntax) Form {
	switch {
	case syntax != XML:
		return f.Plain()
	case f.Canonicalization.URI == "":
		f.Canonicalization = forXMLData
	}
	return f
}

// Expect prepares data for a new chain in the syntax, so that the reading which
// verifies an older record serves that chain too.
func (f Form) Expect(syntax Syntax, data ...*Object) {
	for _, object := range data {
		object.Expect(f.preferred(syntax))
	}
}

// newChain returns the form that a new chain over data names, with the digests
// of data. usual is the method for data that is not XML, and zero in ASN.1.
func (f Form) newChain(usual Canonicalization, data []*Object) (form Form, digests [][]byte, err error) {
	if len(data) == 0 {
		return form, nil, ErrNoData
	}
	if err := f.Hash.check(); err != nil {
		return form, nil, err
	}
	form = f.Plain()
	if usual.URI != "" {
		form = f.preferred(XML)
	}
	anyXML := false
	for _, object := range data {
		digest, err := object.Digest(form)
		if err == nil && form != form.Plain() {
			var isXML bool
			isXML, err = object.IsXML()
			anyXML = anyXML || isXML
		}
		if err != nil {
			return form, nil, err
		}
		digests = append(digests, digest)
	}
	if f.Canonicalization.URI == "" && !anyXML {
		form.Canonicalization = usual
	}
	return form, digests, nil
}

func plainDigests(h Hash, members []*Object) (digests [][]byte) {
	for _, member := range members {
		digest, _ := member.Digest(Form{Hash: h}) // they are in memory, and h is known
		digests = append(digests, digest)
	}
	return digests
}

// Create drafts a record of one data object, or of several as a group.
func Create(codec Codec, h Hash, data ...*Object) (*Draft, error) {
	return Form{Hash: h}.Create(codec, data...)
}

// Create is the function Create with a choice of canonicalisation. Where that is
// zero, an XML record names Canonical XML 1.0 with comments if any of data is
// XML, and otherwise the codec's method.
func (f Form) Create(codec Codec, data ...*Object) (*Draft, error) {
	return f.create(codec, Evidence{}, data, nil)
}

// Seal drafts a record of the group of data, source's bytes and any validation
// data. It holds the last two.
func Seal(codec Codec, h Hash, source *Record, validation []Attribute, data ...*Object) (*Draft, error) {
	return Form{Hash: h}.Seal(codec, source, validation, data...)
}

// Seal is the function Seal with a choice of canonicalisation, as in Form.Create.
func (f Form) Seal(codec Codec, source *Record, validation []Attribute, data ...*Object) (*Draft, error) {
	if err := source.Err(); err != nil {
		return nil, err
	}
	evidence := Evidence{Encryption: source.Encryption, Info: append([]Attribute{{Kind: KindSource, Value: source.Bytes()}}, validation...)}
	return f.create(codec, evidence, data, evidence.sealedMembers(evidence.hashSource, len(validation) > 0))
}

func (f Form) create(codec Codec, evidence Evidence, data, sealed []*Object) (*Draft, error) {
	form, leaves, err := f.newChain(codec.Canonicalization(), data)
	if err != nil {
		return nil, err
	}
	return newDraft(f.Hash, append(leaves, plainDigests(f.Hash, sealed)...), func(s Stamp) (*Record, error) {
		evidence.Chains = []Chain{{Canonicalization: form.Canonicalization, Stamps: []Stamp{s}}}
		return codec.Encode(&evidence)
	}), nil
}

func (r *Record) checkRenewable() error {
	switch {
	case r.Err() != nil:
		return r.Err()
	case r.Draft:
		return ErrDraft
	case r.Carried():
		return ErrCarried
	}
	return nil
}

// RenewTimeStamp drafts a time-stamp renewal (RFC 4998 §5.2, RFC 6283 §4.2.1).
func RenewTimeStamp(r *Record) (*Draft, error) {
	if err := r.checkRenewable(); err != nil {
		return nil, err
	}
	h := r.Latest().Hash
	if err := h.check(); err != nil {
		return nil, err
	}
	chain := len(r.Chains) - 1
	count := len(r.Chains[chain].Stamps)
	// Bouncy Castle wants every earlier token of the chain in the list, and RFC
	// 4998 allows that. RFC 6283 Appendix A allows only the one before.
	first := 0
	if r.Syntax == XML {
		first = count - 1
	}
	var leaves [][]byte
	for stamp := first; stamp < count; stamp++ {
		digests, err := r.StampDigests(chain, stamp, h)
		if err != nil {
			return nil, err
		}
		leaves = append(leaves, digests...)
	}
	return newDraft(h, leaves, r.WithStamp), nil
}

// RenewHashTree drafts a hash-tree renewal (RFC 4998 §5.2, RFC 6283 §4.2.2).
// It does not cover members of a group that are not among data; for those,
// FirstChains gives the record back as it was.
func RenewHashTree(r *Record, h Hash, data ...*Object) (*Draft, error) {
	return Form{Hash: h}.RenewHashTree(r, data...)
}

// RenewHashTree is the function RenewHashTree with a choice of canonicalisation,
// as in Form.Create. For data that is not XML the last chain's method is kept.
func (f Form) RenewHashTree(r *Record, data ...*Object) (*Draft, error) {
	if err := errors.Join(r.checkRenewable(), f.Hash.check()); err != nil {
		return nil, err
	}
	if f.Hash.WeakerThan(r.Latest().Hash) {
		return nil, ErrWeaker
	}
	form, members, err := f.newChain(r.Chains[len(r.Chains)-1].Canonicalization, data)
	if err != nil {
		return nil, err
	}
	members = append(members, plainDigests(f.Hash, r.SealedMembers())...)
	links, err := r.ChainLinks(len(r.Chains), form)
	if err != nil {
		return nil, err
	}
	var leaves [][]byte
	// Verifiers differ in which standard link they try, so all are listed, unless
	// the list may hold only one digest of the sequence (RFC 6283 Appendix A).
	for _, link := range links {
		if link.Dialect != "" {
			break
		}
		for _, digest := range members {
			leaves = append(leaves, link.Leaf(digest))
		}
		if link.Sequence != nil {
			leaves = append(leaves, link.Sequence)
			break
		}
	}
	draft := newDraft(f.Hash, leaves, func(s Stamp) (*Record, error) { return r.WithChain(s, form.Canonicalization) })
	draft.KeepTree() // the record may be put into a container later
	return draft, nil
}

// FirstChains returns the record as it stood before the hash-tree renewal that
// followed its first n chains.
func (r *Record) FirstChains(n int) (*Record, error) {
	if err := r.Err(); err != nil {
		return nil, err
	}
	coding, ok := r.Coding.(extended.Coding[*Record])
	switch {
	case n == len(r.Chains):
		return r, nil
	case n < 1 || n > len(r.Chains) || !ok:
		return nil, fmt.Errorf("%d chains cannot be taken from a record that has %d", n, len(r.Chains))
	}
	return coding.FirstChains(n)
}
