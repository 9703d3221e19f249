package tenure

import (
	"slices"
	"time"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/policy"
)

// weighing is the trust in a signer over one span, by one route or by none.
type weighing struct {
	notes
	route *route
	end   deadline
	// excused is an expiry for which a trusted list stands in.
	excused   deadline
	service   *Service
	qualified bool
	steps     int
}

// stepsPerCertificate is the work of weighing one, with the words of its notes.
const stepsPerCertificate = 5

func (w *weighing) expires(c *pki.Certificate) { w.end.lower(expiry(c)) }

func expiry(c *pki.Certificate) deadline {
	return deadline{at: c.NotAfter, format: "the certificate %s expires", about: c, inclusive: true}
}

func (d *docket) weighSigner(s Stamp) weighing {
	var noRoute notes
	if !d.rules.TermsOnly && d.HasAnchors() {
		known := d.signerOf(s.Signer, s.Own.From)
		noRoute = known.noRoute
		if len(known.routes) > 0 {
			w := d.best(known, s)
			d.weighPurpose(&w, s)
			return w
		}
	}
	var w weighing
	path := d.checker.Apparent(s.Signer, s.Own.From)
	d.weighValidity(&w, path, false, s.Own)
	d.demand(&w.notes, &w.end, rule.SignatureWeak, s.Own, policy.PathUses(path))
	// Nothing confirms these certificates, so they give a date and no finding.
	w.notes = slices.Clone(noRoute)
	w.steps = stepsPerCertificate * len(path)
	return w
}

// best returns the most favourable weighing, since one good path is enough.
func (j *Judge) best(known *signer, s Stamp) (best weighing) {
	var listed weighing
	steps := 0
	for _, r := range known.routes {
		w := j.weighRoute(known, r, s)
		steps += w.steps
		if best.route == nil || w.beats(best) {
			best = w
		}
		if w.service != nil && (listed.route == nil || w.qualified && !listed.qualified || w.qualified == listed.qualified && w.beats(listed)) {
			listed = w
		}
	}
	// What a list says of the authority is so, whichever route is the best.
	best.service = listed.service
	best.qualified = listed.qualified
	best.steps = steps
	return best
}

func (w *weighing) beats(other weighing) bool {
	if own, others := w.gravity(), other.gravity(); own != others {
		return own < others
	}
	if own, others := w.due(), other.due(); !own.Equal(others) {
		return own.After(others)
	}
	return len(w.route.path) > len(other.route.path) // more of it was checked
}

func (w *weighing) due() time.Time {
	first := w.end
	first.lower(w.excused)
	if first.format == "" {
		return policy.Never
	}
	return first.at
}

func (j *Judge) weighRoute(known *signer, r *route, s Stamp) weighing {
	w := weighing{route: r, steps: stepsPerCertificate * len(r.path)}
	listed := r.services != nil
	j.weighValidity(&w, r.path, listed, s.Own)
	for i := range r.path {
		j.weighRevocation(&w, known, i, s)
	}
	if anchor := r.path.Anchor(); listed {
		j.weighServices(&w, r.services, s)
		for _, c := range slices.Backward(r.path[:len(r.path)-1]) {
			j.weighWithdrawal(&w, c, s)
		}
	} else if !anchor.SelfIssued() {
		w.add(rule.AnchorBelowRoot, "the trust anchor %s is not a root, so nothing was demanded to show that %q has not revoked it", anchor, anchor.Issuer.Short())
	}
	w.qualified = w.qualified && w.gravity() < rule.Doubts
	j.demand(&w.notes, &w.end, rule.SignatureWeak, s.Own, r.uses)
	return w
}

// chainModelHolds reports whether a certificate below the one at index i declares
// the chain model, and that one was valid when it issued.
func chainModelHolds(path pki.Path, i int) bool {
	declared := slices.ContainsFunc(path[:i], func(c *pki.Certificate) bool { return c.ChainModel })
	return declared && path[i].ValidAt(path[i-1].NotBefore)
}

// weighValidity demands that each certificate was valid throughout the span.
func (j *Judge) weighValidity(w *weighing, path pki.Path, listed bool, span Span) {
	for i, c := range path {
		hint := ""
		if chainModelHolds(path, i) {
			if !j.rules.Strict {
				noteChainModel(w, c, path[0], span)
				continue
			}
			hint = "; the path declares the chain validity model, which the strict profile does not honour"
		}
		switch {
		case !c.ValidAt(span.From):
			w.expires(c)
			w.end.lower(deadline{at: span.From, format: "the certificate %s was not valid", about: c})
			w.add(rule.CertificateNotValid, "%s, valid from %s to %s, was not valid at the time-stamp's own time, %s%s", c, moment(c.NotBefore), moment(c.NotAfter), moment(span.From), hint)
		case c.ValidAt(span.Until):
			w.expires(c)
		case listed && i == len(path)-1 && !j.rules.Strict:
			w.excused = expiry(c)
			w.add(rule.ListedExpired, "%s expired on %s, before %s; its status on the trusted list stands in for that", c, moment(c.NotAfter), span.end())
		case span.Successor == "" || span.Successor == Cover:
			w.expires(c)
			w.add(rule.Expired, "%s expired on %s, before %s, and the record was not renewed%s", c, moment(c.NotAfter), span.end(), hint)
		default:
			w.expires(c)
			w.add(rule.RenewedLate, "%s expired on %s, before %s%s", c, moment(c.NotAfter), span.end(), hint)
		}
	}
}

func noteChainModel(w *weighing, c, signer *pki.Certificate, span Span) {
	switch {
	case !c.ValidAt(span.From) || !c.ValidAt(span.Until):
		w.add(rule.ChainModel, "%s was valid only from %s to %s, which is enough in the chain validity model that the path declares; other verifiers may refuse it", c, moment(c.NotBefore), moment(c.NotAfter))
	case c.NotAfter.Before(signer.NotAfter):
		w.add(rule.ChainModel.Raised(rule.Informs), "%s expires on %s, which does not count in the chain validity model that the path declares", c, moment(c.NotAfter))
	}
}

func (j *Judge) weighPurpose(w *weighing, s Stamp) {
	switch c := s.Signer; {
	case !slices.Contains(c.Purposes, pki.PurposeTimeStamping):
		w.end.lower(deadline{at: s.Own.From, format: "%s is no time-stamping authority", about: c})
		w.add(rule.SignerPurpose, "%s is not for time-stamping: its extended key usage does not say so", c)
	case !c.PurposesCritical || len(c.Purposes) > 1:
		w.add(j.raised(rule.SignerPurposeLoose, rule.Refutes), "the extended key usage of %s should be critical, and timeStamping alone", c)
	}
	if !s.Signer.MaySign() {
		w.end.lower(deadline{at: s.Own.From, format: "the key of %s is not for signing", about: s.Signer})
		w.add(rule.SignerKeyUsage, "the key usage of %s does not allow signatures", s.Signer)
	}
	w.qualified = w.qualified && w.gravity() < rule.Refutes
}
