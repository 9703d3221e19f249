package remark

import (
	"fmt"
	"slices"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// SmallGain warns of a record that is still due with its new time-stamp.
func SmallGain(renewed *verify.Report) verify.Finding {
	return stillDue(renewed, "it was renewed, but is still due: with the new time-stamp it holds only until "+endOf(renewed))
}

// NoGain warns of a record that is due, and that a new time-stamp would not help.
// discarded is the report on the record with that time-stamp.
func NoGain(due time.Time, discarded *verify.Report) verify.Finding {
	return stillDue(discarded, fmt.Sprintf("it is still due by %s, and was left as it is: with a new time-stamp it would hold only until %s",
		due.Format(time.DateOnly), endOf(discarded)))
}

// Stranded warns of a frozen file that is due, and that no other record has taken over from.
func Stranded(report *verify.Report) verify.Finding {
	return stillDue(report, "it is frozen, and no good record took over in time, so it holds only until "+endOf(report))
}

// IsStillDue reports whether the findings tell of a record that a renewal has left due.
func IsStillDue(findings []verify.Finding) bool {
	return slices.ContainsFunc(findings, func(f verify.Finding) bool { return f.Code == rule.StillDue.Code })
}

func stillDue(report *verify.Report, message string) verify.Finding {
	return New(rule.StillDue, ers.Syntax(report.Syntax), message)
}

// endOf says when the record is due, and why.
func endOf(report *verify.Report) string {
	due, _ := report.Due()
	if !due.Equal(report.RenewBy) { // the reason is that of an earlier lapse
		return due.Format(time.DateOnly)
	}
	return due.Format(time.DateOnly) + ", when " + report.RenewReason
}
