package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/arc"
	"github.com/erskit/erskit/internal/table/dialect"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/ber"
)

// job is one verification: of a record and the sources nested in it.
type job struct {
	*Verifier
	ctx      context.Context
	subjects []subject
	nest     *nest

	found    *material // see held
	paths    map[*pki.Certificate]pathSearch
	statuses map[[2]*pki.Certificate]standing
}

// held returns the validation data in the records, which is parsed on first use.
func (j *job) held() *material {
	if j.found == nil {
		j.found = &material{}
		j.paths, j.statuses = map[*pki.Certificate]pathSearch{}, map[[2]*pki.Certificate]standing{}
		for n := j.nest; n != nil; n = n.source {
			j.found.addRecord(n.record)
		}
	}
	return j.found
}

func (j *job) allCertificates() []*pki.Certificate {
	return slices.Concat(j.held().certificates.All, j.given.certificates.All, j.anchors.All)
}

// run is the verification of one record.
type run struct {
	*job
	record *ers.Record
	report *Report
	stamps []*stamp // of all chains, in order
}

// stamp is a time-stamp with what has been learnt of it.
type stamp struct {
	ers.Stamp
	chain, index int
	place        string
	token        *token.Token     // nil if it cannot be read
	signer       *pki.Certificate // nil unless the signature verifies
	path         pki.Path         // nil unless it leads to an anchor
	// copied marks the outer copy of a carried record's initial token, which is
	// judged in the source.
	copied bool
	result *TimeStamp
}

func (r *run) add(broken rule.Rule, place, message string) {
	r.report.Findings = append(r.report.Findings, newFinding(broken, r.record.Syntax, place, message))
}

// raisedIn returns the rule, with the effect if the profile is one of these.
func (r *run) raisedIn(broken rule.Rule, effect rule.Effect, profiles ...Profile) rule.Rule {
	if slices.Contains(profiles, r.options.Profile) {
		return broken.Raised(effect)
	}
	return broken
}

func (r *run) dialect(name, place string) {
	if name == "" || slices.Contains(r.report.Dialects, name) {
		return
	}
	r.report.Dialects = append(r.report.Dialects, name)
	if r.options.Profile == Strict {
		r.add(rule.DialectRefused, place, "the record holds only in the dialect "+name+", which the strict profile refuses")
		return
	}
	r.add(rule.Dialect, place, "the record holds in the dialect "+name+", which other verifiers may refuse")
}

func (j *job) judge(n *nest, at horizon) (*Report, error) {
	r := &run{job: j, record: n.record, report: j.newReport(string(n.record.Syntax))}
	r.report.record = n.record
	if err := r.readStamps(); err != nil {
		return nil, err
	}
	tie := r.checkTie(n)
	r.stamps[0].copied = tie == carried
	r.checkRecord()
	for i, s := range r.stamps {
		r.checkToken(s)
		r.checkTree(s)
		if i > 0 {
			r.checkSuccession(r.stamps[i-1], s)
		}
	}
	if err := r.checkData(tie); err != nil {
		return nil, err
	}
	r.checkProfile()
	if !j.options.IntegrityOnly {
		r.report.At = at.time.UTC()
		r.checkTrust(at)
	}
	r.planRenewal()
	if first := r.stamps[0].token; first != nil {
		existedAt := first.Time.Truncate(time.Second)
		r.report.ExistedAt = &existedAt
	}
	if err := r.checkSource(n, tie, at); err != nil {
		return nil, err
	}
	r.report.conclude(j.best())
	return r.report, nil
}

func (j *job) newReport(syntax string) *Report {
	report := &Report{Syntax: syntax, Profile: j.options.Profile, Dialects: []string{}, Findings: []Finding{}, Data: []string{}}
	for _, s := range j.subjects {
		report.Data = append(report.Data, s.object.Name)
	}
	return report
}

func (r *run) readStamps() error {
	for c, chain := range r.record.Chains {
		for i, model := range chain.Stamps {
			s := &stamp{Stamp: model, chain: c, index: i, place: fmt.Sprintf("%d.%d", c+1, i+1)}
			r.stamps = append(r.stamps, s)
			err := fmt.Errorf("%w: its type is %.40q", token.ErrOtherType, s.TokenType)
			if s.TokenType == ers.RFC3161 {
				s.token, err = token.Parse(s.Token)
			}
			switch {
			case errors.As(err, new(*limits.Error)):
				return fmt.Errorf("time-stamp %s: %w", s.place, err)
			case errors.Is(err, token.ErrOtherType):
				r.add(rule.TokenUnsupported, s.place, fmt.Sprintf("the time-stamp is %v; check it with its issuer's own tool", err))
			case err != nil:
				r.add(rule.TokenMalformed, s.place, err.Error())
			}
		}
	}
	r.report.TimeStamps = make([]TimeStamp, len(r.stamps))
	for i, s := range r.stamps {
		s.result = &r.report.TimeStamps[i]
		s.result.Place, s.result.Hash = s.place, s.Hash
		if s.token != nil {
			s.result.Time = s.token.Time
		}
	}
	return nil
}

// Types of an algorithm policy in a record (RFC 5698 Appendix A.2).
var policyTypes = []string{"1.3.6.1.5.5.11.1.2", "1.3.6.1.5.5.11.1.3", "urn:oid:1.3.6.1.5.5.11.1.2", "urn:oid:1.3.6.1.5.5.11.1.3"}

func isPolicy(a ers.Attribute) bool { return slices.Contains(policyTypes, a.Type) }

// checkRecord notes what concerns the record as a whole.
func (r *run) checkRecord() {
	if r.record.Draft {
		r.dialect(dialect.Draft01, "")
	}
	if r.record.Extended {
		r.add(rule.LaterVersion, "", "elements that version "+r.record.Version+" adds were passed over")
	}
	if r.record.Encryption != nil && r.options.Reencrypt == nil {
		r.add(rule.Encrypted, "", "the record covers encrypted data; the data was taken as that ciphertext, and nothing is shown about any plaintext")
	}
	if slices.ContainsFunc(r.record.Info, isPolicy) || slices.ContainsFunc(r.stamps, func(s *stamp) bool { return slices.ContainsFunc(s.Attributes, isPolicy) }) {
		r.add(rule.PolicyInRecord, "", "the record holds an algorithm policy, which was not obeyed")
	}
}

var tokenRules = []struct {
	cause error
	rule  rule.Rule
	hint  string
}{
	{token.ErrImprint, rule.TokenImprint, ""},
	{token.ErrAttributes, rule.TokenAttributes, ""},
	{token.ErrBinding, rule.TokenBinding, ""},
	{token.ErrNoCertificate, rule.CertificateMissing, ", so the signature cannot be checked"},
	{pki.ErrUnsupported, rule.SignatureUnsupported, "; check the token with another tool"},
}

var devPolicy = ber.MustOID(arc.DevPolicy)

func (r *run) checkToken(s *stamp) {
	if s.token == nil || s.copied {
		return
	}
	signer, err := s.token.Check(r.allCertificates)
	if err != nil {
		broken, hint := rule.TokenSignature, ""
		for _, known := range tokenRules {
			if errors.Is(err, known.cause) {
				broken, hint = known.rule, known.hint
			}
		}
		r.add(broken, s.place, err.Error()+hint)
		return
	}
	s.signer, s.result.Authority = signer, signer.Subject.Short()
	if oid := s.token.UnknownExtension; oid != "" {
		r.add(rule.TokenExtension, s.place, fmt.Sprintf("the token has the critical extension %s, whose meaning is unknown", oid))
	}
	if s.token.Policy == devPolicy {
		r.add(rule.TestAuthority, s.place, "the time-stamp is from erskit's test authority, and proves nothing")
	}
}
