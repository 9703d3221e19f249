// Package token reads and checks time-stamp tokens: those of RFC 3161, in BER or
// DER, and the XMLENTRUST ones of RFC 6283.
package token

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/erskit/erskit/internal/table/damage"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
	"github.com/erskit/erskit/internal/work/cache"
)

// Identifiers of RFC 3161, RFC 5652 and RFC 5035.
var (
	OIDTSTInfo       = ber.MustOID("1.2.840.113549.1.9.16.1.4")
	OIDContentType   = ber.MustOID("1.2.840.113549.1.9.3")
	OIDMessageDigest = ber.MustOID("1.2.840.113549.1.9.4")
	OIDSigningCert   = ber.MustOID("1.2.840.113549.1.9.16.2.12")
	OIDSigningCertV2 = ber.MustOID("1.2.840.113549.1.9.16.2.47")
)

// The types of token, as RFC 6283 §3.1.2 names them.
const (
	RFC3161 = "RFC3161"
	Entrust = "XMLENTRUST"
)

// ErrOtherType reports a token of neither type.
var ErrOtherType = errors.New("not an RFC 3161 token")

// Token is a TimeStampToken. It is shared, and must not be changed.
type Token struct {
	Raw  []byte
	Type string

	// From the TSTInfo.
	Policy           ber.OID
	ImprintID        ber.Algorithm
	ImprintHash      string // see hashalg.Label
	Imprint          []byte
	Serial           []byte
	Time             time.Time
	Nonce            []byte
	UnknownExtension ber.OID // a critical one

	// From the SignerInfo.
	SignerVersion      int
	SignerKeyID        []byte // nil if named by issuer and serial number
	SignerDigest       *hashalg.Algorithm
	Algorithm          pki.SignatureAlgorithm
	SignedAttributes   []ber.Attribute
	UnsignedAttributes []ber.Attribute

	// Material is the certificates and crls fields; Attached is the validation
	// data among the unsigned attributes.
	Material, Attached pki.Material

	info           []byte
	accuracy       time.Duration
	ordering       bool
	authorityName  []byte // a GeneralName; nil if there is none
	signerIssuer   issuerName
	signerSerial   []byte
	signerDigestID ber.OID
	signedBody     []byte
	signature      []byte

	departures, passedOver []string
	unsignedValues         int

	// Of an XML token.
	policyURI, criticalElement string
	effort                     int // see entrustDocument

	parseCertificates, checkOwn sync.Once
	certificates                []*pki.Certificate
	own                         outcome // with those certificates

	// The contents of the fields that Material was read from.
	certificateField, revocationField []byte
}

// The records of one batch share a token, which is so parsed and checked once.
var tokens = cache.Cache[*Token]{Budget: 4 << 20, Parse: parse}

// Parse reads the ContentInfo of RFC 3161, or the whole <TimeStampToken> of an
// XML token. It checks the form alone; see Token.Check.
func Parse(b []byte) (*Token, error) { return tokens.Get(b) }

// ParseAs is Parse for a token that its record says is of the type.
func ParseAs(kind string, b []byte) (*Token, error) {
	if kind != RFC3161 && kind != Entrust {
		return nil, fmt.Errorf("%w: its type is %.40q", ErrOtherType, kind)
	}
	if kind == RFC3161 && isXML(b) {
		return nil, fmt.Errorf("%w token: it is text, and not the ASN.1 of RFC 3161", damage.ErrMalformed)
	}
	return Parse(b)
}

func isXML(b []byte) bool { return len(b) > 0 && b[0] == '<' }

func parse(b []byte) (*Token, error) {
	if isXML(b) {
		return parseEntrust(b)
	}
	return parseSignedData(b)
}

// ParsedCertificates returns those of Material and Attached that can be read.
func (t *Token) ParsedCertificates() []*pki.Certificate {
	t.parseCertificates.Do(func() {
		for _, der := range slices.Concat(t.Material.Certificates, t.Attached.Certificates) {
			if c, err := pki.ParseCertificate(der); err == nil {
				t.certificates = append(t.certificates, c)
			}
		}
	})
	return t.certificates
}

// Items counts the parts that no signature covers, which anyone can add.
func (t *Token) Items() int {
	count := func(m *pki.Material) int { return len(m.Certificates) + len(m.CRLs) + len(m.OCSP) }
	return count(&t.Material) + count(&t.Attached) + t.unsignedValues
}

// PolicyName returns the policy as a dotted OID or, in XML, as its URI.
func (t *Token) PolicyName() string { return cmp.Or(t.policyURI, t.Policy.String()) }

// UnknownCritical names a critical extension whose meaning is unknown, if any.
func (t *Token) UnknownCritical() string {
	if t.UnknownExtension != "" {
		return t.UnknownExtension.String()
	}
	return t.criticalElement
}

// PassedOver names what the token holds that Check does not judge and that is
// no validation data either.
func (t *Token) PassedOver() []string {
	if count := len(t.Material.Certificates) + len(t.Attached.Certificates); len(t.ParsedCertificates()) < count {
		return append(slices.Clip(t.passedOver), "a certificate that cannot be read")
	}
	return t.passedOver
}

// Syntax is what reports give as the syntax of a time-stamp outside any record.
const Syntax = "rfc3161"
