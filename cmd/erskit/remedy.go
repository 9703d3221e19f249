package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/erskit/erskit/internal/archiving/conversion"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// remedy is what to do about a finding or an error. The library knows no flags,
// so all advice that names one is added here.
type remedy struct {
	code  string // of a finding, or
	cause error
	text  string
}

func onFinding(r rule.Rule, text string) remedy { return remedy{code: r.Code, text: text} }

func onError(cause error, text string) remedy { return remedy{cause: cause, text: text} }

// findingRemedy returns what to add to the message of a finding.
func findingRemedy(f verify.Finding) string {
	if f.Code == rule.DataMismatch.Code && f.HoldingChains != 0 {
		return fmt.Sprintf("; erskit unwrap RECORD --chains %d -o OUT gives back the record as it stood then", f.HoldingChains)
	}
	for _, r := range remedies {
		if r.cause == nil && r.code == f.Code {
			return "; " + r.text
		}
	}
	return ""
}

// errorRemedy returns what to add to the text of err.
func errorRemedy(err error) string {
	if refused, ok := errors.AsType[*verify.RefusedError](err); ok && refused.Report.Obstacle() != nil {
		return findingRemedy(*refused.Report.Obstacle())
	}
	for _, r := range remedies {
		if r.cause != nil && errors.Is(err, r.cause) {
			return "; " + r.text
		}
	}
	return ""
}

// conversionRemedy names the flags for the remedy of a *convert.NoMethodError.
func conversionRemedy(err error) string {
	canonical, ok := errors.AsType[conversion.CanonicalData](err)
	if !ok {
		return errorRemedy(err)
	}
	flags := methodNames[canonical.Method.Kind]
	if canonical.Method.Comments {
		flags += " --comments"
	}
	return "; --tsa seals it, and erskit c14n --method " + flags + " prints that form"
}

// lapses are the findings of a record whose time ran out, though nothing is wrong with it.
var lapses = []string{rule.Expired.Code, rule.RenewedLate.Code, rule.HashWeak.Code, rule.SignatureWeak.Code}

// refusalRemedy says what can still be done with a record that a writing command refused.
func refusalRemedy(err error) string {
	refused, _ := errors.AsType[*verify.RefusedError](err)
	if f := refused.Report.Obstacle(); f != nil && slices.Contains(lapses, f.Code) {
		return "; no renewal can close that gap, but the same command without --trust and --trust-lists still goes ahead, " +
			"and stops it from growing; erskit verify --at shows until when the record held"
	}
	return errorRemedy(err)
}

// advised returns the findings with their remedies.
func advised(findings []verify.Finding) []verify.Finding {
	findings = slices.Clone(findings)
	for i, f := range findings {
		findings[i].Message += findingRemedy(f)
	}
	return findings
}

// advise adds the remedies to a report and to those within it. Call it once,
// before the report is shown in any form.
func advise(r *verify.Report) {
	if r == nil {
		return
	}
	r.Findings = advised(r.Findings)
	advise(r.Source)
	for _, inner := range r.Embedded {
		advise(inner)
	}
}
