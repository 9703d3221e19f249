package verify

import (
	"slices"
	"time"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/policy"
)

// planRenewal finds when the latest stamp must be renewed. Without a trusted
// path it goes by the certificates in the token.
func (r *run) planRenewal() {
	s := r.stamps[len(r.stamps)-1]
	if s.signer == nil {
		return
	}
	path := s.path
	if path == nil {
		path = apparentPath(s.signer, s.token.Certificates)
	}
	var signature, tree deadline
	if !s.result.TrustedUntil.IsZero() {
		signature.lower(s.result.TrustedUntil, s.result.Limit)
	}
	for _, c := range path {
		signature.lower(c.NotAfter, "the certificate "+c.String()+" expires")
	}
	r.options.Policy.bound(&signature, s.token.Time, append(policy.TokenUses(s.token, s.signer), policy.PathUses(path)...)...)
	r.options.Policy.bound(&tree, s.token.Time, policy.TreeUses(string(s.Hash), s.token)...)
	first, kind := signature, TimeStampRenewal
	if tree.reason != "" && !tree.at.After(signature.at) {
		first, kind = tree, HashTreeRenewal
	}
	r.report.RenewBy, r.report.RenewKind, r.report.RenewReason = first.at.Truncate(time.Second), kind, first.reason
}

// apparentPath follows issuer names, and checks nothing.
func apparentPath(signer *pki.Certificate, pool []*pki.Certificate) pki.Path {
	for path := (pki.Path{signer}); ; {
		last := path[len(path)-1]
		i := slices.IndexFunc(pool, func(c *pki.Certificate) bool {
			return c.Subject.Key == last.Issuer.Key && !slices.ContainsFunc(path, c.Equal)
		})
		if i < 0 || last.SelfIssued() || len(path) == limits.PathLength {
			return path
		}
		path = append(path, pool[i])
	}
}
