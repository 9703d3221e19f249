package history

import (
	"bytes"
	"slices"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/arc"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/token"
)

// Original returns the source of a carried record to which nothing has been
// added since, and otherwise record itself. It verifies neither.
func Original(record *ers.Record) *ers.Record {
	if !record.Carried() || record.Renewed() || record.Extended {
		return record
	}
	source, err := anyers.Source(record)
	if err != nil {
		return record
	}
	held := map[string]bool{}
	for _, a := range accompanying(source) {
		held[string(a.Value)] = true
	}
	if slices.ContainsFunc(accompanying(record), func(a ers.Attribute) bool { return !IsAboutSource(a) && !held[string(a.Value)] }) {
		return record
	}
	return source
}

// IsAboutSource reports whether a is the source of a record, or its checksum.
func IsAboutSource(a ers.Attribute) bool {
	return a.Kind == ers.KindSource || a.Type == arc.SourceChecksum
}

// accompanying returns the attributes that go with the initial stamp.
func accompanying(record *ers.Record) []ers.Attribute {
	all := slices.Concat(record.Info, record.Initial().Attributes)
	if record.Encryption != nil {
		all = append(all, *record.Encryption)
	}
	return all
}

// MisplacedValidation returns the validation data that record holds where no renewal
// covers it, and where EU DSS does not look: outside its tokens, and in XML
// outside its time-stamps.
func MisplacedValidation(record *ers.Record) []ers.Attribute {
	var items []ers.Attribute
	if !record.Sealed() { // a seal covers its own
		items = slices.Clone(record.Info)
	}
	if record.Syntax == ers.ASN1 {
		items = append(items, record.Latest().Attributes...)
	}
	if items = slices.DeleteFunc(items, func(a ers.Attribute) bool { return !isValidation(a) }); len(items) == 0 {
		return nil
	}
	placed := map[string]bool{}
	for _, chain := range record.Chains {
		for _, s := range chain.Stamps {
			for _, value := range TokenValidation(s) {
				placed[string(value)] = true
			}
			for _, a := range s.Attributes {
				if record.Syntax == ers.XML {
					placed[string(BareValue(a))] = true
				}
			}
		}
	}
	return slices.DeleteFunc(items, func(a ers.Attribute) bool { return placed[string(BareValue(a))] })
}

func isValidation(a ers.Attribute) bool {
	return a.Kind == ers.KindCertificate || a.Kind == ers.KindCRL || a.Kind == ers.KindOCSP
}

// BareValue returns the value of a, without the envelope that an OCSP response
// has in some places and lacks in others.
func BareValue(a ers.Attribute) []byte {
	if a.Kind == ers.KindOCSP {
		if basic, err := pki.UnwrapOCSP(a.Value); err == nil {
			return basic
		}
	}
	return a.Value
}

// TokenValidation returns the BareValue of all validation data in the token of s.
func TokenValidation(s ers.Stamp) (values [][]byte) {
	t, err := token.Parse(s.Token)
	if err != nil {
		return nil
	}
	for _, m := range []pki.Material{t.Material, t.Attached} {
		values = slices.Concat(values, m.Certificates, m.CRLs)
		for _, response := range m.OCSP {
			values = append(values, BareValue(ers.Attribute{Kind: ers.KindOCSP, Value: response}))
		}
	}
	return values
}

// ListedAs returns the digests by which a chain of the form may list an object: the
// canonical one, and that of its plain bytes. The error is about reading it.
func ListedAs(object *ers.Object, form ers.Form) (digests [][]byte, err error) {
	object.Expect(form)
	if canonical, err := object.Digest(form); err == nil && form != form.Plain() {
		digests = append(digests, canonical)
	}
	plain, err := object.Digest(form.Plain())
	if err != nil {
		return digests, err
	}
	return slices.CompactFunc(append(digests, plain), bytes.Equal), nil
}
