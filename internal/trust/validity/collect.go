package validity

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/trust/fetch"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/revocation"
	"github.com/erskit/erskit/internal/trust/token"
)

// Collect returns a good path of the signer of s, with what was fetched on it.
// The error names a certificate for which fetching failed, if that is so on
// every such path.
func (q *Inquiry) Collect(s Stamp) (found pki.Material, err error) {
	v := q.validator
	v.mu.Lock()
	defer v.mu.Unlock()
	known := v.signerOf(s.Signer, s.Own.From)
	var results []pathResult
	for _, r := range known.routes {
		results = append(results, v.checkRoute(known, r, s))
	}
	slices.SortStableFunc(results, func(a, b pathResult) int {
		switch {
		case a.beats(b):
			return -1
		case b.beats(a):
			return 1
		}
		return 0
	})
	for _, result := range results {
		if result.worstEffect() > max(rule.Warns, results[0].worstEffect()) {
			break
		}
		m, failure := result.route.material(s.Now)
		if failure == nil {
			return m, nil
		}
		if err == nil {
			err = failure
		}
	}
	return found, err
}

func (r *route) material(now time.Time) (m pki.Material, _ error) {
	for _, c := range r.path {
		m.Certificates = append(m.Certificates, c.Raw)
	}
	for i, h := range r.histories {
		// A location that is not HTTP is no failure if current data is at hand.
		brought := errors.Is(h.Unfetched, fetch.ErrNotHTTP) && h.Covers(now, now.Add(revocation.ClockSkew))
		if h.Unfetched != nil && !brought {
			return m, fmt.Errorf("%s: %w", r.path[i], h.Unfetched)
		}
		m.Append(h.Fetched)
	}
	return m, nil
}

// containment is the result of SelfContained.
type containment struct {
	hasPath bool
	lacking *pki.Certificate
}

// SelfContained reports whether t's own fields hold the whole path of its signer,
// with the root. If so, lacking is a certificate for which they have no status.
func (q *Inquiry) SelfContained(t *token.Token, signer *pki.Certificate) (hasPath bool, lacking *pki.Certificate) {
	v := q.validator
	v.mu.Lock()
	defer v.mu.Unlock()
	known, done := v.contained[t]
	if !done {
		known.hasPath, known.lacking = selfContained(t.Material, signer, &q.budget.own)
		if q.budget.own.Err() == nil {
			remember(&v.contained, tokensKept, t, known)
		}
	}
	return known.hasPath, known.lacking
}

const tokensKept = 4

func selfContained(own pki.Material, signer *pki.Certificate, work *pki.Work) (hasPath bool, lacking *pki.Certificate) {
	store := pki.NewStore(own, limits.ValidationItems)
	var roots pki.Pool
	for _, c := range store.Certificates.All {
		if c.SelfIssued() {
			roots.Add(c)
		}
	}
	checker := revocation.Checker{Finder: &pki.Finder{Anchors: &roots, Stores: []*pki.Store{store}, Work: work}}
	paths, _ := checker.Paths(signer)
	if len(paths) == 0 || !store.Certificates.Has(signer) {
		return false, nil
	}
	for _, path := range paths {
		lacking = nil
		for i, c := range path[:len(path)-1] {
			if checker.History(revocation.LinkOf(path, i, false)).Empty() {
				lacking = c
			}
		}
		if lacking == nil {
			break
		}
	}
	return true, lacking
}
