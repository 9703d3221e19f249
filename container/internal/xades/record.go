package xades

import (
	"encoding/base64"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/asn1ers"
	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/peers"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/xmldsig"
	"github.com/erskit/erskit/internal/wire/xmlread"
	"github.com/erskit/erskit/xmlers"
)

const asn1Name = "ASN1EvidenceRecord"

func (f *file) readRecord(p *place, r *model.Record) (err error) {
	switch e := p.element; {
	case xmldsig.Is(e, sealingNamespace, asn1Name):
		var der []byte
		if der, err = xmldsig.Binary(e); err == nil {
			r.Record, err = asn1ers.Parse(der)
		}
	case xmldsig.Is(e, xmlers.Namespace, "EvidenceRecord"):
		p.inherited = inheritedBy(e, true)
		if r.Record, err = f.parseWith(e, p.inherited); err == nil {
			f.tryWithoutID(p, r)
		}
	default:
		err = errors.New("it is neither an EvidenceRecord nor an " + asn1Name)
	}
	switch {
	case limits.WasExceeded(err):
		return fmt.Errorf("%s: %w", r.Name, err)
	case err != nil:
		r.Record = nil
		r.Findings = append(r.Findings, model.Found(rule.RecordUnreadable, "<%s> holds no record that can be read: %v", p.element.FullTag(), err))
		return nil
	case len(r.Record.Initial().Tree) == 0:
		r.Findings = append(r.Findings, model.Found(rule.XAdESIrregular, "%s", peers.NoTreeInXAdES))
	}
	r.Syntaxes = []ers.Syntax{ers.ASN1, ers.XML}
	return nil
}

// parseWith reads the XML record e, with more attributes on its root.
func (f *file) parseWith(e *etree.Element, attributes string) (*ers.Record, error) {
	span := f.text.Span(e)
	text := f.text.Text()
	afterName := span.Start + len("<"+e.FullTag())
	return xmlers.Parse(slices.Concat(text[span.Start:afterName], []byte(attributes), text[afterName:span.End]))
}

// inheritedBy returns the namespace declarations and xml:* attributes that e has
// from its ancestors, as text for its start tag. Renewals are hashed in place,
// where the inclusive methods take them in.
func inheritedBy(e *etree.Element, withID bool) string {
	var text strings.Builder
	seen := map[string]bool{"xml:id": !withID}
	for holder := e; holder != nil; holder = holder.Parent() {
		for _, a := range holder.Attr {
			name := a.FullKey()
			inheritable := xmlread.Name{Prefix: a.Space, Local: a.Key}.Inheritable()
			if inheritable && !seen[name] {
				seen[name] = true
				if holder != e {
					text.WriteString(" " + name + `="` + string(c14n.AppendValue(nil, a.Value)) + `"`)
				}
			}
		}
	}
	return text.String()
}

func mixed(parallel []model.Record) bool {
	has := func(syntax ers.Syntax) bool {
		return slices.ContainsFunc(parallel, func(r model.Record) bool { return r.Record != nil && r.Record.Syntax == syntax })
	}
	return has(ers.ASN1) && has(ers.XML)
}

func (f *file) Splice(edits ...model.Edit) (model.Container, error) {
	if err := model.Check(f.contents, edits); err != nil {
		return nil, err
	}
	after := slices.Clone(f.contents.Records)
	var insertions []xmlread.Insertion
	for _, e := range edits {
		insertion, err := f.replacement(f.places[e.Index], e.Record)
		if err != nil {
			return nil, err
		}
		insertions = append(insertions, insertion)
		after[e.Index].Record = e.Record
	}
	for _, p := range f.properties {
		from := p.records[0]
		to := p.records[0] + len(p.records)
		if mixed(after[from:to]) && !mixed(f.contents.Records[from:to]) {
			return nil, fmt.Errorf("%s: parallel records in XAdES must have one syntax, so all of them must be replaced", after[from].Name)
		}
	}
	content, err := f.text.Insert(insertions...)
	if err != nil {
		return nil, err
	}
	source := f.source
	source.Bytes = model.Section(content)
	return Open(source)
}

func (f *file) replacement(p place, record *ers.Record) (xmlread.Insertion, error) {
	span := f.text.Span(p.element)
	whole := xmlread.Insertion{At: span.Start, Cut: span.End - span.Start}
	if record.Syntax == ers.XML {
		var err error
		whole.Text, err = embedded(p, record)
		return whole, err
	}
	text := base64.StdEncoding.EncodeToString(record.Bytes())
	if p.element.Tag == asn1Name {
		return xmlread.Insertion{At: span.ContentStart, Cut: span.ContentEnd - span.ContentStart, Text: text}, nil
	}
	name := xmlread.Name{Prefix: p.property.element.Space, Local: asn1Name}.String()
	whole.Text = "<" + name + ">" + text + "</" + name + ">"
	return whole, nil
}

// embedded returns the root element of an XML record as it is written. One that
// came from this place gives back what it inherited.
func embedded(p place, record *ers.Record) (string, error) {
	doc, err := xmlread.Parse(record.Bytes())
	if err != nil {
		return "", err
	}
	span := doc.Span(doc.Root)
	opening := "<" + doc.Root.FullTag()
	rest := string(doc.Text()[span.Start+len(opening) : span.End])
	if !declaresDefault(doc.Root) && inDefaultNamespace(p.property.element) {
		opening += ` xmlns=""` // or elements of no namespace would gain one
	}
	return opening + strings.TrimPrefix(rest, p.inherited), nil
}

func declaresDefault(e *etree.Element) bool {
	return slices.ContainsFunc(e.Attr, func(a etree.Attr) bool { return a.FullKey() == "xmlns" })
}

// inDefaultNamespace reports whether a child of e without a prefix may be in a namespace.
func inDefaultNamespace(e *etree.Element) bool {
	return e != nil && (declaresDefault(e) || inDefaultNamespace(e.Parent()))
}
