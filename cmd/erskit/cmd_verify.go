package main

import (
	"io"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/verify"
)

func verifyCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "verify",
		Usage:     "judge a record, a container, or all that a directory holds",
		ArgsUsage: "RECORD|CONTAINER|TOKEN [DATA...] | RECORD XAIP | DIR",
		Description: examples("With no DATA, the data of FILE.ers or FILE.ers.xml is FILE. No trust anchor is built in.",
			"erskit verify contract.txt.ers --trust root.pem", "erskit verify archive/ --trust root.pem --due 1y --html report.html"),
		Flags: withDirectoryFlags(withReportFlags(append(verifyFlags(), xmlReportFlag(),
			&cli.StringFlag{Name: "due", Usage: "also name the records that must be renewed within `PERIOD`, such as 90d, 12w or 1y"}))),
		Action: c.verify,
	}
}

func (c *console) judge(ctx *cli.Context, integrityOnly bool) (*verify.Verifier, error) {
	for _, flag := range []string{"trust", "trust-lists", "crl", "ocsp", "online", "at"} {
		if integrityOnly && ctx.IsSet(flag) {
			c.note("warning: trust is not judged, so --" + flag + " has no effect; that needs --trust without --integrity-only")
		}
	}
	return newVerifier(ctx, &verify.Options{IntegrityOnly: integrityOnly, Group: ctx.Bool("group")})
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
	due, err := newDueList(ctx)
	if err != nil {
		return err
	}
	if isDirectory(args[0]) {
		return c.verifyDirectory(ctx, verifier, due)
	}
	if err := refuseDirectoryFlags(ctx, "one record"); err != nil {
		return err
	}
	page, err := flaggedOutput(ctx, "html", args)
	if err != nil {
		return err
	}
	xml, err := openXMLReport(ctx, args)
	if err != nil {
		return err
	}
	defer xml.close()
	in, err := c.input(ctx, args[0], args[1:]...)
	if err != nil {
		return err
	}
	var result erskit.Verified
	_, err = erskit.Verify(ctx.Context, in, erskit.Options{Verifier: verifier}, func(only erskit.Verified) { result = only })
	if err != nil {
		return named(in.Path, err)
	}
	if result.Err != nil {
		return c.reportUnreadable(xml, args[0], named(in.Path, result.Err))
	}
	for _, flag := range []string{"html", "xml-report"} {
		if _, err := flaggedOutput(ctx, flag, result.Inputs); err != nil {
			return err
		}
	}
	report := result.Report
	report.Record = args[0]
	advise(report)
	if err := c.writePage(ctx, page, verifier, func(run verify.Run, w io.Writer) error { return run.WriteHTML(w, report) }); err != nil {
		return err
	}
	if xml != nil {
		xml.Add(report)
		if err := c.writeXMLReport(xml); err != nil {
			return err
		}
	}
	if c.json {
		sayJSON(c, verifiedLine{Report: report, Due: due.add(c, report)})
	} else {
		c.report(report)
		due.add(c, report)
	}
	return verdictCode(report.Verdict)
}
