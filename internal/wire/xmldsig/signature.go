package xmldsig

import (
	"fmt"
	"io"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/wire/c14n"
)

// Signature is a ds:Signature that has the structure of the schema.
type Signature struct {
	Element        *etree.Element
	SignedInfo     *etree.Element
	Method         *etree.Element // ds:SignatureMethod
	SignatureValue *etree.Element
	KeyInfo        *etree.Element // may be nil
	Objects        []*etree.Element
	References     []*Reference // of SignedInfo

	doc              *Document
	canonicalization *etree.Element
}

// Signature reads one of d.Signatures. What is unsupported in it is reported
// only when it is needed.
func (d *Document) Signature(e *etree.Element) (*Signature, error) {
	s := &Signature{Element: e, doc: d}
	parts := sequenceOf(e)
	s.SignedInfo = parts.one("SignedInfo")
	s.SignatureValue = parts.one("SignatureValue")
	s.KeyInfo = parts.optional("KeyInfo")
	s.Objects = parts.many("Object")
	if err := parts.end(); err != nil {
		return nil, err
	}
	info := sequenceOf(s.SignedInfo)
	s.canonicalization = info.one("CanonicalizationMethod")
	s.Method = info.one("SignatureMethod")
	var err error
	if s.References, err = d.readReferences(info); err != nil {
		return nil, err
	}
	return s, nil
}

// Canonicalization returns the method of SignedInfo.
func (s *Signature) Canonicalization() (c14n.Method, error) {
	method, known := canonicalizationOf(s.canonicalization)
	if !known {
		return method, fmt.Errorf("%w canonicalisation %.200q", ErrUnsupported, Attribute(s.canonicalization, "Algorithm"))
	}
	return method, nil
}

// Canonical writes e, in its place, by the method of SignedInfo.
func (s *Signature) Canonical(w io.Writer, e *etree.Element) error {
	method, err := s.Canonicalization()
	if err != nil {
		return err
	}
	return s.doc.subtree(e, true).canonical(w, method)
}

// Covers reports whether one of the references covers e. See Reference.Covers.
func (s *Signature) Covers(e *etree.Element) bool {
	for _, r := range s.References {
		if r.Covers(e) {
			return true
		}
	}
	return false
}

const exclusiveNamespace = "http://www.w3.org/2001/10/xml-exc-c14n#"

// canonicalizationOf reads a CanonicalizationMethod or a Transform.
func canonicalizationOf(e *etree.Element) (c14n.Method, bool) {
	method, known := c14n.ByURI(Attribute(e, "Algorithm"))
	if method.Kind == c14n.Exclusive {
		method.Prefixes = Attribute(Child(e, exclusiveNamespace, "InclusiveNamespaces"), "PrefixList")
	}
	return method, known
}
