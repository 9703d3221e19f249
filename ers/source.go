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
func (e *Evidence) Sealed() bool {
	source := e.Source()
	return source != nil && e.initiallyLists(source)
}

// Carried reports whether e holds a Source that it does not claim to cover.
func (e *Evidence) Carried() bool { return e.Source() != nil && !e.Sealed() }

func (e *Evidence) initiallyLists(content []byte) bool {
	initial := e.Initial()
	return initial.Hash.Known() && contains(initial.Leaves(), initial.Hash.Sum(content))
}

// SealedMembers returns what a seal covers besides the data, and so what every
// later chain must cover too, as plain bytes: the Source, and any validation
// data that was given with the seal. It returns nothing unless e is Sealed.
func (e *Evidence) SealedMembers() []*Object {
	if !e.Sealed() {
		return nil
	}
	return e.sealedMembers(e.initiallyLists(validationMark))
}

var oidSealedValidation = ber.MustOID(arc.SealedValidation).DER()

// validationMark in a seal's first list says that the list holds the validation
// data too. Without it, the digest of data that was cut out would pass for a
// foreign hash.
var validationMark = oidSealedValidation

func (e *Evidence) sealedMembers(withValidation bool) []*Object {
	members := []*Object{Bytes("the sealed source record", e.Source())}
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
