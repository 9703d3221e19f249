package verify

import (
	"fmt"
	"slices"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/trust/pki"
)

// standing is all that is known of whether a certificate was revoked.
type standing struct {
	revoked     []pki.Status
	good        []pki.Status
	refused     []error // why items about it were not used
	fetchFailed error
}

func (j *job) standingOf(c, issuer *pki.Certificate) standing {
	held, key := j.gathered(), [2]*pki.Certificate{c, issuer}
	s, done := j.statuses[key]
	if done {
		return s
	}
	var fetched material
	if j.fetcher != nil {
		var found pki.Material
		found, s.fetchFailed = j.fetcher.fetch(j.ctx, c, issuer)
		fetched.add(found)
	}
	var statuses []pki.Status
	statuses, s.refused = pki.Statuses(c, issuer,
		[]*pki.Revocations{&held.revocations, &j.given.revocations, &fetched.revocations}, &held.certificates, &j.given.certificates)
	for _, status := range statuses {
		if status.Revoked {
			s.revoked = append(s.revoked, status)
		} else {
			s.good = append(s.good, status)
		}
	}
	j.statuses[key] = s
	return s
}

// judgeRevocation applies RFC 3161 §4 and RFC 6283 §9.4 to one certificate.
func (r *run) judgeRevocation(a *assessment, c, issuer *pki.Certificate, d duty) {
	s := r.standingOf(c, issuer)
	if s.fetchFailed != nil {
		a.add(rule.FetchFailed, fmt.Sprintf("revocation data for %s could not be fetched: %v", c, s.fetchFailed))
	}
	if r.judgeRevoked(a, c, s, d) {
		return
	}
	switch {
	case slices.ContainsFunc(s.good, func(status pki.Status) bool { return status.Covers(d.until) }):
	case slices.ContainsFunc(s.good, func(status pki.Status) bool { return status.Covers(d.from) }):
		// TR-ESOR itself prescribes the data that the token was issued with.
		a.add(r.raisedIn(rule.RevocationStale, rule.Doubts, Strict),
			fmt.Sprintf("the revocation data for %s ran out before %s", c, d.end()))
	default:
		message := fmt.Sprintf("nothing shows whether %s was revoked", c)
		if len(s.refused) > 0 {
			message += fmt.Sprintf(" (not used: %v)", s.refused[0])
		}
		a.add(r.raisedIn(rule.RevocationMissing, rule.Doubts, Strict, TRESOR), message)
	}
}

// judgeRevoked reports whether a revocation settles the certificate's standing.
func (r *run) judgeRevoked(a *assessment, c *pki.Certificate, s standing, d duty) bool {
	var harmless, hold string
	for _, status := range s.revoked {
		event := fmt.Sprintf("%s was revoked on %s for %s", c, moment(status.RevokedAt), status.Reason)
		inTime := status.RevokedAt.After(d.until)
		switch {
		case status.Reason == pki.CertificateHold:
			lifted := slices.ContainsFunc(s.good, func(good pki.Status) bool { return good.ThisUpdate.After(status.ThisUpdate) })
			if !lifted && !inTime {
				hold = fmt.Sprintf("%s was put on hold on %s, and nothing shows that the hold was lifted", c, moment(status.RevokedAt))
				a.limit.lower(status.RevokedAt, hold)
			}
		case !status.RevokedAt.After(d.from):
			a.limit.lower(status.RevokedAt, event)
			a.add(rule.Revoked, fmt.Sprintf("%s, before it signed on %s", event, moment(d.from)))
			return true
		case status.Reason.KeyIsSafe():
			harmless = event + ", which does not harm an earlier time-stamp"
		case inTime:
			a.limit.lower(status.RevokedAt, event)
			harmless = event + ", after " + d.end()
		default:
			a.limit.lower(status.RevokedAt, event)
			a.add(rule.Revoked, fmt.Sprintf("%s, before %s", event, d.end()))
			return true
		}
	}
	switch {
	case hold != "":
		a.add(rule.OnHold, hold)
	case harmless != "":
		a.add(rule.RevokedLater, harmless)
	}
	return hold != "" || harmless != ""
}
