package generator

import (
	"slices"

	"github.com/erskit/erskit/internal/testtsa"
)

const (
	base64Transform    = "http://www.w3.org/2000/09/xmldsig#base64"
	manifestType       = "http://www.w3.org/2000/09/xmldsig#Manifest"
	envelopedTransform = "http://www.w3.org/2000/09/xmldsig#enveloped-signature"
)

var xadesScope = scope{"asic", "doc", "ds", "filter", "xades", "xadesen"}

// reference is a ds:Reference, with the octets that its transforms give.
type reference struct {
	uri, kind  string
	transforms []element
	output     []byte
	// further is what the references of a ds:Manifest give.
	further []reference
}

func toFile(d document) reference { return reference{uri: d.name(), output: d.stored} }

// toElement ends in exclusive canonicalisation, so that its output is octets.
func toElement(uri string, e element, before ...element) reference {
	return reference{uri: uri, transforms: append(before, algorithm("ds:Transform", exclusiveURI)), output: xadesScope.canonical(e, exclusive)}
}

func (r reference) element() element {
	return digested("ds:Reference", attr("Type", r.kind)+` URI="`+r.uri+`"`, sha256, r.output, parent("ds:Transforms", "", r.transforms...))
}

func elementsOf(references []reference) (all []element) {
	for _, r := range references {
		all = append(all, r.element())
	}
	return all
}

// xadesSignature is signed anew whenever it is written, so that it always verifies.
type xadesSignature struct {
	id, signed   string
	method       canonicalization
	references   []reference
	certificates []*testtsa.Identity
	objects      []element
	unsigned     []element
	// valuePadding is white space before the signature's value.
	valuePadding string
	// envelope is the content of the document around it, if there is one.
	envelope []element
}

func newSignature(id string, references ...reference) *xadesSignature {
	return &xadesSignature{id: id, signed: "2021-02-01T00:00:00Z", method: exclusive, references: references, certificates: authors[:1:1]}
}

func (s *xadesSignature) signedProperties() element {
	certificate := holding("xades:Cert", "", digested("xades:CertDigest", "", sha256, authors[0].Cert.Raw))
	return parent("xades:SignedProperties", attr("Id", s.id+"-properties"),
		parent("xades:SignedSignatureProperties", "", leaf("xades:SigningTime", s.signed), holding("xades:SigningCertificateV2", "", certificate)))
}

func (s *xadesSignature) allReferences() []reference {
	properties := toElement("#"+s.id+"-properties", s.signedProperties())
	properties.kind = "http://uri.etsi.org/01903#SignedProperties"
	return append(slices.Clip(s.references), properties)
}

// core returns SignedInfo, SignatureValue and KeyInfo.
func (s *xadesSignature) core() []element {
	info := parent("ds:SignedInfo", "", append([]element{algorithm("ds:CanonicalizationMethod", s.method.uri),
		algorithm("ds:SignatureMethod", "http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha256")}, elementsOf(s.allReferences())...)...)
	var pair []byte // XMLDSig joins the two integers, each at the size of the curve
	for _, integer := range fields(authors[0].Key.Sign(testtsa.Signing{}, xadesScope.canonical(info, s.method))) {
		padded := append(make([]byte, 32), contents(integer)...)
		pair = append(pair, padded[len(padded)-32:]...)
	}
	value := binary("ds:SignatureValue", attr("Id", s.id+"-value"), pair)
	value.text = s.valuePadding + value.text
	var certificates []element
	for _, id := range s.certificates {
		certificates = append(certificates, binary("ds:X509Certificate", "", id.Cert.Raw))
	}
	return []element{info, value, parent("ds:KeyInfo", "", parent("ds:X509Data", "", certificates...))}
}

func (s *xadesSignature) element() element {
	properties := parent("xades:QualifyingProperties", attr("Target", "#"+s.id), s.signedProperties(),
		parent("xades:UnsignedProperties", "", parent("xades:UnsignedSignatureProperties", "", s.unsigned...)))
	return parent("ds:Signature", attr("Id", s.id), slices.Concat(s.core(), []element{holding("ds:Object", "", properties)}, s.objects)...)
}

func (s *xadesSignature) encode() []byte {
	if s.envelope != nil {
		return xadesScope.file(holding("doc:Contract", "", append(slices.Clip(s.envelope), s.element())...))
	}
	return xadesScope.file(s.element())
}

// group returns what a record in the next unsigned property covers.
func (s *xadesSignature) group() (d document) {
	for _, r := range s.allReferences() {
		d.members = append(d.members, r.output)
		for _, further := range r.further {
			d.members = append(d.members, further.output)
		}
	}
	for _, e := range slices.Concat(s.core(), s.unsigned, s.objects) {
		d.members = append(d.members, xadesScope.canonical(e, s.method))
	}
	return d
}

// add appends one property that holds the records.
func (s *xadesSignature) add(records ...*record) *xadesSignature {
	property := holding("xadesen:SealingEvidenceRecords", "")
	for _, r := range records {
		if r.isXML() {
			property.children = append(property.children, r.markup("EvidenceRecord"))
		} else {
			property.children = append(property.children, binary("xadesen:ASN1EvidenceRecord", "", r.encode()))
		}
	}
	s.unsigned = append(s.unsigned, property)
	return s
}

// The ways in which a signature holds or names its content.

func enveloping(content document) *xadesSignature {
	object := holding("ds:Object", attr("Id", "content"), wording(content))
	s := newSignature("sig", toElement("#content", object))
	s.objects = []element{object}
	return s
}

func envelopingBase64(content document) *xadesSignature {
	s := newSignature("sig", reference{uri: "#content", transforms: []element{algorithm("ds:Transform", base64Transform)}, output: content.stored})
	s.objects = []element{binary("ds:Object", attr("Id", "content"), content.stored)}
	return s
}

func envelopedBy(uri string, transform element) func(document) *xadesSignature {
	return func(content document) *xadesSignature {
		s := newSignature("sig", toElement(uri, holding("doc:Contract", "", wording(content)), transform))
		s.envelope = []element{wording(content)}
		return s
	}
}

func overManifest(content document) *xadesSignature {
	files := []reference{toFile(content)}
	list := parent("ds:Manifest", attr("Id", "manifest"), elementsOf(files)...)
	r := toElement("#manifest", list)
	r.kind = manifestType
	r.further = files
	s := newSignature("sig", r)
	s.objects = []element{holding("ds:Object", "", list)}
	return s
}

// countersignature signs the value of s.
func (s *xadesSignature) countersignature() *xadesSignature {
	r := toElement("#"+s.id+"-value", s.core()[1])
	r.kind = "http://uri.etsi.org/01903#CountersignedSignature"
	return newSignature("counter", r)
}

func (s *xadesSignature) countersignedBy(counter *xadesSignature) *xadesSignature {
	s.unsigned = append(s.unsigned, holding("xades:CounterSignature", "", counter.element()))
	return s
}

func certificateValues(id *testtsa.Identity) element {
	return parent("xades:CertificateValues", "", binary("xades:EncapsulatedX509Certificate", "", id.Cert.Raw))
}
