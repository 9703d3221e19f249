package asic

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/container/internal/zipfile"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/wire/b64"
	"github.com/erskit/erskit/internal/wire/c14n"
	"github.com/erskit/erskit/internal/wire/hashalg"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

const (
	namespace     = "http://uri.etsi.org/02918/v1.2.1#"
	dsigNamespace = "http://www.w3.org/2000/09/xmldsig#"
)

// manifest is an ASiCManifest: of a record, of a signature or of a time-stamp.
type manifest struct {
	entry      *zipfile.Entry
	content    []byte
	document   *xmlread.Document
	subject    *etree.Element // its SigReference
	of         *zipfile.Entry // what that names; nil if it is absent
	references []*reference
	method     *c14n.Method // for the elements that it points to; nil if it names none
}

// reference is a DataObjectReference.
type reference struct {
	element, method, value *etree.Element
	uri                    string
	digest                 model.Digest
	object                 *ers.Object    // once it is resolved
	source                 *zipfile.Entry // set if it lists the source of a seal
}

func named(e *etree.Element, space, local string) bool {
	return e.Tag == local && xmlread.Namespace(e) == space
}

// textOf returns all the text in e, so that a comment cannot hide some.
func textOf(e *etree.Element) (text []byte) {
	for _, child := range e.Child {
		if data, ok := child.(*etree.CharData); ok {
			text = append(text, data.Data...)
		}
	}
	return text
}

func attribute(e *etree.Element, name string) string {
	for _, a := range e.Attr {
		if a.Space == "" && a.Key == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

func (p *opened) readManifests() error {
	for _, e := range p.archive.Entries {
		if !isManifest(e.Name) {
			continue
		}
		content, err := p.bytesOf(e)
		if err != nil {
			return err
		}
		m := &manifest{entry: e, content: content}
		switch err := m.parse(); {
		case limits.WasExceeded(err):
			return fmt.Errorf("%s: %w", e.Name, err)
		case err != nil && isRecordManifest(e.Name) && p.contents.Kind == extended:
			p.note(rule.ASiCGroupUnknown, "%s cannot be read: %v", e.Name, err)
		case err == nil:
			if err := p.enter(m); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *opened) enter(m *manifest) error {
	p.references += int64(len(m.references))
	if p.references > limits.ASiCReferences {
		return limits.Exceeded("references in the manifests of a container", limits.ASiCReferences)
	}
	m.of = p.entryAt(attribute(m.subject, "URI"))
	if isRecordManifest(m.entry.Name) {
		if p.contents.Kind == simple {
			return nil
		}
		if m.of == nil || !isRecord(m.of.Name) {
			p.note(rule.ASiCIrregular, "%s is for the record %.200q, which the container does not hold", m.entry.Name, attribute(m.subject, "URI"))
			return nil
		}
	}
	p.manifests = append(p.manifests, m)
	for _, r := range m.references {
		if e := p.entryAt(r.uri); e != nil {
			p.referrers[e] = m.entry
		}
	}
	return nil
}

func (m *manifest) parse() (err error) {
	if m.document, err = xmlread.Parse(m.content); err != nil {
		return err
	}
	if !named(m.document.Root, namespace, "ASiCManifest") {
		return errors.New("its root is not <ASiCManifest> of " + namespace)
	}
	for _, child := range m.document.Root.ChildElements() {
		switch {
		case named(child, namespace, "SigReference") && m.subject == nil:
			m.subject = child
		case named(child, namespace, "DataObjectReference"):
			r, err := m.parseReference(child)
			if err != nil {
				return err
			}
			m.references = append(m.references, r)
		case !named(child, namespace, "ASiCManifestExtensions"):
			return fmt.Errorf("<%.60s> does not belong there", child.Tag)
		}
	}
	for _, x := range extensionsOf(m.document.Root) {
		if method, known := c14n.ByURI(attribute(x.Element, "Algorithm")); known && x.Tag == "CanonicalizationMethod" {
			m.method = &method
		}
	}
	if m.subject == nil || len(m.references) == 0 {
		return errors.New("it needs a <SigReference> and a <DataObjectReference>")
	}
	return nil
}

func (m *manifest) parseReference(e *etree.Element) (*reference, error) {
	r := &reference{element: e, uri: attribute(e, "URI")}
	for _, child := range e.ChildElements() {
		switch {
		case named(child, dsigNamespace, "DigestMethod") && r.method == nil:
			r.method = child
		case named(child, dsigNamespace, "DigestValue") && r.value == nil:
			r.value = child
		case !named(child, namespace, "DataObjectReferenceExtensions"):
			return nil, fmt.Errorf("<%.60s> does not belong in the reference to %.200q", child.Tag, r.uri)
		}
	}
	if r.method == nil || r.value == nil {
		return nil, fmt.Errorf("the reference to %.200q has no digest", r.uri)
	}
	r.digest = model.Digest{Hash: ers.Hash(attribute(r.method, "Algorithm")), Where: m.entry.Name}
	if algorithm := hashalg.ByURI(string(r.digest.Hash)); algorithm != nil {
		r.digest.Hash = ers.Hash(algorithm.Name)
	}
	// BSI's samples end their digests with a full stop, which MIME's decoders pass over.
	if value, err := b64.Decode(bytes.Map(onlyBase64, textOf(r.value))); err == nil { // what is not base64 matches nothing
		r.digest.Value = value
	}
	return r, nil
}

func onlyBase64(r rune) rune {
	isAlphanumeric := r < utf8.RuneSelf && (unicode.IsLetter(r) || unicode.IsDigit(r))
	if isAlphanumeric || strings.ContainsRune("+/=", r) {
		return r
	}
	return -1
}

// extension is one element within an Extension.
type extension struct {
	*etree.Element
	critical bool
}

func extensionsOf(e *etree.Element) (found []extension) {
	for _, list := range e.ChildElements() {
		if !strings.HasSuffix(list.Tag, "Extensions") {
			continue
		}
		for _, holder := range list.ChildElements() {
			critical := slices.Contains([]string{"true", "1"}, attribute(holder, "Critical"))
			if len(holder.ChildElements()) == 0 {
				found = append(found, extension{holder, critical})
			}
			for _, child := range holder.ChildElements() {
				found = append(found, extension{child, critical})
			}
		}
	}
	return found
}
