package pki

import (
	"fmt"
	"time"

	"github.com/erskit/erskit/internal/wire/ber"
)

// Reason is a CRLReason (RFC 5280 §5.3.1).
type Reason int

// The reasons that decide how a revocation is judged.
const (
	NoReason             Reason = -1 // the code is absent
	Unspecified          Reason = 0
	KeyCompromise        Reason = 1
	AffiliationChanged   Reason = 3
	Superseded           Reason = 4
	CessationOfOperation Reason = 5
	CertificateHold      Reason = 6
	RemoveFromCRL        Reason = 8
	PrivilegeWithdrawn   Reason = 9
)

var reasonNames = map[Reason]string{
	NoReason: "no stated reason", Unspecified: "an unspecified reason", KeyCompromise: "key compromise", 2: "CA compromise",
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

// Like reports whether both are the same reason, or both unknown.
func (r Reason) Like(other Reason) bool {
	return r == other || reasonNames[r] == "" && reasonNames[other] == ""
}

// KeyIsSafe reports whether the reason is one of the four under which earlier
// signatures stand (RFC 3161 §4).
func (r Reason) KeyIsSafe() bool {
	return r == Unspecified || r == AffiliationChanged || r == Superseded || r == CessationOfOperation
}

// Revocation is an entry of a CRL, or its like in an OCSP response.
type Revocation struct {
	At     time.Time // or the invalidity date, if that is earlier
	Reason Reason
}

var (
	oidReason          = ber.MustOID("2.5.29.21")
	oidHoldInstruction = ber.MustOID("2.5.29.23")
	oidInvalidityDate  = ber.MustOID("2.5.29.24")
)

func (v *Revocation) readExtension(e Extension) bool {
	switch e.ID {
	case oidReason:
		v.Reason = Reason(e.Value.Int(ber.Enumerated))
	case oidInvalidityDate:
		if since := e.Value.Time(); since.Before(v.At) {
			v.At = since
		}
	case oidHoldInstruction: // whatever it says, a held certificate is not relied on
	default:
		return false
	}
	return true
}

// stillListed allows for issuers dropping expired certificates (RFC 5280 §3.3).
func stillListed(c *Certificate, at, keepsExpiredSince time.Time) bool {
	keptAfterExpiry := !keepsExpiredSince.IsZero() && !c.NotAfter.Before(keepsExpiredSince)
	return !at.After(c.NotAfter) || keptAfterExpiry
}

func unknownCritical(id ber.OID) error {
	if id == "" {
		return nil
	}
	return fmt.Errorf("its critical extension %s is unknown", id)
}
