package validity

import (
	"slices"
	"time"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/table/utc"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/policy"
)

// pathResult is the result of validating one path of a signer over a span.
// Its route is nil if no path leads to an anchor.
type pathResult struct {
	notes
	route *route
	end   deadline
	// excused is an expiry for which a trusted list stands in.
	excused   deadline
	service   *Service
	qualified bool
	steps     int
}

// stepsPerCertificate is the work of checking one certificate and wording its notes.
const stepsPerCertificate = 5

func (result *pathResult) expires(c *pki.Certificate) { result.end.lower(expiry(c)) }

func expiry(c *pki.Certificate) deadline {
	return deadline{at: c.NotAfter, format: "the certificate %s expires", about: c, inclusive: true}
}

func (v *validator) checkSigner(s Stamp) pathResult {
	var noRoute notes
	if !v.rules.TermsOnly && v.HasAnchors() {
		known := v.signerOf(s.Signer, s.Own.From)
		noRoute = known.noRoute
		if len(known.routes) > 0 {
			result := v.best(known, s)
			v.checkPurpose(&result, s)
			return result
		}
	}
	var result pathResult
	path := v.checker.Apparent(s.Signer, s.Own.From)
	v.checkValidity(&result, path, false, s.Own)
	v.demand(&result.notes, &result.end, rule.SignatureWeak, s.Own, policy.PathUses(path))
	// Nothing confirms these certificates, so they give a date and no finding.
	result.notes = slices.Clone(noRoute)
	result.steps = stepsPerCertificate * len(path)
	return result
}

// best returns the most favourable result, since one good path is enough.
func (j *Judge) best(known *signer, s Stamp) (best pathResult) {
	var listed pathResult
	steps := 0
	for _, r := range known.routes {
		result := j.checkRoute(known, r, s)
		steps += result.steps
		if best.route == nil || result.beats(best) {
			best = result
		}
		if result.service != nil && (listed.route == nil || result.beatsAsListed(listed)) {
			listed = result
		}
	}
	// What a list says of the authority is so, whichever route is the best.
	best.service = listed.service
	best.qualified = listed.qualified
	best.steps = steps
	noteOtherWithdrawals(&best, known.routes, s.Own)
	return best
}

// beatsAsListed is beats, except that a qualified service comes first.
func (result *pathResult) beatsAsListed(other pathResult) bool {
	if result.qualified != other.qualified {
		return result.qualified
	}
	return result.beats(other)
}

func (result *pathResult) beats(other pathResult) bool {
	if result.worstEffect() != other.worstEffect() {
		return result.worstEffect() < other.worstEffect()
	}
	if !result.due().Equal(other.due()) {
		return result.due().After(other.due())
	}
	return len(result.route.path) > len(other.route.path) // more of it was checked
}

func (result *pathResult) due() time.Time {
	first := result.end
	first.lower(result.excused)
	if first.format == "" {
		return policy.Never
	}
	return first.at
}

func (j *Judge) checkRoute(known *signer, r *route, s Stamp) pathResult {
	result := pathResult{route: r, steps: stepsPerCertificate * len(r.path)}
	listed := r.services != nil
	j.checkValidity(&result, r.path, listed, s.Own)
	if r.unconfirmed {
		j.checkListedExpiry(&result, r.listed, s.Own)
	}
	checkKeyPeriods(&result, r, s.Own.From)
	for i := range r.path {
		j.checkRevocation(&result, known, i, s)
	}
	anchor := r.path.Anchor()
	if listed {
		j.checkListing(&result, s)
	} else if !anchor.SelfIssued() {
		result.add(rule.AnchorBelowRoot, "the trust anchor %s is not a root, so nothing was demanded to show that %q has not revoked it", anchor, anchor.Issuer.Short())
	}
	result.qualified = result.qualified && result.worstEffect() < rule.Doubts
	j.demand(&result.notes, &result.end, rule.SignatureWeak, s.Own, r.uses)
	return result
}

// chainModelHolds reports whether a certificate below the one at index i declares
// the chain model, and that one was valid when it issued.
func chainModelHolds(path pki.Path, i int) bool {
	declared := slices.ContainsFunc(path[:i], func(c *pki.Certificate) bool { return c.ChainModel })
	return declared && path[i].ValidAt(path[i-1].NotBefore)
}

// checkValidity demands that each certificate was valid throughout the span.
func (j *Judge) checkValidity(result *pathResult, path pki.Path, listed bool, span Span) {
	for i, c := range path {
		hint := ""
		if chainModelHolds(path, i) {
			if !j.rules.Strict {
				noteChainModel(result, c, path[0], span)
				continue
			}
			hint = "; the path declares the chain validity model, which the strict profile does not honour"
		}
		switch {
		case !c.ValidAt(span.From):
			result.expires(c)
			result.end.lower(deadline{at: span.From, format: "the certificate %s was not valid", about: c})
			result.add(rule.CertificateNotValid, "%s, valid from %s to %s, was not valid at the time-stamp's own time, %s%s", c, utc.Format(c.NotBefore), utc.Format(c.NotAfter), utc.Format(span.From), hint)
		case c.ValidAt(span.Until):
			result.expires(c)
		case listed && i == len(path)-1 && !j.rules.Strict:
			result.excused.lower(expiry(c))
			result.add(rule.ListedExpired, "%s expired on %s, before %s; its status on the trusted list stands in for that", c, utc.Format(c.NotAfter), span.end())
		case span.Successor == "" || span.Successor == Cover:
			result.expires(c)
			result.add(rule.Expired, "%s expired on %s, before %s, and the record was not renewed%s", c, utc.Format(c.NotAfter), span.end(), hint)
		default:
			result.expires(c)
			result.add(rule.RenewedLate, "%s expired on %s, before %s%s", c, utc.Format(c.NotAfter), span.end(), hint)
		}
	}
}

// checkListedExpiry keeps a signer's certificate that nobody confirms from outlasting the listed one.
func (j *Judge) checkListedExpiry(result *pathResult, listed *pki.Certificate, span Span) {
	signer := result.route.path[0]
	switch {
	case !listed.NotAfter.Before(signer.NotAfter):
	case expiry(listed).passedBy(span.From):
		result.expires(listed)
		result.add(rule.CertificateNotValid, "the listed certificate %s expired on %s, before the time-stamp's own time; the token's later one counts only if %q issued both, and that issuer's certificate is at hand", listed, utc.Format(listed.NotAfter), listed.Issuer.Short())
	default:
		if span.From.Before(listed.NotBefore) { // the status vouches for the token's time
			span.From = listed.NotBefore
		}
		if span.Until.Before(span.From) {
			span.Until = span.From
		}
		j.checkValidity(result, pki.Path{listed}, true, span)
	}
}

// checkKeyPeriods demands that each key signed within its privateKeyUsagePeriod. One that
// is not critical binds only an authority that is trusted through a list.
func checkKeyPeriods(result *pathResult, r *route, at time.Time) {
	check := func(c *pki.Certificate, signed time.Time, binding bool) {
		if c.KeyPeriod.Forbids(signed) || binding && !c.KeyPeriod.Includes(signed) {
			result.end.lower(deadline{at: at, format: "the key of %s was not to be used", about: c})
			result.add(rule.CertificateNotValid, "the key of %s signed on %s, which is outside its private key usage period", c, utc.Format(signed))
		}
	}
	signer := r.path[0]
	check(signer, at, r.listed != nil)
	// The listed certificate may be another one for the signer's key.
	keyIsListed := len(r.path) == 1 && r.listed != nil
	if keyIsListed && (r.unconfirmed || !signer.KeyPeriod.Stated()) {
		check(r.listed, at, true)
	}
	for i, issuer := range r.path[1:] {
		issued := r.path[i].NotBefore
		check(issuer, issued, false)
		if r.listed != nil && issuer.SameHolder(r.listed) && !issuer.KeyPeriod.Stated() {
			check(r.listed, issued, false)
		}
	}
}

func noteChainModel(result *pathResult, c, signer *pki.Certificate, span Span) {
	switch {
	case !c.ValidAt(span.From) || !c.ValidAt(span.Until):
		result.add(rule.ChainModel, "%s was valid only from %s to %s, which is enough in the chain validity model that the path declares; other verifiers may refuse it", c, utc.Format(c.NotBefore), utc.Format(c.NotAfter))
	case c.NotAfter.Before(signer.NotAfter):
		result.add(rule.ChainModel.Raised(rule.Informs), "%s expires on %s, which does not count in the chain validity model that the path declares", c, utc.Format(c.NotAfter))
	}
}

func forTimeStamping(c *pki.Certificate) bool {
	return slices.Contains(c.Purposes, pki.PurposeTimeStamping)
}

func (j *Judge) checkPurpose(result *pathResult, s Stamp) {
	switch c := s.Signer; {
	case !forTimeStamping(c):
		result.end.lower(deadline{at: s.Own.From, format: "%s is no time-stamping authority", about: c})
		result.add(rule.SignerPurpose, "%s is not for time-stamping: its extended key usage does not say so", c)
	case !c.PurposesCritical || len(c.Purposes) > 1:
		result.add(j.raised(rule.SignerPurposeLoose, rule.Refutes), "the extended key usage of %s should be critical, and timeStamping alone", c)
	}
	if !s.Signer.MaySign() {
		result.end.lower(deadline{at: s.Own.From, format: "the key of %s is not for signing", about: s.Signer})
		result.add(rule.SignerKeyUsage, "the key usage of %s does not allow signatures", s.Signer)
	}
	result.qualified = result.qualified && result.worstEffect() < rule.Refutes
}
