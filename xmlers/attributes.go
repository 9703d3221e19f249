package xmlers

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/arc"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// The three elements that hold an attribute.
const (
	supporting    = "SupportingInformation"
	cryptographic = "CryptographicInformation"
	general       = "Attribute"
)

const oidURN = "urn:oid:"

// validationTypes are those of RFC 6283 §3.1.3 that have an ASN.1 form.
var validationTypes = map[ers.Kind]string{ers.KindCertificate: "CERT", ers.KindCRL: "CRL", ers.KindOCSP: "OCSP"}

// readList reads the items with the tag in list, which may be nil, and also
// returns the last of them.
func (p *parser) readList(list *etree.Element, tag string) (all []ers.Attribute, last *etree.Element) {
	items := p.only(list, tag)
	if tag != supporting {
		items = p.inOrder(items)
	}
	for _, last = range items {
		p.fail(p.tally.Attribute())
		if p.err != nil {
			break
		}
		kind, _ := attribute(last, "Type")
		a, ok := neutral(last, kind)
		if ok {
			p.noteValue(last)
		} else {
			a = ers.Attribute{Kind: ers.KindXML, Type: kind, Value: p.verbatim(last)}
		}
		all = append(all, a)
	}
	return all, last
}

// neutral returns the content of e, if it has an ASN.1 form.
func neutral(e *etree.Element, kind string) (ers.Attribute, bool) {
	value, ok := decodeBase64(e)
	dotted, isOID := strings.CutPrefix(kind, oidURN)
	switch {
	case !ok:
	case e.Tag == supporting && isOID && dotted == arc.Source:
		return ers.Attribute{Kind: ers.KindSource, Value: value}, len(value) > 0
	case e.Tag != cryptographic && isOID:
		return asn1Attribute(dotted, value)
	case e.Tag == general || ber.Open(value).Err() != nil:
	case kind == "CERT":
		return ers.Attribute{Kind: ers.KindCertificate, Value: value}, true
	case kind == "CRL":
		return ers.Attribute{Kind: ers.KindCRL, Value: value}, true
	case kind == "OCSP":
		basic, err := pki.UnwrapOCSP(value)
		response := pki.WrapOCSP(basic)
		return ers.Attribute{Kind: ers.KindOCSP, Value: response}, err == nil && (bytes.Equal(response, value) || bytes.Equal(basic, value))
	}
	return ers.Attribute{}, false
}

func asn1Attribute(dotted string, values []byte) (ers.Attribute, bool) {
	r := ber.NewReader(values)
	for r.More() {
		r.Any()
	}
	_, err := ber.ParseOID(dotted)
	return ers.Attribute{Kind: ers.KindASN1, Type: dotted, Value: values}, err == nil && r.Err() == nil
}

func (p *parser) readEncryption(e *etree.Element) *ers.Attribute {
	fields := p.fields(e)
	typeElement := fields.one("EncryptionInformationType")
	valueElement := fields.one("EncryptionInformationValue")
	fields.end()
	if p.err != nil {
		return nil
	}
	typeText, _ := text(typeElement)
	dotted := string(bytes.TrimSpace(typeText))
	value, isBase64 := decodeBase64(valueElement)
	if dotted == arc.ASN1Encryption {
		r := ber.Open(value)
		kind := r.OID()
		inner := r.Any()
		r.End()
		if r.Err() == nil {
			dotted = kind.String()
			value = inner.Full
		}
	}
	if a, ok := asn1Attribute(dotted, value); ok && isBase64 {
		if _, err := ber.Parse(value); err == nil {
			return &a
		}
	}
	return &ers.Attribute{Kind: ers.KindXML, Type: dotted, Value: p.verbatim(e)}
}

// restore returns the element that a KindXML attribute holds, if it is one of
// the tags. Otherwise a is rewritten as the ASN.1 attribute that it came as.
func restore(a *ers.Attribute, tags ...string) *etree.Element {
	if a.Kind != ers.KindXML {
		return nil
	}
	document, err := xmlread.Parse(a.Value)
	if err != nil || xmlread.Namespace(document.Root) != Namespace || !slices.Contains(tags, document.Root.Tag) {
		*a = ers.Attribute{Kind: ers.KindASN1, Type: arc.XMLContent, Value: ber.Encode(ber.OctetString, a.Value)}
		return nil
	}
	if _, ok := attribute(document.Root, "xmlns"); !ok { // keep our default namespace out of it
		document.Root.CreateAttr("xmlns", "")
	}
	return document.Root
}

// item returns the element for a, which has one of the tags: the first if a is
// validation data, and otherwise the last.
func (w writer) item(a ers.Attribute, tags ...string) (*etree.Element, error) {
	if e := restore(&a, tags...); e != nil {
		return e, nil
	}
	tag := tags[len(tags)-1]
	kind, isValidation := validationTypes[a.Kind]
	switch {
	case isValidation:
		tag = tags[0]
	case a.Kind == ers.KindSource && tag == supporting:
		kind = oidURN + arc.Source
	case a.Kind == ers.KindASN1:
		kind = oidURN + a.Type
	default:
		return nil, fmt.Errorf("an attribute of kind %q cannot stand here", a.Kind)
	}
	e := w.binary(tag, a.Value)
	e.CreateAttr("Type", kind)
	return e, nil
}

// stampItems returns a stamp's CryptographicInformation and Attribute elements.
// An ASN.1 SET has no order, so restored elements go back to the Order they name.
func (w writer) stampItems(attributes []ers.Attribute) (validation, others []*etree.Element, err error) {
	byTag := map[string][]*etree.Element{}
	var restored []*etree.Element
	for _, a := range attributes {
		e, err := w.item(a, cryptographic, general)
		if err != nil {
			return nil, nil, err
		}
		if order(e) > 0 {
			restored = append(restored, e)
		} else {
			byTag[e.Tag] = append(byTag[e.Tag], e)
		}
	}
	slices.SortStableFunc(restored, func(a, b *etree.Element) int { return cmp.Compare(order(a), order(b)) })
	for _, e := range restored {
		byTag[e.Tag] = slices.Insert(byTag[e.Tag], min(order(e)-1, len(byTag[e.Tag])), e)
	}
	for _, list := range byTag {
		for i, e := range list {
			e.CreateAttr("Order", strconv.Itoa(i+1))
		}
	}
	return byTag[cryptographic], byTag[general], nil
}

// schemaOID is the schema's pattern, which refuses a second arc above 39.
var schemaOID = regexp.MustCompile(`^[0-2](\.[1-3]?[0-9]?(\.\d+)*)?$`)

func (w writer) encryption(a ers.Attribute) (*etree.Element, error) {
	if e := restore(&a, "EncryptionInformation"); e != nil {
		return e, nil
	}
	kind, err := ber.ParseOID(a.Type)
	if err != nil {
		return nil, err
	}
	if !schemaOID.MatchString(a.Type) {
		a.Type = arc.ASN1Encryption
		a.Value = ber.EncodeSequence(kind.DER(), a.Value)
	}
	typeElement := w.element("EncryptionInformationType")
	typeElement.SetText(a.Type)
	return w.parent(1, "EncryptionInformation", typeElement, w.binary("EncryptionInformationValue", a.Value)), nil
}
