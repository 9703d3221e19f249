package ers

import (
	"fmt"
	"strings"

	"github.com/erskit/erskit/internal/wire/hashalg"
)

// Hash names a hash algorithm. One that a record uses but erskit does not know
// holds that record's OID or URI instead of a name.
type Hash string

// The algorithms of hash trees.
const (
	SHA1      Hash = "sha1"
	SHA224    Hash = "sha224"
	SHA256    Hash = "sha256"
	SHA384    Hash = "sha384"
	SHA512    Hash = "sha512"
	SHA3_224  Hash = "sha3-224"
	SHA3_256  Hash = "sha3-256"
	SHA3_384  Hash = "sha3-384"
	SHA3_512  Hash = "sha3-512"
	RIPEMD160 Hash = "ripemd160"
)

// ParseHash reads a name such as "sha256" or "SHA-256".
func ParseHash(name string) (Hash, error) {
	bare := strings.NewReplacer("-", "", "_", "").Replace
	var names []string
	for _, a := range hashalg.All {
		if a.SignatureOnly {
			continue
		}
		if strings.EqualFold(bare(name), bare(a.Name)) {
			return Hash(a.Name), nil
		}
		names = append(names, a.Name)
	}
	return "", fmt.Errorf("unknown hash algorithm %q: use one of %s", name, strings.Join(names, ", "))
}

func (h Hash) algorithm() *hashalg.Algorithm {
	if a := hashalg.ByName(string(h)); a != nil && !a.SignatureOnly {
		return a
	}
	return nil
}

// Known reports whether h is one of the constants. If it is not, the other
// methods return zero values.
func (h Hash) Known() bool { return h.algorithm() != nil }

func (h Hash) check() error {
	if !h.Known() {
		return fmt.Errorf("unknown hash algorithm %q", string(h))
	}
	return nil
}

// Size is the length of a digest in bytes.
func (h Hash) Size() int {
	if a := h.algorithm(); a != nil {
		return a.Crypto.Size()
	}
	return 0
}

// OID is the identifier in ASN.1 records, in dotted form.
func (h Hash) OID() string {
	if a := h.algorithm(); a != nil {
		return a.OID.String()
	}
	return ""
}

// URI is the identifier in XML records.
func (h Hash) URI() string {
	if a := h.algorithm(); a != nil {
		return a.URI
	}
	return ""
}

// Sum returns the digest of the parts, joined.
func (h Hash) Sum(parts ...[]byte) []byte {
	if a := h.algorithm(); a != nil {
		return a.Sum(parts...)
	}
	return nil
}

// WeakerThan reports whether h resists collisions less than other: it is
// shorter, or it is SHA-1, for which collisions are known.
func (h Hash) WeakerThan(other Hash) bool {
	return h.Size() < other.Size() || h == SHA1 && other == RIPEMD160
}
