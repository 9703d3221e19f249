package main

import (
	"fmt"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/internal/archiving/audit"
	"github.com/erskit/erskit/verify"
)

const verdictUnreadable verify.Verdict = audit.Unreadable

// verifiedLine is a report in JSON, with what only the command knows.
type verifiedLine struct {
	*verify.Report
	// Error is why the record could not be judged.
	Error string `json:"error,omitempty"`
	// Due is set with --due.
	Due *bool `json:"due,omitempty"`
	// Kind is set with --all-files.
	Kind archive.Kind `json:"kind,omitempty"`
}

// verification is one run of verify over a directory.
type verification struct {
	*bulk
	due      *dueList
	verdicts map[archive.Kind]map[verify.Verdict]int
	earliest *verify.Report
}

func newVerification(b *bulk, due *dueList) *verification {
	return &verification{bulk: b, due: due, verdicts: map[archive.Kind]map[verify.Verdict]int{archive.KindRecord: {}, archive.KindContainer: {}}}
}

func (c *console) verifyDirectory(ctx *cli.Context, verifier *verify.Verifier, due *dueList) error {
	dir, err := c.soleDirectory(ctx)
	if err != nil {
		return err
	}
	b, err := c.directoryBulk(ctx, "verifying")
	if err != nil {
		return err
	}
	defer b.close()
	b.verifier = verifier
	v := newVerification(b, due)
	summary, err := erskit.Verify(ctx.Context, dir, erskit.Options{Verifier: verifier}, v.add)
	if err != nil {
		b.stop()
		return c.outdateXMLReport(v.xml(), dir.Path, err)
	}
	b.gaps = summary.Gaps
	b.inventory = summary.Inventory
	if b.empty(dir) {
		return c.outdateXMLReport(v.xml(), dir.Path, b.finishEmpty(dir))
	}
	v.endXMLReport()
	return b.finishWith(nil, v.summary()...)
}

func (v *verification) add(result erskit.Verified) {
	if result.Report == nil {
		v.passedOver(result.File)
		v.addPassedOverToXMLReport(result.File)
		return
	}
	report := result.Report
	line := verifiedLine{Report: report}
	v.count(result.File)
	advise(report)
	if result.Err != nil {
		line.Error = v.explain(named(report.Record, result.Err))
		report.Verdict = verdictUnreadable
		report.Dialects = []string{}
		report.Findings = []verify.Finding{}
	}
	if v.allFiles {
		line.Kind = result.File.Kind
	}
	line.Due = v.due.add(v.console, report)
	row := audit.Verified(result.File.Kind, report, line.Error)
	v.take(row)
	v.addToXMLReport(result, line.Error)
	v.noteRenewBy(report.RenewBy)
	switch {
	case v.json:
		emit(v.bulk, line)
	case result.Err != nil:
		v.failures.add(row.Cause(), row.Path, v.say, func() { v.say("unreadable: " + line.Error) })
	case result.File.Kind == "" && report.Obstacle() != nil: // the inventory misses it
		v.failures.add(row.Cause(), row.Path, v.say, func() { v.sayLosses(report) })
	case !report.Verdict.Good():
		v.failures.add(row.Cause(), row.Path, v.say, func() { v.report(report) })
	}
	v.code = v.code.worse(gradeCode(row.Grade()))
	if counts := v.verdicts[result.File.Kind]; counts != nil {
		counts[report.Verdict]++
	}
	isEarliest := v.earliest == nil || report.RenewBy.Before(v.earliest.RenewBy)
	if isEarliest && !report.RenewBy.IsZero() {
		v.earliest = report
	}
}

// counts returns a line for the records and one for the containers, each after the prefix.
func (v *verification) counts(prefix string) (lines []string) {
	order := []verify.Verdict{verify.Valid, verify.Intact, verify.Indeterminate, verify.Invalid, verdictUnreadable}
	for _, kind := range []archive.Kind{archive.KindRecord, archive.KindContainer} {
		if len(v.verdicts[kind]) > 0 {
			lines = append(lines, prefix+countLine(string(kind), v.verdicts[kind], order...))
		}
	}
	return lines
}

func (v *verification) summary() []string {
	lines := v.counts("")
	if r := v.earliest; r != nil {
		lines = append(lines, fmt.Sprintf("earliest renewBy: %s, for %s (%s renewal: %s)", r.RenewBy.Format(time.DateOnly), r.Record, r.RenewKind, r.RenewReason))
	}
	if v.due != nil {
		lines = append(lines, v.due.String())
	}
	return lines
}

func (v *verification) sayLosses(report *verify.Report) {
	v.say(string(report.Verdict) + ": " + report.Record)
	for _, f := range report.Findings {
		v.say("  " + string(f.Severity) + ": " + f.String())
	}
}
