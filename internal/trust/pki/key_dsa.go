package pki

import (
	"bytes"
	"crypto/dsa" //nolint:staticcheck // old paths need it
	"errors"
	"fmt"
	"math/big"

	"github.com/erskit/erskit/internal/wire/ber"
)

// The sizes of FIPS 186-4 §4.2, with room above.
const (
	minDSABits, maxDSABits           = 1024, 4096
	minDSAOrderBits, maxDSAOrderBits = 160, 256
)

var errNoParameters = errors.New("DSA with parameters that only its issuer's certificate gives")

type dsaKey struct {
	dsa.PublicKey
	parameters []byte
}

func (k *PublicKey) parseDSA(id ber.Algorithm) error {
	if id.Plain() {
		return errNoParameters
	}
	r := ber.Open(id.Parameters)
	key := &dsaKey{parameters: id.Parameters}
	key.P = readUnsigned(r)
	key.Q = readUnsigned(r)
	key.G = readUnsigned(r)
	r.End()
	key.Y = readUnsigned(r.Over(k.keyBits))
	if r.Err() != nil {
		return r.Err()
	}
	k.Bits = key.P.BitLen()
	k.OrderBits = key.Q.BitLen()
	modulusFits := k.Bits >= minDSABits && k.Bits <= maxDSABits
	orderFits := k.OrderBits >= minDSAOrderBits && k.OrderBits <= maxDSAOrderBits
	if !modulusFits || !orderFits || k.OrderBits%8 != 0 {
		return fmt.Errorf("DSA with %d and %d bits", k.Bits, k.OrderBits)
	}
	inGroup := func(n *big.Int) bool { return n.BitLen() > 1 && n.Cmp(key.P) < 0 }
	if key.P.Bit(0) == 0 || !inGroup(key.G) || !inGroup(key.Y) {
		return errors.New("numbers that make no DSA key")
	}
	k.verifier = key
	return nil
}

// InheritsParameters reports whether k can verify nothing until Under completes it.
func (k *PublicKey) InheritsParameters() bool { return errors.Is(k.unusable, errNoParameters) }

// Under returns k as it works in a certificate that issuer signed: a DSA key
// without parameters takes those of a DSA issuer (RFC 5280 §6.1.4 (e)).
func (k *PublicKey) Under(issuer *PublicKey) *PublicKey {
	donor, isDSA := issuer.verifier.(*dsaKey)
	if !isDSA || !k.InheritsParameters() {
		return k
	}
	whole := &PublicKey{Raw: k.Raw, keyBits: k.keyBits, inherited: donor.parameters}
	whole.interpret(ber.Algorithm{OID: oidDSA, Parameters: donor.parameters})
	return whole
}

func (k *dsaKey) verify(a SignatureAlgorithm, message, signature []byte) error {
	if a.Scheme != DSA {
		return ErrSignature
	}
	fields := ber.Open(signature)
	r := readUnsigned(fields)
	s := readUnsigned(fields)
	inDER := bytes.Equal(signature, ber.EncodeSequence(ber.EncodeBig(ber.Integer, r), ber.EncodeBig(ber.Integer, s)))
	digest := a.Hash.Sum(message)
	digest = digest[:min(len(digest), k.Q.BitLen()/8)] // FIPS 186-4 §4.6
	return verdict(inDER && dsa.Verify(&k.PublicKey, digest, r, s))
}

func (k *dsaKey) cost() int { return 2 * exponentiationCost(k.P, k.Q) }
