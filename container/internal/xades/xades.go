// Package xades reads and edits the evidence records in XML signatures, which
// stand in the unsigned property SealingEvidenceRecords (ETSI TS 119 132-3).
package xades

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/wire/xmldsig"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

const (
	sealingNamespace = "http://uri.etsi.org/19132/v1.1.1#"
	xadesNamespaces  = "http://uri.etsi.org/01903/" // and a version
	propertyName     = "SealingEvidenceRecords"
)

// file is an XML document with signatures.
type file struct {
	source     model.Source
	text       *xmlread.Document
	doc        *xmldsig.Document
	signatures []*signature
	properties []*property // in document order
	places     []place     // one for each of contents.Records
	contents   *model.Contents
	members    map[*etree.Element]*member
}

// property is a SealingEvidenceRecords. Its records are parallel: they have one group.
type property struct {
	element   *etree.Element
	signature *signature
	records   []int // indexes into contents.Records
	group
}

// place is where a record stands.
type place struct {
	property  *property
	element   *etree.Element
	inherited string // the attributes that were added to an XML record's root
}

// Open reads a document with XML signatures. It may hold no record.
func Open(source model.Source) (model.Container, error) {
	if source.Bytes.Size() > limits.XAdESBytes {
		return nil, limits.Exceeded("bytes in a XAdES file", limits.XAdESBytes)
	}
	content := make([]byte, source.Bytes.Size())
	if _, err := io.ReadFull(source.Reader(), content); err != nil {
		return nil, err
	}
	source.Bytes = model.Section(content) // so that what is written is what was judged
	f := &file{source: source, members: map[*etree.Element]*member{}, contents: &model.Contents{Format: model.XAdES, Kind: "XAdES", Signed: true}}
	var err error
	if f.text, err = xmlread.Parse(content); err != nil {
		return nil, err
	}
	if f.doc, err = xmldsig.NewDocument(f.text.Root); err != nil {
		return nil, err
	}
	if err := f.visit(f.text.Root); err != nil {
		return nil, err
	}
	for _, p := range f.properties {
		if err := f.list(p); err != nil {
			return nil, err
		}
	}
	f.contents.Frame = f.frame
	f.freeze()
	f.contents.Uncovered = f.uncovered()
	return f, nil
}

func (f *file) Contents() *model.Contents { return f.contents }

func (f *file) WriteTo(w io.Writer) (int64, error) { return f.source.WriteTo(w) }

// visit finds the signatures and properties. It stays out of records, whose
// tokens may be signatures too.
func (f *file) visit(e *etree.Element) error {
	switch {
	case xmldsig.Is(e, sealingNamespace, propertyName):
		return f.addProperty(e)
	case xmldsig.Is(e, xmldsig.Namespace, "Signature"):
		if err := f.addSignature(e); err != nil {
			return err
		}
	}
	for _, child := range e.ChildElements() {
		if err := f.visit(child); err != nil {
			return err
		}
	}
	return nil
}

func isXAdES(e *etree.Element, local string) bool {
	return e != nil && e.Tag == local && strings.HasPrefix(xmlread.Namespace(e), xadesNamespaces)
}

// signatureOf returns the signature that e is an unsigned property of, or nil.
func (f *file) signatureOf(e *etree.Element) *signature {
	for _, local := range []string{"UnsignedSignatureProperties", "UnsignedProperties", "QualifyingProperties"} {
		if e = e.Parent(); !isXAdES(e, local) {
			return nil
		}
	}
	if e = e.Parent(); xmldsig.Is(e, xmldsig.Namespace, "Object") {
		if i := slices.IndexFunc(f.signatures, func(s *signature) bool { return s.element == e.Parent() }); i >= 0 {
			return f.signatures[i]
		}
	}
	return nil
}

func (f *file) addProperty(e *etree.Element) error {
	s := f.signatureOf(e)
	if s == nil {
		if len(f.contents.Findings) == 0 {
			f.contents.Findings = append(f.contents.Findings, model.Found(rule.XAdESIrregular,
				"a %s stands in <%s>, and not among a signature's unsigned properties; its records were not judged", propertyName, e.Parent().FullTag()))
		}
		return nil
	}
	p := &property{element: e, signature: s}
	f.properties = append(f.properties, p)
	s.properties = append(s.properties, p)
	elements := e.ChildElements()
	if len(elements) == 0 {
		elements = []*etree.Element{e} // a record was taken out, and that must not pass in silence
	}
	for _, element := range elements {
		if len(f.places) == limits.XAdESRecords {
			return limits.Exceeded("records in a XAdES file", limits.XAdESRecords)
		}
		p.records = append(p.records, len(f.places))
		f.places = append(f.places, place{property: p, element: element})
	}
	return nil
}

// list adds the records of p to the contents.
func (f *file) list(p *property) (err error) {
	if p.group, err = f.groupOf(p); err != nil {
		return err
	}
	for _, i := range p.records {
		r := model.Record{
			Name: fmt.Sprintf("record %d", i+1), Objects: p.objects, Missing: p.missing, Files: p.files, Excerpted: p.excerpted,
			Findings: slices.Clone(p.findings), InXML: true, Signer: p.signature.number, Layer: slices.Index(p.signature.properties, p) + 1,
		}
		r.Nearby = p.signature.referredFiles
		if err := f.readRecord(&f.places[i], &r); err != nil {
			return err
		}
		f.contents.Records = append(f.contents.Records, r)
	}
	if mixed(f.contents.Records[p.records[0]:]) {
		f.contents.Findings = append(f.contents.Findings, model.Found(rule.XAdESIrregular,
			"a %s of %s holds records of both syntaxes, which its schema forbids", propertyName, p.signature))
	}
	return nil
}
