package pki

import (
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
)

// Material is encoded validation data. Nothing in it is trusted.
type Material struct {
	Certificates, CRLs [][]byte
	OCSP               [][]byte // OCSPResponse or BasicOCSPResponse
}

// Attribute types that hold validation data.
var (
	OIDCertificateValues = ber.MustOID("1.2.840.113549.1.9.16.2.23") // RFC 5126 §6.3.3
	OIDRevocationValues  = ber.MustOID("1.2.840.113549.1.9.16.2.24") // RFC 5126 §6.3.4
	OIDOCSPResponse      = ber.MustOID("1.3.6.1.5.5.7.16.2")         // RFC 5940 §3
	OIDSignedData        = ber.MustOID("1.2.840.113549.1.7.2")

	oidUserCertificate = ber.MustOID("2.5.4.36")
	oidCACertificate   = ber.MustOID("2.5.4.37")
	oidAuthorityCRL    = ber.MustOID("2.5.4.38")
	oidCRL             = ber.MustOID("2.5.4.39")
)

// Empty reports whether m holds nothing.
func (m *Material) Empty() bool { return len(m.Certificates)+len(m.CRLs)+len(m.OCSP) == 0 }

// Append adds all of other.
func (m *Material) Append(other Material) {
	m.Certificates = append(m.Certificates, other.Certificates...)
	m.CRLs = append(m.CRLs, other.CRLs...)
	m.OCSP = append(m.OCSP, other.OCSP...)
}

func appendAll(list [][]byte, r *ber.Reader, what string, limit int) [][]byte {
	for r.More() {
		list = append(list, r.Any().Full)
		if len(list) > limit {
			r.Fail(limits.Exceeded(what, int64(limit)))
		}
	}
	return list
}

func (m *Material) addCertificates(r *ber.Reader) {
	m.Certificates = appendAll(m.Certificates, r, "certificates in one place", limits.Certificates)
}

func addRevocations(list *[][]byte, r *ber.Reader) {
	*list = appendAll(*list, r, "CRLs or OCSP responses in one place", limits.RevocationItems)
}

// FromAttribute returns the validation data in the values of an attribute of
// a type known to hold some.
func FromAttribute(kind ber.OID, values []byte) (Material, error) {
	var m Material
	r := ber.NewReader(values)
	switch kind {
	case oidUserCertificate, oidCACertificate:
		m.addCertificates(r)
	case oidAuthorityCRL, oidCRL:
		addRevocations(&m.CRLs, r)
	case OIDBasicOCSP, OIDOCSPResponse:
		addRevocations(&m.OCSP, r)
	case OIDCertificateValues:
		for r.More() {
			m.addCertificates(r.Enter(ber.Sequence))
		}
	case OIDRevocationValues:
		for r.More() {
			fields := r.Enter(ber.Sequence)
			addRevocations(&m.CRLs, fields.EnterOptional(ber.Context(0)).EnterOptional(ber.Sequence))
			addRevocations(&m.OCSP, fields.EnterOptional(ber.Context(1)).EnterOptional(ber.Sequence))
		}
	}
	return m, r.Err()
}

// smallestItem is below the size of anything that holds a signature.
const smallestItem = 48

func appendSigned(list [][]byte, items ...[]byte) [][]byte {
	for _, item := range items {
		if len(item) >= smallestItem {
			list = append(list, item)
		}
	}
	return list
}

// Gather is Append for what was read from container, but leaves out what is too
// small to be signed. If more may lie in container, that is added as one item,
// for a Store to salvage.
func (m *Material) Gather(read Material, container []byte) {
	m.Certificates = appendSigned(m.Certificates, read.Certificates...)
	m.CRLs = appendSigned(m.CRLs, read.CRLs...)
	m.OCSP = appendSigned(m.OCSP, read.OCSP...)
	if hidesItems(container, read.Certificates, read.CRLs, read.OCSP) {
		m.Certificates = append(m.Certificates, container)
	}
}

// Glean adds what FromAttribute would find, but passes over every fault and has
// no limit, so that nothing that is put beside a CRL can hide it.
func (m *Material) Glean(kind ber.OID, values []byte) {
	var read Material
	switch kind {
	case oidUserCertificate, oidCACertificate:
		glean(&read.Certificates, values, 0)
	case oidAuthorityCRL, oidCRL:
		glean(&read.CRLs, values, 0)
	case OIDBasicOCSP, OIDOCSPResponse:
		glean(&read.OCSP, values, 0)
	case OIDCertificateValues:
		glean(&read.Certificates, values, 1)
	case OIDRevocationValues:
		for r := ber.NewReader(values); r.More(); {
			for fields := ber.NewReader(r.Any().Body); fields.More(); {
				if field := fields.Any(); field.Tag == ber.Context(0) {
					glean(&read.CRLs, field.Body, 1)
				} else if field.Tag == ber.Context(1) {
					glean(&read.OCSP, field.Body, 1)
				}
			}
		}
	default:
		return
	}
	m.Gather(read, values)
}

// glean appends the values that lie so many levels down in contents.
func glean(list *[][]byte, contents []byte, depth int) {
	for len(contents) >= smallestItem {
		value, rest, err := ber.Split(contents)
		contents = rest
		if err != nil {
			return
		}
		if depth > 0 {
			glean(list, value.Body, depth-1)
		} else {
			*list = appendSigned(*list, value.Full)
		}
	}
}

// ReadSignedData adds the optional certificates and crls fields of a
// SignedData (RFC 5652 §5.1), which come next in r. It returns the contents of each.
func (m *Material) ReadSignedData(r *ber.Reader) (certificates, revocations []byte) {
	first, _ := r.Optional(ber.Context(0))
	m.addCertificates(r.Over(first.Body))
	second, _ := r.Optional(ber.Context(1))
	var choices [][]byte
	addRevocations(&choices, r.Over(second.Body))
	for _, choice := range choices {
		item := ber.NewReader(choice)
		if item.Peek(ber.Sequence) {
			m.CRLs = append(m.CRLs, choice)
			continue
		}
		other := item.Enter(ber.Context(1))
		format := other.OID()
		info := other.Any()
		if format == OIDBasicOCSP || format == OIDOCSPResponse {
			m.OCSP = append(m.OCSP, info.Full)
		}
	}
	return first.Body, second.Body
}
