package tenure

import (
	"fmt"
	"time"

	"github.com/erskit/erskit/internal/table/rule"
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
		return fmt.Sprintf("%s was put on hold on %s, and nothing shows that the hold was lifted", e.certificate, moment(e.At))
	}
	return fmt.Sprintf("%s was revoked on %s for %s", e.certificate, moment(e.At), e.Reason)
}

// gravest keeps the worst of the notes offered to it.
type gravest struct {
	Note
	found bool
}

func (g *gravest) offer(broken rule.Rule, format string, args ...any) {
	if !g.found || broken.Effect > g.Rule.Effect {
		g.Note = Note{broken, fmt.Sprintf(format, args...)}
		g.found = true
	}
}

// weighRevocation applies RFC 3161 §4 and RFC 6283 §9.4 to the certificate at
// index i. What another path has shown of its key holds on this one too.
func (j *Judge) weighRevocation(w *weighing, known *signer, i int, s Stamp) {
	path := w.route.path
	c := path[i]
	used := s.Own.From
	if !j.rules.Strict && chainModelHolds(path, i) {
		used = path[i-1].NotBefore
	}
	var worst gravest
	for _, other := range known.witnessed {
		w.steps++
		if !other.certificate.SameKey(c) {
			continue
		}
		w.steps += other.history.Size() + len(other.history.Revocations)
		kin := kinshipOf(other.certificate, c)
		if i == 0 && s.Token.Type == token.Entrust { // nothing binds it to one certificate
			kin = itself
		}
		if other.hearsay {
			weighHearsay(&worst, other, kin, used, s)
		} else {
			weighReports(w, &worst, other, kin, used, s)
		}
	}
	if i < len(path)-1 {
		h := w.route.histories[i]
		if h.Unfetched != nil {
			w.add(rule.FetchFailed, "revocation data for %s could not be fetched: %v", c, h.Unfetched)
		}
		if !worst.found || worst.Rule.Effect < rule.Doubts {
			j.weighAssurance(w, c, h, s)
		}
	}
	if worst.found {
		w.notes = append(w.notes, worst.Note)
	}
}

// kinship is what a certificate is to the one on a path that has the same key.
type kinship int

const (
	itself     kinship = iota
	forerunner         // begins no later, so that the path's may have superseded it
	successor
)

func kinshipOf(other, onPath *pki.Certificate) kinship {
	switch {
	case other.SameIssue(onPath):
		return itself
	case other.NotBefore.After(onPath.NotBefore):
		return successor
	}
	return forerunner
}

// weighHearsay turns what would count against a certificate, were it authentic, into a doubt.
func weighHearsay(worst *gravest, of witnessed, kin kinship, used time.Time, s Stamp) {
	var claimed gravest
	weighReports(new(weighing), &claimed, of, kin, used, s)
	if claimed.found && claimed.Rule.Effect >= rule.Doubts {
		worst.offer(rule.RevocationUnusable, "revocation data says that %s; that cannot be checked, since the certificate of %q is not at hand", claimed.Message, of.certificate.Issuer.Short())
	}
}

// weighReports weighs all that speaks against a certificate whose key was used at a time.
func weighReports(w *weighing, worst *gravest, of witnessed, kin kinship, used time.Time, s Stamp) {
	c := of.certificate
	h := of.history
	span := s.Own
	for _, r := range h.Revocations {
		e := event{c, r}
		safe := r.Reason.KeyIsSafe()
		switch {
		case safe && kin != itself && r.At.After(used), kin == forerunner && r.Reason == pki.Superseded:
			continue
		case safe && kin != itself:
			worst.offer(rule.RevokedUnclear, "%s, before its key signed on %s; another certificate for that key does not undo that", e, moment(used))
		case !r.At.After(used):
			worst.offer(rule.Revoked, "%s, before it signed on %s", e, moment(used))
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
		w.end.lower(deadline{at: r.At, format: "%s", about: e})
	}
	if since, held := h.Hold(s.Now.Add(revocation.ClockSkew)); held {
		e := event{c, pki.Revocation{At: since, Reason: pki.CertificateHold}}
		w.end.lower(deadline{at: since, format: "%s", about: e})
		if !since.After(span.Until) {
			worst.offer(rule.OnHold, "%s", e)
		}
	}
	if h.Doubt != nil {
		worst.offer(rule.RevocationUnusable, "authentic revocation data names %s, but cannot be used: %v", c, h.Doubt)
	}
}

// weighAssurance demands data that shows c in good standing until the span's end.
func (j *Judge) weighAssurance(w *weighing, c *pki.Certificate, h *revocation.History, s Stamp) {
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
		w.add(j.raised(rule.RevocationStale, rule.Doubts), "the revocation data for %s ran out before %s", c, s.Own.end())
	case h.Refused != nil:
		w.add(missing, "nothing shows whether %s was revoked (not used: %v)", c, h.Refused)
	case !h.Empty():
		w.add(missing, "nothing shows whether %s was revoked (the data at hand is too old, dated in the future, or only for some reasons)", c)
	default:
		w.add(missing, "nothing shows whether %s was revoked", c)
	}
}
