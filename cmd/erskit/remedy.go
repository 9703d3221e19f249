package main

import (
	"errors"
	"slices"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// remedy is what to do about a finding or an error. The library knows no flags,
// so all advice that names one is added here.
type remedy struct {
	code  string // of a finding, or
	cause error
	text  string
	// advise, if set, words the advice for a finding, or returns "" for none.
	advise func(verify.Finding) string
}

func onFinding(r rule.Rule, text string) remedy { return remedy{code: r.Code, text: text} }

func onError(cause error, text string) remedy { return remedy{cause: cause, text: text} }

var remedies = slices.Concat(recordRemedies, trustRemedies, listRemedies, containerRemedies, writingRemedies, archiveRemedies, ltapRemedies)

// findingRemedy returns what to add to the message of a finding.
func findingRemedy(f verify.Finding) string {
	for _, r := range remedies {
		if r.code != f.Code {
			continue
		}
		if r.advise != nil {
			r.text = r.advise(f)
		}
		if r.text != "" {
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
