package asn1ers

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/arc"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
)

var (
	oidSource     = ber.MustOID(arc.Source)
	oidXMLContent = ber.MustOID(arc.XMLContent)
)

// readAttributes reads cryptoInfos, if ofRecord, or else a stamp's attributes.
func (p *parser) readAttributes(r *ber.Reader, ofRecord bool) (all []ers.Attribute) {
	var unfolded []ber.OID
	for r.More() {
		fields := r.Enter(ber.Sequence)
		kind := fields.OID()
		value := fields.Any()
		fields.End()
		values := value.Body
		if value.Tag != ber.Set && r.Err() == nil {
			if !ofRecord {
				r.Fail(fmt.Errorf("the values of attribute %s are not a SET", kind))
			}
			p.record.Draft = true
			values = value.Full // draft-01's CryptoInfo has one bare value
		}
		r.Fail(p.tally.Values(r.Over(values).Count()))
		if r.Err() != nil {
			return nil
		}
		items := []ers.Attribute{opaque(kind, values, ofRecord)}
		if !slices.Contains(unfolded, kind) {
			if validation := unfold(kind, values); validation != nil {
				items = validation
				unfolded = append(unfolded, kind)
			}
		}
		for range items {
			r.Fail(p.tally.Attribute())
		}
		all = append(all, items...)
	}
	return all
}

// opaque returns an attribute that is not validation data.
func opaque(kind ber.OID, values []byte, mayBeSource bool) ers.Attribute {
	if isSource := mayBeSource && kind == oidSource; isSource || kind == oidXMLContent {
		r := ber.NewReader(values)
		content := r.Octets()
		r.End()
		switch {
		case r.Err() != nil || len(content) == 0:
		case isSource:
			return ers.Attribute{Kind: ers.KindSource, Value: content}
		default:
			return ers.Attribute{Kind: ers.KindXML, Value: content}
		}
	}
	return ers.Attribute{Kind: ers.KindASN1, Type: kind.String(), Value: values}
}

// unfold returns the items of a CAdES values attribute, provided that fold
// gives that attribute back exactly. Otherwise it must travel as it is.
func unfold(kind ber.OID, values []byte) (items []ers.Attribute) {
	if kind != pki.OIDCertificateValues && kind != pki.OIDRevocationValues {
		return nil
	}
	m, err := pki.FromAttribute(kind, values)
	if err != nil {
		return nil
	}
	for _, c := range m.Certificates {
		items = append(items, ers.Attribute{Kind: ers.KindCertificate, Value: c})
	}
	for _, l := range m.CRLs {
		items = append(items, ers.Attribute{Kind: ers.KindCRL, Value: l})
	}
	for _, basic := range m.OCSP {
		items = append(items, ers.Attribute{Kind: ers.KindOCSP, Value: pki.WrapOCSP(basic)})
	}
	allSequences := !slices.ContainsFunc(items, func(a ers.Attribute) bool { return ber.Tag(a.Value[0]) != ber.Sequence })
	if folded, err := fold(kind, items); err != nil || !allSequences || !bytes.Equal(folded, values) {
		return nil
	}
	return items
}

func material(items []ers.Attribute) (m pki.Material) {
	for _, a := range items {
		switch a.Kind {
		case ers.KindCertificate:
			m.Certificates = append(m.Certificates, a.Value)
		case ers.KindCRL:
			m.CRLs = append(m.CRLs, a.Value)
		case ers.KindOCSP:
			m.OCSP = append(m.OCSP, a.Value)
		}
	}
	return m
}

// fold returns the value of the CAdES attribute of the kind (RFC 5126 §6.3.3,
// §6.3.4) that holds all such items.
func fold(kind ber.OID, items []ers.Attribute) ([]byte, error) {
	m := material(items)
	if kind == pki.OIDCertificateValues {
		return ber.EncodeSequence(m.Certificates...), nil
	}
	for i, response := range m.OCSP {
		basic, err := pki.UnwrapOCSP(response)
		if err != nil {
			return nil, err
		}
		m.OCSP[i] = basic
	}
	var fields [][]byte
	for tag, list := range [][][]byte{m.CRLs, m.OCSP} {
		if len(list) > 0 {
			fields = append(fields, ber.Encode(ber.Context(tag), ber.EncodeSequence(list...)))
		}
	}
	return ber.EncodeSequence(fields...), nil
}

// typeAndValues is the inverse of opaque.
func typeAndValues(a ers.Attribute) (ber.OID, []byte, error) {
	switch a.Kind {
	case ers.KindSource:
		return oidSource, ber.Encode(ber.OctetString, a.Value), nil
	case ers.KindXML:
		return oidXMLContent, ber.Encode(ber.OctetString, a.Value), nil
	case ers.KindASN1:
		kind, err := ber.ParseOID(a.Type)
		return kind, a.Value, err
	}
	return "", nil, fmt.Errorf("an attribute of kind %q cannot stand here", a.Kind)
}

var foldedInto = map[ers.Kind]ber.OID{
	ers.KindCertificate: pki.OIDCertificateValues,
	ers.KindCRL:         pki.OIDRevocationValues,
	ers.KindOCSP:        pki.OIDRevocationValues,
}

func encodeAttributes(items []ers.Attribute) (encoded [][]byte, err error) {
	var folded []ber.OID
	for _, a := range items {
		var values []byte
		kind, isValidation := foldedInto[a.Kind]
		switch {
		case !isValidation:
			kind, values, err = typeAndValues(a)
		case slices.Contains(folded, kind):
			continue
		default:
			folded = append(folded, kind)
			values, err = fold(kind, items)
		}
		if err != nil {
			return nil, err
		}
		encoded = append(encoded, ber.EncodeAttribute(kind, values))
	}
	return encoded, nil
}

func (p *parser) readEncryption(r *ber.Reader) *ers.Attribute {
	kind := r.OID()
	value := ber.Encode(ber.Null)
	if r.More() {
		value = r.Any().Full
	} else { // only draft-01 lets the parameters be absent
		p.record.Draft = true
	}
	r.End()
	encryption := opaque(kind, value, false)
	return &encryption
}
