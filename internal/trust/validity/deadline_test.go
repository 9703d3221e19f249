package validity

import (
	"testing"
	"time"
)

func TestWhichOfTwoDeadlinesInOneSecondCounts(t *testing.T) {
	at := time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC)
	expiry := deadline{at: at, format: "%s expires", inclusive: true}
	revocation := deadline{at: at, format: "%s is revoked"}
	for name, c := range map[string]struct{ first, second, want deadline }{
		"a revocation after an expiry": {expiry, revocation, revocation},
		"an expiry after a revocation": {revocation, expiry, revocation},
		"two expiries":                 {expiry, deadline{at: at, format: "the issuer of %s expires", inclusive: true}, expiry},
		"two revocations":              {revocation, deadline{at: at, format: "the issuer of %s is revoked"}, revocation},
	} {
		got := c.first
		got.lower(c.second)
		if got != c.want {
			t.Errorf("%s: %+v", name, got)
		}
	}
}
