package verify

import (
	"fmt"
	"time"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/validity"
)

// inquiry is what one job has learnt of certificates.
type inquiry struct {
	opened *validity.Inquiry // see inquire
	budget *validity.Budget  // shared by the records of a container
	clock  time.Time         // see moments
}

// inquire returns the inquiry into the records' validation data, which starts on first use.
func (j *job) inquire() *validity.Inquiry {
	if j.opened == nil {
		var held pki.Material
		for n := j.nest; n != nil; n = n.source {
			addRecord(&held, n.record)
		}
		j.opened = j.trust.Open(j.ctx, held, j.spending())
	}
	return j.opened
}

func (j *job) spending() *validity.Budget {
	if j.budget == nil {
		j.budget = &validity.Budget{}
	}
	return j.budget
}

// shareBudget bounds the work on the certificates of both jobs together.
func (j *job) shareBudget(with *job) { j.budget = with.spending() }

// moments returns the time of verification, and that of this machine when the job began.
func (j *job) moments() (now, clock time.Time) {
	if j.clock.IsZero() {
		j.clock = time.Now().Truncate(time.Second)
	}
	if j.options.At.IsZero() {
		return j.clock, j.clock
	}
	return j.options.At, j.clock
}

// certificatesAtHand returns those of the records, those given, and the anchors.
func (j *job) certificatesAtHand() []*pki.Certificate { return j.inquire().Certificates() }

// checkOwnValidation demands the whole path, and a status for each certificate
// below the root, in the token's own fields.
func (r *run) checkOwnValidation(s *stamp) {
	switch hasPath, lacking := r.inquire().SelfContained(s.token, s.signer); {
	case !hasPath:
		r.add(rule.TRESORPath, s.place, "the token must hold the signer's whole certificate path, with its root")
	case lacking != nil:
		r.add(rule.TRESORRevocations, s.place, fmt.Sprintf("the token's crls field must hold revocation data for %s", lacking))
	}
}
