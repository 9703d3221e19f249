// Package ers is the model of an evidence record that both syntaxes share, with
// hash trees, creation and renewal.
//
// Records are read by package anyers and judged by package verify. Nothing
// here judges a record: package archive creates and renews with the checks
// before and after, and is what most callers want.
package ers

import (
	"errors"
	"slices"
	"sync/atomic"
	"time"

	"github.com/erskit/erskit/internal/trust/token"
)

// Syntax is the encoding of a record.
type Syntax string

// The two syntaxes.
const (
	ASN1 Syntax = "asn1" // RFC 4998
	XML  Syntax = "xml"  // RFC 6283
)

// Record is an evidence record as it was read. It must not be changed: its
// bytes are the evidence, and Evidence is a view of them.
type Record struct {
	Evidence
	Coding

	Syntax  Syntax
	Version string
	// Draft marks the syntax of draft-ietf-ltans-ers-01, which is only read. It
	// has nothing to do with the type Draft, a record that awaits its time-stamp.
	Draft bool
	// Extended marks content from a later minor version that Evidence leaves out.
	Extended bool
	// Hashes is the digestAlgorithms field of an ASN.1 record.
	Hashes []Hash

	sourceDigest atomic.Value // a sourceDigest
}

// Evidence is the content of a record, in either syntax.
type Evidence struct {
	Encryption *Attribute  // of KindASN1 or KindXML
	Info       []Attribute // cryptoInfos, or SupportingInformation
	Chains     []Chain     // oldest first; each later one is a hash-tree renewal
}

// Chain is an ArchiveTimeStampChain.
type Chain struct {
	Canonicalization Canonicalization // zero in ASN.1
	Stamps           []Stamp          // oldest first; each later one is a time-stamp renewal
}

// Form returns how the chain hashes data objects.
func (c Chain) Form() Form { return Form{c.Stamps[0].Hash, c.Canonicalization} }

// RFC3161 is the TokenType of all tokens but the rare XMLENTRUST ones of RFC 6283.
const RFC3161 = "RFC3161"

// Stamp is an ArchiveTimeStamp.
type Stamp struct {
	Hash Hash        // of the tree
	Tree ReducedTree // nil if the token covers one digest directly
	// Token is the bytes of the ContentInfo. For another type of token in XML
	// it is the whole TimeStampToken element.
	Token     []byte
	TokenType string
	// Attributes also holds the CryptographicInformation of an XML record.
	Attributes []Attribute
}

// Leaves returns the digests that the stamp claims to cover: its first list,
// or without a tree the token's imprint.
func (s Stamp) Leaves() [][]byte {
	if len(s.Tree) > 0 {
		return s.Tree[0]
	}
	if t, err := token.Parse(s.Token); err == nil {
		return [][]byte{t.Imprint}
	}
	return nil
}

// Time returns the time that the token claims, or zero if it cannot be read.
func (s Stamp) Time() time.Time {
	if t, err := token.Parse(s.Token); err == nil {
		return t.Time
	}
	return time.Time{}
}

// Initial returns the first stamp of the first chain.
func (e *Evidence) Initial() Stamp { return e.Chains[0].Stamps[0] }

// Latest returns the last stamp of the last chain.
func (e *Evidence) Latest() Stamp {
	stamps := e.Chains[len(e.Chains)-1].Stamps
	return stamps[len(stamps)-1]
}

// Renewed reports whether there is more than the initial stamp.
func (e *Evidence) Renewed() bool { return len(e.Chains) > 1 || len(e.Chains[0].Stamps) > 1 }

// Kind says what the Value of an Attribute is.
type Kind string

// The kinds of attribute. The first four have a form of their own in each syntax.
const (
	KindCertificate Kind = "certificate"
	KindCRL         Kind = "crl"
	KindOCSP        Kind = "ocsp"   // an OCSPResponse
	KindSource      Kind = "source" // the record that this one was converted from
	KindASN1        Kind = "asn1"   // the encoded values, joined
	KindXML         Kind = "xml"    // the whole element, in canonical form
)

// Attribute is any item that accompanies the time-stamps.
type Attribute struct {
	Kind Kind
	// Type is a dotted OID for KindASN1. For KindXML it repeats the element's
	// type, where that is known. Otherwise it is empty.
	Type  string
	Value []byte
}

// ErrEmptyRecord reports a Record that no codec has read or written, such as the zero value.
var ErrEmptyRecord = errors.New("the record is empty: read one with package anyers")

// Err returns ErrEmptyRecord if r is nil or has no time-stamp, and otherwise nil.
// It judges nothing.
func (r *Record) Err() error {
	isEmpty := func(c Chain) bool { return len(c.Stamps) == 0 }
	if r == nil || r.Coding == nil || len(r.Chains) == 0 || slices.ContainsFunc(r.Chains, isEmpty) {
		return ErrEmptyRecord
	}
	return nil
}
