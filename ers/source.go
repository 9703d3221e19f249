package ers

import (
	"bytes"
	"slices"

	"github.com/erskit/erskit/internal/table/arc"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
)

// Source returns the bytes of the record that e was converted from, or nil.
// They are untrusted until e is verified.
func (e *Evidence) Source() []byte {
	for _, a := range e.Info {
		if a.Kind == KindSource {
			return a.Value
		}
	}
	return nil
}

// Sealed reports whether the initial stamp claims to cover the Source.
func (e *Evidence) Sealed() bool { return e.sealedBy(e.hashSource) }

// Sealed is Evidence.Sealed, but hashes the source only once.
func (r *Record) Sealed() bool { return r.sealedBy(r.hashSource) }

// Carried reports whether r holds a Source that it does not claim to cover.
func (r *Record) Carried() bool { return r.Source() != nil && !r.Sealed() }

func (e *Evidence) sealedBy(hashSource func(Hash) []byte) bool {
	return e.Source() != nil && e.initiallyLists(hashSource)
}

func (e *Evidence) initiallyLists(digest func(Hash) []byte) bool {
	initial := e.Initial()
	if !initial.Hash.Known() {
		return false
	}
	wanted := digest(initial.Hash)
	return slices.ContainsFunc(initial.Leaves(), func(leaf []byte) bool { return bytes.Equal(leaf, wanted) })
}

func (e *Evidence) hashSource(h Hash) []byte { return h.Sum(e.Source()) }

// sourceDigest remembers which bytes it is of, in case a record is a changed copy.
type sourceDigest struct {
	hash           Hash
	source, digest []byte
}

func (r *Record) hashSource(h Hash) []byte {
	source := r.Source()
	known, _ := r.sourceDigest.Load().(sourceDigest)
	if known.hash != h || len(source) != len(known.source) || len(source) == 0 || &source[0] != &known.source[0] {
		known = sourceDigest{h, source, h.Sum(source)}
		r.sourceDigest.Store(known)
	}
	return known.digest
}

// SealedMembers returns what a seal covers besides the data, and so what every
// later chain must cover too, as plain bytes: the Source, and any validation
// data that was given with the seal. It returns nothing unless r is Sealed.
func (r *Record) SealedMembers() []*Object {
	if !r.Sealed() {
		return nil
	}
	return r.sealedMembers(r.hashSource, r.initiallyLists(func(h Hash) []byte { return h.Sum(validationMark) }))
}

var oidSealedValidation = ber.MustOID(arc.SealedValidation).DER()

// validationMark in a seal's first list says that the list holds the validation
// data too. Without it, the digest of data that was cut out would pass for a
// foreign hash.
var validationMark = oidSealedValidation

func (e *Evidence) sealedMembers(hashSource func(Hash) []byte, withValidation bool) []*Object {
	members := []*Object{Computed("the sealed source record", func(h Hash) ([]byte, error) { return hashSource(h), nil })}
	if withValidation {
		members = append(members, Bytes("the seal's mark for validation data", validationMark), Bytes("the seal's validation data", e.validationBundle()))
	}
	return members
}

// validationBundle returns the validation data in a form that both syntaxes give alike.
func (e *Evidence) validationBundle() []byte {
	var items [][]byte
	for _, a := range e.Info {
		switch a.Kind {
		case KindCertificate, KindCRL:
			items = append(items, a.Value)
		case KindOCSP:
			basic, _ := pki.UnwrapOCSP(a.Value) // a codec gives only responses that unwrap
			items = append(items, basic)
		case KindSource, KindASN1, KindXML:
		}
	}
	items = slices.CompactFunc(sorted(items), bytes.Equal)
	return ber.EncodeSequence(append([][]byte{oidSealedValidation}, items...)...)
}
