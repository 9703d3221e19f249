package verify

import (
	"fmt"
	"math"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

// Policy says in which years each algorithm is sound. One that it does not
// list never is. See ParsePolicy.
type Policy struct {
	spans map[algorithm][]span
}

// algorithm is a hash function, a signature scheme, or a scheme with one hash.
type algorithm struct {
	scheme pki.Scheme
	hash   string
}

// span is a time in which keys of some sizes are sound; end is outside it.
type span struct {
	minBits, maxBits int
	start, end       time.Time
}

// never is the end of a span that has none.
var never = time.Date(9999, 12, 31, 0, 0, 0, 0, time.UTC)

// builtInPolicy follows the dates of EU DSS's cryptographic suite of 2024-10-13.
var builtInPolicy = func() *Policy {
	p := &Policy{spans: map[algorithm][]span{}}
	until := func(year int, month time.Month) time.Time { return time.Date(year, month, 1, 0, 0, 0, 0, time.UTC) }
	allow := func(a algorithm, minBits int, end time.Time) {
		p.spans[a] = append(p.spans[a], span{minBits: minBits, maxBits: math.MaxInt, end: end})
	}
	ends := map[string]time.Time{
		"md5": until(2004, time.August), "sha1": until(2012, time.August), "ripemd160": until(2014, time.August),
		"sha224": until(2029, time.January), "sha3-224": until(2029, time.January), "sha512-224": until(2029, time.January),
	}
	for _, h := range hashalg.All {
		end, ok := ends[h.Name]
		if !ok {
			end = never
		}
		allow(algorithm{hash: h.Name}, 0, end)
	}
	for _, rsa := range []algorithm{{scheme: pki.PKCS1}, {scheme: pki.PSS}} {
		allow(rsa, 0, until(2019, time.October))
		allow(rsa, 1900, until(2029, time.January))
	}
	allow(algorithm{scheme: pki.PSS}, 3000, never)
	allow(algorithm{scheme: pki.ECDSA}, 0, until(2029, time.January))
	allow(algorithm{scheme: pki.ECDSA}, 250, never)
	allow(algorithm{scheme: pki.Ed25519}, 0, never)
	return p
}()

// use is an algorithm at work.
type use struct {
	algorithm
	bits  int
	where string
}

func (u use) String() string {
	if u.scheme == "" {
		return u.hash + " in " + u.where
	}
	return fmt.Sprintf("%s with a %d-bit key in %s", u.scheme, u.bits, u.where)
}

func signatureUses(a pki.SignatureAlgorithm, key *pki.PublicKey, where string) []use {
	if a.Hash == nil {
		return []use{{algorithm{scheme: a.Scheme}, key.Bits, where}}
	}
	return []use{{algorithm{a.Scheme, a.Hash.Name}, key.Bits, where}, {algorithm: algorithm{hash: a.Hash.Name}, where: where}}
}

func tokenUses(s *stamp) []use {
	const where = "the token's signature"
	uses := signatureUses(s.token.Algorithm, s.signer.Key, where)
	if s.token.SignerDigest != s.token.Algorithm.Hash {
		uses = append(uses, use{algorithm: algorithm{hash: s.token.SignerDigest.Name}, where: where})
	}
	return uses
}

// pathUses leaves out the anchor's own signature, on which nothing rests.
func pathUses(path pki.Path) (uses []use) {
	for i, c := range path[:len(path)-1] {
		uses = append(uses, signatureUses(c.Algorithm, path[i+1].Key, "the certificate "+c.String())...)
	}
	return uses
}

// treeUses returns the tree's hash, and then the imprint's if it is another.
func treeUses(s *stamp) []use {
	uses := []use{{algorithm: algorithm{hash: string(s.Hash)}, where: "the hash tree"}}
	if ers.Hash(s.token.ImprintHash) != s.Hash {
		uses = append(uses, use{algorithm: algorithm{hash: s.token.ImprintHash}, where: "the token's imprint"})
	}
	return uses
}

// soundUntil returns when u, used at from, stops being sound. That is no later
// than from if it is not sound then, and zero if it never was before.
func (p *Policy) soundUntil(u use, from time.Time) (end time.Time) {
	entries := []algorithm{u.algorithm}
	if u.scheme != "" {
		entries = append(entries, algorithm{scheme: u.scheme})
	}
	if u.scheme == pki.PSS && p.spans[entries[1]] == nil { // a policy that speaks of RSA alone
		entries = append(entries, algorithm{scheme: pki.PKCS1})
	}
	listed := false
	for _, entry := range entries {
		spans, ok := p.spans[entry]
		if !ok {
			continue
		}
		if own := unbrokenUntil(spans, u.bits, from); !listed || own.Before(end) {
			end, listed = own, true
		}
	}
	return end
}

// unbrokenUntil follows spans, which are sorted by start, as long as they touch.
func unbrokenUntil(spans []span, bits int, from time.Time) (end time.Time) {
	for _, s := range spans {
		reached := !s.start.After(from) || !s.start.After(end)
		if bits >= s.minBits && bits <= s.maxBits && reached && s.end.After(end) {
			end = s.end
		}
	}
	return end
}

// judge demands that each use was sound throughout d.
func (p *Policy) judge(a *assessment, broken rule.Rule, d duty, uses ...use) {
	for _, u := range uses {
		end := p.soundUntil(u, d.from)
		p.lower(&a.limit, d.from, u)
		switch {
		case end.After(d.until):
		case end.IsZero():
			a.add(broken, fmt.Sprintf("the algorithm policy does not allow %s on %s", u, moment(d.from)))
		default:
			a.add(broken, fmt.Sprintf("%s counts as weak since %s, before %s", u, end.Format(time.DateOnly), d.end()))
		}
	}
}

// lower brings limit down to when the first of uses stops being sound.
func (p *Policy) lower(limit *deadline, from time.Time, uses ...use) {
	for _, u := range uses {
		switch end := p.soundUntil(u, from); {
		case end.IsZero():
			limit.lower(from, fmt.Sprintf("the algorithm policy does not allow %s", u))
		case end.Before(never):
			limit.lower(end, fmt.Sprintf("%s becomes weak", u))
		}
	}
}
