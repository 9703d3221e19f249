package pki

import (
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

// Scheme is a signature scheme.
type Scheme string

// The schemes that can be checked, besides those in PostQuantum.
const (
	PKCS1   Scheme = "rsa-pkcs1"
	PSS     Scheme = "rsa-pss"
	ECDSA   Scheme = "ecdsa"
	Ed25519 Scheme = "ed25519"
	DSA     Scheme = "dsa"
)

// Pure reports whether the scheme signs the message itself, not a digest of it.
func (s Scheme) Pure() bool { return s == Ed25519 || s.PostQuantum() != nil }

var (
	// ErrUnsupported marks a signature that can be neither confirmed nor refuted.
	ErrUnsupported = errors.New("unsupported")
	// ErrSignature marks a signature that is wrong.
	ErrSignature = errors.New("the signature does not verify")
)

// SignatureAlgorithm is a scheme with its hash function.
type SignatureAlgorithm struct {
	Scheme Scheme             // empty if unsupported
	Hash   *hashalg.Algorithm // nil if the identifier leaves it open
	OID    ber.OID
	// salt and mask are the parameters of RSASSA-PSS.
	salt int
	mask *hashalg.Algorithm
}

var (
	oidRSA     = ber.MustOID("1.2.840.113549.1.1.1")
	oidMGF1    = ber.MustOID("1.2.840.113549.1.1.8")
	oidPSS     = ber.MustOID("1.2.840.113549.1.1.10")
	oidEC      = ber.MustOID("1.2.840.10045.2.1")
	oidDSA     = ber.MustOID("1.2.840.10040.4.1")
	oidEd25519 = ber.MustOID("1.3.101.112")
)

// SignatureAlgorithms lists every identifier that is understood.
var SignatureAlgorithms = func() []SignatureAlgorithm {
	all := []SignatureAlgorithm{
		{Scheme: PKCS1, OID: oidRSA}, {Scheme: PSS, OID: oidPSS},
		{Scheme: ECDSA, OID: oidEC}, {Scheme: Ed25519, OID: oidEd25519}, {Scheme: DSA, OID: oidDSA},
	}
	for _, set := range PostQuantum {
		all = append(all, SignatureAlgorithm{Scheme: set.Scheme, OID: set.OID})
	}
	add := func(scheme Scheme, hash, dotted string) {
		all = append(all, SignatureAlgorithm{Scheme: scheme, Hash: hashalg.ByName(hash), OID: ber.MustOID(dotted)})
	}
	series := func(scheme Scheme, arc string, first int, hashes ...string) {
		for i, hash := range hashes {
			add(scheme, hash, fmt.Sprintf("%s.%d", arc, first+i))
		}
	}
	series(PKCS1, "1.2.840.113549.1.1", 4, "md5", "sha1")
	series(PKCS1, "1.2.840.113549.1.1", 11, "sha256", "sha384", "sha512", "sha224", "sha512-224", "sha512-256")
	series(PKCS1, "2.16.840.1.101.3.4.3", 13, "sha3-224", "sha3-256", "sha3-384", "sha3-512")
	series(ECDSA, "1.2.840.10045.4.3", 1, "sha224", "sha256", "sha384", "sha512")
	series(ECDSA, "2.16.840.1.101.3.4.3", 9, "sha3-224", "sha3-256", "sha3-384", "sha3-512")
	series(DSA, "2.16.840.1.101.3.4.3", 1, "sha224", "sha256", "sha384", "sha512", "sha3-224", "sha3-256", "sha3-384", "sha3-512")
	add(DSA, "sha1", "1.2.840.10040.4.3")
	add(PKCS1, "sha1", "1.3.14.3.2.29")
	add(PKCS1, "ripemd160", "1.3.36.3.3.1.2")
	add(ECDSA, "sha1", "1.2.840.10045.4.1")
	return all
}()

// ParseSignatureAlgorithm interprets id. What is not understood has no Scheme.
func ParseSignatureAlgorithm(id ber.Algorithm) SignatureAlgorithm {
	if id.OID == oidPSS {
		return parsePSS(id.Parameters)
	}
	for _, known := range SignatureAlgorithms {
		if known.OID == id.OID && (id.Plain() || known.Scheme.PostQuantum() == nil) {
			return known
		}
	}
	return SignatureAlgorithm{OID: id.OID}
}

// parsePSS reads RSASSA-PSS-params (RFC 4055 §3.1).
func parsePSS(parameters []byte) SignatureAlgorithm {
	r := ber.Open(parameters)
	hash := hashalg.ByName("sha1")
	maskHash := hashalg.ByName("sha1")
	salt := 20
	trailer := 1
	if field := r.EnterOptional(ber.Context(0)); field.More() {
		hash = hashalg.ByOID(field.Algorithm(ber.Sequence).OID)
	}
	if field := r.EnterOptional(ber.Context(1)); field.More() {
		maskHash = nil
		if mask := field.Algorithm(ber.Sequence); mask.OID == oidMGF1 {
			maskHash = hashalg.ByOID(r.Over(mask.Parameters).Algorithm(ber.Sequence).OID)
		}
	}
	if field := r.EnterOptional(ber.Context(2)); field.More() {
		salt = field.Int(ber.Integer)
	}
	if field := r.EnterOptional(ber.Context(3)); field.More() {
		trailer = field.Int(ber.Integer)
	}
	r.End()
	hashesKnown := hash != nil && maskHash != nil
	numbersAllowed := salt >= 0 && trailer == 1
	if r.Err() != nil || !hashesKnown || !numbersAllowed {
		return SignatureAlgorithm{OID: oidPSS}
	}
	return SignatureAlgorithm{Scheme: PSS, Hash: hash, OID: oidPSS, salt: salt, mask: maskHash}
}

func (a SignatureAlgorithm) String() string {
	switch {
	case a.Scheme == "":
		return a.OID.String()
	case a.Hash == nil:
		return string(a.Scheme)
	}
	return string(a.Scheme) + " with " + a.Hash.Name
}

// signed is what certificates, CRLs and OCSP responses have in common.
type signed struct {
	Algorithm SignatureAlgorithm
	content   []byte
	signature []byte
	// last is the latest check, so that a path that many records share is
	// checked once.
	last atomic.Pointer[signatureCheck]
}

type signatureCheck struct {
	key *PublicKey
	err error
}

// read takes the three fields of X.509's SIGNED from r and returns a Reader
// over the signed part.
func (s *signed) read(r *ber.Reader) *ber.Reader {
	content := r.Next(ber.Sequence)
	s.content = content.Full
	s.Algorithm = ParseSignatureAlgorithm(r.Algorithm(ber.Sequence))
	s.signature = r.Bits()
	return r.Over(content.Body)
}

func (s *signed) checkSignature(key *PublicKey) error {
	if known := s.last.Load(); known != nil && known.key.same(key) {
		return known.err
	}
	err := key.Verify(s.Algorithm, s.content, s.signature)
	// A stranger's failure must not push out the true signer.
	if known := s.last.Load(); err == nil || known == nil || known.err != nil {
		s.last.Store(&signatureCheck{key, err})
	}
	return err
}
