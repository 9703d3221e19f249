// Package remark makes the findings that arise while evidence is written.
package remark

import (
	"fmt"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// New returns a finding that arises while a record is made. It leaves the
// verdict as it is, and verifying the record later does not give it.
func New(r rule.Rule, syntax ers.Syntax, message string) verify.Finding {
	severity := verify.Warning
	if r.Effect == rule.Informs {
		severity = verify.Info
	}
	return verify.Finding{Code: r.Code, Severity: severity, Clause: r.Clause(syntax == ers.XML), Message: message}
}

// IfLapsed warns of work on a record that should have been renewed already.
func IfLapsed(old *verify.Report) []verify.Finding {
	if old.RenewBy.IsZero() || old.RenewBy.After(time.Now()) {
		return nil
	}
	return []verify.Finding{New(rule.RenewByPassed, ers.Syntax(old.Syntax),
		fmt.Sprintf("the record was due for renewal by %s, when %s; no later time-stamp makes up for that", old.RenewBy.Format(time.DateOnly), old.RenewReason))}
}

// IfOverdue warns of a record that needs renewal although it was just stamped.
func IfOverdue(report *verify.Report) []verify.Finding {
	due, kind := report.Due()
	if due.IsZero() || due.After(time.Now()) {
		return nil
	}
	return []verify.Finding{New(rule.AlreadyWeak, ers.Syntax(report.Syntax),
		fmt.Sprintf("even with its new time-stamp, the record needed a %s renewal by %s", kind, due.Format(time.DateOnly)))}
}
