package pki

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cloudflare/circl/sign"
	"github.com/cloudflare/circl/sign/mldsa/mldsa44"
	"github.com/cloudflare/circl/sign/mldsa/mldsa65"
	"github.com/cloudflare/circl/sign/mldsa/mldsa87"
	"github.com/cloudflare/circl/sign/slhdsa"

	"github.com/erskit/erskit/internal/wire/ber"
)

// ParameterSet is one of ML-DSA (FIPS 204) or SLH-DSA (FIPS 205). Each signs
// the message itself, with an empty context.
type ParameterSet struct {
	Scheme Scheme  // such as "ml-dsa-65"
	OID    ber.OID // of keys and of signatures
	// Strength is the security in bits. A digest that it signs needs twice as many.
	Strength int
	Signing  sign.Scheme
	cost     int
}

// PostQuantum lists the parameter sets in the order of their identifiers.
var PostQuantum = func() (sets []*ParameterSet) {
	const firstArc = 17
	add := func(signing sign.Scheme, strength, cost int) {
		oid := ber.MustOID(fmt.Sprintf("2.16.840.1.101.3.4.3.%d", firstArc+len(sets)))
		sets = append(sets, &ParameterSet{Scheme(strings.ToLower(signing.Name())), oid, strength, signing, cost})
	}
	add(mldsa44.Scheme(), 128, 2)
	add(mldsa65.Scheme(), 192, 3)
	add(mldsa87.Scheme(), 256, 4)
	for _, family := range [][]slhdsa.ID{
		{slhdsa.SHA2_128s, slhdsa.SHA2_128f, slhdsa.SHA2_192s, slhdsa.SHA2_192f, slhdsa.SHA2_256s, slhdsa.SHA2_256f},
		{slhdsa.SHAKE_128s, slhdsa.SHAKE_128f, slhdsa.SHAKE_192s, slhdsa.SHAKE_192f, slhdsa.SHAKE_256s, slhdsa.SHAKE_256f},
	} {
		for _, id := range family {
			signing := id.Scheme()
			add(signing, 4*signing.PublicKeySize(), signing.SignatureSize()/500)
		}
	}
	return sets
}()

func findSet(match func(*ParameterSet) bool) *ParameterSet {
	if i := slices.IndexFunc(PostQuantum, match); i >= 0 {
		return PostQuantum[i]
	}
	return nil
}

func postQuantumSet(oid ber.OID) *ParameterSet {
	return findSet(func(set *ParameterSet) bool { return set.OID == oid })
}

// PostQuantum returns the parameter set that s names, or nil.
func (s Scheme) PostQuantum() *ParameterSet {
	return findSet(func(set *ParameterSet) bool { return set.Scheme == s })
}

// postQuantumKey stays packed: unpacked, an ML-DSA key takes 30 times its size,
// and most certificates in a record never verify anything.
type postQuantumKey struct {
	set    *ParameterSet
	packed []byte
}

func (k *PublicKey) parsePostQuantum(set *ParameterSet, id ber.Algorithm) error {
	if !id.Plain() || len(k.keyBits) != set.Signing.PublicKeySize() {
		return fmt.Errorf("%s with parameters, or of the wrong length", set.Scheme)
	}
	k.verifier = postQuantumKey{set, k.keyBits}
	return nil
}

func (k postQuantumKey) verify(a SignatureAlgorithm, message, signature []byte) error {
	signing := k.set.Signing
	if a.Scheme != k.set.Scheme || len(signature) != signing.SignatureSize() {
		return ErrSignature
	}
	key, err := signing.UnmarshalBinaryPublicKey(k.packed)
	return verdict(err == nil && signing.Verify(key, message, signature, nil))
}

func (k postQuantumKey) cost() int { return k.set.cost }
