package pki

import (
	"bytes"
	"crypto/subtle"
	"encoding/binary"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

// rsaKey follows RFC 8017 itself, because crypto/rsa takes no exponent of 2^31
// or more, and German qualified authorities used those for years.
type rsaKey struct {
	modulus, exponent *big.Int
	pssOnly           bool
	restriction       *SignatureAlgorithm // the parameters of an id-RSASSA-PSS key, if any
}

const (
	minRSABits = 1024
	// A modulus of more than smallRSABits may have only an exponent that FIPS
	// 186 allows: one as long as itself would take seconds to apply.
	smallRSABits    = 4096
	maxExponentBits = 256
)

func (k *PublicKey) parseRSA(id ber.Algorithm) error {
	r := ber.Open(k.keyBits)
	key := &rsaKey{modulus: readUnsigned(r), exponent: readUnsigned(r), pssOnly: id.OID == oidPSS}
	if r.Err() != nil {
		return r.Err()
	}
	k.Bits = key.modulus.BitLen()
	switch e := key.exponent; {
	case k.Bits < minRSABits || k.Bits > limits.RSAKeyBits:
		return fmt.Errorf("RSA with %d bits", k.Bits)
	case key.modulus.Bit(0) == 0 || e.Bit(0) == 0 || e.BitLen() < 2 || e.Cmp(key.modulus) >= 0: // RFC 8017 §3.1
		return errors.New("numbers that make no RSA key")
	case k.Bits > smallRSABits && e.BitLen() > maxExponentBits:
		return fmt.Errorf("RSA with %d bits and an exponent of %d bits", k.Bits, e.BitLen())
	}
	if key.pssOnly && !id.Plain() {
		if key.restriction = new(parsePSS(id.Parameters)); key.restriction.Scheme == "" {
			return errors.New("RSASSA-PSS parameters that are not understood")
		}
	}
	k.verifier = key
	return nil
}

// readUnsigned reads an INTEGER of a key. Some producers leave out the zero
// that keeps it from being negative.
func readUnsigned(r *ber.Reader) *big.Int { return new(big.Int).SetBytes(r.Next(ber.Integer).Body) }

func (k *rsaKey) cost() int { return exponentiationCost(k.modulus, k.exponent) }

func exponentiationCost(modulus, exponent *big.Int) int {
	words := modulus.BitLen()/64 + 1
	return words * words * exponent.BitLen() / 25_000
}

// meetsRestriction reports whether a's parameters are among those that a PSS key allows (RFC 4056 §3).
func (a SignatureAlgorithm) meetsRestriction(r *SignatureAlgorithm) bool {
	return a.Hash == r.Hash && a.mask == r.mask && a.salt >= r.salt
}

func (k *rsaKey) verify(a SignatureAlgorithm, message, signature []byte) error {
	if r := k.restriction; r != nil && a.Scheme == PSS && !a.meetsRestriction(r) {
		return fmt.Errorf("%w: the key may sign only as %s, with %s in the mask and a salt of %d bytes or more", ErrSignature, r, r.mask.Name, r.salt)
	}
	size := (k.modulus.BitLen() + 7) / 8
	number := new(big.Int).SetBytes(signature)
	if len(signature) != size || number.Cmp(k.modulus) >= 0 { // RFC 8017 §8.2.2, §5.2.2
		return ErrSignature
	}
	encoded := number.Exp(number, k.exponent, k.modulus)
	if a.Scheme == PSS {
		return verdict(fitsPSS(encoded, k.modulus.BitLen()-1, a, a.Hash.Sum(message)))
	}
	return verdict(a.Scheme == PKCS1 && !k.pssOnly && fitsPKCS1(encoded.FillBytes(make([]byte, size)), a.Hash, a.Hash.Sum(message)))
}

// fitsPKCS1 builds the encoding of RFC 8017 §9.2 and compares, so that nothing
// in it is parsed. Some signers leave out the NULL.
func fitsPKCS1(encoded []byte, hash *hashalg.Algorithm, digest []byte) bool {
	for _, parameters := range [][]byte{ber.Encode(ber.Null), nil} {
		info := ber.EncodeSequence(ber.EncodeSequence(hash.OID.DER(), parameters), ber.Encode(ber.OctetString, digest))
		padding := bytes.Repeat([]byte{0xff}, len(encoded)-len(info)-3) // minRSABits leaves room
		if bytes.Equal(encoded, slices.Concat([]byte{0, 1}, padding, []byte{0}, info)) {
			return true
		}
	}
	return false
}

// fitsPSS is EMSA-PSS-VERIFY (RFC 8017 §9.1.2) for an encoding of so many bits.
func fitsPSS(number *big.Int, bits int, a SignatureAlgorithm, digest []byte) bool {
	size := (bits + 7) / 8
	if number.BitLen() > bits || a.salt > size-len(digest)-2 {
		return false
	}
	encoded := number.FillBytes(make([]byte, size))
	block := encoded[:size-len(digest)-1]
	seed := encoded[size-len(digest)-1 : size-1]
	trailer := encoded[size-1]
	for rest, counter := block, uint32(0); len(rest) > 0; counter++ { // MGF1
		rest = rest[subtle.XORBytes(rest, rest, a.mask.Sum(seed, binary.BigEndian.AppendUint32(nil, counter))):]
	}
	block[0] &= 0xff >> (8*size - bits)
	padding := block[:len(block)-a.salt]
	salt := block[len(block)-a.salt:]
	wellFormed := trailer == 0xbc && bytes.Equal(bytes.TrimLeft(padding, "\x00"), []byte{1})
	return wellFormed && bytes.Equal(seed, a.Hash.Sum(make([]byte, 8), digest, salt))
}
