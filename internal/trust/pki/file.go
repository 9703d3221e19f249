package pki

import (
	"errors"
	"fmt"
	"slices"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/armor"
	"github.com/erskit/erskit/internal/wire/ber"
)

// FromFile reads validation data as people keep it: DER, base64, any number
// of PEM blocks, or a PKCS #7 bundle. Values of other kinds are passed over.
func FromFile(content []byte) (Material, error) {
	m, _, err := ScanFile(content)
	return m, err
}

// ScanFile is FromFile, and also says which values it passed over.
func ScanFile(content []byte) (m Material, unreadable []error, err error) {
	blocks, err := armor.Blocks(content)
	if err != nil {
		return m, nil, err
	}
	count := 0
	for _, block := range blocks {
		for r := ber.NewReader(block); r.More() && len(unreadable) < mostUnreadable; {
			value := r.Any()
			count++
			if r.Err() != nil {
				unreadable = append(unreadable, fmt.Errorf("item %d: %w", count, r.Err()))
			} else if err := m.addUnknown(value.Full); err != nil && !isTrustSettings(value) {
				unreadable = append(unreadable, fmt.Errorf("item %d: %w", count, err))
			}
		}
	}
	if m.Empty() {
		return m, unreadable, errors.New("no certificate, CRL or OCSP response found")
	}
	if len(unreadable) == mostUnreadable {
		return m, unreadable, limits.Exceeded("unreadable items in a file", mostUnreadable-1)
	}
	return m, unreadable, nil
}

const mostUnreadable = limits.RevocationItems + 1

// isTrustSettings recognises the value that follows the certificate in OpenSSL's
// "TRUSTED CERTIFICATE": lists of purposes and an alias, but no signature.
func isTrustSettings(value ber.Element) bool {
	r := ber.NewReader(value.Body)
	for purposes := r.EnterOptional(ber.Sequence); purposes.More(); {
		purposes.OID()
	}
	for _, tag := range []ber.Tag{ber.Context(0), ber.UTF8String, ber.OctetString, ber.Context(1)} {
		r.Optional(tag)
	}
	r.End()
	return value.Tag == ber.Sequence && r.Err() == nil
}

var errUnknownItem = errors.New("it is not a well-formed certificate, CRL or OCSP response")

func (m *Material) addUnknown(der []byte) error {
	if r := ber.Open(der); r.OID() == OIDSignedData {
		return m.addBundle(r.Enter(ber.Context(0)).Enter(ber.Sequence))
	}
	if _, err := ParseCertificate(der); err == nil {
		m.Certificates = append(m.Certificates, der)
		return nil
	}
	if _, err := ParseCRL(der); err == nil {
		m.CRLs = append(m.CRLs, der)
		return nil
	}
	if response, err := ParseOCSP(der); err == nil {
		m.OCSP = append(m.OCSP, WrapOCSP(response.Raw))
		return nil
	}
	return errUnknownItem
}

func (m *Material) addBundle(fields *ber.Reader) error {
	fields.Next(ber.Integer)
	fields.Next(ber.Set)
	fields.Next(ber.Sequence)
	var bundle Material
	bundle.ReadSignedData(fields)
	err := fields.Err()
	for _, der := range slices.Concat(bundle.Certificates, bundle.CRLs, bundle.OCSP) {
		if ber.Open(der).Peek(ber.ObjectID) || m.addUnknown(der) != nil { // no bundle within a bundle
			err = errors.New("the bundle holds a malformed item")
		}
	}
	return err
}
