package testtsa

import (
	"bytes"
	"crypto/rsa"
	"math/big"
	"slices"
	"sync"

	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

type rsaKey struct {
	*rsa.PrivateKey
	exponent *big.Int // which E may be too narrow for
}

var (
	rsaBits = map[KeyType]int{RSA768: 768, RSA1024: 1024, RSA2048: 2048, RSA3072: 3072, RSAWideExponent: 2048}

	// RSA keys are slow to find, so each is found once.
	rsaMutex sync.Mutex
	rsaKeys  = map[string]*rsaKey{}
)

const usualExponent, wideExponent = 65537, 1<<32 + 15 // both prime

func newRSAKey(kind KeyType, seed string) *rsaKey {
	rsaMutex.Lock()
	defer rsaMutex.Unlock()
	if rsaKeys[seed] == nil {
		exponent := big.NewInt(usualExponent)
		if kind == RSAWideExponent {
			exponent = big.NewInt(wideExponent)
		}
		p := derivePrime(seed+"/p", rsaBits[kind]/2, exponent)
		q := derivePrime(seed+"/q", rsaBits[kind]/2, exponent)
		totient := new(big.Int).Mul(new(big.Int).Sub(p, one), new(big.Int).Sub(q, one))
		key := &rsa.PrivateKey{PublicKey: rsa.PublicKey{N: new(big.Int).Mul(p, q)}, D: new(big.Int).ModInverse(exponent, totient), Primes: []*big.Int{p, q}}
		if kind != RSAWideExponent {
			key.E = usualExponent
			key.Precompute()
		}
		rsaKeys[seed] = &rsaKey{key, exponent}
	}
	return rsaKeys[seed]
}

// derivePrime returns a prime p for which exponent does not divide p-1.
func derivePrime(label string, bits int, exponent *big.Int) *big.Int {
	b := derive(label, bits/8)
	b[0] |= 0xc0     // so that the product of two primes has the full length
	b[len(b)-1] |= 1 // odd
	p := new(big.Int).SetBytes(b)
	rest := new(big.Int)
	for rest.Mod(p, exponent).Cmp(one) == 0 || !p.ProbablyPrime(0) {
		p.Add(p, big.NewInt(2))
	}
	return p
}

func (k *rsaKey) publicKey(pssOnly bool) []byte {
	id := ber.EncodeSequence(bareOID(pki.PKCS1).DER(), ber.Encode(ber.Null))
	if pssOnly {
		id = ber.EncodeSequence(bareOID(pki.PSS).DER())
	}
	return ber.EncodeSequence(id, bitString(integers(k.N, k.exponent)))
}

type zeros struct{}

func (zeros) Read(p []byte) (int, error) {
	clear(p)
	return len(p), nil
}

func (k *rsaKey) sign(pss bool, hash *hashalg.Algorithm, digest []byte) []byte {
	if pss {
		return must(rsa.SignPSS(zeros{}, k.PrivateKey, hash.Crypto, digest, &rsa.PSSOptions{SaltLength: rsa.PSSSaltLengthEqualsHash}))
	}
	info := ber.EncodeSequence(ber.EncodeSequence(hash.OID.DER(), ber.Encode(ber.Null)), ber.Encode(ber.OctetString, digest))
	if size := k.Size(); size < 128 || k.E == 0 { // RFC 8017 §9.2, for keys that crypto/rsa refuses
		padded := slices.Concat([]byte{1}, bytes.Repeat([]byte{0xff}, size-len(info)-3), []byte{0}, info)
		return new(big.Int).Exp(new(big.Int).SetBytes(padded), k.D, k.N).FillBytes(make([]byte, size))
	}
	return must(rsa.SignPKCS1v15(nil, k.PrivateKey, 0, info))
}
