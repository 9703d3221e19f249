package verify

import (
	"fmt"
	"slices"
	"time"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/policy"
)

// inquiry is what one job has learnt of certificates.
type inquiry struct {
	found    *material // see gathered
	paths    map[*pki.Certificate]pathSearch
	statuses map[[2]*pki.Certificate]standing
}

// gathered returns the validation data in the records, which is parsed on first use.
func (j *job) gathered() *material {
	if j.found == nil {
		j.found = &material{}
		j.paths, j.statuses = map[*pki.Certificate]pathSearch{}, map[[2]*pki.Certificate]standing{}
		for n := j.nest; n != nil; n = n.source {
			j.found.addRecord(n.record)
		}
	}
	return j.found
}

// certificatesAtHand returns those of the records, those given, and the anchors.
func (j *job) certificatesAtHand() []*pki.Certificate {
	return slices.Concat(j.gathered().certificates.All, j.given.certificates.All, j.anchors.All)
}

// demand demands that each use was sound throughout d.
func (p *Policy) demand(a *assessment, broken rule.Rule, d duty, uses ...policy.Use) {
	for _, u := range uses {
		end := p.rules().SoundUntil(u, d.from)
		p.bound(&a.limit, d.from, u)
		switch {
		case end.After(d.until):
		case end.IsZero():
			a.add(broken, fmt.Sprintf("the algorithm policy does not allow %s on %s", u, moment(d.from)))
		default:
			a.add(broken, fmt.Sprintf("%s counts as weak since %s, before %s", u, end.Format(time.DateOnly), d.end()))
		}
	}
}

// bound brings limit down to when the first of uses stops being sound.
func (p *Policy) bound(limit *deadline, from time.Time, uses ...policy.Use) {
	for _, u := range uses {
		switch end := p.rules().SoundUntil(u, from); {
		case end.IsZero():
			limit.lower(from, fmt.Sprintf("the algorithm policy does not allow %s", u))
		case end.Before(policy.Never):
			limit.lower(end, fmt.Sprintf("%s becomes weak", u))
		}
	}
}

// checkOwnValidation demands the whole path, and a status for each certificate
// below the root, in the token's own fields.
func (r *run) checkOwnValidation(s *stamp) {
	var own material
	var roots pki.Pool
	own.add(s.token.Material)
	for _, c := range own.certificates.All {
		if c.SelfIssued() {
			roots.Add(c)
		}
	}
	paths, _ := pki.BuildPaths(s.signer, &roots, &own.certificates)
	if len(paths) == 0 || !own.certificates.Has(s.signer) {
		r.add(rule.TRESORPath, s.place, "the token must hold the signer's whole certificate path, with its root")
		return
	}
	var lacking *pki.Certificate
	for _, path := range paths {
		lacking = nil
		for i, c := range path[:len(path)-1] {
			if statuses, _ := pki.Statuses(c, path[i+1], []*pki.Revocations{&own.revocations}, &own.certificates); len(statuses) == 0 {
				lacking = c
			}
		}
		if lacking == nil {
			return
		}
	}
	r.add(rule.TRESORRevocations, s.place, fmt.Sprintf("the token's crls field must hold revocation data for %s", lacking))
}

// checkTerms judges trust, unless that is left out, and finds the date for renewal.
func (r *run) checkTerms(at horizon) {
	if !r.options.IntegrityOnly {
		r.report.At = at.time.UTC()
		r.checkTrust(at)
	}
	r.planRenewal()
}
