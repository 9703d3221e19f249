package testtsa

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/erskit/erskit/internal/table/arc"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

// Binding chooses the signing-certificate attributes.
type Binding int

// The bindings.
const (
	ESSv2 Binding = iota
	ESSv1
	ESSBoth
	ESSNone
)

// Fault is a defect that a token is made with.
type Fault int

// The faults.
const (
	NoFault Fault = iota
	BadSignature
	WrongMessageDigest
	WrongContentType
	WrongCertificateHash   // in the last signing-certificate attribute
	WrongCertificateSerial // likewise
	RepeatedAttribute
	SecondSignature
	OtherContent // signs something that is not typed TSTInfo
	WrongVersion // of the TSTInfo
)

// Authority issues tokens. Only Signer is needed.
type Authority struct {
	Signer  *Identity
	Time    time.Time // the present if zero
	Policy  ber.OID
	Signing Signing
	Binding Binding
	// Certificates are those in the token: the signer's chain if nil.
	Certificates [][]byte
	CRLs, OCSP   [][]byte
	ByKeyID      bool        // name the signer by its key identifier
	Extensions   []Extension // of the TSTInfo
	// SignedAttributes and UnsignedAttributes are encoded, and added to the usual.
	SignedAttributes, UnsignedAttributes [][]byte
	// BER gives the outer values indefinite lengths and leaves the signed
	// attributes unsorted.
	BER   bool
	Fault Fault
}

// Policies, under the arc for examples (X.660).
var (
	DevPolicy  = ber.MustOID(arc.DevPolicy)
	testPolicy = ber.MustOID("2.999.4998.2")
	oidData    = ber.MustOID("1.2.840.113549.1.7.1")
)

// At returns a copy of a that issues at t.
func (a Authority) At(t time.Time) Authority {
	a.Time = t
	return a
}

// Token returns a token for digest, which was made with the named hash, or
// with the algorithm that a dotted OID names.
func (a Authority) Token(hash string, digest []byte) []byte {
	request := token.Request{Imprint: digest, CertReq: true}
	if known := hashalg.ByName(hash); known != nil {
		request.Algorithm.Full = known.Identifier()
	} else {
		request.Algorithm.Full = ber.EncodeSequence(ber.MustOID(hash).DER())
	}
	return a.issue(request)
}

func (a Authority) info(q token.Request) []byte {
	at := a.Time
	version := int64(1)
	serial := fmt.Sprintf("%d %d %d", q.Imprint, q.Nonce, at.UnixNano())
	if at.IsZero() {
		at = time.Now()
		serial += at.String()
		at = at.Truncate(time.Millisecond)
	}
	if a.Fault == WrongVersion {
		version = 2
	}
	return ber.EncodeSequence(ber.EncodeInt(version), cmp.Or(a.Policy, testPolicy).DER(),
		ber.EncodeSequence(q.Algorithm.Full, ber.Encode(ber.OctetString, q.Imprint)),
		derivedSerial(serial), ber.EncodeTime(at), wrapped(q.Nonce, ber.Integer),
		wrapped(encodeExtensions(a.Extensions...), ber.Context(1)))
}

func (a Authority) signingCertificate(kind ber.OID, hash string, last bool) []byte {
	c := a.Signer.Cert
	digest := hashalg.ByName(hash).Sum(c.Raw)
	serial := slices.Clone(c.Serial)
	if last && a.Fault == WrongCertificateHash {
		digest[0] ^= 1
	}
	if last && a.Fault == WrongCertificateSerial {
		serial[len(serial)-1] ^= 1
	}
	issuerSerial := ber.EncodeSequence(wrapped(c.Issuer.Raw, ber.Sequence, ber.Context(4)), ber.Encode(ber.Integer, serial))
	id := ber.EncodeSequence(ber.Encode(ber.OctetString, digest), issuerSerial)
	return ber.EncodeAttribute(kind, wrapped(id, ber.Sequence, ber.Sequence))
}

func (a Authority) signedAttributes(info []byte) [][]byte {
	contentType := token.OIDTSTInfo
	digest := a.Signer.Key.hash(a.Signing).Sum(info)
	if a.Fault == WrongContentType || a.Fault == OtherContent {
		contentType = oidData
	}
	if a.Fault == WrongMessageDigest {
		digest[0] ^= 1
	}
	all := [][]byte{
		ber.EncodeAttribute(token.OIDMessageDigest, ber.Encode(ber.OctetString, digest)),
		ber.EncodeAttribute(token.OIDContentType, contentType.DER()),
	}
	if a.Fault == RepeatedAttribute {
		all = append(all, all[0])
	}
	if a.Binding == ESSv1 || a.Binding == ESSBoth {
		all = append(all, a.signingCertificate(token.OIDSigningCert, "sha1", a.Binding == ESSv1))
	}
	if a.Binding == ESSv2 || a.Binding == ESSBoth {
		all = append(all, a.signingCertificate(token.OIDSigningCertV2, "sha256", true))
	}
	return append(all, a.SignedAttributes...)
}

func (a Authority) signerInfo(info []byte) []byte {
	c := a.Signer.Cert
	key := a.Signer.Key
	version := int64(1)
	id := ber.EncodeSequence(c.Issuer.Raw, ber.Encode(ber.Integer, c.Serial))
	if a.ByKeyID {
		version = 3
		id = ber.Encode(ber.Primitive(0), c.KeyID)
	}
	encode := ber.EncodeSet
	if a.BER {
		encode = ber.Encode
	}
	attributes := a.signedAttributes(info)
	signature := key.Sign(a.Signing, encode(ber.Set, attributes...))
	if a.Fault == BadSignature {
		signature[len(signature)-1] ^= 1
	}
	return ber.EncodeSequence(ber.EncodeInt(version), id, key.hash(a.Signing).Identifier(), encode(ber.Context(0), attributes...),
		key.algorithm(a.Signing), ber.Encode(ber.OctetString, signature), optionalSet(ber.Context(1), a.UnsignedAttributes))
}

func optionalSet(tag ber.Tag, values [][]byte) []byte {
	if len(values) == 0 {
		return nil
	}
	return ber.EncodeSet(tag, values...)
}

func (a Authority) issue(q token.Request) []byte {
	info := a.info(q)
	signers := [][]byte{a.signerInfo(info)}
	if a.Fault == SecondSignature {
		signers = append(signers, signers[0])
	}
	certificates := a.Certificates
	revocations := slices.Clone(a.CRLs)
	version := int64(3)
	if certificates == nil {
		certificates = a.Signer.Chain()
	}
	if !q.CertReq { // RFC 3161 §2.4.1
		certificates = nil
	}
	for _, response := range a.OCSP {
		choice, needsVersion5 := token.OCSPChoice(response)
		revocations = append(revocations, choice)
		if needsVersion5 {
			version = 5
		}
	}
	contentType := token.OIDTSTInfo
	if a.Fault == OtherContent {
		contentType = oidData
	}
	encode := ber.Encode
	if a.BER {
		encode = func(tag ber.Tag, parts ...[]byte) []byte {
			return slices.Concat([]byte{byte(tag), 0x80}, slices.Concat(parts...), []byte{0, 0})
		}
	}
	return encode(ber.Sequence, pki.OIDSignedData.DER(), encode(ber.Context(0), encode(ber.Sequence,
		ber.EncodeInt(version), ber.Encode(ber.Set, a.Signer.Key.hash(a.Signing).Identifier()),
		ber.EncodeSequence(contentType.DER(), wrapped(info, ber.Context(0), ber.OctetString)),
		optionalSet(ber.Context(0), certificates), optionalSet(ber.Context(1), revocations), ber.Encode(ber.Set, signers...))))
}
