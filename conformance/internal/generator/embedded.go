package generator

import (
	"path"
	"strings"

	"github.com/erskit/erskit/conformance/internal/manifest"
)

// In a container, the syntaxes of its records are features of the vector.
var recordsIn = map[string]feature{
	manifest.ASN1: define(manifest.ASN1, "Reads RFC 4998 records in XAIP, ASiC or XAdES."),
	manifest.XML:  define(manifest.XML, "Reads RFC 6283 records in XAIP, ASiC or XAdES."),
}

// eachSyntax has the scenario built with a record of either syntax.
func (v *vector) eachSyntax() string {
	return oneOf(v, map[string]string{"rfc4998": manifest.ASN1, "rfc6283": manifest.XML})
}

// started returns a new record of the data. The first one of a vector gives its date.
func (v *vector) started(syntax string, s recipe, data ...document) *record {
	r := v.another(syntax)
	r.data = data
	r.start(s)
	if v.existedAt.IsZero() {
		v.existedAt = r.existedAt
	}
	return r
}

// bareToken returns a token over the bytes, for a container that holds it without a record.
func (v *vector) bareToken(s recipe, covered []byte) []byte {
	s.shape = bare
	return v.started(manifest.ASN1, s, asBytes(covered)).latest().token
}

// inside returns a record to embed. An XML record is canonicalised exclusively, and
// so does not depend on its place.
func (v *vector) inside(syntax string, s recipe, data ...document) *record {
	if s.method == (canonicalization{}) && syntax == manifest.XML {
		s.method = exclusive
	}
	r := v.started(syntax, s, data...)
	v.need(recordsIn[syntax])
	return r
}

// renewedBothWays is for a record whose tree is then over its data again.
func (r *record) renewedBothWays() *record {
	r.renewStamp(recipe{})
	r.renewTree(recipe{})
	return r
}

// markup returns an XML record as canonical text, under the name for its root.
func (r *record) markup(root string) element {
	text := strings.TrimSpace(strings.TrimPrefix(string(r.encodeXML()), xmlDeclaration))
	return element{text: strings.ReplaceAll(text, "EvidenceRecord", root)}
}

// asBytes is content that is hashed as it is, whatever the record's syntax.
func asBytes(content []byte) document { return document{stored: content} }

func (d document) name() string { return path.Base(d.path) }

// forged is the forgery under the contract's name.
var forged = document{path: "forged/contract.txt", stored: forgery.stored}

// contractOr returns the contract, or for the defect other content of its name.
func contractOr(defect bool) document { return either(defect, forged, contract) }

var aYearLater = recipe{at: date(2022, 3, 1)}
