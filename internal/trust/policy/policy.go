// Package policy says in which years each algorithm is sound. It has a table of
// its own, and reads those of RFC 5698 and ETSI TS 119 322.
package policy

import (
	"math"
	"time"

	"github.com/erskit/erskit/internal/trust/pki"
)

// Policy is a table of algorithms. One that it does not list is never sound.
type Policy struct {
	spans map[algorithm][]span // sorted by start
}

// algorithm is a hash function, a signature scheme, or a scheme with one hash.
type algorithm struct {
	scheme pki.Scheme
	hash   string
}

// span is a time in which keys of some sizes are sound; end is outside it.
type span struct {
	size, order bounds // see pki.PublicKey.Bits and OrderBits
	start, end  time.Time
}

type bounds struct{ least, most int }

func atLeast(bits int) bounds { return bounds{bits, math.MaxInt} }

func (b bounds) admit(bits int) bool { return bits >= b.least && bits <= b.most }

// Never is the end of a span that has none.
var Never = time.Date(9999, 12, 31, 0, 0, 0, 0, time.UTC)

// SoundUntil returns when u, used at from, stops being sound. That is no later
// than from if it is not sound then, and zero if it never was before.
func (p *Policy) SoundUntil(u Use, from time.Time) (end time.Time) {
	entries := append(make([]algorithm, 0, 3), u.algorithm)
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
		if own := unbrokenUntil(spans, u, from); !listed || own.Before(end) {
			end = own
			listed = true
		}
	}
	return end
}

// unbrokenUntil follows spans as long as they touch.
func unbrokenUntil(spans []span, u Use, from time.Time) (end time.Time) {
	for _, s := range spans {
		reached := !s.start.After(from) || !s.start.After(end)
		if s.size.admit(u.bits) && s.order.admit(u.orderBits) && reached && s.end.After(end) {
			end = s.end
		}
	}
	return end
}
