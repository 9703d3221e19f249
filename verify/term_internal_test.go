package verify

import (
	"testing"
	"time"

	"github.com/erskit/erskit/internal/trust/validity"
)

func TestWhichOfTwoRenewalsIsDue(t *testing.T) {
	in := func(year int, kind RenewalKind, reason string) renewal {
		return renewal{validity.End{At: time.Date(year, 1, 1, 0, 0, 0, 0, time.UTC), Reason: reason}, kind}
	}
	expiry := in(2030, TimeStampRenewal, "the certificate expires")
	weakHash := in(2030, HashTreeRenewal, "the hash is weak")
	for name, c := range map[string]struct{ first, second, want renewal }{
		"a hash that ends with the certificate": {expiry, weakHash, weakHash},
		"a certificate that ends with the hash": {weakHash, expiry, weakHash},
		"a hash that ends later":                {expiry, in(2031, HashTreeRenewal, "the hash is weak"), expiry},
		"two certificates that end together":    {expiry, in(2030, TimeStampRenewal, "another expires"), expiry},
		"two hashes that end together":          {weakHash, in(2030, HashTreeRenewal, "another is weak"), weakHash},
		"a hash without an end":                 {renewal{}, renewal{kind: HashTreeRenewal}, renewal{}},
	} {
		got := c.first.or(c.second)
		if got != c.want {
			t.Errorf("%s: %+v", name, got)
		}
	}
}
