package verify

import (
	"bytes"
	"errors"
	"strings"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/trust/lists"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/b64"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// ErrTrustedList reports a trusted list where certificates or revocation data
// were expected. See LoadTrustedLists.
var ErrTrustedList = errors.New("it is a trusted list (ETSI TS 119 612)")

// ReadValidation returns the certificates, CRLs and OCSP responses in a file
// that is DER, base64, PEM or a PKCS #7 bundle. It passes over all else; see ScanValidation.
func ReadValidation(file []byte) ([]ers.Attribute, error) {
	items, _, err := ScanValidation(file)
	return items, err
}

// ScanValidation is ReadValidation that also says which items it could not
// read. One of those may have told of a revocation.
func ScanValidation(file []byte) (items []ers.Attribute, unreadable []error, err error) {
	m, unreadable, err := pki.ScanFile(file)
	if err != nil && lists.IsList(file) {
		err = ErrTrustedList
	}
	return attributes(m), unreadable, err
}

// ReadCertificates is ReadValidation for certificates alone, as Options.Anchors takes them.
func ReadCertificates(file []byte) ([][]byte, error) {
	var m pki.Material
	items, err := ReadValidation(file)
	addAttributes(&m, items)
	if err == nil && len(m.Certificates) == 0 {
		err = errors.New("no certificate found")
	}
	return m.Certificates, err
}

func addAttributes(m *pki.Material, list []ers.Attribute) {
	for _, a := range list {
		switch a.Kind {
		case ers.KindCertificate:
			m.Certificates = append(m.Certificates, a.Value)
		case ers.KindCRL:
			m.CRLs = append(m.CRLs, a.Value)
		case ers.KindOCSP:
			m.OCSP = append(m.OCSP, a.Value)
		case ers.KindASN1:
			if kind, err := ber.ParseOID(a.Type); err == nil {
				m.Glean(kind, a.Value)
			}
		case ers.KindXML:
			addDamaged(m, a)
		case ers.KindSource:
		}
	}
}

// addDamaged adds validation data that stayed XML because its ASN.1 is broken.
func addDamaged(m *pki.Material, a ers.Attribute) {
	const oidURN = "urn:oid:"
	isItem := func(kind string) bool { return kind == "CERT" || kind == "CRL" || kind == "OCSP" }
	if a.Type != "" && !isItem(a.Type) && !strings.HasPrefix(a.Type, oidURN) {
		return
	}
	kind, text, isLeaf := leafElement(a.Value) // an ASN.1 record keeps the type only there
	value, err := b64.Decode(bytes.TrimSpace(text))
	if !isLeaf || err != nil {
		return
	}
	if oid, err := ber.ParseOID(strings.TrimPrefix(kind, oidURN)); err == nil {
		m.Glean(oid, value)
	} else if isItem(kind) {
		m.Gather(pki.Material{}, value)
	}
}

// leafElement returns the Type and the text of a typed element that holds no other.
// It builds no tree, since foreign content may be as large as the record.
func leafElement(element []byte) (kind string, text []byte, ok bool) {
	r := xmlread.NewReader(bytes.NewReader(element), false)
	for open := false; ; {
		t, err := r.Next()
		switch {
		case err != nil || open && (t.Kind == xmlread.StartElement || kind == ""):
			return "", nil, false
		case t.Kind == xmlread.StartElement:
			open = true
			for _, attribute := range t.Attrs {
				if attribute.Name == (xmlread.Name{Local: "Type"}) {
					kind = attribute.Value
				}
			}
		case t.Kind == xmlread.Text:
			text = append(text, t.Data...)
		case t.Kind == xmlread.EndElement:
			return kind, text, true
		}
	}
}

func addRecord(m *pki.Material, record *ers.Record) {
	addAttributes(m, record.Info)
	for _, chain := range record.Chains {
		for _, stamp := range chain.Stamps {
			addAttributes(m, stamp.Attributes)
			if t, err := token.Parse(stamp.Token); err == nil {
				t.GatherInto(m)
			}
		}
	}
}

func attributes(m pki.Material) (list []ers.Attribute) {
	add := func(kind ers.Kind, values [][]byte) {
		for _, value := range values {
			list = append(list, ers.Attribute{Kind: kind, Value: value})
		}
	}
	add(ers.KindCertificate, m.Certificates)
	add(ers.KindCRL, m.CRLs)
	add(ers.KindOCSP, m.OCSP)
	return list
}
