// Package revocation finds out all that authentic CRLs and OCSP responses say
// of a certificate (RFC 5280 §6.3, RFC 6960 §3.2).
//
// Anyone can add revocation data and certificates to a record. So no item ever
// cancels a report of revocation: the worst that it can do is to leave a Doubt.
package revocation

import (
	"slices"
	"time"

	"github.com/erskit/erskit/internal/trust/pki"
)

// History is what is known of one certificate. It does not change.
type History struct {
	// Revocations are the earliest report for each reason. Holds are not among them.
	Revocations []pki.Revocation
	// Doubt is why authentic data that names the certificate could not be used.
	Doubt error
	// Refused is why the first unusable item that reports no revocation was not used.
	Refused error
	// Fetched is what the network gave, and Unfetched why that is not enough.
	Fetched   pki.Material
	Unfetched error

	statements []statement
	unclear    []unclear
}

// statement is what one usable CRL or OCSP response says of the certificate.
type statement struct {
	from, until time.Time // in which it is current
	issued      time.Time // no earlier than from
	reasons     pki.Reasons
	revoked     bool
	pki.Revocation
}

// unclear is an authentic answer that neither revokes nor vouches.
type unclear struct {
	at  time.Time
	why error
}

// undatedLife is how long a status with no next update is taken as current.
const undatedLife = 24 * time.Hour

func newStatement(thisUpdate, nextUpdate time.Time, reasons pki.Reasons) statement {
	if nextUpdate.IsZero() {
		nextUpdate = thisUpdate.Add(undatedLife)
	}
	return statement{from: thisUpdate, until: nextUpdate, issued: thisUpdate, reasons: reasons}
}

func (s statement) reporting(r pki.Revocation) statement {
	s.revoked = true
	s.Revocation = r
	return s
}

func (s statement) isHold() bool { return s.revoked && s.Reason == pki.CertificateHold }

func (h *History) add(s statement) {
	h.statements = append(h.statements, s)
	if !s.revoked || s.isHold() {
		return
	}
	if i := slices.IndexFunc(h.Revocations, func(r pki.Revocation) bool { return r.Reason.Like(s.Reason) }); i < 0 {
		h.Revocations = append(h.Revocations, s.Revocation)
	} else if s.At.Before(h.Revocations[i].At) {
		h.Revocations[i] = s.Revocation
	}
}

func keepFirst(kept *error, err error) {
	if *kept == nil {
		*kept = err
	}
}

// settle turns each unclear answer that no other source makes up for into a doubt.
func (h *History) settle(work *pki.Work) {
	for _, u := range h.unclear {
		if work.Spend(h.Size()) && !h.Accounts(u.at, endOfTime) {
			keepFirst(&h.Doubt, u.why)
		}
	}
}

var endOfTime = time.Date(9999, 12, 31, 23, 59, 59, 0, time.UTC)

// Size is the work, in steps, of one call such as Covers.
func (h *History) Size() int { return 1 + len(h.statements)/32 }

// Empty reports whether nothing usable is known.
func (h *History) Empty() bool { return len(h.statements) == 0 }

// Covers reports whether statements that were current at t, or are newer, show
// for every reason that the certificate was not revoked then. Those issued
// after latest count for nothing.
func (h *History) Covers(t, latest time.Time) bool {
	return h.forAllReasons(latest, func(s statement) bool { return s.clears(t) })
}

// Accounts is Covers, but is also content with a report that the certificate
// had been revoked by t, after which no more is to be expected.
func (h *History) Accounts(t, latest time.Time) bool {
	return h.forAllReasons(latest, func(s statement) bool { return s.clears(t) || s.revoked && !s.isHold() && !s.At.After(t) })
}

func (s statement) clears(t time.Time) bool {
	return !t.After(s.until) && (!s.revoked || s.At.After(t))
}

func (h *History) forAllReasons(latest time.Time, counts func(statement) bool) bool {
	var reasons pki.Reasons
	for _, s := range h.statements {
		if !s.issued.After(latest) && counts(s) {
			reasons |= s.reasons
		}
	}
	return reasons == pki.AllReasons
}

// current reports whether a statement of any kind is up to date at now.
func (h *History) current(now time.Time) bool {
	latest := now.Add(ClockSkew)
	return h.Covers(now, latest) || slices.ContainsFunc(h.statements, func(s statement) bool {
		return s.revoked && !s.issued.After(latest) && !now.After(s.until)
	})
}

// ClockSkew is how far another machine's clock may be ahead of this one's.
const ClockSkew = 5 * time.Minute

// Hold returns the start of the earliest hold that no statement issued by
// latest has lifted.
func (h *History) Hold(latest time.Time) (since time.Time, held bool) {
	var lifted time.Time
	for _, s := range h.statements {
		if !s.revoked && s.reasons&pki.Holds != 0 && !s.issued.After(latest) && s.from.After(lifted) {
			lifted = s.from
		}
	}
	for _, s := range h.statements {
		if s.isHold() && !lifted.After(s.from) && (!held || s.At.Before(since)) {
			since = s.At
			held = true
		}
	}
	return since, held
}

// compromised reports whether others may hold the certificate's key.
func (h *History) compromised() bool {
	return slices.ContainsFunc(h.Revocations, func(r pki.Revocation) bool { return !r.Reason.KeyIsSafe() })
}

// bars reports whether what the certificate's key signed at t cannot be relied on.
func (h *History) bars(t time.Time) bool {
	since, held := h.Hold(endOfTime)
	onHold := held && !since.After(t)
	revoked := slices.ContainsFunc(h.Revocations, func(r pki.Revocation) bool { return !r.At.After(t) })
	return h.Doubt != nil || h.compromised() || onHold || revoked
}
