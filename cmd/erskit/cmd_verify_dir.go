package main

import (
	"fmt"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/verify"
)

// unreadable stands in JSON for a record that could not be judged.
type unreadable struct {
	*verify.Report
	Error string `json:"error"`
}

const verdictUnreadable verify.Verdict = "unreadable"

func (c *console) verifyDirectory(ctx *cli.Context, verifier *verify.Verifier, page *page) error {
	entries, stop, err := c.directoryEntries(ctx, "verifying")
	if err != nil {
		return err
	}
	defer stop()
	code, total, counts := exitOK, 0, map[verify.Verdict]int{}
	var earliest *verify.Report
	for report, err := range archive.Verify(ctx.Context, verifier, entries) {
		c.advance()
		advise(report)
		switch {
		case err != nil:
			code = code.worse(exitUsage)
			c.unreadable(report, err)
		case c.json || !report.Verdict.Good():
			code = code.worse(verdictCode(report.Verdict))
			c.report(report)
		}
		if !report.RenewBy.IsZero() && (earliest == nil || report.RenewBy.Before(earliest.RenewBy)) {
			earliest = report
		}
		total, counts[report.Verdict] = total+1, counts[report.Verdict]+1
		page.add(report)
	}
	if stop(); total == 0 {
		return noRecords(ctx.Args().First())
	}
	if err := page.write(c); err != nil {
		return err
	}
	c.summarise(tally(total, counts, verify.Valid, verify.Intact, verify.Indeterminate, verify.Invalid, verdictUnreadable))
	if earliest != nil {
		c.summarise(fmt.Sprintf("earliest renewBy: %s, for %s (%s renewal: %s)", earliest.RenewBy.Format(time.DateOnly), earliest.Record, earliest.RenewKind, earliest.RenewReason))
	}
	return code
}

func (c *console) unreadable(report *verify.Report, err error) {
	message := explain(named(report.Record, err))
	report.Verdict, report.Dialects, report.Findings = verdictUnreadable, []string{}, []verify.Finding{}
	if c.json {
		sayJSON(c, unreadable{report, message})
	} else {
		c.say("unreadable: " + message)
	}
}
