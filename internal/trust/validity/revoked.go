package validity

import (
	"fmt"
	"time"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/table/utc"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/revocation"
	"github.com/erskit/erskit/internal/trust/token"
)

// event is a revocation or a hold, in words.
type event struct {
	certificate *pki.Certificate
	pki.Revocation
}

func (e event) String() string {
	if e.Reason == pki.CertificateHold {
		return fmt.Sprintf("%s was put on hold on %s, and nothing shows that the hold was lifted", e.certificate, utc.Format(e.At))
	}
	return fmt.Sprintf("%s was revoked on %s for %s", e.certificate, utc.Format(e.At), e.Reason)
}

// worstNote keeps the worst of the notes offered to it.
type worstNote struct {
	Note
	found bool
}

func (w *worstNote) offer(broken rule.Rule, format string, args ...any) {
	if !w.found || broken.Effect > w.Rule.Effect {
		w.Note = Note{broken, fmt.Sprintf(format, args...)}
		w.found = true
	}
}

// checkRevocation applies RFC 3161 §4 and RFC 6283 §9.4 to the certificate at
// index i. What another path has shown of its key holds on this one too.
func (j *Judge) checkRevocation(result *pathResult, known *signer, i int, s Stamp) {
	path := result.route.path
	c := path[i]
	used := s.Own.From
	if !j.rules.Strict && chainModelHolds(path, i) {
		used = path[i-1].NotBefore
	}
	var worst worstNote
	for _, other := range known.histories {
		result.steps++
		if !other.certificate.SameKey(c) {
			continue
		}
		result.steps += other.history.Size() + len(other.history.Revocations)
		kind := result.route.relationOf(other.certificate, c)
		if i == 0 && s.Token.Type == token.Entrust { // nothing binds it to one certificate
			kind = itself
		}
		if other.unverified {
			checkUnverified(&worst, other, kind, used, s)
		} else {
			checkReports(result, &worst, other, kind, used, s)
		}
	}
	if i < len(path)-1 {
		h := result.route.histories[i]
		if h.Unfetched != nil {
			result.add(rule.FetchFailed, "revocation data for %s could not be fetched: %v", c, h.Unfetched)
		}
		if !worst.found || worst.Rule.Effect < rule.Doubts {
			j.checkGoodStatus(result, c, h, s)
		}
	}
	if worst.found {
		result.notes = append(result.notes, worst.Note)
	}
}

// relation says how a certificate relates to one on the path that has the same key.
type relation int

const (
	itself      relation = iota
	predecessor          // begins no later, so that the path's may have superseded it
	successor
)

func relationOf(other, onPath *pki.Certificate) relation {
	switch {
	case other.SameIssue(onPath):
		return itself
	case other.NotBefore.After(onPath.NotBefore):
		return successor
	}
	return predecessor
}

// checkUnverified notes a doubt where revocation data whose signature cannot be
// checked would otherwise count against a certificate.
func checkUnverified(worst *worstNote, of certificateHistory, kind relation, used time.Time, s Stamp) {
	var claimed worstNote
	checkReports(new(pathResult), &claimed, of, kind, used, s)
	if claimed.found && claimed.Rule.Effect >= rule.Doubts {
		worst.offer(rule.RevocationUnusable, "revocation data says that %s; that cannot be checked, since the certificate of %q is not at hand", claimed.Message, of.certificate.Issuer.Short())
	}
}

// checkReports notes all that speaks against a certificate whose key was used at a time.
func checkReports(result *pathResult, worst *worstNote, of certificateHistory, kind relation, used time.Time, s Stamp) {
	c := of.certificate
	h := of.history
	span := s.Own
	for _, r := range h.Revocations {
		e := event{c, r}
		safe := r.Reason.KeyIsSafe()
		switch {
		case safe && kind != itself && r.At.After(used), kind == predecessor && r.Reason == pki.Superseded:
			continue
		case safe && kind != itself:
			worst.offer(rule.RevokedUnclear, "%s, before its key signed on %s; another certificate for that key does not undo that", e, utc.Format(used))
		case !r.At.After(used):
			worst.offer(rule.Revoked, "%s, before it signed on %s", e, utc.Format(used))
		case safe:
			worst.offer(rule.RevokedLater, "%s, which does not harm an earlier signature", e)
			continue
		case r.At.After(span.Until):
			worst.offer(rule.RevokedLater, "%s, after %s", e, span.end())
		case r.Reason == pki.PrivilegeWithdrawn:
			worst.offer(rule.RevokedUnclear, "%s, before %s; that reason neither shows nor rules out that others hold its key", e, span.end())
		default:
			worst.offer(rule.Revoked, "%s, before %s", e, span.end())
		}
		result.end.lower(deadline{at: r.At, format: "%s", about: e})
	}
	if since, held := h.Hold(s.Now.Add(revocation.ClockSkew)); held {
		e := event{c, pki.Revocation{At: since, Reason: pki.CertificateHold}}
		result.end.lower(deadline{at: since, format: "%s", about: e})
		if !since.After(span.Until) {
			worst.offer(rule.OnHold, "%s", e)
		}
	}
	if h.Doubt != nil {
		worst.offer(rule.RevocationUnusable, "authentic revocation data names %s, but cannot be used: %v", c, h.Doubt)
	}
}

// checkGoodStatus demands data that shows c in good standing until the span's end.
func (j *Judge) checkGoodStatus(result *pathResult, c *pki.Certificate, h *revocation.History, s Stamp) {
	// Data issued after the time of verification still tells of that time.
	latest := s.Now
	if s.Clock.After(latest) {
		latest = s.Clock
	}
	latest = latest.Add(revocation.ClockSkew)
	missing := j.raised(rule.RevocationMissing, rule.Doubts)
	if j.rules.NeedsStatus {
		missing = missing.Raised(rule.Doubts)
	}
	switch {
	case h.Accounts(s.Own.Until, latest):
	case h.Accounts(s.Own.From, latest):
		// TR-ESOR itself prescribes the data that the token was issued with.
		result.add(j.raised(rule.RevocationStale, rule.Doubts), "the revocation data for %s ran out before %s", c, s.Own.end())
	case h.Refused != nil:
		result.add(missing, "nothing shows whether %s was revoked (not used: %v)", c, h.Refused)
	case !h.Empty():
		result.add(missing, "nothing shows whether %s was revoked (the data at hand is too old, dated in the future, or only for some reasons)", c)
	default:
		result.add(missing, "nothing shows whether %s was revoked", c)
	}
}
