// Package remark holds the findings that arise while a record is made, and that
// verifying it later does not give.
package remark

import (
	"fmt"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// New returns the finding of a rule that leaves the verdict as it is.
func New(r rule.Rule, syntax ers.Syntax, message string) verify.Finding {
	severity := verify.Warning
	if r.Effect == rule.Informs {
		severity = verify.Info
	}
	return verify.Finding{Code: r.Code, Severity: severity, Clause: r.Clause(syntax == ers.XML), Message: message}
}

// IfOverdue warns of a record that needs renewal although it was just stamped.
func IfOverdue(report *verify.Report) []verify.Finding {
	if report.RenewBy.After(time.Now()) {
		return nil
	}
	return []verify.Finding{New(rule.AlreadyWeak, ers.Syntax(report.Syntax),
		fmt.Sprintf("the record needed a %s renewal by %s, when %s", report.RenewKind, report.RenewBy.Format(time.DateOnly), report.RenewReason))}
}

// IfMembersLeft warns that old may cover more than the data objects, of which
// there are count, that a seal or a hash-tree renewal takes on.
func IfMembersLeft(old *ers.Record, count int) []verify.Finding {
	members := len(old.Chains[len(old.Chains)-1].Stamps[0].Leaves())
	if old.Syntax == ers.XML && len(old.Chains) > 1 {
		members-- // the digest of the earlier chains
	}
	if members = min(members, len(old.Initial().Leaves())); old.Sealed() {
		members--
	}
	if members <= count {
		return nil
	}
	return []verify.Finding{New(rule.MembersLeft, old.Syntax,
		fmt.Sprintf("the record listed %d more hashes than there are data objects; if they are members of its group, the new time-stamp does not protect them, so name all members or use --map", members-count))}
}
