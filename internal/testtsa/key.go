// Package testtsa is a certificate and time-stamping authority for tests, for
// conformance vectors and for trying erskit out. It issues anything, right or
// wrong, at any time. The same input always gives the same bytes, so its keys
// are no secret and its tokens prove nothing.
//
// It is driven by code, not by input, and so panics on a wrong template.
package testtsa

import (
	"bytes"
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/rsa"
	"crypto/sha3"
	"crypto/x509"
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/ProtonMail/go-crypto/brainpool"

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
	RSA768 // less than crypto/rsa takes
)

var (
	curves  = map[KeyType]func() elliptic.Curve{P256: elliptic.P256, P384: elliptic.P384, P521: elliptic.P521, Brainpool256: brainpool.P256r1, Brainpool384: brainpool.P384r1}
	rsaBits = map[KeyType]int{RSA768: 768, RSA1024: 1024, RSA2048: 2048, RSA3072: 3072}
)

// Key is a private key.
type Key struct {
	rsa     *rsa.PrivateKey
	ed25519 ed25519.PrivateKey
	curve   elliptic.Curve
	scalar  *big.Int
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(fmt.Sprintf("testtsa: %v", err))
	}
	return value
}

// derive returns size bytes that depend on the label alone.
func derive(label string, size int) []byte { return sha3.SumSHAKE256([]byte(label), size) }

func deriveScalar(curve elliptic.Curve, label string) *big.Int {
	n := new(big.Int).SetBytes(derive(label, 80))
	n.Mod(n, new(big.Int).Sub(curve.Params().N, big.NewInt(1)))
	return n.Add(n, big.NewInt(1))
}

// RSA keys are slow to find, so each is found once.
var (
	rsaMutex sync.Mutex
	rsaKeys  = map[string]*rsa.PrivateKey{}
)

// NewKey returns the key of the type that belongs to seed.
func NewKey(kind KeyType, seed string) *Key {
	seed = fmt.Sprintf("%d/%s", kind, seed)
	if curve, ok := curves[kind]; ok {
		return &Key{curve: curve(), scalar: deriveScalar(curve(), seed)}
	}
	if kind == Ed25519 {
		return &Key{ed25519: ed25519.NewKeyFromSeed(derive(seed, ed25519.SeedSize))}
	}
	rsaMutex.Lock()
	defer rsaMutex.Unlock()
	if rsaKeys[seed] == nil {
		const exponent = 65537
		one := big.NewInt(1)
		p, q := derivePrime(seed+"/p", rsaBits[kind]/2, exponent), derivePrime(seed+"/q", rsaBits[kind]/2, exponent)
		totient := new(big.Int).Mul(new(big.Int).Sub(p, one), new(big.Int).Sub(q, one))
		key := &rsa.PrivateKey{
			PublicKey: rsa.PublicKey{N: new(big.Int).Mul(p, q), E: exponent},
			D:         new(big.Int).ModInverse(big.NewInt(exponent), totient),
			Primes:    []*big.Int{p, q},
		}
		key.Precompute()
		rsaKeys[seed] = key
	}
	return &Key{rsa: rsaKeys[seed]}
}

func derivePrime(label string, bits int, exponent int64) *big.Int {
	b := derive(label, bits/8)
	b[0], b[len(b)-1] = b[0]|0xc0, b[len(b)-1]|1
	p, rest := new(big.Int).SetBytes(b), new(big.Int)
	for rest.Mod(p, big.NewInt(exponent)).Int64() == 1 || !p.ProbablyPrime(0) {
		p.Add(p, big.NewInt(2))
	}
	return p
}

// publicKey returns the SubjectPublicKeyInfo.
//
//nolint:staticcheck // brainpool curves have only the deprecated interface
func (k *Key) publicKey(pssOnly bool) []byte {
	bitString := func(b []byte) []byte { return ber.Encode(ber.BitString, []byte{0}, b) }
	switch {
	case k.rsa != nil && pssOnly:
		return ber.EncodeSequence(ber.EncodeSequence(bareOID(pki.PSS).DER()), bitString(x509.MarshalPKCS1PublicKey(&k.rsa.PublicKey)))
	case k.rsa != nil:
		return must(x509.MarshalPKIXPublicKey(&k.rsa.PublicKey))
	case k.ed25519 != nil:
		return must(x509.MarshalPKIXPublicKey(k.ed25519.Public()))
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
	case k.ed25519 != nil: // RFC 8419 §3.1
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
	}
	return ber.EncodeSequence(signatureOID(pki.ECDSA, hash).DER())
}

type zeros struct{}

func (zeros) Read(p []byte) (int, error) {
	clear(p)
	return len(p), nil
}

// Sign returns the signature over message.
func (k *Key) Sign(s Signing, message []byte) []byte {
	hash := k.hash(s)
	digest := hash.Sum(message)
	switch {
	case k.rsa != nil && s.PSS:
		return must(rsa.SignPSS(zeros{}, k.rsa, hash.Crypto, digest, &rsa.PSSOptions{SaltLength: rsa.PSSSaltLengthEqualsHash}))
	case k.rsa != nil:
		info := ber.EncodeSequence(ber.EncodeSequence(hash.OID.DER(), ber.Encode(ber.Null)), ber.Encode(ber.OctetString, digest))
		if size := k.rsa.Size(); size < 128 { // RFC 8017 §9.2, by hand
			padded := slices.Concat([]byte{1}, bytes.Repeat([]byte{0xff}, size-len(info)-3), []byte{0}, info)
			return new(big.Int).Exp(new(big.Int).SetBytes(padded), k.rsa.D, k.rsa.N).FillBytes(make([]byte, size))
		}
		return must(rsa.SignPKCS1v15(nil, k.rsa, 0, info))
	case k.ed25519 != nil:
		return ed25519.Sign(k.ed25519, message)
	}
	size := (k.curve.Params().BitSize + 7) / 8
	if key, err := ecdsa.ParseRawPrivateKey(k.curve, k.scalar.FillBytes(make([]byte, size))); err == nil {
		return must(key.Sign(nil, digest, hash.Crypto))
	}
	// crypto/ecdsa signs deterministically on the NIST curves only.
	order := k.curve.Params().N
	nonce := deriveScalar(k.curve, k.scalar.String()+string(digest))
	r, _ := k.curve.ScalarBaseMult(nonce.Bytes()) //nolint:staticcheck // see publicKey
	r.Mod(r, order)
	proof := new(big.Int).Mul(r, k.scalar)
	proof.Add(proof, new(big.Int).SetBytes(digest[:min(size, len(digest))]))
	proof.Mul(proof, nonce.ModInverse(nonce, order)).Mod(proof, order)
	return ber.EncodeSequence(ber.EncodeBig(ber.Integer, r), ber.EncodeBig(ber.Integer, proof))
}

// signed returns X.509's SIGNED form of content, followed by any more fields.
func (k *Key) signed(s Signing, content []byte, more ...[]byte) []byte {
	fields := [][]byte{content, k.algorithm(s), ber.Encode(ber.BitString, []byte{0}, k.Sign(s, content))}
	return ber.EncodeSequence(append(fields, more...)...)
}
