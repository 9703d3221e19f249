package verify

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/policy"
)

// duty is the span in which something had to hold.
type duty struct {
	from, until time.Time
	successor   string // the place of the stamp that took over; empty if none has
}

func (d duty) end() string {
	if d.successor == "" {
		return "the time of verification, " + moment(d.until)
	}
	return "time-stamp " + d.successor + " took over on " + moment(d.until)
}

// dutyOf returns the span from s until next, which may be nil. Where next
// cannot be read the record is in doubt already, and s answers for its own time.
func dutyOf(s, next *stamp, at horizon) duty {
	d := duty{from: s.token.Time, until: at.time}
	if next != nil {
		d.successor, d.until = next.place, next.result.Time
	}
	if d.until.Before(d.from) {
		d.until = d.from
	}
	return d
}

// checkTrust judges each stamp from its own time until the next one's, and the
// last until the horizon (RFC 4998 §5.3, RFC 6283 Appendix A).
func (r *run) checkTrust(at horizon) {
	if len(r.anchors.All) == 0 {
		r.add(rule.NoTrustAnchor, "", "no trust anchor was given")
	}
	var next, nextChain *stamp
	var findings [][]Finding
	for _, s := range slices.Backward(r.stamps) {
		if s.token != nil && (!s.copied || r.record.Renewed()) {
			findings = append(findings, r.judgeStamp(s, dutyOf(s, next, at), dutyOf(s, nextChain, at), at))
		}
		if next = s; s.index == 0 {
			nextChain = s
		}
	}
	slices.Reverse(findings)
	r.report.Findings = append(r.report.Findings, slices.Concat(findings...)...)
}

// assessment is the trust in one stamp under one certificate path.
type assessment struct {
	syntax   ers.Syntax
	place    string
	findings []Finding
	path     pki.Path
	limit    deadline
}

// deadline is when something stops being safe, and why.
type deadline struct {
	at     time.Time
	reason string
}

func (d *deadline) lower(at time.Time, reason string) {
	if d.reason == "" || at.Before(d.at) {
		*d = deadline{at, reason}
	}
}

func (a *assessment) add(broken rule.Rule, message string) {
	a.findings = append(a.findings, newFinding(broken, a.syntax, a.place, message))
}

// gravity orders assessments: a doubt weighs more than any number of warnings.
func (a *assessment) gravity() (gravest int) {
	for _, f := range a.findings {
		switch {
		case f.Verdict == Invalid:
			gravest = max(gravest, 3)
		case f.Verdict == Indeterminate:
			gravest = max(gravest, 2)
		case f.Severity == Warning:
			gravest = max(gravest, 1)
		}
	}
	return gravest
}

func (r *run) judgeStamp(s *stamp, own, ofChain duty, at horizon) []Finding {
	a := &assessment{syntax: r.record.Syntax, place: s.place}
	if s.signer != nil {
		a = r.bestPath(s, own)
		r.options.Policy.demand(a, rule.SignatureWeak, own, policy.TokenUses(s.token, s.signer)...)
	}
	if s.token.Time.Truncate(time.Second).After(at.time.Add(at.skew)) {
		a.add(rule.TimeInFuture, fmt.Sprintf("its time, %s, is after the time of verification, %s", moment(s.token.Time), moment(at.time)))
	}
	// A time-stamp renewal leaves the hashes of the data as they are.
	hashes := policy.TreeUses(string(s.Hash), s.token)
	r.options.Policy.bound(&a.limit, s.token.Time, hashes[0])
	if s.index > 0 { // the chain's algorithm is judged at its first stamp
		hashes = hashes[1:]
	}
	r.options.Policy.demand(a, rule.HashWeak, ofChain, hashes...)
	if a.path != nil {
		for _, c := range a.path {
			s.result.Path = append(s.result.Path, c.Subject.Short())
		}
		s.result.TrustedUntil, s.result.Limit = a.limit.at, a.limit.reason
		if a.limit.at.Before(s.token.Time) {
			s.result.TrustedUntil = s.token.Time
		}
		s.path = a.path
	}
	return a.findings
}

type pathSearch struct {
	paths []pki.Path
	err   error
}

func (j *job) pathsOf(signer *pki.Certificate) pathSearch {
	held := j.gathered()
	search, done := j.paths[signer]
	if !done {
		search.paths, search.err = pki.BuildPaths(signer, &j.anchors, &held.certificates, &j.given.certificates)
		j.paths[signer] = search
	}
	return search
}

// bestPath returns the most favourable assessment, since one good path is enough.
func (r *run) bestPath(s *stamp, d duty) *assessment {
	none := &assessment{syntax: r.record.Syntax, place: s.place}
	if len(r.anchors.All) == 0 {
		return none
	}
	search := r.pathsOf(s.signer)
	if search.err != nil {
		none.add(rule.PathUntrusted, fmt.Sprintf("%s does not lead to a trust anchor: %v", s.signer, search.err))
		return none
	}
	var best *assessment
	for _, path := range search.paths {
		a := &assessment{syntax: r.record.Syntax, place: s.place}
		r.judgePath(a, path, d)
		if best == nil || a.gravity() < best.gravity() || a.gravity() == best.gravity() && a.limit.at.After(best.limit.at) {
			best = a
		}
	}
	return best
}

var pathRules = map[error]rule.Rule{
	pki.ErrNotCA: rule.PathNotCA, pki.ErrPathLength: rule.PathTooLong, pki.ErrNames: rule.PathNames,
}

func (r *run) judgePath(a *assessment, path pki.Path, d duty) {
	if err := path.CheckConstraints(); err != nil {
		broken := rule.PathExtension
		for cause, known := range pathRules {
			if errors.Is(err, cause) {
				broken = known
			}
		}
		a.add(broken, err.Error())
		return
	}
	a.path = path
	r.judgePurpose(a, path[0], d)
	for i, c := range path {
		a.limit.lower(c.NotAfter, fmt.Sprintf("the certificate %s expires", c))
		switch {
		case !c.ValidAt(d.from):
			a.limit.lower(d.from, fmt.Sprintf("the certificate %s was not valid", c))
			a.add(rule.CertificateNotValid, fmt.Sprintf("%s, valid from %s to %s, was not valid at the time-stamp's own time, %s", c, moment(c.NotBefore), moment(c.NotAfter), moment(d.from)))
		case c.ValidAt(d.until):
		case d.successor == "":
			a.add(rule.Expired, fmt.Sprintf("%s expired on %s, before %s, and the record was not renewed", c, moment(c.NotAfter), d.end()))
		default:
			a.add(rule.RenewedLate, fmt.Sprintf("%s expired on %s, before %s", c, moment(c.NotAfter), d.end()))
		}
		if i < len(path)-1 {
			r.judgeRevocation(a, c, path[i+1], d)
		}
	}
	r.options.Policy.demand(a, rule.SignatureWeak, d, policy.PathUses(path)...)
}

func (r *run) judgePurpose(a *assessment, signer *pki.Certificate, d duty) {
	switch {
	case !slices.Contains(signer.Purposes, pki.PurposeTimeStamping):
		a.limit.lower(d.from, "the signer is no time-stamping authority")
		a.add(rule.SignerPurpose, fmt.Sprintf("%s is not for time-stamping: its extended key usage does not say so", signer))
	case !signer.PurposesCritical || len(signer.Purposes) > 1:
		a.add(r.raisedIn(rule.SignerPurposeLoose, rule.Refutes, Strict), fmt.Sprintf("the extended key usage of %s should be critical, and timeStamping alone", signer))
	}
	if !signer.MaySign() {
		a.limit.lower(d.from, "the signer's key is not for signing")
		a.add(rule.SignerKeyUsage, fmt.Sprintf("the key usage of %s does not allow signatures", signer))
	}
}
