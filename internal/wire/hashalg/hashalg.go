// Package hashalg is the one table of hash algorithms and their identifiers.
package hashalg

import (
	"crypto"
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha3"
	"crypto/sha512"
	"hash"

	"golang.org/x/crypto/ripemd160" //nolint:staticcheck // old records need it
	xsha3 "golang.org/x/crypto/sha3"

	"github.com/erskit/erskit/internal/wire/ber"
)

// Algorithm is a hash function.
type Algorithm struct {
	Name   string
	Crypto crypto.Hash // zero for SHAKE
	OID    ber.OID
	URI    string
	New    func() hash.Hash
	// SignatureOnly marks functions that are read in signatures, but not in trees.
	SignatureOnly bool
}

const (
	nist     = "2.16.840.1.101.3.4.2."
	xmlenc   = "http://www.w3.org/2001/04/xmlenc#"
	more2001 = "http://www.w3.org/2001/04/xmldsig-more#"
	more2007 = "http://www.w3.org/2007/05/xmldsig-more#"
)

// All lists every known algorithm.
var All = []*Algorithm{
	{"sha256", crypto.SHA256, ber.MustOID(nist + "1"), xmlenc + "sha256", sha256.New, false},
	{"sha512", crypto.SHA512, ber.MustOID(nist + "3"), xmlenc + "sha512", sha512.New, false},
	{"sha384", crypto.SHA384, ber.MustOID(nist + "2"), more2001 + "sha384", sha512.New384, false},
	{"sha224", crypto.SHA224, ber.MustOID(nist + "4"), more2001 + "sha224", sha256.New224, false},
	{"sha1", crypto.SHA1, ber.MustOID("1.3.14.3.2.26"), "http://www.w3.org/2000/09/xmldsig#sha1", sha1.New, false},
	{"sha3-224", crypto.SHA3_224, ber.MustOID(nist + "7"), more2007 + "sha3-224", keccak(sha3.New224), false},
	{"sha3-256", crypto.SHA3_256, ber.MustOID(nist + "8"), more2007 + "sha3-256", keccak(sha3.New256), false},
	{"sha3-384", crypto.SHA3_384, ber.MustOID(nist + "9"), more2007 + "sha3-384", keccak(sha3.New384), false},
	{"sha3-512", crypto.SHA3_512, ber.MustOID(nist + "10"), more2007 + "sha3-512", keccak(sha3.New512), false},
	{"ripemd160", crypto.RIPEMD160, ber.MustOID("1.3.36.3.2.1"), xmlenc + "ripemd160", ripemd160.New, false},
	{"md5", crypto.MD5, ber.MustOID("1.2.840.113549.2.5"), more2001 + "md5", md5.New, true},
	{"sha512-224", crypto.SHA512_224, ber.MustOID(nist + "5"), "", sha512.New512_224, true},
	{"sha512-256", crypto.SHA512_256, ber.MustOID(nist + "6"), "", sha512.New512_256, true},
	// In CMS these have a fixed length of output (RFC 8702 §3.1).
	{"shake128", 0, ber.MustOID(nist + "11"), "", func() hash.Hash { return xsha3.NewShake128() }, true},
	{"shake256", 0, ber.MustOID(nist + "12"), "", func() hash.Hash { return xsha3.NewShake256() }, true},
}

func keccak(create func() *sha3.SHA3) func() hash.Hash {
	return func() hash.Hash { return create() }
}

func find(match func(*Algorithm) bool) *Algorithm {
	for _, a := range All {
		if match(a) {
			return a
		}
	}
	return nil
}

// ByName returns the algorithm with the name, or nil.
func ByName(name string) *Algorithm { return find(func(a *Algorithm) bool { return a.Name == name }) }

// ByOID returns the algorithm with the identifier, or nil.
func ByOID(oid ber.OID) *Algorithm { return find(func(a *Algorithm) bool { return a.OID == oid }) }

// ByURI returns the algorithm with the identifier, or nil.
func ByURI(uri string) *Algorithm {
	return find(func(a *Algorithm) bool { return uri != "" && a.URI == uri })
}

// Label returns the name of the algorithm that id names, or else its dotted OID.
func Label(id ber.Algorithm) string {
	if a := ByOID(id.OID); a != nil && id.Plain() {
		return a.Name
	}
	return id.OID.String()
}

// Size is the length of a digest in bytes.
func (a *Algorithm) Size() int {
	if a.Crypto == 0 {
		return a.New().Size()
	}
	return a.Crypto.Size()
}

// Sum returns the digest of the parts, joined.
func (a *Algorithm) Sum(parts ...[]byte) []byte {
	h := a.New()
	for _, part := range parts {
		h.Write(part)
	}
	return h.Sum(nil)
}

// Identifier returns the AlgorithmIdentifier, without parameters (RFC 5754 §2).
func (a *Algorithm) Identifier() []byte { return ber.EncodeSequence(a.OID.DER()) }
