package pki

import (
	"fmt"
	"time"
)

// Reason is a CRLReason (RFC 5280 §5.3.1). Zero also stands for none given.
type Reason int

// The reasons that decide how a revocation is judged.
const (
	Unspecified          Reason = 0
	KeyCompromise        Reason = 1
	AffiliationChanged   Reason = 3
	Superseded           Reason = 4
	CessationOfOperation Reason = 5
	CertificateHold      Reason = 6
	removeFromCRL        Reason = 8
	PrivilegeWithdrawn   Reason = 9
)

var reasonNames = map[Reason]string{
	Unspecified: "no stated reason", KeyCompromise: "key compromise", 2: "CA compromise",
	AffiliationChanged: "change of affiliation", Superseded: "being superseded",
	CessationOfOperation: "cessation of operation", CertificateHold: "a hold",
	PrivilegeWithdrawn: "withdrawal of privilege", 10: "AA compromise",
}

func (r Reason) String() string {
	if name, ok := reasonNames[r]; ok {
		return name
	}
	return fmt.Sprintf("reason %d", int(r))
}

// KeyIsSafe reports whether the reason rules out that others hold the key, so
// that earlier signatures stand (RFC 6283 §9.4).
func (r Reason) KeyIsSafe() bool {
	return r == AffiliationChanged || r == Superseded || r == CessationOfOperation || r == PrivilegeWithdrawn
}

// Status is what one authentic CRL or OCSP response says of a certificate.
type Status struct {
	ThisUpdate time.Time
	NextUpdate time.Time // may be zero
	Revoked    bool
	RevokedAt  time.Time // or the invalidity date, if that is earlier
	Reason     Reason
}

// undatedLife is how long a status with no next update is taken as current.
const undatedLife = 24 * time.Hour

// Covers reports whether the status was current at t, or is newer.
func (s Status) Covers(t time.Time) bool {
	if s.NextUpdate.IsZero() {
		return !t.After(s.ThisUpdate.Add(undatedLife))
	}
	return !t.After(s.NextUpdate)
}

// Revocations is a set of CRLs and OCSP responses. The zero value is empty.
type Revocations struct {
	crls      map[string][]*CRL  // by issuer
	responses map[string][]*OCSP // by serial number
	seen      map[string]bool
}

func (r *Revocations) isNew(raw []byte) bool {
	if r.seen == nil {
		r.seen, r.crls, r.responses = map[string]bool{}, map[string][]*CRL{}, map[string][]*OCSP{}
	}
	if r.seen[string(raw)] {
		return false
	}
	r.seen[string(raw)] = true
	return true
}

// AddCRL adds crl, unless the set holds it.
func (r *Revocations) AddCRL(crl *CRL) {
	if r.isNew(crl.Raw) {
		r.crls[crl.issuer.Key] = append(r.crls[crl.issuer.Key], crl)
	}
}

// AddOCSP adds response, unless the set holds it.
func (r *Revocations) AddOCSP(response *OCSP) {
	if r.isNew(response.Raw) {
		for serial := range response.answers {
			r.responses[serial] = append(r.responses[serial], response)
		}
	}
}

// Statuses returns all that the sets say of c, which issuer issued, and why
// any item that is about c could not be used. Delegated OCSP responders are
// looked for in their responses and in known.
func Statuses(c, issuer *Certificate, sets []*Revocations, known ...*Pool) (statuses []Status, refused []error) {
	note := func(status *Status, err error) {
		if err != nil {
			refused = append(refused, err)
		} else {
			statuses = append(statuses, *status)
		}
	}
	var lists []*CRL
	var responses []*OCSP
	for _, set := range sets {
		lists, responses = append(lists, set.crls[c.Issuer.Key]...), append(responses, set.responses[string(c.Serial)]...)
	}
	for _, crl := range lists {
		note(crl.status(c, issuer))
	}
	for _, response := range responses {
		answers := response.about(c, issuer)
		if len(answers) == 0 {
			continue
		}
		err := response.checkAuthority(issuer, known, lists)
		for _, a := range answers {
			note(a.status(c, err))
		}
	}
	return statuses, refused
}
