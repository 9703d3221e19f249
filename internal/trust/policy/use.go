package policy

import (
	"fmt"

	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/token"
)

// Use is an algorithm at work.
type Use struct {
	algorithm
	bits, orderBits int
	where           string
}

func (u Use) String() string {
	switch {
	case u.scheme == "":
		return u.hash + " in " + u.where
	case u.bits == 0:
		return string(u.scheme) + " in " + u.where
	}
	return fmt.Sprintf("%s with a %d-bit key in %s", u.scheme, u.bits, u.where)
}

func hashUse(name, where string) Use { return Use{algorithm: algorithm{hash: name}, where: where} }

// SignatureUses returns what a signature of key rests on.
func SignatureUses(a pki.SignatureAlgorithm, key *pki.PublicKey, where string) []Use {
	signature := Use{algorithm{scheme: a.Scheme}, key.Bits, key.OrderBits, where}
	if a.Hash == nil {
		return []Use{signature}
	}
	signature.hash = a.Hash.Name
	return []Use{signature, hashUse(a.Hash.Name, where)}
}

// TokenUses returns what the signature of a token rests on, once Token.Check
// has given its signer.
func TokenUses(t *token.Token, signer *pki.Certificate) []Use {
	const where = "the token's signature"
	uses := SignatureUses(t.Algorithm, signer.Key, where)
	if t.SignerDigest != t.Algorithm.Hash {
		uses = append(uses, hashUse(t.SignerDigest.Name, where))
	}
	return uses
}

// PathUses leaves out the anchor's own signature, on which nothing rests.
func PathUses(path pki.Path) (uses []Use) {
	keys := make([]*pki.PublicKey, len(path))
	for i := len(path) - 1; i > 0; i-- {
		keys[i] = path[i].Key
		if i < len(path)-1 {
			keys[i] = keys[i].Under(keys[i+1])
		}
	}
	for i, c := range path[:len(path)-1] {
		uses = append(uses, SignatureUses(c.Algorithm, keys[i+1], "the certificate "+c.String())...)
	}
	return uses
}

// TreeUses returns the hash of a tree, and then that of its token's imprint if
// it is another.
func TreeUses(hash string, t *token.Token) []Use {
	uses := []Use{hashUse(hash, "the hash tree")}
	if t.ImprintHash != hash {
		uses = append(uses, hashUse(t.ImprintHash, "the token's imprint"))
	}
	return uses
}

// ManifestUse is the use of a hash algorithm by a manifest that a time-stamp covers.
func ManifestUse(hash string) Use { return hashUse(hash, "the manifest") }
