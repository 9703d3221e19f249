package verify

import (
	"slices"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/rule"
)

// Verdict is the outcome of a verification.
type Verdict string

// The verdicts.
const (
	// Valid: intact, and each time-stamp was trusted until the next took over.
	Valid Verdict = "valid"
	// Intact: data, links, order and signatures hold. Trust was not judged.
	Intact Verdict = "intact"
	// Indeterminate: nothing is wrong, but something could not be established.
	Indeterminate Verdict = "indeterminate"
	// Invalid: something is provably wrong.
	Invalid Verdict = "invalid"
)

// Good reports whether v is Valid or Intact.
func (v Verdict) Good() bool { return v == Valid || v == Intact }

// Severity ranks a finding.
type Severity string

// The severities. Error makes a record invalid; see Finding.Verdict for Warning.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
	Info    Severity = "info"
)

// Finding is one observation. Its Message may quote untrusted names.
type Finding struct {
	Code     string   `json:"code"`
	Severity Severity `json:"severity"`
	// Place is chain.stamp, counted from 1, or empty for the whole record.
	Place string `json:"place"`
	// Within names the inner record that Place is in, such as "source".
	Within  string `json:"within,omitempty"`
	Clause  string `json:"clause"`
	Message string `json:"message"`
	// Verdict is the best that the finding leaves possible; empty if it bars none.
	Verdict Verdict `json:"verdict,omitempty"`
	// HoldingChains counts the first chains that cover data which a later one dropped.
	// ers.Record.FirstChains gives the record back as it stood then.
	HoldingChains int `json:"holdingChains,omitempty"`
}

func newFinding(r rule.Rule, syntax ers.Syntax, place, message string) Finding {
	f := Finding{Code: r.Code, Severity: Warning, Place: place, Clause: r.Clause(syntax == ers.XML), Message: message}
	switch r.Effect {
	case rule.Informs:
		f.Severity = Info
	case rule.Warns:
	case rule.Doubts:
		f.Verdict = Indeterminate
	case rule.Refutes:
		f.Severity = Error
		f.Verdict = Invalid
	}
	return f
}

// RenewalKind is one of the two kinds of renewal.
type RenewalKind string

// The kinds of renewal.
const (
	TimeStampRenewal RenewalKind = "time-stamp"
	HashTreeRenewal  RenewalKind = "hash-tree"
)

// Report is the result of verifying one record. Its JSON form is stable.
type Report struct {
	// Record is a name for the record; the caller sets it.
	Record  string  `json:"record"`
	Syntax  string  `json:"syntax"`
	Verdict Verdict `json:"verdict"`
	// ExistedAt is the time of the first time-stamp, to the second. It is nil
	// for an invalid record, and only claimed by an indeterminate one.
	ExistedAt *time.Time `json:"existedAt"`
	Dialects  []string   `json:"dialects"`
	// Findings includes those of inner records.
	Findings []Finding `json:"findings"`
	// At is the time for which trust was judged; zero if it was not.
	At      time.Time `json:"at,omitzero"`
	Profile Profile   `json:"profile"`
	Data    []string  `json:"data"`

	// RenewBy is when the record stops being a safe proof. If a time-stamp had
	// run out before the next took over, it is that past moment.
	RenewBy     time.Time   `json:"renewBy,omitzero"`
	RenewKind   RenewalKind `json:"renewKind,omitempty"`
	RenewReason string      `json:"renewReason,omitempty"`

	// Qualified reports whether every time-stamp, those of inner records too,
	// is qualified. It is false for an invalid record.
	Qualified bool `json:"qualified"`

	TimeStamps []TimeStamp `json:"timeStamps"`
	// Source is the report on the record that this one carries or seals.
	Source *Report `json:"source,omitempty"`
	// Embedded is the reports on the records in a container, oldest first.
	Embedded []*Report `json:"embedded,omitempty"`
	// Uncovered names the content of a container that no record protects.
	Uncovered []string `json:"uncovered,omitempty"`

	record *ers.Record
	leaves []leaf // of the data in the initial stamp
	term   term
	// unqualified is set once a time-stamp is met that is not qualified.
	unqualified bool
}

type leaf struct {
	name   string
	digest []byte
}

// TimeStamp is what was learnt of one time-stamp.
type TimeStamp struct {
	Place     string    `json:"place"`
	Time      time.Time `json:"time,omitzero"`
	Hash      ers.Hash  `json:"hash"`
	Authority string    `json:"authority,omitempty"`
	// Path names the certificates from the signer to the trust anchor.
	Path []string `json:"path,omitempty"`
	// Anchor is the SHA-256 fingerprint of the last of them, in hexadecimal.
	Anchor string `json:"anchorSha256,omitempty"`
	// TrustedUntil ends the span in which the time-stamp could be relied on,
	// for the reason in Limit. It is zero if no trust was established.
	TrustedUntil time.Time `json:"trustedUntil,omitzero"`
	Limit        string    `json:"limit,omitempty"`
	// Qualified reports whether Service is a qualified time-stamping service
	// that was in good standing until the next time-stamp took over.
	Qualified bool `json:"qualified"`
	// Service is nil unless a trusted list names the authority.
	Service *Service `json:"service,omitempty"`

	signer []byte
}

// Signer returns the certificate under which the token's signature verifies, in DER,
// or nil if it does not. That says nothing of trust. The bytes must not be changed.
func (s TimeStamp) Signer() []byte { return s.signer }

// Service is a time-stamping service, as a trusted list gives it at the time of a token.
type Service struct {
	List   string `json:"list"` // the list's territory, such as DE
	Name   string `json:"name"`
	Type   string `json:"type"`   // such as TSA/QTST
	Status string `json:"status"` // such as granted
}

// Obstacle returns the gravest finding that stands against the record, or nil.
// That no data was given does not count: a record may be converted or renewed
// without it.
func (r *Report) Obstacle() *Finding {
	for _, verdict := range []Verdict{Invalid, Indeterminate} {
		for i, f := range r.Findings {
			if f.Verdict == verdict && f.Code != rule.DataNotChecked.Code {
				return &r.Findings[i]
			}
		}
	}
	return nil
}

// RefusedError reports a record that was not worked on, because of its Report.
type RefusedError struct{ Report *Report }

func (e *RefusedError) Error() string {
	f := e.Report.Obstacle()
	if f == nil {
		return "the record is " + string(e.Report.Verdict)
	}
	return "the record is " + string(e.Report.Verdict) + ": " + f.String()
}

// String returns the place, the message and the code.
func (f Finding) String() string {
	place := f.Place
	if f.Within != "" && place != "" {
		place = " " + place
	}
	place = f.Within + place
	if place != "" {
		place += ": "
	}
	return place + f.Message + " [" + f.Code + "]"
}

// conclude sets the verdict from the findings, and the date for renewal from the terms.
func (r *Report) conclude(best Verdict) {
	r.Verdict = best
	for _, verdict := range []Verdict{Indeterminate, Invalid} {
		if slices.ContainsFunc(r.Findings, func(f Finding) bool { return f.Verdict == verdict }) {
			r.Verdict = verdict
		}
	}
	if r.Verdict == Invalid {
		r.ExistedAt = nil
		r.term = term{}
		r.unqualified = true
	}
	first := r.term.first()
	r.RenewBy = first.At.Truncate(time.Second)
	r.RenewKind = first.kind
	r.RenewReason = first.Reason
	r.Qualified = !r.unqualified && (len(r.TimeStamps) > 0 || len(r.Embedded) > 0)
}

// adopt takes over the findings, dialects and terms of an inner record.
func (r *Report) adopt(inner *Report, within string) {
	r.term.adopt(inner.term)
	r.unqualified = r.unqualified || !inner.Qualified
	for _, f := range inner.Findings {
		if f.Place == "" && slices.Contains(r.Findings, f) {
			continue
		}
		if f.Within != "" {
			f.Within = "." + f.Within
		}
		f.Within = within + f.Within
		r.Findings = append(r.Findings, f)
	}
	for _, dialect := range inner.Dialects {
		if !slices.Contains(r.Dialects, dialect) {
			r.Dialects = append(r.Dialects, dialect)
		}
	}
}
