// Package token reads and checks RFC 3161 time-stamp tokens, in BER or DER.
package token

import (
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/erskit/erskit/internal/table/limits"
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

// ErrOtherType reports a ContentInfo that is not an RFC 3161 token.
var ErrOtherType = errors.New("not an RFC 3161 token")

// Token is a TimeStampToken. It is shared, and must not be changed.
type Token struct {
	Raw []byte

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
	Certificates       []*pki.Certificate // those of both that can be read

	info           []byte
	signerIssuer   pki.Name
	signerSerial   []byte
	signerDigestID ber.OID
	signedBody     []byte
	signature      []byte
	ownCheck       func() (*pki.Certificate, error)
}

// The records of one batch share a token, which is so parsed and checked once.
var tokens = cache.Cache[*Token]{Budget: 4 << 20, Parse: parse}

// Parse reads a token. It checks the form alone; see Token.Check.
func Parse(b []byte) (*Token, error) { return tokens.Get(b) }

// openSignedData returns a Reader over the fields of the SignedData in b.
func openSignedData(b []byte) (*ber.Reader, error) {
	outer := ber.Open(b)
	if kind := outer.OID(); outer.Err() == nil && kind != pki.OIDSignedData {
		return nil, fmt.Errorf("%w: its content type is %s", ErrOtherType, kind)
	}
	content := outer.Enter(ber.Context(0))
	r := content.Enter(ber.Sequence)
	content.End()
	outer.End()
	return r, nil
}

func parse(b []byte) (*Token, error) {
	r, err := openSignedData(b)
	if err != nil {
		return nil, err
	}
	t := &Token{Raw: b}
	r.Int(ber.Integer)
	r.Next(ber.Set)
	encapsulated := r.Enter(ber.Sequence)
	if kind := encapsulated.OID(); r.Err() == nil && kind != OIDTSTInfo {
		return nil, fmt.Errorf("%w: it signs content of type %s", ErrOtherType, kind)
	}
	content := encapsulated.Enter(ber.Context(0))
	t.info = content.Octets()
	content.End()
	encapsulated.End()
	t.Material.ReadSignedData(r)
	signers := r.Enter(ber.Set)
	t.readSigner(signers.Enter(ber.Sequence))
	if signers.More() { // RFC 3161 §2.4.2
		r.Fail(errors.New("it has more than one signature"))
	}
	r.End()
	if r.Err() == nil {
		r.Fail(t.readInfo())
	}
	if r.Err() != nil {
		return nil, fmt.Errorf("malformed token: %w", r.Err())
	}
	for _, list := range [][][]byte{t.Material.Certificates, t.Attached.Certificates} {
		for _, der := range list {
			if c, err := pki.ParseCertificate(der); err == nil {
				t.Certificates = append(t.Certificates, c)
			}
		}
	}
	t.ownCheck = sync.OnceValues(func() (*pki.Certificate, error) { return t.check(t.Certificates) })
	return t, nil
}

func (t *Token) readInfo() error {
	r := ber.Open(t.info)
	if version := r.Int(ber.Integer); version != 1 {
		r.Fail(fmt.Errorf("its TSTInfo has version %d", version))
	}
	t.Policy = r.OID()
	imprint := r.Enter(ber.Sequence)
	t.ImprintID, t.Imprint = imprint.Algorithm(ber.Sequence), imprint.Octets()
	imprint.End()
	t.ImprintHash = hashalg.Label(t.ImprintID)
	t.Serial = r.BigInt()
	if r.Peek(ber.UTCTime) {
		r.Fail(errors.New("its time is not a GeneralizedTime"))
	}
	t.Time = r.Time()
	r.Optional(ber.Sequence) // accuracy
	r.Flag(ber.Boolean)      // ordering
	if r.Peek(ber.Integer) {
		t.Nonce = r.BigInt()
	}
	r.Optional(ber.Context(0)) // a hint at the TSA's name
	t.UnknownExtension = pki.ReadExtensions(r.EnterOptional(ber.Context(1)), func(pki.Extension) bool { return false })
	r.End()
	return r.Err()
}

func (t *Token) readSigner(r *ber.Reader) {
	t.SignerVersion = r.Int(ber.Integer)
	if keyID, ok := r.Optional(ber.Primitive(0)); ok {
		t.SignerKeyID = keyID.Body
	} else {
		id := r.Enter(ber.Sequence)
		t.signerIssuer, t.signerSerial = pki.ReadName(id), id.BigInt()
	}
	t.signerDigestID = r.Algorithm(ber.Sequence).OID
	t.SignerDigest = hashalg.ByOID(t.signerDigestID)
	signed, _ := r.Optional(ber.Context(0))
	t.signedBody = signed.Body
	t.SignedAttributes = readAttributes(r.Over(signed.Body))
	t.Algorithm = pki.ParseSignatureAlgorithm(r.Algorithm(ber.Sequence))
	if t.Algorithm.Hash == nil && !t.Algorithm.Scheme.Pure() { // bare rsaEncryption or id-ecPublicKey
		t.Algorithm.Hash = t.SignerDigest
	}
	t.signature = r.Octets()
	t.UnsignedAttributes = readAttributes(r.EnterOptional(ber.Context(1)))
	r.End()
	for _, a := range t.UnsignedAttributes {
		if found, err := pki.FromAttribute(a.Type, a.Values); err == nil {
			t.Attached.Append(found)
		}
		if len(t.Attached.Certificates) > limits.Certificates {
			r.Fail(limits.Exceeded("certificates in one place", limits.Certificates))
			return
		}
	}
}

func readAttributes(r *ber.Reader) (all []ber.Attribute) {
	for r.More() {
		if all = append(all, r.Attribute()); len(all) > limits.TokenAttributes {
			r.Fail(limits.Exceeded("attributes in a token", limits.TokenAttributes))
		}
	}
	return all
}
