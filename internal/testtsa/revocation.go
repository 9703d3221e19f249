package testtsa

import (
	"cmp"
	"time"

	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
)

// Revoked is the revocation of a certificate.
type Revoked struct {
	Identity   *Identity
	At         time.Time
	Reason     pki.Reason // left out if zero, unless Stated
	Stated     bool
	Extensions []Extension // of a CRL entry
	Invalid    time.Time   // the invalidity date, in a CRL; optional
}

func (r Revoked) reason() []byte {
	if r.Reason == pki.Unspecified && !r.Stated {
		return nil
	}
	return ber.Encode(ber.Enumerated, []byte{byte(r.Reason)})
}

// wrapped returns content inside the tags, the outermost first, or nil for none.
func wrapped(content []byte, tags ...ber.Tag) []byte {
	for i := len(tags) - 1; i >= 0 && content != nil; i-- {
		content = ber.Encode(tags[i], content)
	}
	return content
}

// List describes a CRL.
type List struct {
	From, Until time.Time // thisUpdate and nextUpdate
	Revoked     []Revoked
	Extensions  []Extension
}

// CRL returns a list that ca signs.
func (ca *Identity) CRL(l List) []byte {
	var entries []byte
	for _, r := range l.Revoked {
		extensions := append([]Extension{{OID: "2.5.29.21", Value: r.reason()}}, r.Extensions...)
		if !r.Invalid.IsZero() {
			extensions = append(extensions, Extension{OID: "2.5.29.24", Value: ber.EncodeTime(r.Invalid)})
		}
		entries = append(entries, ber.EncodeSequence(ber.Encode(ber.Integer, r.Identity.Cert.Serial), x509Time(r.At),
			wrapped(encodeExtensions(extensions...), ber.Sequence))...)
	}
	extensions := append([]Extension{
		{"2.5.29.20", false, ber.EncodeInt(l.From.Unix())},
		{"2.5.29.35", false, ber.EncodeSequence(ber.Encode(ber.Primitive(0), ca.Cert.KeyID))},
	}, l.Extensions...)
	return ca.Key.signed(ca.Signing, ber.EncodeSequence(
		ber.EncodeInt(1), ca.Key.algorithm(ca.Signing), ca.Cert.Subject.Raw, x509Time(l.From), x509Time(l.Until),
		wrapped(entries, ber.Sequence), wrapped(encodeExtensions(extensions...), ber.Context(0), ber.Sequence)))
}

// Answer describes an OCSP response about one certificate.
type Answer struct {
	About       *Identity
	From, Until time.Time // thisUpdate, and an optional nextUpdate
	Produced    time.Time // From if zero
	Revoked     *Revoked
	Unknown     bool
	Extensions  []Extension // of the single response
}

// OCSP returns an OCSPResponse that responder signs.
func (responder *Identity) OCSP(a Answer) []byte {
	status := ber.Encode(ber.Primitive(0))
	if a.Revoked != nil {
		status = ber.Encode(ber.Context(1), ber.EncodeTime(a.Revoked.At), wrapped(a.Revoked.reason(), ber.Context(0)))
	} else if a.Unknown {
		status = ber.Encode(ber.Primitive(2))
	}
	var next []byte
	if !a.Until.IsZero() {
		next = ber.Encode(ber.Context(0), ber.EncodeTime(a.Until))
	}
	single := ber.EncodeSequence(pki.OCSPCertID(a.About.Cert, a.About.Issuer.Cert), status, ber.EncodeTime(a.From), next,
		wrapped(encodeExtensions(a.Extensions...), ber.Context(1), ber.Sequence))
	content := ber.EncodeSequence(ber.Encode(ber.Context(1), responder.Cert.Subject.Raw), ber.EncodeTime(cmp.Or(a.Produced, a.From)), ber.EncodeSequence(single))
	return pki.WrapOCSP(responder.Key.signed(responder.Signing, content, wrapped(responder.Cert.Raw, ber.Context(0), ber.Sequence)))
}
