package main

import (
	"fmt"
	"io"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/verify"
)

func verifyCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "verify",
		Usage:     "judge a record, the records in a CMS file, or a directory of records",
		ArgsUsage: "RECORD|CMS [DATA...] | DIR",
		Description: examples("With no DATA, the data of FILE.ers or FILE.ers.xml is FILE. No trust anchor is built in.",
			"erskit verify contract.txt.ers --trust root.pem", "erskit verify archive/ --integrity-only"),
		Flags:  append(verifyFlags(), mapFlag()),
		Action: c.verify,
	}
}

func (c *console) judge(ctx *cli.Context, integrityOnly bool) (*verify.Verifier, error) {
	for _, flag := range []string{"trust", "crl", "ocsp", "online", "at"} {
		if integrityOnly && ctx.IsSet(flag) {
			c.note("warning: trust is not judged, so --" + flag + " has no effect; that needs --trust without --integrity-only")
		}
	}
	return newVerifier(ctx, verify.Options{IntegrityOnly: integrityOnly, Group: ctx.Bool("group")})
}

func (c *console) verify(ctx *cli.Context) error {
	args, err := arguments(ctx, 1, unlimited)
	if err != nil {
		return err
	}
	verifier, err := c.judge(ctx, ctx.Bool("integrity-only"))
	if err != nil {
		return err
	}
	page, err := htmlPage(ctx, args)
	if err != nil {
		return err
	}
	if isDirectory(args[0]) {
		return c.verifyDirectory(ctx, verifier, page)
	}
	if err := refuseFlags(ctx, "one record", "map"); err != nil {
		return err
	}
	report, err := verifyFile(ctx, verifier, args)
	if err != nil {
		return err
	}
	report.Record = args[0]
	page.add(report)
	if err := page.write(c); err != nil {
		return err
	}
	c.report(report)
	return verdictCode(report.Verdict)
}

func verifyFile(ctx *cli.Context, verifier *verify.Verifier, args []string) (*verify.Report, error) {
	in, err := readInput(args...)
	if err != nil {
		return nil, err
	}
	defer in.close()
	var report *verify.Report
	data, err := in.data(ctx, args)
	switch {
	case err != nil:
	case in.container != nil:
		report, err = verifier.VerifyCMS(ctx.Context, in.container, data...)
	default:
		report, err = verifier.Verify(ctx.Context, in.record, data...)
	}
	return report, named(args[0], err)
}

// page collects the reports for --html. It is nil without that flag.
type page struct {
	output
	reports []*verify.Report
}

func htmlPage(ctx *cli.Context, inputs []string) (*page, error) {
	if !ctx.IsSet("html") {
		return nil, nil
	}
	o, err := outputAt(ctx, ctx.String("html"), inputs)
	return &page{output: o}, err
}

func (p *page) add(reports ...*verify.Report) {
	if p != nil {
		p.reports = append(p.reports, reports...)
	}
}

func (p *page) write(c *console) error {
	if p == nil {
		return nil
	}
	defer c.yieldStdout(p.output)
	return c.write(p.output, func(w io.Writer) error { return verify.WriteHTML(w, p.reports...) })
}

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
