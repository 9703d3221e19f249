// Package pki reads certificates, CRLs and OCSP responses, and builds paths.
//
// crypto/x509 is not used, because old and European time-stamps need what it
// refuses: SHA-1 certificates, brainpool and RSASSA-PSS keys, negative serial
// numbers, and CAs whose extended key usage lacks timeStamping.
package pki

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"time"

	"github.com/erskit/erskit/internal/table/damage"
	"github.com/erskit/erskit/internal/table/limits"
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
	// ChainModel is set if c declares that its issuers need only have been
	// valid when they issued.
	ChainModel  bool
	OCSPNoCheck bool
	KeyPeriod   KeyPeriod

	fingerprint      [32]byte
	version          int
	isCA             bool
	maxPathLength    int
	hasKeyUsage      bool
	keyUsage         byte
	issuerKeyID      []byte
	policyLimits     policyCounters
	unknownExtension ber.OID // a critical one

	// The contents of extensions that are lists.
	altNames, issuerAltNames, permitted, excluded []byte
	policies, mappings, crlPoints, access         []byte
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
	if len(der) > limits.CertificateBytes {
		return nil, limits.Exceeded("bytes in a certificate", limits.CertificateBytes)
	}
	c := &Certificate{Raw: der, version: 1, maxPathLength: unlimited, policyLimits: noPolicyLimits}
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
	c.NotBefore = validity.Time()
	c.NotAfter = validity.Time()
	c.Subject = ReadName(r)
	c.Key = readPublicKey(r)
	r.Optional(ber.Primitive(1))
	r.Optional(ber.Primitive(2))
	c.unknownExtension = ReadExtensions(r.EnterOptional(ber.Context(3)).EnterOptional(ber.Sequence), c.readExtension)
	r.End()
	if r.Err() != nil {
		return nil, fmt.Errorf("%w certificate: %w", damage.ErrMalformed, r.Err())
	}
	c.fingerprint = fingerprint(der)
	return c, nil
}

// under returns a copy of c whose key has the parameters of issuer's.
func (c *Certificate) under(issuer *Certificate) *Certificate {
	whole, _ := parseCertificate(c.Raw) // it was read before
	whole.Key = c.Key.Under(issuer.Key)
	return whole
}

func fingerprint(der []byte) [32]byte { return sha256.Sum256(der) }

// Fingerprint returns the SHA-256 digest of c, in hexadecimal.
func (c *Certificate) Fingerprint() string { return hex.EncodeToString(c.fingerprint[:]) }

func (c *Certificate) encodedSerial() []byte { return ber.Encode(ber.Integer, c.Serial) }

func (c *Certificate) allows(usage byte) bool { return !c.hasKeyUsage || c.keyUsage&usage != 0 }

// MaySign reports whether the key usage allows signatures on data.
func (c *Certificate) MaySign() bool { return c.allows(usageSign) }

// MaySignCRLs reports whether the key usage allows signatures on CRLs.
func (c *Certificate) MaySignCRLs() bool { return c.allows(usageCRLSign) }

// Understood reports whether c has no critical extension that is unknown.
func (c *Certificate) Understood() bool { return c.unknownExtension == "" }

// SameHolder reports whether both certify one key for one name.
func (c *Certificate) SameHolder(other *Certificate) bool {
	return c.Subject.Key == other.Subject.Key && c.SameKey(other)
}

// Holder is equal for certificates of one name and one key. The key's parameters
// count, since whoever could choose them could sign for the key.
func (c *Certificate) Holder() string { return string(c.Key.Raw) + c.Subject.Key }

// SameKey reports whether both certify one key.
func (c *Certificate) SameKey(other *Certificate) bool {
	return bytes.Equal(c.Key.keyBits, other.Key.keyBits)
}

// ValidAt reports whether t is within the validity period, whose last second counts.
func (c *Certificate) ValidAt(t time.Time) bool {
	return !t.Before(c.NotBefore) && !t.Truncate(time.Second).After(c.NotAfter)
}

// SelfIssued reports whether subject and issuer are the same name.
func (c *Certificate) SelfIssued() bool { return c.Subject.Key == c.Issuer.Key }

// Equal reports whether both are the same bytes.
func (c *Certificate) Equal(other *Certificate) bool { return c.fingerprint == other.fingerprint }

func (c *Certificate) String() string { return `"` + c.Subject.Short() + `"` }

// SameIssue reports whether both have the issuer and serial number by which a
// revocation names them. Their bytes may differ where no signature covers them.
func (c *Certificate) SameIssue(other *Certificate) bool {
	return c.Issuer.Key == other.Issuer.Key && bytes.Equal(c.Serial, other.Serial)
}
