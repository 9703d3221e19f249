// Package pki reads certificates, CRLs and OCSP responses, and builds paths.
//
// crypto/x509 is not used, because old and European time-stamps need what it
// refuses: SHA-1 certificates, brainpool and RSASSA-PSS keys, negative serial
// numbers, and CAs whose extended key usage lacks timeStamping.
package pki

import (
	"bytes"
	"errors"
	"fmt"
	"time"

	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/work/cache"
)

// Certificate is an X.509 certificate. It is shared, and must not be changed.
type Certificate struct {
	signed
	Raw                 []byte
	Serial              []byte
	Issuer, Subject     Name
	NotBefore, NotAfter time.Time
	Key                 *PublicKey
	KeyID               []byte
	Purposes            []ber.OID // extended key usage
	PurposesCritical    bool
	CRLs, Responders    []string // URLs

	version          int
	isCA             bool
	maxPathLength    int // -1 if unlimited
	hasKeyUsage      bool
	keyUsage         byte
	altNames         []ber.Element
	permitted        []ber.Element
	excluded         []ber.Element
	pointNames       [][]byte // of the CRL distribution points
	unknownExtension ber.OID  // a critical one
}

// Bits of the first octet of KeyUsage.
const (
	usageSign     = 0x80 | 0x40 // digitalSignature or nonRepudiation
	usageCertSign = 0x04
	usageCRLSign  = 0x02
)

// Extended key usages.
var (
	PurposeTimeStamping = ber.MustOID("1.3.6.1.5.5.7.3.8")
	PurposeOCSPSigning  = ber.MustOID("1.3.6.1.5.5.7.3.9")
)

var certificates = cache.Cache[*Certificate]{Budget: 2 << 20, Parse: parseCertificate}

// ParseCertificate reads one certificate.
func ParseCertificate(der []byte) (*Certificate, error) { return certificates.Get(der) }

func parseCertificate(der []byte) (*Certificate, error) {
	c := &Certificate{Raw: der, version: 1, maxPathLength: -1}
	outer := ber.Open(der)
	r := c.read(outer)
	outer.End()
	if version := r.EnterOptional(ber.Context(0)); version.More() {
		c.version = version.Int(ber.Integer) + 1
	}
	c.Serial = r.BigInt()
	if r.Algorithm(ber.Sequence).OID != c.Algorithm.OID { // RFC 5280 §4.1.1.2
		r.Fail(errors.New("its two signature algorithms differ"))
	}
	c.Issuer = ReadName(r)
	validity := r.Enter(ber.Sequence)
	c.NotBefore, c.NotAfter = validity.Time(), validity.Time()
	c.Subject = ReadName(r)
	c.Key = readPublicKey(r)
	r.Optional(ber.Primitive(1))
	r.Optional(ber.Primitive(2))
	c.unknownExtension = ReadExtensions(r.EnterOptional(ber.Context(3)).EnterOptional(ber.Sequence), c.readExtension)
	r.End()
	if r.Err() != nil {
		return nil, fmt.Errorf("malformed certificate: %w", r.Err())
	}
	return c, nil
}

// Extension is an X.509 extension.
type Extension struct {
	ID       ber.OID
	Critical bool
	Value    *ber.Reader
}

// ReadExtensions passes each extension in r to understand, and returns a
// critical one that it did not understand, if any.
func ReadExtensions(r *ber.Reader, understand func(Extension) bool) (unknown ber.OID) {
	var seen map[ber.OID]bool
	for r.More() {
		fields := r.Enter(ber.Sequence)
		e := Extension{ID: fields.OID(), Critical: fields.Flag(ber.Boolean), Value: r.Over(fields.Octets())}
		if seen[e.ID] { // RFC 5280 §4.2
			r.Fail(fmt.Errorf("extension %s appears twice", e.ID))
		}
		if seen == nil {
			seen = map[ber.OID]bool{}
		}
		seen[e.ID] = true
		if !understand(e) && e.Critical {
			unknown = e.ID
		}
	}
	return unknown
}

var (
	oidKeyID             = ber.MustOID("2.5.29.14")
	oidKeyUsage          = ber.MustOID("2.5.29.15")
	oidAltName           = ber.MustOID("2.5.29.17")
	oidBasicConstraints  = ber.MustOID("2.5.29.19")
	oidNameConstraints   = ber.MustOID("2.5.29.30")
	oidCRLPoints         = ber.MustOID("2.5.29.31")
	oidPolicies          = ber.MustOID("2.5.29.32")
	oidPolicyMappings    = ber.MustOID("2.5.29.33")
	oidAuthorityKeyID    = ber.MustOID("2.5.29.35")
	oidPolicyConstraints = ber.MustOID("2.5.29.36")
	oidPurposes          = ber.MustOID("2.5.29.37")
	oidInhibitAnyPolicy  = ber.MustOID("2.5.29.54")
	oidAuthorityAccess   = ber.MustOID("1.3.6.1.5.5.7.1.1")
	oidAccessOCSP        = ber.MustOID("1.3.6.1.5.5.7.48.1")
	oidOCSPNoCheck       = ber.MustOID("1.3.6.1.5.5.7.48.1.5")
)

func (c *Certificate) readExtension(e Extension) bool {
	switch r := e.Value; e.ID {
	case oidKeyID:
		c.KeyID = r.Octets()
	case oidKeyUsage:
		c.hasKeyUsage = true
		if bits := r.Bits(); len(bits) > 0 {
			c.keyUsage = bits[0]
		}
	case oidAltName:
		for names := r.Enter(ber.Sequence); names.More(); {
			c.altNames = append(c.altNames, names.Any())
		}
	case oidBasicConstraints:
		fields := r.Enter(ber.Sequence)
		if c.isCA = fields.Flag(ber.Boolean); fields.More() {
			c.maxPathLength = max(0, fields.Int(ber.Integer))
		}
	case oidNameConstraints:
		fields := r.Enter(ber.Sequence)
		c.permitted = readSubtrees(fields.EnterOptional(ber.Context(0)))
		c.excluded = readSubtrees(fields.EnterOptional(ber.Context(1)))
		fields.End()
	case oidPurposes:
		c.PurposesCritical = e.Critical
		for purposes := r.Enter(ber.Sequence); purposes.More(); {
			c.Purposes = append(c.Purposes, purposes.OID())
		}
	case oidCRLPoints:
		for points := r.Enter(ber.Sequence); points.More(); {
			for _, name := range readPointNames(points.Enter(ber.Sequence)) {
				c.pointNames = append(c.pointNames, name.Full)
				if name.Tag == nameURI {
					c.CRLs = append(c.CRLs, string(name.Body))
				}
			}
		}
	case oidAuthorityAccess:
		for list := r.Enter(ber.Sequence); list.More(); {
			access := list.Enter(ber.Sequence)
			if method, name := access.OID(), access.Any(); method == oidAccessOCSP && name.Tag == nameURI {
				c.Responders = append(c.Responders, string(name.Body))
			}
		}
	case oidPolicyConstraints:
		// Any policy is acceptable, so policies matter only where a CA demands
		// an explicit one (RFC 5280 §6.1.5), which is not evaluated.
		return !r.Enter(ber.Sequence).Peek(ber.Primitive(0))
	case oidPolicies, oidPolicyMappings, oidInhibitAnyPolicy, oidAuthorityKeyID, oidOCSPNoCheck:
	default:
		return false
	}
	return true
}

// readPointNames reads the optional DistributionPointName at the start of r.
func readPointNames(r *ber.Reader) (names []ber.Element) {
	point := r.EnterOptional(ber.Context(0))
	for full := point.EnterOptional(ber.Context(0)); full.More(); {
		names = append(names, full.Any())
	}
	if point.More() { // a name relative to the issuer
		names = append(names, point.Any())
	}
	return names
}

func (c *Certificate) allows(usage byte) bool { return !c.hasKeyUsage || c.keyUsage&usage != 0 }

// MaySign reports whether the key usage allows signatures on data.
func (c *Certificate) MaySign() bool { return c.allows(usageSign) }

// ValidAt reports whether t is within the validity period, whose last second counts.
func (c *Certificate) ValidAt(t time.Time) bool {
	return !t.Before(c.NotBefore) && !t.Truncate(time.Second).After(c.NotAfter)
}

// SelfIssued reports whether subject and issuer are the same name.
func (c *Certificate) SelfIssued() bool { return c.Subject.Key == c.Issuer.Key }

// Equal reports whether both are the same bytes.
func (c *Certificate) Equal(other *Certificate) bool { return bytes.Equal(c.Raw, other.Raw) }

func (c *Certificate) String() string { return `"` + c.Subject.Short() + `"` }
