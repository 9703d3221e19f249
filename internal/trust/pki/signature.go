package pki

import (
	"bytes"
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/rsa"
	"errors"
	"fmt"
	"math/big"
	"sync/atomic"

	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

// Scheme is a signature scheme.
type Scheme string

// The schemes that can be checked.
const (
	PKCS1   Scheme = "rsa-pkcs1"
	PSS     Scheme = "rsa-pss"
	ECDSA   Scheme = "ecdsa"
	Ed25519 Scheme = "ed25519"
)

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
	salt   int
}

var (
	oidRSA     = ber.MustOID("1.2.840.113549.1.1.1")
	oidMGF1    = ber.MustOID("1.2.840.113549.1.1.8")
	oidPSS     = ber.MustOID("1.2.840.113549.1.1.10")
	oidEC      = ber.MustOID("1.2.840.10045.2.1")
	oidEd25519 = ber.MustOID("1.3.101.112")
)

// SignatureAlgorithms lists every identifier that is understood.
var SignatureAlgorithms = func() []SignatureAlgorithm {
	all := []SignatureAlgorithm{
		{Scheme: PKCS1, OID: oidRSA}, {Scheme: PSS, OID: oidPSS},
		{Scheme: ECDSA, OID: oidEC}, {Scheme: Ed25519, OID: oidEd25519},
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
		if known.OID == id.OID {
			return known
		}
	}
	return SignatureAlgorithm{OID: id.OID}
}

// parsePSS reads RSASSA-PSS-params (RFC 4055 §3.1).
func parsePSS(parameters []byte) SignatureAlgorithm {
	r := ber.Open(parameters)
	hash, maskHash, salt, trailer := hashalg.ByName("sha1"), hashalg.ByName("sha1"), 20, 1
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
	if r.Err() != nil || hash == nil || hash != maskHash || salt < 0 || trailer != 1 {
		return SignatureAlgorithm{OID: oidPSS}
	}
	return SignatureAlgorithm{Scheme: PSS, Hash: hash, OID: oidPSS, salt: salt}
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

// Verify checks that signature is k's over message.
func (k *PublicKey) Verify(a SignatureAlgorithm, message, signature []byte) error {
	if a.Scheme == "" || a.Hash == nil && a.Scheme != Ed25519 {
		return fmt.Errorf("%w signature algorithm %s", ErrUnsupported, a)
	}
	if k.unusable != nil {
		return k.unusable
	}
	var good bool
	switch {
	case a.Scheme == Ed25519 && k.ed25519 != nil:
		good = ed25519.Verify(k.ed25519, message, signature)
	case a.Scheme == ECDSA && k.ecdsa != nil:
		good = ecdsa.VerifyASN1(k.ecdsa, a.Hash.Sum(message), signature)
	case a.Scheme == PSS && k.rsa != nil:
		options := &rsa.PSSOptions{SaltLength: a.salt}
		good = rsa.VerifyPSS(k.rsa, a.Hash.Crypto, a.Hash.Sum(message), signature, options) == nil
		// To crypto/rsa a salt length of 0 means any length.
		good = good && (a.salt > 0 || unsalted(k.rsa, a.Hash, message, signature))
	case a.Scheme == PKCS1 && k.rsa != nil && !k.pssOnly:
		// The DigestInfo is built here because crypto/rsa's differs for
		// RIPEMD-160, and because some signers leave out the NULL.
		digest := ber.Encode(ber.OctetString, a.Hash.Sum(message))
		for _, parameters := range [][]byte{ber.Encode(ber.Null), nil} {
			info := ber.EncodeSequence(ber.EncodeSequence(a.Hash.OID.DER(), parameters), digest)
			good = good || rsa.VerifyPKCS1v15(k.rsa, 0, info, signature) == nil
		}
	}
	if !good {
		return ErrSignature
	}
	return nil
}

// unsalted reports whether a good RSASSA-PSS signature has an empty salt, by
// the hash at the end of its encoding (RFC 8017 §9.1.1).
func unsalted(key *rsa.PublicKey, hash *hashalg.Algorithm, message, signature []byte) bool {
	encoded := new(big.Int).Exp(new(big.Int).SetBytes(signature), big.NewInt(int64(key.E)), key.N)
	return bytes.HasSuffix(encoded.Bytes(), append(hash.Sum(make([]byte, 8), hash.Sum(message)), 0xbc))
}

// signed is what certificates, CRLs and OCSP responses have in common.
type signed struct {
	Algorithm SignatureAlgorithm
	content   []byte
	signature []byte
	// signer is the last key that verified, so that a path that many records
	// share is checked once.
	signer atomic.Pointer[PublicKey]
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
	if known := s.signer.Load(); known != nil && bytes.Equal(known.Raw, key.Raw) {
		return nil
	}
	err := key.Verify(s.Algorithm, s.content, s.signature)
	if err == nil {
		s.signer.Store(key)
	}
	return err
}
