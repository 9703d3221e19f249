package pki

import (
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/rsa"
	"errors"
	"fmt"
	"math/big"

	"github.com/ProtonMail/go-crypto/brainpool"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
)

// PublicKey is a SubjectPublicKeyInfo.
type PublicKey struct {
	Raw  []byte
	Bits int

	keyBits  []byte // the BIT STRING, which OCSP hashes
	rsa      *rsa.PublicKey
	pssOnly  bool
	ecdsa    *ecdsa.PublicKey
	ed25519  ed25519.PublicKey
	unusable error
}

// Curves maps the names of the supported curves to them.
var Curves = map[ber.OID]func() elliptic.Curve{
	ber.MustOID("1.3.132.0.33"):          elliptic.P224,
	ber.MustOID("1.2.840.10045.3.1.7"):   elliptic.P256,
	ber.MustOID("1.3.132.0.34"):          elliptic.P384,
	ber.MustOID("1.3.132.0.35"):          elliptic.P521,
	ber.MustOID("1.3.36.3.3.2.8.1.1.7"):  brainpool.P256r1,
	ber.MustOID("1.3.36.3.3.2.8.1.1.8"):  brainpool.P256t1,
	ber.MustOID("1.3.36.3.3.2.8.1.1.11"): brainpool.P384r1,
	ber.MustOID("1.3.36.3.3.2.8.1.1.12"): brainpool.P384t1,
	ber.MustOID("1.3.36.3.3.2.8.1.1.13"): brainpool.P512r1,
	ber.MustOID("1.3.36.3.3.2.8.1.1.14"): brainpool.P512t1,
}

// minRSABits is the least that crypto/rsa works with.
const minRSABits = 1024

// readPublicKey never fails on the key itself: a certificate with a key that
// cannot be used can still be shown.
func readPublicKey(r *ber.Reader) *PublicKey {
	info := r.Next(ber.Sequence)
	fields := r.Over(info.Body)
	id := fields.Algorithm(ber.Sequence)
	k := &PublicKey{Raw: info.Full, keyBits: fields.Bits()}
	var err error
	switch {
	case id.OID == oidRSA || id.OID == oidPSS:
		k.pssOnly = id.OID == oidPSS
		err = k.parseRSA()
	case id.OID == oidEC:
		err = k.parseEC(id.Parameters)
	case id.OID == oidEd25519 && len(k.keyBits) == ed25519.PublicKeySize:
		k.ed25519, k.Bits = k.keyBits, 256
	default:
		err = fmt.Errorf("type %s", id.OID)
	}
	if err != nil {
		k.unusable = fmt.Errorf("%w key: %v", ErrUnsupported, err)
	}
	return k
}

func (k *PublicKey) parseRSA() error {
	r := ber.Open(k.keyBits)
	modulus, exponent := new(big.Int).SetBytes(r.BigInt()), r.Int(ber.Integer)
	if r.Err() != nil {
		return r.Err()
	}
	if k.Bits = modulus.BitLen(); k.Bits < minRSABits || k.Bits > limits.RSAKeyBits {
		return fmt.Errorf("RSA with %d bits", k.Bits)
	}
	k.rsa = &rsa.PublicKey{N: modulus, E: exponent}
	return nil
}

//nolint:staticcheck // crypto/ecdsa has no other way to take a brainpool key
func (k *PublicKey) parseEC(parameters []byte) error {
	named, ok := Curves[ber.NewReader(parameters).OID()]
	if !ok {
		return errors.New("an elliptic curve that is not a named NIST or brainpool one")
	}
	curve := named()
	k.Bits = curve.Params().BitSize
	size := (k.Bits + 7) / 8
	if len(k.keyBits) != 1+2*size || k.keyBits[0] != 4 {
		return errors.New("an elliptic curve point that is not in uncompressed form")
	}
	x, y := new(big.Int).SetBytes(k.keyBits[1:1+size]), new(big.Int).SetBytes(k.keyBits[1+size:])
	if p := curve.Params().P; x.Cmp(p) >= 0 || y.Cmp(p) >= 0 || !curve.IsOnCurve(x, y) {
		return errors.New("a point that is not on its curve")
	}
	k.ecdsa = &ecdsa.PublicKey{Curve: curve, X: x, Y: y}
	return nil
}
