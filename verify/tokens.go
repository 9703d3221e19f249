package verify

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/erskit/erskit/internal/table/arc"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/table/utc"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/ber"
)

type checkedToken struct {
	signer *pki.Certificate
	err    error
}

// signerOf checks a token's signature, once for each job.
func (j *job) signerOf(t *token.Token) (*pki.Certificate, error) {
	c, done := j.checked[t]
	if done {
		return c.signer, c.err
	}
	if c.err = cmp.Or(j.work.Certificates(t.Material.Certificates), j.work.Certificates(t.Attached.Certificates)); c.err == nil {
		c.signer, c.err = t.CheckWithin(&j.work, j.certificatesElsewhere)
	}
	if j.checked == nil {
		j.checked = map[*token.Token]checkedToken{}
	}
	j.checked[t] = c
	return c.signer, c.err
}

// certificatesElsewhere serves the tokens that lack their signer's certificate.
func (j *job) certificatesElsewhere() []*pki.Certificate {
	if j.others == nil {
		j.others = j.certificatesAtHand()
	}
	return j.others
}

var tokenRules = []struct {
	cause error
	rule  rule.Rule
	hint  string
}{
	{token.ErrImprint, rule.TokenImprint, ""},
	{token.ErrAttributes, rule.TokenAttributes, ""},
	{token.ErrBinding, rule.TokenBinding, ""},
	{token.ErrShortDigest, rule.TokenDigestShort, ""},
	{token.ErrNoCertificate, rule.CertificateMissing, ", so the signature cannot be checked"},
	{pki.ErrUnsupported, rule.SignatureUnsupported, "; check the token with another tool"},
}

var devPolicy = ber.MustOID(arc.DevPolicy)

// checkToken judges a token by itself. The error is about a limit.
func (r *run) checkToken(s *stamp) error {
	if s.token == nil || s.copied {
		return nil
	}
	signer, err := r.signerOf(s.token)
	if limits.WasExceeded(err) {
		return err
	}
	if err != nil {
		broken := rule.TokenSignature
		hint := ""
		for _, known := range tokenRules {
			if errors.Is(err, known.cause) {
				broken = known.rule
				hint = known.hint
			}
		}
		r.add(broken, s.place, err.Error()+hint)
		return nil
	}
	s.signer = signer
	s.result.signer = signer.Raw
	s.result.Authority = signer.Subject.Short()
	if name := s.token.UnknownCritical(); name != "" {
		r.add(rule.TokenExtension, s.place, fmt.Sprintf("the token has the critical extension %s, whose meaning is unknown", name))
	}
	for _, departure := range s.token.Departures(signer) {
		r.add(r.raisedIn(rule.TokenIrregular, rule.Refutes, Strict), s.place, "the token breaks a rule of its syntax: "+departure)
	}
	if parts := s.token.PassedOver(); len(parts) > 0 {
		r.add(rule.TokenPartsUnjudged, s.place, fmt.Sprintf("the token also holds what was not judged: %.300s", strings.Join(parts, ", ")))
	}
	if s.token.Policy == devPolicy {
		r.add(rule.TestAuthority, s.place, "the time-stamp is from erskit's test authority, and proves nothing")
	}
	return nil
}

// checkOrder demands that s is not provably older than a stamp before it.
// Comparing neighbours alone would let time run back by one accuracy at each step.
func (r *run) checkOrder(s *stamp) {
	if s.token == nil {
		return
	}
	for _, earlier := range []*stamp{r.previous, r.newest} {
		if earlier != nil && s.token.Precedes(earlier.token) {
			r.add(rule.TimeOrder, s.place, fmt.Sprintf("its time, %s, is before that of %s, %s", utc.Format(s.token.Time), earlier.place, utc.Format(earlier.token.Time)))
			r.newest = nil
			break
		}
	}
	r.previous = s
	if r.newest == nil || s.token.Earliest().After(r.newest.token.Earliest()) {
		r.newest = s
	}
}
