package pki

import (
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"errors"
	"math/big"

	"github.com/ProtonMail/go-crypto/brainpool"

	"github.com/erskit/erskit/internal/wire/ber"
)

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

//nolint:staticcheck // crypto/ecdsa has no other way to take a brainpool key
func (k *PublicKey) parseEC(parameters []byte) error {
	named, ok := Curves[ber.NewReader(parameters).OID()]
	if !ok {
		return errors.New("an elliptic curve that is not a named NIST or brainpool one")
	}
	curve := named()
	k.Bits = curve.Params().BitSize
	k.OrderBits = curve.Params().BitSize
	size := (k.Bits + 7) / 8
	if len(k.keyBits) != 1+2*size || k.keyBits[0] != 4 {
		return errors.New("an elliptic curve point that is not in uncompressed form")
	}
	x := new(big.Int).SetBytes(k.keyBits[1 : 1+size])
	y := new(big.Int).SetBytes(k.keyBits[1+size:])
	if p := curve.Params().P; x.Cmp(p) >= 0 || y.Cmp(p) >= 0 || !curve.IsOnCurve(x, y) {
		return errors.New("a point that is not on its curve")
	}
	k.verifier = curveKey{&ecdsa.PublicKey{Curve: curve, X: x, Y: y}}
	return nil
}

type curveKey struct{ *ecdsa.PublicKey }

func (k curveKey) verify(a SignatureAlgorithm, message, signature []byte) error {
	return verdict(a.Scheme == ECDSA && ecdsa.VerifyASN1(k.PublicKey, a.Hash.Sum(message), signature))
}

func (k curveKey) cost() int {
	switch k.Curve {
	case elliptic.P256():
		return 1
	case elliptic.P224():
		return 4
	case elliptic.P384():
		return 10
	case elliptic.P521():
		return 30
	}
	bits := k.Params().BitSize // brainpool has only generic arithmetic
	return bits * bits / 1200
}

type edwardsKey ed25519.PublicKey

func (k edwardsKey) verify(a SignatureAlgorithm, message, signature []byte) error {
	return verdict(a.Scheme == Ed25519 && ed25519.Verify(ed25519.PublicKey(k), message, signature))
}

func (edwardsKey) cost() int { return 1 }
