package pki

import (
	"bytes"
	"crypto/ed25519"
	"fmt"

	"github.com/erskit/erskit/internal/wire/ber"
)

// PublicKey is a SubjectPublicKeyInfo.
type PublicKey struct {
	Raw []byte
	// Bits is the size of the modulus or the field, and OrderBits that of the
	// group in which DSA or a curve works. Both are zero for post-quantum keys.
	Bits, OrderBits int

	keyBits   []byte // the BIT STRING, which OCSP hashes
	inherited []byte // the parameters that Under supplied
	verifier  verifier
	unusable  error // why there is no verifier
}

// verifier is the arithmetic of one type of key.
type verifier interface {
	// verify returns ErrSignature for an algorithm that is not the key's, too.
	verify(a SignatureAlgorithm, message, signature []byte) error
	// cost is the work of verify: see PublicKey.Cost.
	cost() int
}

// readPublicKey never fails on the key itself: a certificate with a key that
// cannot be used can still be shown.
func readPublicKey(r *ber.Reader) *PublicKey {
	info := r.Next(ber.Sequence)
	fields := r.Over(info.Body)
	id := fields.Algorithm(ber.Sequence)
	k := &PublicKey{Raw: info.Full, keyBits: fields.Bits()}
	k.interpret(id)
	return k
}

func (k *PublicKey) interpret(id ber.Algorithm) {
	var err error
	switch set := postQuantumSet(id.OID); {
	case id.OID == oidRSA || id.OID == oidPSS:
		err = k.parseRSA(id)
	case id.OID == oidEC:
		err = k.parseEC(id.Parameters)
	case id.OID == oidDSA:
		err = k.parseDSA(id)
	case id.OID == oidEd25519 && len(k.keyBits) == ed25519.PublicKeySize:
		k.verifier = edwardsKey(k.keyBits)
		k.Bits = 256
		k.OrderBits = 256
	case set != nil:
		err = k.parsePostQuantum(set, id)
	default:
		err = fmt.Errorf("type %s", id.OID)
	}
	if err != nil {
		k.unusable = fmt.Errorf("%w key: %w", ErrUnsupported, err)
	}
}

// Verify checks that signature is k's over message.
func (k *PublicKey) Verify(a SignatureAlgorithm, message, signature []byte) error {
	if a.Scheme == "" || a.Hash == nil && !a.Scheme.Pure() {
		return fmt.Errorf("%w signature algorithm %s", ErrUnsupported, a)
	}
	if k.unusable != nil {
		return k.unusable
	}
	return k.verifier.verify(a, message, signature)
}

// Cost is roughly the work of one Verify, hashing aside, where that for the
// curve P-256 is 1. Whoever checks many signatures of a stranger's choosing
// adds these up against a budget.
func (k *PublicKey) Cost() int {
	if k.verifier == nil {
		return 1
	}
	return max(1, k.verifier.cost())
}

// same reports whether both keys accept the same signatures.
func (k *PublicKey) same(other *PublicKey) bool {
	return bytes.Equal(k.Raw, other.Raw) && bytes.Equal(k.inherited, other.inherited)
}

func verdict(good bool) error {
	if !good {
		return ErrSignature
	}
	return nil
}
