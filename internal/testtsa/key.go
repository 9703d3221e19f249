// Package testtsa is a certificate and time-stamping authority for tests, for
// conformance vectors and for trying erskit out. It issues anything, right or
// wrong, at any time. The same input always gives the same bytes, so its keys
// are no secret and its tokens prove nothing.
//
// It is driven by code, not by input, and so panics on a wrong template.
package testtsa

import (
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/sha3"
	"crypto/x509"
	"fmt"
	"math/big"

	"github.com/ProtonMail/go-crypto/brainpool"
	"github.com/cloudflare/circl/sign"
	"github.com/cloudflare/circl/sign/slhdsa"

	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

// KeyType is an algorithm with a size. The zero value is P256.
type KeyType int

// The key types.
const (
	P256 KeyType = iota
	P384
	P521
	Brainpool256
	Brainpool384
	Ed25519
	RSA1024
	RSA2048
	RSA3072
	RSA768          // less than crypto/rsa takes
	RSAWideExponent // 2,048 bits, with an exponent of 33; not for PSS
	DSA1024
	DSAInheriting // whose certificate leaves the parameters to its issuer's
	MLDSA44
	MLDSA65
	MLDSA87
	SLHDSA128 // SHA2-128f
	SLHDSAShake128
)

var (
	curves      = map[KeyType]func() elliptic.Curve{P256: elliptic.P256, P384: elliptic.P384, P521: elliptic.P521, Brainpool256: brainpool.P256r1, Brainpool384: brainpool.P384r1}
	postQuantum = map[KeyType]pki.Scheme{
		MLDSA44: "ml-dsa-44", MLDSA65: "ml-dsa-65", MLDSA87: "ml-dsa-87", SLHDSA128: "slh-dsa-sha2-128f", SLHDSAShake128: "slh-dsa-shake-128f",
	}
)

// Key is a private key.
type Key struct {
	kind    KeyType
	rsa     *rsaKey
	ed25519 ed25519.PrivateKey
	curve   elliptic.Curve
	scalar  *big.Int // on the curve or, without one, of DSA

	set     *pki.ParameterSet
	seed    []byte // of private
	private sign.PrivateKey
	public  sign.PublicKey
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(fmt.Sprintf("testtsa: %v", err))
	}
	return value
}

// derive returns size bytes that depend on the label alone.
func derive(label string, size int) []byte { return sha3.SumSHAKE256([]byte(label), size) }

var one = big.NewInt(1)

func deriveScalar(order *big.Int, label string) *big.Int {
	n := new(big.Int).SetBytes(derive(label, 80))
	n.Mod(n, new(big.Int).Sub(order, one))
	return n.Add(n, one)
}

// NewKey returns the key of the type that belongs to seed.
func NewKey(kind KeyType, seed string) *Key {
	seed = fmt.Sprintf("%d/%s", kind, seed)
	k := &Key{kind: kind}
	switch {
	case curves[kind] != nil:
		k.curve = curves[kind]()
		k.scalar = deriveScalar(k.curve.Params().N, seed)
	case kind == Ed25519:
		k.ed25519 = ed25519.NewKeyFromSeed(derive(seed, ed25519.SeedSize))
	case kind == DSA1024 || kind == DSAInheriting:
		k.scalar = deriveScalar(dsaParameters().q, seed)
	case postQuantum[kind] != "":
		return newPostQuantumKey(kind, derive(seed, postQuantum[kind].PostQuantum().Signing.SeedSize()))
	default:
		k.rsa = newRSAKey(kind, seed)
	}
	return k
}

func newPostQuantumKey(kind KeyType, seed []byte) *Key {
	k := &Key{kind: kind, set: postQuantum[kind].PostQuantum(), seed: seed}
	k.public, k.private = k.set.Signing.DeriveKey(seed)
	return k
}

func (k *Key) isDSA() bool { return k.scalar != nil && k.curve == nil }

func bitString(b []byte) []byte { return ber.Encode(ber.BitString, []byte{0}, b) }

func integers(numbers ...*big.Int) []byte {
	var fields [][]byte
	for _, n := range numbers {
		fields = append(fields, ber.EncodeBig(ber.Integer, n))
	}
	return ber.EncodeSequence(fields...)
}

// publicKey returns the SubjectPublicKeyInfo.
//
//nolint:staticcheck // brainpool curves have only the deprecated interface
func (k *Key) publicKey(pssOnly bool) []byte {
	switch {
	case k.rsa != nil:
		return k.rsa.publicKey(pssOnly)
	case k.ed25519 != nil:
		return must(x509.MarshalPKIXPublicKey(k.ed25519.Public()))
	case k.set != nil:
		return ber.EncodeSequence(ber.EncodeSequence(k.set.OID.DER()), bitString(must(k.public.MarshalBinary())))
	case k.isDSA():
		return k.dsaPublicKey()
	}
	var name ber.OID
	for oid, curve := range pki.Curves {
		if curve() == k.curve {
			name = oid
		}
	}
	x, y := k.curve.ScalarBaseMult(k.scalar.Bytes())
	return ber.EncodeSequence(ber.EncodeSequence(bareOID(pki.ECDSA).DER(), name.DER()), bitString(elliptic.Marshal(k.curve, x, y)))
}

// Signing is how a key signs. The zero value is SHA-256, with PKCS #1 v1.5 for RSA.
type Signing struct {
	Hash string // a name from hashalg
	PSS  bool
	// Bare names the key's type in place of the signature algorithm, as many TSAs do.
	Bare bool
}

func signatureOID(scheme pki.Scheme, hash *hashalg.Algorithm) ber.OID {
	for _, a := range pki.SignatureAlgorithms {
		if a.Scheme == scheme && a.Hash == hash {
			return a.OID
		}
	}
	panic(fmt.Sprintf("testtsa: no identifier for %s with %s", scheme, hash.Name))
}

func bareOID(scheme pki.Scheme) ber.OID { return signatureOID(scheme, nil) }

func (k *Key) hash(s Signing) *hashalg.Algorithm {
	switch {
	case s.Hash != "":
		return hashalg.ByName(s.Hash)
	case k.ed25519 != nil || k.set != nil: // RFC 8419 §3.1; strong enough for any parameter set
		return hashalg.ByName("sha512")
	}
	return hashalg.ByName("sha256")
}

// algorithm returns the AlgorithmIdentifier of signatures made as s says.
func (k *Key) algorithm(s Signing) []byte {
	hash := k.hash(s)
	if k.rsa != nil && s.PSS {
		id := ber.EncodeSequence(hash.OID.DER(), ber.Encode(ber.Null))
		return ber.EncodeSequence(bareOID(pki.PSS).DER(), ber.EncodeSequence(
			ber.Encode(ber.Context(0), id),
			ber.Encode(ber.Context(1), ber.EncodeSequence(ber.MustOID("1.2.840.113549.1.1.8").DER(), id)),
			ber.Encode(ber.Context(2), ber.EncodeInt(int64(hash.Crypto.Size())))))
	}
	if s.Bare {
		hash = nil
	}
	switch {
	case k.rsa != nil:
		return ber.EncodeSequence(signatureOID(pki.PKCS1, hash).DER(), ber.Encode(ber.Null))
	case k.ed25519 != nil:
		return ber.EncodeSequence(bareOID(pki.Ed25519).DER())
	case k.set != nil:
		return ber.EncodeSequence(k.set.OID.DER())
	case k.isDSA():
		return ber.EncodeSequence(signatureOID(pki.DSA, hash).DER())
	}
	return ber.EncodeSequence(signatureOID(pki.ECDSA, hash).DER())
}

// Sign returns the signature over message.
func (k *Key) Sign(s Signing, message []byte) []byte {
	hash := k.hash(s)
	digest := hash.Sum(message)
	switch {
	case k.rsa != nil:
		return k.rsa.sign(s.PSS, hash, digest)
	case k.set != nil:
		if private, hedged := k.private.(slhdsa.PrivateKey); hedged {
			return must(slhdsa.SignDeterministic(&private, slhdsa.NewMessage(message), nil))
		}
		return k.set.Signing.Sign(k.private, message, nil)
	case k.isDSA():
		group := dsaParameters()
		return k.signInGroup(group.q, digest, func(nonce *big.Int) *big.Int { return new(big.Int).Exp(group.g, nonce, group.p) })
	case k.ed25519 != nil:
		return ed25519.Sign(k.ed25519, message)
	}
	size := (k.curve.Params().BitSize + 7) / 8
	if key, err := ecdsa.ParseRawPrivateKey(k.curve, k.scalar.FillBytes(make([]byte, size))); err == nil {
		return must(key.Sign(nil, digest, hash.Crypto))
	}
	// crypto/ecdsa signs deterministically on the NIST curves only.
	return k.signInGroup(k.curve.Params().N, digest, func(nonce *big.Int) *big.Int {
		x, _ := k.curve.ScalarBaseMult(nonce.Bytes()) //nolint:staticcheck // see publicKey
		return x
	})
}

// signed returns X.509's SIGNED form of content, followed by any more fields.
func (k *Key) signed(s Signing, content []byte, more ...[]byte) []byte {
	fields := [][]byte{content, k.algorithm(s), bitString(k.Sign(s, content))}
	return ber.EncodeSequence(append(fields, more...)...)
}
